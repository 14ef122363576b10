import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { discard } from "./files.js";

/** The work under a lock takes milliseconds. A claim this old was left by a process whose id is in use again. */
const STALE_MS = 10_000;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Clears the claim of a process that was killed. */
function isLive(folder: string, name: string): boolean {
  const made = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (isRunning(Number(name)) && Math.abs(Date.now() - made) < STALE_MS) return true;
  discard(join(folder, name));
  return false;
}

/** Each process files a claim, and goes ahead only if it then sees no other: of two at once, at least one backs off. */
function acquire(folder: string, own: string): void {
  mkdirSync(folder, { recursive: true });
  for (;;) {
    writeFileSync(join(folder, own), "");
    if (!readdirSync(folder).some((name) => name !== own && isLive(folder, name))) return;
    discard(join(folder, own));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5 + Math.random() * 50);
  }
}

/** Runs `work` while no other process does. Where no claim can be written, as on a read-only disk, it runs anyway. */
export function withLock<T>(folder: string, work: () => T): T {
  const own = String(process.pid);
  try {
    acquire(folder, own);
  } catch {
    return work();
  }
  try {
    return work();
  } finally {
    discard(join(folder, own));
  }
}
