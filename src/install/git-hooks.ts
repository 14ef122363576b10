import { existsSync, realpathSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { discard, isLink } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { isExecutable, isPresent, readRaw, shown, withLf, writeRaw } from "./disk.js";
import { hookAdvice } from "./hook-advice.js";
import { hasBlock, isPlainShell, OWN_HEADER, withBlock, withoutBlock } from "./hook-block.js";
import { HOOK_MANAGERS, managerOf } from "./hook-managers.js";
import { formerFolders, hookPlace, type HookPlace } from "./hook-place.js";
import { handOver, keepHook, keptFolder, linkNeighbours, removeKeptFolder } from "./kept-hooks.js";
import { callIn, runnerPath, writeRunner } from "./runner.js";
import { attention, done, type Result } from "./steps.js";
import { GIT_HOOKS, type GitHook } from "./templates.js";

type Plan = "leave" | "create" | "refresh" | "insert" | "move";

/** A block in a file that another hook links to would run for that hook too. */
function isLinkedTo(scripts: string, path: string): boolean {
  const others = GIT_HOOKS.map(({ name }) => join(scripts, name)).filter((other) => isLink(other) && existsSync(other));
  return others.some((other) => realpathSync.native(other) === path);
}

function planForTheirs(place: HookPlace, hook: GitHook, script: string): Plan {
  const path = join(place.scripts, hook.name);
  if (managerOf(script)) return "leave";
  // Making a disabled hook executable would switch its commands on.
  if (!place.husky && !isExecutable(path)) return "move";
  if (callIn(withoutBlock(script), hook.event)) return "leave";
  const isShared = isLink(path) || isLinkedTo(place.scripts, path);
  return isPlainShell(script) && !isShared ? "insert" : "move";
}

function planFor(place: HookPlace, hook: GitHook): Plan {
  const path = join(place.scripts, hook.name);
  const script = readRaw(path);
  if (script === null) return isPresent(path) ? "move" : "create";
  return withLf(script).startsWith(OWN_HEADER) ? "refresh" : planForTheirs(place, hook, script);
}

function carryOut(place: HookPlace, hook: GitHook, plan: Plan): boolean {
  const path = join(place.scripts, hook.name);
  const write = (script: string, mode?: number): boolean => writeRaw(path, withBlock(script, hook), mode);
  if (plan === "leave") return false;
  if (plan === "insert") return write(readRaw(path)!);
  if (plan === "refresh") return write(readRaw(path)!, place.husky ? undefined : 0o755);
  if (plan === "create") return write(OWN_HEADER, 0o755);
  if (!isLink(path)) stripBlock(path);
  keepHook(place.scripts, hook.name);
  return write(handOver(place, hook.name), 0o755);
}

function movedNote(root: string, { scripts, husky }: HookPlace, { name }: GitHook): Result {
  const kept = join(keptFolder(scripts), name);
  const fate = husky || isExecutable(kept) ? "it runs after heal" : "it was not executable, so it still does not run";
  return done(true, `your ${name} is now ${shown(root, kept)}; ${fate}`);
}

export function installGitHooks(repository: Repository): Result[] {
  const place = hookPlace(repository);
  const recorded = writeRunner(repository);
  if (place.refusal) return hookAdvice(repository, place);
  // Every plan is made first, because moving one hook changes what the others link to.
  const plans = GIT_HOOKS.map((hook) => ({ hook, plan: planFor(place, hook) }));
  const changes = plans.map(({ hook, plan }) => carryOut(place, hook, plan));
  linkNeighbours(place.scripts);
  const names = plans.filter(({ plan }) => plan !== "leave").map(({ hook }) => hook.name);
  const where = names.length > 0 ? `${names.join(", ")} in ${shown(repository.root, place.scripts)}` : "left to you";
  return [
    done(recorded || changes.includes(true), where),
    ...plans.filter(({ plan }) => plan === "move").map(({ hook }) => movedNote(repository.root, place, hook)),
    ...hookAdvice(repository, place),
  ];
}

function stripBlock(path: string): boolean {
  const script = readRaw(path) ?? "";
  return hasBlock(script) && writeRaw(path, withoutBlock(script));
}

/** `path` is the hook's file, or the name that a hook manager has since given it. */
function restore(scripts: string, name: string, path: string): boolean {
  // heal never puts its block in a file through a link, which may lead to another repository's hook.
  if (isLink(path) || !stripBlock(path)) return false;
  const rest = withLf(readRaw(path)!);
  const kept = join(keptFolder(scripts), name);
  const handsOver = [true, false].some((husky) => rest === handOver({ scripts, husky }, name));
  if (handsOver && isPresent(kept)) renameSync(kept, path);
  else if (handsOver || rest === OWN_HEADER) rmSync(path);
  return true;
}

const SUFFIXES = ["", ...HOOK_MANAGERS.map(({ displaced }) => displaced.suffix)];

function clearFolder(root: string, scripts: string): Result[] {
  const restored = GIT_HOOKS.flatMap(({ name }) =>
    SUFFIXES.map((suffix) => restore(scripts, name, join(scripts, name + suffix))),
  );
  const results = restored.includes(true) ? [done(true, `taken out of ${shown(root, scripts)}`)] : [];
  if (removeKeptFolder(scripts)) return results;
  const kept = shown(root, keptFolder(scripts));
  return [...results, attention(`${kept} holds a hook of yours whose place has changed since; move it back yourself`)];
}

export function uninstallGitHooks(repository: Repository): Result[] {
  const place = hookPlace(repository);
  const folders = [...(place.refusal ? [] : [place.scripts]), ...formerFolders(repository, place)];
  const results = folders.flatMap((folder) => clearFolder(repository.root, folder));
  const hadRunner = isPresent(runnerPath(repository)) && discard(runnerPath(repository));
  return results.length > 0 ? results : [done(hadRunner, hadRunner ? "switched off" : "none installed")];
}
