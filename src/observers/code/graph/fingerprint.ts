import { hashText } from "../../../model/hash.js";
import type { CodeFile } from "../../../model/project.js";

/** The same for the same files in other places: clone prints leave out imports, which a move rewrites. */
export function fingerprintOf(files: readonly CodeFile[]): string {
  const marks = files.map(({ digest, prints }) => `${digest.functions}:${digest.complexity}:${prints[0]}`);
  return hashText(marks.sort().join());
}
