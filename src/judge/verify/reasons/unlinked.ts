import type { Attempt } from "../attempt.js";
import { missingFiles } from "../evidence/missing-files.js";

async function missing({ production, names, scans }: Attempt): Promise<string[]> {
  return (await missingFiles(production, names, scans.after.project)).map(
    ({ file, imported }) =>
      `${file.path}:${imported.line} imports ${imported.specifier}, and there is no such file. Write it, or correct the import.`,
  );
}

/** The changed files no longer fit together. */
export async function unlinked(attempt: Attempt): Promise<string[]> {
  return missing(attempt);
}
