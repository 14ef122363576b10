import { accessSync, chmodSync, constants, lstatSync, readFileSync, realpathSync, rmdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { writeAtomically } from "../inputs/files.js";

// Other people's files are handled as Latin-1 strings, one character a byte, so that any encoding survives an edit.

/** null for anything but a readable file. */
export function readRaw(path: string): string | null {
  try {
    return statSync(path).isFile() ? readFileSync(path, "latin1") : null;
  } catch {
    return null;
  }
}

export const toRaw = (text: string): string => Buffer.from(text).toString("latin1");

export const fromRaw = (raw: string): string => Buffer.from(raw, "latin1").toString();

/** Git may change line ends on checkout, which is no edit. */
export const withLf = (text: string): string => text.replaceAll("\r\n", "\n");

/** Keeps the file's mode unless one is given, and any link that leads to it. Returns whether anything changed. */
export function writeRaw(path: string, raw: string, mode?: number): boolean {
  const before = readRaw(path);
  if (before === raw && (mode === undefined || isExecutable(path))) return false;
  const target = before === null ? path : realpathSync.native(path);
  const wanted = mode ?? statSync(target, { throwIfNoEntry: false })?.mode;
  writeAtomically(target, [Buffer.from(raw, "latin1")], { mode: wanted });
  if (wanted !== undefined) chmodSync(target, wanted);
  return true;
}

function succeeds(action: () => unknown): boolean {
  try {
    return action() !== false;
  } catch {
    return false;
  }
}

/** True for a dangling link too. */
export const isPresent = (path: string): boolean => succeeds(() => lstatSync(path));

export const isFolder = (path: string): boolean => succeeds(() => statSync(path).isDirectory());

export const isExecutable = (path: string): boolean => succeeds(() => accessSync(path, constants.X_OK));

export const removeIfEmpty = (folder: string): boolean => succeeds(() => rmdirSync(folder));

/** Removes the folders between a removed file and the root that it leaves empty. */
export function pruneAbove(path: string, root: string): void {
  const folder = dirname(path);
  if (folder !== root && removeIfEmpty(folder)) pruneAbove(folder, root);
}

export const forwardSlashes = (path: string): string => path.split(sep).join("/");

export function liesIn(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** A path as it is shown: relative where it lies in the checkout. */
export const shown = (root: string, path: string): string =>
  forwardSlashes(liesIn(root, path) ? relative(root, path) : path);

/** The fields of a JSON object that heal wrote; none if it has been damaged since. */
export function fieldsOf<T extends object>(text: string): Partial<T> {
  try {
    return { ...(JSON.parse(text) as T) };
  } catch {
    return {};
  }
}
