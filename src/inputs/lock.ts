import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { discard, isRunning, namesIn, ownPath } from "./files.js";

/** The work under a lock takes milliseconds. A claim this old was left by a process whose id is in use again. */
const STALE_MS = 30_000;

/** Clears the claim of a process that was killed. */
function isLive(claim: string): boolean {
  const made = statSync(claim, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (isRunning(Number(claim.split(".").at(-2))) && Math.abs(Date.now() - made) < STALE_MS) return true;
  discard(claim);
  return false;
}

/** Each process files a claim, and goes ahead only if it then sees no other: of two at once, at least one backs off. */
function acquire(prefix: string, own: string): void {
  const folder = dirname(own);
  const isRival = (name: string): boolean =>
    name.startsWith(basename(prefix)) && name !== basename(own) && isLive(join(folder, name));
  mkdirSync(folder, { recursive: true });
  for (;;) {
    discard(own);
    writeFileSync(own, "", { flag: "wx" });
    if (!namesIn(folder).some(isRival)) return;
    discard(own);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5 + Math.random() * 50);
  }
}

/**
 * Runs `work` while no other process rewrites this file of the checkout. The claims lie beside the file, since a
 * sandbox may leave the git directory read-only.
 */
export function withLock<T>(root: string, path: string, work: () => T): T {
  const prefix = `${ownPath(root, path)}.lock.`;
  const own = `${prefix}${process.pid}.tmp`;
  try {
    acquire(prefix, own);
  } catch {
    // Where no claim can be written, the work meets the same error, and reports it.
  }
  try {
    return work();
  } finally {
    discard(own);
  }
}
