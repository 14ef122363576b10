import { posix } from "node:path";

const DRIVE = /^\/?[a-z]:\//i;

function withoutScheme(path: string): string {
  if (!path.startsWith("file://")) return path;
  try {
    return decodeURIComponent(path.slice("file://".length));
  } catch {
    return path.slice("file://".length);
  }
}

/** A path as any machine or tool spells it, with forward slashes and without `.` steps. A drive becomes `/c:/`. */
export function normalised(written: string): string {
  const path = withoutScheme(written)
    .replaceAll("\\", "/")
    .replace(/^\/\/\?\//, "")
    .normalize("NFC");
  return posix.normalize(path.replace(DRIVE, (drive) => `/${drive.slice(-3).toLowerCase()}`));
}

export const isFromWindows = (path: string): boolean => DRIVE.test(path);

/** Code of other projects, which reports often list and which is no news. */
export const isDependency = (path: string): boolean =>
  /(^|\/)(node_modules|(site|dist)-packages|\.cargo\/(registry|git)|\.rustup|pkg\/mod|gems)\/|^\/(rustc|usr\/(local\/)?(include|lib))\//.test(
    path,
  );

/** How many steps two paths share at their ends. */
export function sharedEnd(a: readonly string[], b: readonly string[]): number {
  let shared = 0;
  while (shared < a.length && a.at(-1 - shared) === b.at(-1 - shared)) shared++;
  return shared;
}
