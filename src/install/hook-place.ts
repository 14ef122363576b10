import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { hooksPathOf, type HooksPath } from "../inputs/git/hooks.js";
import type { Repository } from "../inputs/git/repository.js";
import { forwardSlashes, isFolder, isPresent, liesIn } from "./disk.js";
import { shellWord } from "./templates.js";

export interface HookPlace {
  /** The folder whose files git runs. */
  entries: string;
  /** The folder whose files hold the commands. husky rewrites its own folder, and runs the files above it. */
  scripts: string;
  husky: boolean;
  /** Why heal does not write there, and what to do about it. */
  refusal: string | null;
}

const USUAL_FOLDERS = [".husky", ".vite-hooks", ".githooks"];

const defaultFolder = ({ commonDir }: Repository): string => join(commonDir, "hooks");

const real = (folder: string): string => (existsSync(folder) ? realpathSync.native(folder) : folder);

function belongsTo({ root, commonDir }: Repository, folder: string): boolean {
  const mainCheckout = basename(commonDir) === ".git" ? dirname(commonDir) : commonDir;
  return [root, mainCheckout].some((own) => liesIn(real(own), folder));
}

function defaultRefusal(repository: Repository, scripts: string): string | null {
  const usable = !isPresent(scripts) || (isFolder(scripts) && belongsTo(repository, scripts));
  return usable ? null : `${defaultFolder(repository)} is not a folder of this repository; make it one`;
}

function settingRefusal(repository: Repository, scripts: string, setting: HooksPath): string | null {
  const own = `git config core.hooksPath ${shellWord(forwardSlashes(defaultFolder(repository)))}`;
  const named = `core.hooksPath is "${setting.path}"`;
  if (!["local", "worktree"].includes(setting.scope)) {
    return `${named} in git's ${setting.scope} config, for every repository; to give this one its own hooks, run ${own}`;
  }
  const unset = "to use git's own folder, run git config --unset core.hooksPath";
  if (setting.path === "" || !isFolder(scripts)) return `${named}, which is not a folder, so no hook runs; ${unset}`;
  return belongsTo(repository, scripts) ? null : `${named}, outside this repository; ${unset}`;
}

/** A fresh worktree has husky's setting but not yet its folder. */
const isHusky = (entries: string): boolean =>
  basename(entries) === "_" && (existsSync(join(entries, "h")) || !isFolder(entries));

export function hookPlace(repository: Repository, setting: HooksPath | null = hooksPathOf(repository)): HookPlace {
  const entries = setting ? resolve(repository.root, setting.path) : defaultFolder(repository);
  const husky = isHusky(entries);
  const scripts = real(husky ? dirname(entries) : entries);
  const chosen = setting && entries !== defaultFolder(repository);
  const refusal = chosen ? settingRefusal(repository, scripts, setting) : defaultRefusal(repository, scripts);
  return { entries, scripts, husky, refusal };
}

/** Where heal's hooks may be left from a time when core.hooksPath was different. */
export function formerFolders(repository: Repository, place: HookPlace): string[] {
  const usual = [defaultFolder(repository), ...USUAL_FOLDERS.map((name) => join(repository.root, name))];
  return [...new Set(usual.filter(isFolder).map(real))].filter(
    (folder) => folder !== place.scripts && belongsTo(repository, folder),
  );
}
