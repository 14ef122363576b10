import { resolve, sep } from "node:path";
import { decode } from "../text.js";
import type { Repository } from "./repository.js";
import { git, gitAsync, splitNul, tryGit, tryGitBytes, type GitPlace } from "./run.js";

/** A path's blob id. A link or a submodule is `IRREGULAR`, and among changes a path that is gone is null. */
export type Listing = Map<string, string | null>;

export const IRREGULAR = "";

export const blobOf = (mode: string, id: string): string => (mode.startsWith("100") ? id : IRREGULAR);

export async function listCommit(repository: Repository, commit: string): Promise<Listing> {
  const listing: Listing = new Map();
  for (const row of splitNul(await gitAsync(repository, ["ls-tree", "-r", "-z", "--full-tree", commit]))) {
    const tab = row.indexOf("\t");
    listing.set(row.slice(tab + 1), blobOf(row, row.slice("100644 blob ".length, tab)));
  }
  return listing;
}

/** What stands for the commit before the first. Git knows it without holding it. */
export const emptyTree = (repository: Repository): string =>
  git(repository, ["hash-object", "-t", "tree", "--stdin"], "").trim();

/** The blob at a commit of the file that now has a path; null if there was none, or the clone lacks the commit. */
export function blobAt(
  repository: Repository,
  commit: string,
  path: string,
  pathNow: (path: string) => string,
): string | null {
  const find = (...scope: string[]): string | undefined =>
    splitNul(tryGit(repository, ["ls-tree", "-r", "-z", "--full-tree", "--end-of-options", commit, ...scope]).stdout)
      .map((row) => /^100\d+ blob (\w+)\t(.*)$/s.exec(row))
      .find((row) => row && (row[2] === path || pathNow(row[2]!) === path))?.[1];
  return find(path) ?? find() ?? null;
}

/** What turns one commit's tree into another's; null if git cannot say, as when the first has been pruned. */
export function changesBetween(repository: Repository, from: string, to: string): Listing | null {
  const flags = ["-r", "-z", "--no-renames", "--no-abbrev", "--ignore-submodules=none"];
  const { status, stdout } = tryGit(repository, ["diff-tree", ...flags, from, to, "--"]);
  const fields = splitNul(stdout);
  const changes: Listing = new Map();
  for (let at = 0; at < fields.length; at += 2) {
    const [, mode = "", , id = "", kind] = fields[at]!.split(" ");
    changes.set(fields[at + 1]!, kind === "D" ? null : blobOf(mode, id));
  }
  return status === 0 ? changes : null;
}

/** `git commit -a` and `git commit <path>` show a pre-commit hook what they will commit in an index of their own. */
function withHookIndex(repository: Repository): GitPlace {
  const index = resolve(process.env.GIT_INDEX_FILE ?? "");
  if (!process.env.GIT_INDEX_FILE || !index.startsWith(repository.gitDir + sep)) return repository;
  return { ...repository, env: { ...repository.env, GIT_INDEX_FILE: index } };
}

/** Of a conflict's stages, the last stays. */
export function listIndex(repository: Repository): Listing {
  const listing: Listing = new Map();
  for (const row of splitNul(git(withHookIndex(repository), ["ls-files", "-z", "--stage"]))) {
    const tab = row.indexOf("\t");
    listing.set(row.slice(tab + 1), blobOf(row, row.slice("100644 ".length, tab - 2)));
  }
  return listing;
}

/** The paths at which the working tree may differ from HEAD, each with whether git still counts it in. */
export function touchedPaths(repository: Repository): Map<string, boolean> {
  const flags = ["--no-branch", "--no-renames", "--untracked-files=all", "--ignore-submodules=all"];
  // A file that left the index but is not ignored comes again, later, as untracked.
  const rows = splitNul(git(repository, ["status", "--porcelain", "-z", ...flags]));
  return new Map(rows.map((row) => [row.slice(3).replace(/\/$/, ""), !row.startsWith("D ")]));
}

/** Whether git ignores any of these paths. Also true for one in a submodule or behind a link, where git cannot say. */
export function mayIgnore(root: string, paths: readonly string[]): boolean {
  const place = { root, env: { GIT_LITERAL_PATHSPECS: "0" } };
  const input = paths.map((path) => `./${path}\0`).join("");
  return tryGit(place, ["check-ignore", "--no-index", "--stdin", "-z"], input).status !== 1;
}

/** The text of a few files at a commit. One that is absent, or is no regular text file, is left out. */
export function filesAt(repository: Repository, commit: string, paths: readonly string[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const row of splitNul(git(repository, ["ls-tree", "-z", "--full-tree", commit, "--", ...paths]))) {
    const [, blob, path] = /^100\d+ blob (\w+)\t(.*)$/s.exec(row) ?? [];
    const bytes = blob && tryGitBytes(repository, ["cat-file", "blob", blob]);
    const content = bytes ? decode(bytes) : null;
    if (content && "text" in content) texts.set(path!, content.text);
  }
  return texts;
}
