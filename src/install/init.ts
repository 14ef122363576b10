import { join } from "node:path";
import { scanWithRegressions } from "../change/regressions.js";
import { CALIBRATION_FILE } from "../inputs/calibration.js";
import { CONFIG_FILE, CONFIG_TEMPLATE } from "../inputs/config.js";
import { writeInCheckout } from "../inputs/files.js";
import { uncommittedFiles } from "../inputs/git/hooks.js";
import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import type { Report } from "../model/finding.js";
import { isWithin } from "../model/paths.js";
import { WORKTREE, type Scan } from "../model/scan.js";
import type { Step } from "../model/setup.js";
import { blindSpotsOf } from "../scan/blind-spots.js";
import { calibrate } from "../scan/calibrate.js";
import { withSession, type Session, type SessionOptions } from "../scan/session.js";
import { installAgentHooks } from "./agent-hooks.js";
import { SETTINGS } from "./claude-settings.js";
import { forwardSlashes, liesIn, readRaw, shown } from "./disk.js";
import { installGitHooks } from "./git-hooks.js";
import { hookPlace } from "./hook-place.js";
import { keptFolder } from "./kept-hooks.js";
import { recordReceipt } from "./receipts.js";
import { installSkills, SKILL_FOLDERS } from "./skills.js";
import { attempt, attention, done, hasFault, type Result } from "./steps.js";
import { GIT_HOOKS, shellWord } from "./templates.js";

/** Runs some work, and notes which of heal's files it created, so that `uninstall` can take them back. */
async function notingCreated<T>(repository: Repository, work: () => Promise<T>): Promise<T> {
  const read = (path: string): string | null => readRaw(join(repository.root, path));
  const absent = [CONFIG_FILE, CALIBRATION_FILE, ".heal/.gitignore"].filter((path) => read(path) === null);
  const result = await work();
  for (const path of absent) {
    const after = read(path);
    if (after !== null) recordReceipt(repository, path, { before: null, after });
  }
  return result;
}

function ensureConfig({ root }: Repository): Result[] {
  const { configFile } = loadSettings(root);
  if (!configFile) writeInCheckout(root, CONFIG_FILE, CONFIG_TEMPLATE);
  return [done(!configFile, configFile ?? CONFIG_FILE)];
}

async function ensureCalibration(session: Session): Promise<Result[]> {
  if (session.settings.calibration) return [done(false, CALIBRATION_FILE)];
  if (!session.repository.head) return [attention("there is no commit yet; run heal calibrate once there is code")];
  const { written } = await calibrate(session, { force: false });
  return [done(written, CALIBRATION_FILE)];
}

export interface Choices {
  skills: boolean;
  agentHooks: boolean;
}

/** What the command line supplies for the first scan. */
export interface FirstScan {
  progress: SessionOptions["progress"];
  /** Writes the list. */
  publish(session: Session, scan: Scan): void;
}

export interface Setup {
  steps: Step[];
  /** null where nothing could be measured. */
  report: Report | null;
}

async function measure(repository: Repository, { progress, publish }: FirstScan): Promise<Setup> {
  const steps = await attempt("config", () => ensureConfig(repository));
  if (hasFault(steps)) return { steps, report: null };
  return withSession(repository, { progress }, async (session) => {
    const calibration = await attempt("calibration", () => ensureCalibration(session));
    const scan = await scanWithRegressions(session, WORKTREE);
    publish(session, scan);
    const scope = await attempt("scope", async () =>
      (await blindSpotsOf(session, scan.project)).map((notice) => attention(notice)),
    );
    return { steps: [...steps, ...calibration, ...scope], report: scan.report };
  });
}

export async function initialise(repository: Repository, choices: Choices, firstScan: FirstScan): Promise<Setup> {
  const installed = [
    ...(await attempt("git hooks", () => installGitHooks(repository))),
    ...(await attempt("agent hooks", () => (choices.agentHooks ? installAgentHooks(repository) : []))),
    ...(await attempt("skills", () => (choices.skills ? installSkills(repository.root) : []))),
  ];
  // Last, so that the list describes the tree with everything in place.
  const { steps, report } = await notingCreated(repository, () => measure(repository, firstScan));
  return { steps: [...installed, ...steps], report };
}

function hookPaths(repository: Repository): string[] {
  const { scripts, refusal } = hookPlace(repository);
  if (refusal || liesIn(repository.commonDir, scripts)) return [];
  const paths = [...GIT_HOOKS.map(({ name }) => `${scripts}/${name}`), keptFolder(scripts)];
  return paths.filter((path) => liesIn(repository.root, path)).map((path) => shown(repository.root, path));
}

/** The paths of heal's that hold something to commit. */
export function pathsToCommit(repository: Repository, choices: Choices): string[] {
  const own = [
    ".heal",
    ...hookPaths(repository),
    ...(choices.skills ? Object.values(SKILL_FOLDERS) : []),
    ...(choices.agentHooks ? [SETTINGS] : []),
  ];
  const files = uncommittedFiles(repository, own);
  return own.filter((path) => files.some((file) => isWithin(file, path)));
}

/** The command that stages them, for a user who stands `toRoot` away from the repository's root. */
export function addCommand(paths: readonly string[], toRoot: string): string | null {
  const place = toRoot === "" ? [] : ["-C", forwardSlashes(toRoot)];
  return paths.length > 0 ? ["git", ...place, "add", ...paths].map(shellWord).join(" ") : null;
}
