import { join } from "node:path";
import { discard, writeAtomically } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { fieldsOf, fromRaw, readRaw } from "./disk.js";

/** What a file of the checkout held before `init` wrote it (null: it did not exist), and after. */
export interface Receipt {
  before: string | null;
  after: string;
}

const receiptsPath = ({ gitDir }: Repository): string => join(gitDir, "heal-receipts.json");

/** Without receipts, uninstall only keeps more. */
const readReceipts = (repository: Repository): Record<string, Receipt | undefined> =>
  fieldsOf(fromRaw(readRaw(receiptsPath(repository)) ?? ""));

/** The receipt of a file that nobody has changed since. */
export function validReceipt(repository: Repository, path: string, now: string | null): Receipt | null {
  const receipt = readReceipts(repository)[path];
  return receipt?.after === now ? receipt : null;
}

export function recordReceipt(repository: Repository, path: string, receipt: Receipt): void {
  const receipts = { ...readReceipts(repository), [path]: receipt };
  // Settings can hold secrets.
  writeAtomically(receiptsPath(repository), JSON.stringify(receipts), { mode: 0o600 });
}

export const discardReceipts = (repository: Repository): boolean => discard(receiptsPath(repository));
