import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { staysInside } from "../../inputs/files.js";
import type { Repository } from "../../inputs/git/repository.js";
import { HealError } from "../../model/error.js";
import { OPENING } from "./document.js";

/** A link that a commit can have put there. No commit can hold one named .git. */
function isPlanted(root: string, path: string): boolean {
  const folder = dirname(path);
  if (basename(path) === ".git" || !existsSync(join(folder, "/"))) return false;
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return isLink && staysInside(root, relative(root, folder));
}

function refusePlantedLinks(root: string, path: string): void {
  for (let step = path; step !== dirname(step); step = dirname(step)) {
    if (isPlanted(root, step))
      throw new HealError(`${step} is a symbolic link in the repository, which heal does not write through`);
  }
}

/** The file to write: the absolute path that the user named, or one that git does not see. */
export function destinationOf({ root, gitDir }: Repository, named: string | undefined): string {
  const path = named ?? join(gitDir, "heal", "report.html");
  refusePlantedLinks(root, path);
  if (!existsSync(path)) return path;
  if (!statSync(path).isFile()) throw new HealError(`${path} is not a regular file; name a file with --output`);
  if (named !== undefined) return realpathSync(path);
  if (readFileSync(path, "utf8").startsWith(OPENING)) return path;
  throw new HealError(`${path} is not a heal report, so it was left alone; move it, or name a file with --output`);
}
