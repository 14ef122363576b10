import { join } from "node:path";
import { CALIBRATION_FILE } from "../inputs/calibration.js";
import { CONFIG_FILE, CONFIG_TEMPLATE } from "../inputs/config.js";
import { writeInCheckout } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import { calibrate } from "../scan/calibrate.js";
import type { Session } from "../scan/session.js";
import { readRaw } from "./disk.js";
import { recordReceipt } from "./receipts.js";
import { attention, done, type Result } from "./steps.js";

/** Runs some work, and notes which of heal's files it created, so that `uninstall` can take them back. */
export async function notingCreated<T>(repository: Repository, work: () => Promise<T>): Promise<T> {
  const read = (path: string): string | null => readRaw(join(repository.root, path));
  const absent = [CONFIG_FILE, CALIBRATION_FILE, ".heal/.gitignore"].filter((path) => read(path) === null);
  const result = await work();
  for (const path of absent) {
    const after = read(path);
    if (after !== null) recordReceipt(repository, path, { before: null, after });
  }
  return result;
}

export function ensureConfig({ root }: Repository): Result[] {
  const { configFile } = loadSettings(root);
  if (!configFile) writeInCheckout(root, CONFIG_FILE, CONFIG_TEMPLATE);
  return [done(!configFile, configFile ?? CONFIG_FILE)];
}

export async function ensureCalibration(session: Session): Promise<Result[]> {
  if (session.settings.calibration) return [done(false, CALIBRATION_FILE)];
  if (!session.repository.head) return [attention("there is no commit yet; run heal calibrate once there is code")];
  const { written } = await calibrate(session, { force: false });
  return [done(written, CALIBRATION_FILE)];
}
