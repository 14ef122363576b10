import { join } from "node:path";
import { likelyHooksPath } from "../inputs/git/hooks.js";
import type { Repository } from "../inputs/git/repository.js";
import { isFolder } from "./disk.js";
import { hookPlace } from "./hook-place.js";
import { hookState } from "./hook-state.js";
import { GIT_HOOKS } from "./templates.js";

/** Why commits go unmeasured in a repository that has `.heal/`, or null. */
export function hookWarning(repository: Repository): string | null {
  if (!isFolder(join(repository.root, ".heal"))) return null;
  const found = hookState(repository, hookPlace(repository, likelyHooksPath(repository)), GIT_HOOKS[0]!);
  return found.state === "installed" ? null : `the post-commit hook is ${found.state}: ${found.reason}`;
}
