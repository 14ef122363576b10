import { resolve, sep } from "node:path";
import { byText } from "../../model/collections.js";
import type { TreeEntry } from "../../model/project.js";
import type { Source } from "../../model/scan.js";
import { readUncommitted, type Uncommitted } from "../uncommitted.js";
import type { Repository } from "./repository.js";
import { gitAsync, splitNul, type GitPlace } from "./run.js";

export interface Tree {
  /** The regular files, in path order. */
  entries: TreeEntry[];
  /** Every path, with links and submodules. */
  paths: string[];
  /** By blob id, the files whose content git does not hold. */
  uncommitted: Map<string, Uncommitted>;
  /** Whether a file of HEAD is gone from it, and so may have been renamed. */
  rearranged: boolean;
}

/** Blob ids by path; null for a link or a submodule. */
type Listing = Map<string, string | null>;

const isRegular = (mode: string): boolean => mode.startsWith("100");

function treeOf(listing: Listing, uncommitted = new Map<string, Uncommitted>()): Tree {
  const paths = [...listing.keys()].sort(byText);
  const entries: TreeEntry[] = [];
  for (const path of paths) {
    const blob = listing.get(path);
    if (blob) entries.push({ path, blob });
  }
  return { entries, paths, uncommitted, rearranged: false };
}

async function listCommit(repository: Repository, commit: string): Promise<Tree> {
  const listing: Listing = new Map();
  for (const row of splitNul(await gitAsync(repository, ["ls-tree", "-r", "-z", "--full-tree", commit]))) {
    const tab = row.indexOf("\t");
    listing.set(row.slice(tab + 1), isRegular(row) ? row.slice("100644 blob ".length, tab) : null);
  }
  return treeOf(listing);
}

/** Reads "<mode> <id> <stage>\t<path>". Of a conflict's stages, the last stays. */
function addStaged(listing: Listing, row: string): void {
  const tab = row.indexOf("\t");
  listing.set(row.slice(tab + 1), isRegular(row) ? row.slice("100644 ".length, tab - 2) : null);
}

/** `git commit -a` and `git commit <path>` show a pre-commit hook what they will commit in an index of their own. */
function withHookIndex(repository: Repository): GitPlace {
  const index = resolve(process.env.GIT_INDEX_FILE ?? "");
  if (!process.env.GIT_INDEX_FILE || !index.startsWith(repository.gitDir + sep)) return repository;
  return { ...repository, env: { ...repository.env, GIT_INDEX_FILE: index } };
}

async function listIndex(repository: Repository): Promise<Tree> {
  const listing: Listing = new Map();
  for (const row of splitNul(await gitAsync(withHookIndex(repository), ["ls-files", "-z", "--stage"]))) {
    addStaged(listing, row);
  }
  return treeOf(listing);
}

const WORKTREE_QUERY = ["ls-files", "-z", "-t", "--stage", "--modified", "--others", "--exclude-standard"];

function sortRows(rows: readonly string[]): { listing: Listing; changed: Set<string> } {
  const listing: Listing = new Map();
  const changed = new Set<string>();
  for (const row of rows) {
    const tag = row[0];
    if (tag === "?") changed.add(row.slice(2).replace(/\/$/, ""));
    else if (tag === "C" || tag === "M") changed.add(row.slice(row.indexOf("\t") + 1));
    else addStaged(listing, row.slice(2));
  }
  return { listing, changed };
}

async function listWorktree(repository: Repository): Promise<Tree> {
  const { listing, changed } = sortRows(splitNul(await gitAsync(repository, WORKTREE_QUERY)));
  const uncommitted = new Map<string, Uncommitted>();
  for (const path of changed) {
    const file = readUncommitted(repository, path);
    if (file === "gone") listing.delete(path);
    else if (file === "irregular") listing.set(path, null);
    else {
      listing.set(path, file.blob);
      uncommitted.set(file.blob, file);
    }
  }
  return treeOf(listing, uncommitted);
}

export async function listTree(repository: Repository, source: Source): Promise<Tree> {
  if (source.kind === "commit") return listCommit(repository, source.commit);
  const [tree, committed] = await Promise.all([
    source.kind === "index" ? listIndex(repository) : listWorktree(repository),
    repository.head ? gitAsync(repository, ["ls-tree", "-r", "-z", "--name-only", "--full-tree", repository.head]) : "",
  ]);
  const paths = new Set(tree.paths);
  return { ...tree, rearranged: splitNul(committed).some((path) => !paths.has(path)) };
}
