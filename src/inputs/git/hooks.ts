import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.js";
import { git, splitNul, tryGit, type GitResult } from "./run.js";

export interface HooksPath {
  /** Relative to the checkout, unless absolute. */
  path: string;
  /** Git's word for where it is set: "local", "worktree", "global", "system" or "command". */
  scope: string;
}

/** `core.hooksPath`, or null where it is not set. */
export function hooksPathOf(repository: Repository): HooksPath | null {
  const { stdout } = tryGit(repository, ["config", "-z", "--show-scope", "--type=path", "--get", "core.hooksPath"]);
  const [scope, path] = splitNul(stdout);
  return scope === undefined || path === undefined ? null : { path, scope };
}

function mentionsHooks(path: string): boolean {
  try {
    return existsSync(path) && /hookspath|\[\s*include/i.test(readFileSync(path, "latin1"));
  } catch {
    return true;
  }
}

/** As `hooksPathOf`, without starting git where the usual config files cannot set it. It misses a system config elsewhere. */
export function likelyHooksPath(repository: Repository): HooksPath | null {
  const { env } = process;
  const { HOME = "", XDG_CONFIG_HOME = join(HOME, ".config"), GIT_CONFIG_SYSTEM = "/etc/gitconfig" } = env;
  const files = [
    join(repository.commonDir, "config"),
    join(repository.gitDir, "config.worktree"),
    env.GIT_CONFIG_GLOBAL ?? join(HOME, ".gitconfig"),
    join(XDG_CONFIG_HOME, "git/config"),
    GIT_CONFIG_SYSTEM,
  ];
  const isUnusual = !HOME || env.GIT_CONFIG_COUNT || env.GIT_CONFIG_PARAMETERS;
  return isUnusual || files.some(mentionsHooks) ? hooksPathOf(repository) : null;
}

/** Runs a hook file through git, so that it gets git's shell, PATH and folder on every platform. */
export function runHookFile(repository: Repository, command: string[], env: Record<string, string>): GitResult {
  const place = { root: repository.root, env: { ...repository.env, ...env } };
  // Git appends the arguments to the alias, where they make the command.
  return tryGit(place, ["-c", "alias.heal-probe=!true &&", "heal-probe", ...command], "");
}

export function isTracked(repository: Repository, path: string): boolean {
  return git(repository, ["ls-files", "-z", "--", path]) !== "";
}

/** The files at or under these paths that differ from HEAD and are not ignored. */
export function uncommittedFiles(repository: Repository, paths: readonly string[]): string[] {
  const status = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--", ...paths];
  return splitNul(git(repository, status)).map((entry) => entry.slice(3));
}
