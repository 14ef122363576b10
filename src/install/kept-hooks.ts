import { mkdirSync, readdirSync, readlinkSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { isLink } from "../inputs/files.js";
import { codeOf } from "../model/error.js";
import { isFolder, isPresent, removeIfEmpty, toRaw } from "./disk.js";
import { OWN_HEADER } from "./hook-block.js";
import type { HookPlace } from "./hook-place.js";
import { GIT_HOOKS, shellWord } from "./templates.js";

// A hook that cannot take heal's block moves to a sibling of its folder, and heal's hook calls it there. Hooks dispatch
// on their own name and reach files by relative paths, so the sibling stands at the same depth and links to the rest.

export const keptFolder = (scripts: string): string => `${scripts}.before-heal`;

const isKeptName = (name: string): boolean => GIT_HOOKS.some((hook) => name.replace(/\.\d+$/, "") === hook.name);

/** The script that takes a moved hook's place, before heal's block is added to it. */
export function handOver({ scripts, husky }: Pick<HookPlace, "scripts" | "husky">, name: string): string {
  const kept = `kept="\${0%/*}"/../${shellWord(basename(keptFolder(scripts)))}/${name}`;
  const run = husky ? '[ ! -f "$kept" ] || exec sh -e "$kept" "$@"' : '[ ! -x "$kept" ] || exec "$kept" "$@"';
  return toRaw(`${OWN_HEADER}# The hook that was here before:\n${kept}\n${run}\n`);
}

function link(target: string, path: string): void {
  try {
    symlinkSync(target, path);
  } catch (error) {
    // Windows lets few users make links. The hook still runs, without its neighbours.
    if (codeOf(error) !== "EPERM") throw error;
  }
}

export function linkNeighbours(scripts: string): void {
  const folder = keptFolder(scripts);
  if (!isFolder(folder)) return;
  const names = readdirSync(scripts).filter((name) => !isKeptName(name) && !/^\.git|\.sample$/.test(name));
  for (const name of names.filter((name) => !isPresent(join(folder, name)))) {
    const path = join(scripts, name);
    link(isLink(path) ? readlinkSync(path) : `../${basename(scripts)}/${name}`, join(folder, name));
  }
}

function freeName(path: string, number = 1): string {
  return isPresent(`${path}.${number}`) ? freeName(path, number + 1) : `${path}.${number}`;
}

export function keepHook(scripts: string, name: string): void {
  const kept = join(keptFolder(scripts), name);
  mkdirSync(keptFolder(scripts), { recursive: true });
  // Something replaced heal's hook since the last move. The older original no longer runs, but is not lost.
  if (isPresent(kept)) renameSync(kept, freeName(kept));
  renameSync(join(scripts, name), kept);
}

/** Removes the sibling folder once no hook is left in it. Returns whether it is gone. */
export function removeKeptFolder(scripts: string): boolean {
  const folder = keptFolder(scripts);
  if (!isFolder(folder)) return true;
  const names = readdirSync(folder);
  if (names.some(isKeptName)) return false;
  for (const name of names) {
    if (isLink(join(folder, name))) rmSync(join(folder, name));
    // A file that a moved hook wrote beside itself.
    else if (!isPresent(join(scripts, name))) renameSync(join(folder, name), join(scripts, name));
  }
  return removeIfEmpty(folder);
}
