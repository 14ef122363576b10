// Dependencies are copied and not linked. Through a link, the tests would write caches into the user's checkout, and a
// workspace package would resolve to the checkout's code, so that a broken change would pass.
import {
  constants,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { insideCheckout } from "../inputs/files.js";

interface Copying {
  checkout: string;
  worktree: string;
  signal: AbortSignal;
}

/** A folder of the checkout, and its counterpart. */
type Mapping = [from: string, to: string];

function copyLink(from: string, to: string, mappings: readonly Mapping[]): void {
  const target = resolve(dirname(from), readlinkSync(from));
  const inside = mappings.find(([folder]) => (target + sep).startsWith(folder + sep));
  const mapped = inside ? relative(dirname(to), join(inside[1], relative(inside[0], target))) : target;
  symlinkSync(mapped || ".", to, "junction");
}

async function copyFolder([from, to]: Mapping, mappings: readonly Mapping[], signal: AbortSignal): Promise<void> {
  await setImmediate(undefined, { signal });
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, copy] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) await copyFolder([source, copy], mappings, signal);
    else if (entry.isSymbolicLink()) copyLink(source, copy, mappings);
    else if (entry.isFile()) copyFileSync(source, copy, constants.COPYFILE_FICLONE);
  }
}

/** Copies an untracked file or folder. A link into the checkout comes to lead to the same place in the worktree. */
export async function copyUntracked(path: string, { checkout, worktree, signal }: Copying): Promise<void> {
  const own: Mapping = [realpathSync.native(join(checkout, path)), insideCheckout(worktree, path)];
  mkdirSync(dirname(own[1]), { recursive: true });
  if (statSync(own[0]).isDirectory()) await copyFolder(own, [own, [realpathSync.native(checkout), worktree]], signal);
  else copyFileSync(...own);
}
