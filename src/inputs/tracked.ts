import { existsSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { once } from "../model/collections.js";
import { HealError } from "../model/error.js";
import { readText, requireText } from "./files.js";
import { splitNul, tryGit, tryGitBytes } from "./git/run.js";

function gitDirOf(root: string): string {
  const entry = join(root, ".git");
  const isPointer = statSync(entry, { throwIfNoEntry: false })?.isFile();
  return isPointer ? resolve(root, readFileSync(entry, "utf8").replace(/^gitdir: |\s$/g, "")) : entry;
}

/** The blobs of those paths that a sparse checkout leaves out. */
function leftOut(root: string, paths: readonly string[]): Map<string, string> {
  if (!existsSync(join(gitDirOf(root), "info/sparse-checkout"))) return new Map();
  const rows = splitNul(tryGit({ root }, ["ls-files", "-z", "-t", "--stage", "--", ...paths]).stdout);
  const entries = rows.map((row) => /^S 100\d+ (\w+) 0\t(.*)$/.exec(row));
  return new Map(entries.flatMap((entry) => (entry ? [[entry[2]!, entry[1]!] as const] : [])));
}

function blobText(root: string, path: string, blob: string): string {
  const bytes = tryGitBytes({ root }, ["cat-file", "blob", blob]);
  const folder = path.split("/")[0]!;
  if (bytes) return requireText(path, bytes);
  throw new HealError(`${path} is not in this sparse, partial clone; run git sparse-checkout add ${folder}`);
}

/** Reads settings files of the checkout. One that a sparse checkout leaves out still counts, as git holds it. */
export function trackedReader(root: string, paths: readonly string[]): (path: string) => string | null {
  const blobs = once(() => leftOut(root, paths));
  return (path) => readText(root, path) ?? (blobs().has(path) ? blobText(root, path, blobs().get(path)!) : null);
}

export const readTracked = (root: string, path: string): string | null => trackedReader(root, [path])(path);
