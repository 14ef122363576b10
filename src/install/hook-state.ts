import { join } from "node:path";
import { likelyHooksPath } from "../inputs/git/hooks.js";
import type { Repository } from "../inputs/git/repository.js";
import { isExecutable, isFolder, readRaw, shown } from "./disk.js";
import { hasBlock } from "./hook-block.js";
import { configsOf, managerOf, type HookManager } from "./hook-managers.js";
import { formerFolders, hookPlace, type HookPlace } from "./hook-place.js";
import { callIn, runnerFault } from "./runner.js";
import { GIT_HOOKS, type GitHook } from "./templates.js";

/** What leads from the file that git runs to heal: heal's block, or a line of someone else's. */
export type Route = "block" | "runner" | "name";

export interface HookFault {
  /** A bypassed hook is installed where git does not look. A broken one is in place, but cannot start heal. */
  state: "absent" | "bypassed" | "broken";
  /** What is wrong, and what to do. */
  reason: string;
}

export type HookState = HookFault | { state: "installed"; route: Route };

function managedRoute(root: string, path: string, hook: GitHook, manager: HookManager): Route | null {
  const configs = configsOf(root, manager).map(({ text }) => text);
  const { suffix, runs } = manager.displaced;
  const displaced = runs && isExecutable(path + suffix) && hasBlock(readRaw(path + suffix) ?? "");
  return callIn(configs.join("\n"), hook.event) ?? (displaced ? "runner" : null);
}

export function routeOf({ root }: Repository, place: HookPlace, hook: GitHook): Route | null {
  const path = join(place.scripts, hook.name);
  const script = readRaw(path) ?? "";
  if (hasBlock(script)) return "block";
  const manager = managerOf(script);
  return manager ? managedRoute(root, path, hook, manager) : callIn(script, hook.event);
}

function missing(repository: Repository, place: HookPlace, { name }: GitHook): HookFault {
  const remedy = place.refusal ? `${place.refusal}, then heal init` : "run heal init";
  const former = formerFolders(repository, place).find((folder) => hasBlock(readRaw(join(folder, name)) ?? ""));
  if (former) {
    const [there, here] = [former, place.entries].map((folder) => shown(repository.root, folder));
    return { state: "bypassed", reason: `heal is in ${there}, but git runs the hooks in ${here}; ${remedy}` };
  }
  const manager = managerOf(readRaw(join(place.scripts, name)) ?? "");
  if (!manager) return { state: "absent", reason: remedy };
  const displaced = hasBlock(readRaw(join(place.scripts, name + manager.displaced.suffix)) ?? "");
  const reason = `${manager.name} runs this hook, and its config does not call heal; heal init prints the lines to add`;
  return { state: displaced ? "bypassed" : "absent", reason };
}

function entryFault({ root }: Repository, place: HookPlace, { name }: GitHook): string | null {
  const entry = join(place.entries, name);
  if (isExecutable(entry)) return null;
  return place.husky
    ? `husky has not made ${shown(root, entry)} in this checkout; run husky, as installing the packages does`
    : `${shown(root, entry)} is not executable; run heal init`;
}

/** What the files say of a hook. Nothing is run. */
export function hookState(repository: Repository, place: HookPlace, hook: GitHook): HookState {
  const route = routeOf(repository, place, hook);
  if (!route) return missing(repository, place, hook);
  const reason = entryFault(repository, place, hook) ?? (route === "name" ? null : runnerFault(repository));
  return reason ? { state: "broken", reason } : { state: "installed", route };
}

/** Why commits go unmeasured in a repository that has `.heal/`, or null. */
export function hookWarning(repository: Repository): string | null {
  if (!isFolder(join(repository.root, ".heal"))) return null;
  const found = hookState(repository, hookPlace(repository, likelyHooksPath(repository)), GIT_HOOKS[0]!);
  return found.state === "installed" ? null : `the post-commit hook is ${found.state}: ${found.reason}`;
}
