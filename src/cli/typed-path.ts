import { realpathSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Repository } from "../inputs/git/repository.js";
import { HealError } from "../model/error.js";

/** A path that the user typed, as a repository path. */
export function repositoryPath(repository: Repository, folder: string, typed: string): string {
  const path = relative(repository.root, resolve(realpathSync.native(folder), typed));
  if (path === ".." || path.startsWith(`..${sep}`) || isAbsolute(path)) {
    throw new HealError(`${typed} is outside the repository at ${repository.root}`);
  }
  return path.split(sep).join("/");
}
