import {
  closeSync,
  existsSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { codeOf, HealError, messageOf } from "../model/error.js";
import { decode, MAX_FILE_BYTES, TOO_LARGE, type Unread } from "./text.js";

const isMissing = (error: unknown): boolean => codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";

/** Where a path really leads, through the links in as much of it as exists. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!isMissing(error)) throw error;
    // A dangling link leads wherever its target is later made.
    const dangling = codeOf(error) === "ENOENT" && lstatSync(path, { throwIfNoEntry: false });
    return dangling ? "" : realPath(dirname(path));
  }
}

/** Whether a path stays inside the checkout, and out of its git directory, when its links are followed. */
export function staysInside(root: string, path: string): boolean {
  const [real, top] = [realPath(join(root, path)) + sep, join(realpathSync.native(root), sep)];
  return real.startsWith(top) && !real.startsWith(join(top, ".git", sep));
}

/** The absolute form of a path in the checkout. Refuses one that a symbolic link leads out of it. */
export function insideCheckout(root: string, path: string): string {
  if (staysInside(root, path)) return join(root, path);
  throw new HealError(`${path} leads out of the repository through a symbolic link; heal does not follow it`);
}

/** The absolute form of a path that heal writes or removes. A link in it, even within the checkout, leads to another's files. */
export function ownPath(root: string, path: string): string {
  for (let part = path; part !== "."; part = dirname(part)) {
    if (isLink(join(root, part))) throw new HealError(`${part} is a symbolic link; heal writes nothing through one`);
  }
  return join(root, path);
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

/** A regular file of the checkout, the reason it cannot be read, or null if there is none. */
export function readBytes(root: string, path: string, limit = MAX_FILE_BYTES): Buffer | Unread | null {
  try {
    lstatSync(join(root, path));
    if (!staysInside(root, path)) return { skipped: "a symbolic link that leads out of the repository" };
    const target = realpathSync.native(join(root, path));
    const stats = lstatSync(target);
    if (!stats.isFile()) return null;
    return stats.size > limit ? TOO_LARGE : readFileSync(target);
  } catch (error) {
    return isMissing(error) ? null : { skipped: `unreadable (${codeOf(error)})` };
  }
}

/** The text of a file that heal cannot do without, or null if there is none. */
export function readText(root: string, path: string): string | null {
  const bytes = readBytes(root, path);
  return bytes && requireText(path, bytes);
}

/** The start of a regular file of the checkout; nothing if it cannot be read. */
export function readStart(root: string, path: string, length: number): string {
  try {
    if (!lstatSync(insideCheckout(root, path)).isFile()) return "";
    const [file, bytes] = [openSync(join(root, path), "r"), Buffer.alloc(length)];
    try {
      return bytes.toString("utf8", 0, readSync(file, bytes));
    } finally {
      closeSync(file);
    }
  } catch {
    return "";
  }
}

export function requireText(path: string, bytes: Buffer | Unread): string {
  const content = decode(bytes);
  if ("skipped" in content) throw new HealError(`${path}: ${content.skipped}`);
  return content.text;
}

type FileData = string | readonly Uint8Array[];

export interface WriteOptions {
  mode?: number;
  /** False for what can be made again, which need not wait for the disk. */
  durable?: boolean;
}

/** Replaces a file in one step, so that a kill or a full disk leaves the old one whole. */
export function writeAtomically(path: string, data: FileData, options: WriteOptions = {}): void {
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    writeDraft(draft, typeof data === "string" ? [data] : data, options);
    renameSync(draft, path);
  } catch (error) {
    discard(draft);
    throw new HealError(`could not write ${path}: ${messageOf(error).split(",")[0]}`);
  }
}

/** For a file whose absence only costs time or a repeated message. Returns whether it was written. */
export function writeIfPossible(path: string, data: FileData): boolean {
  try {
    writeAtomically(path, data, { durable: false });
    return true;
  } catch {
    return false;
  }
}

function writeDraft(
  path: string,
  parts: readonly (string | Uint8Array)[],
  { mode, durable = true }: WriteOptions,
): void {
  const file = openSync(path, "wx", mode);
  try {
    for (const part of parts) writeFileSync(file, part);
    if (durable) fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Removes something whose staying would do no harm. Returns whether it is gone. */
export function discard(path: string): boolean {
  try {
    rmSync(path, { force: true, recursive: true });
    return true;
  } catch {
    return false;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Clears the drafts of a file that killed runs left. */
function dropDrafts(path: string): void {
  for (const name of namesIn(dirname(path))) {
    const [, file, pid] = /^(.+)\.(\d+)-\w*\.tmp$/.exec(name) ?? [];
    if (file === basename(path) && !isRunning(Number(pid))) discard(join(dirname(path), name));
  }
}

/** Writes one of heal's files in the checkout, atomically and never through a link. */
export function writeInCheckout(root: string, path: string, data: FileData, options?: WriteOptions): void {
  const target = ownPath(root, path);
  dropDrafts(target);
  writeAtomically(target, data, options);
}

/** What a folder holds; nothing if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
