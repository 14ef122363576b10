import { LAST } from "../cache/cache.js";
import type { Table } from "../cache/table.js";
import { changesBetween, IRREGULAR, listCommit, listIndex, touchedPaths, type Listing } from "../inputs/git/tree.js";
import { readUncommitted, type Uncommitted } from "../inputs/uncommitted.js";
import { firstWhere, obtain, oncePer } from "../model/collections.js";
import type { ProjectFile, Source, TreeEntry } from "../model/project.js";
import { expectChanges } from "./contents.js";
import { readerOf } from "./history/reader.js";
import type { Session } from "./session.js";

/** What a path is to heal. Paths of one kind share the object. */
export type Kind = Pick<ProjectFile, "language" | "role" | "workspace"> & { excluded: boolean };

/** Columns in path order. */
export interface Tree {
  paths: string[];
  /** `IRREGULAR` for a link or a submodule. */
  blobs: string[];
  /** Worked out under `rules`, and kept from tree to tree; null for a path that is new. */
  kinds: (Kind | null)[];
  rules: string;
}

interface StoredTree {
  commit: string;
  rules: string;
  paths: string;
  blobs: string;
  legend: (Kind | null)[];
  kinds: number[];
}

const NO_TREE: Tree = { paths: [], blobs: [], kinds: [], rules: "" };

const placeOf = (paths: readonly string[], path: string): number =>
  firstWhere(paths.length, (at) => paths[at]! >= path);

function patched(from: Tree, changes: Listing): Tree {
  const tree: Tree = { paths: [...from.paths], blobs: [...from.blobs], kinds: [...from.kinds], rules: from.rules };
  for (const path of [...changes.keys()].sort()) {
    const [at, blob] = [placeOf(tree.paths, path), changes.get(path)!];
    const old = Number(tree.paths[at] === path);
    const put = <T>(column: T[], value: T): unknown =>
      blob === null ? column.splice(at, old) : column.splice(at, old, value);
    put(tree.kinds, old ? tree.kinds[at]! : null);
    put(tree.paths, path);
    put(tree.blobs, blob);
  }
  return tree;
}

function unstored({ rules, paths, blobs, legend, kinds }: StoredTree): Tree {
  return { rules, paths: paths.split("\0"), blobs: blobs.split(" "), kinds: kinds.map((at) => legend[at]!) };
}

function stored(commit: string, { rules, paths, blobs, kinds }: Tree): StoredTree {
  const legend = new Map<Kind | null, number>();
  const next = (): number => legend.size;
  const indexes = kinds.map((kind) => obtain(legend, kind, next));
  return { commit, rules, paths: paths.join("\0"), blobs: blobs.join(" "), legend: [...legend.keys()], kinds: indexes };
}

const tableOf = ({ cache }: Session): Table<StoredTree> => cache.table("tree", "last");

/** The trees of this run by commit, starting with the one that the last run stored. */
const knownTrees = oncePer((session: Session) => {
  const last = tableOf(session).find(LAST);
  return new Map(last ? [[last.commit, unstored(last)]] : []);
});

/** After one new commit, the log that history needs anyway also says what became of the tree. */
async function stepTo(session: Session, from: string, commit: string): Promise<Listing | null> {
  const entries = commit === session.repository.head ? await readerOf(session).near(commit) : null;
  const entry = entries?.find(({ sha, parents }) => sha === commit && parents.join() === from);
  if (entry?.patch)
    expectChanges(session, entry.patch, entriesAt(knownTrees(session).get(from)!, [...entry.patch.keys()]));
  return entry?.patch ?? changesBetween(session.repository, from, commit);
}

/** Git is asked only for the difference from a tree that is known. */
async function commitTree(session: Session, commit: string): Promise<Tree> {
  const known = knownTrees(session);
  if (known.has(commit)) return known.get(commit)!;
  const [near, nearTree] = [...known].at(-1) ?? [];
  const changes = near ? await stepTo(session, near, commit) : null;
  const tree = changes ? patched(nearTree!, changes) : patched(NO_TREE, await listCommit(session.repository, commit));
  known.set(commit, tree);
  return tree;
}

/** Keeps HEAD's tree for later runs to start from, if this one is that or stands on it. */
export async function keepTree(session: Session, source: Source, scanned: Tree): Promise<void> {
  const [{ head }, last] = [session.repository, tableOf(session).find(LAST)];
  if (!head || source.kind === "index" || (source.kind === "commit" && source.commit !== head)) return;
  const tree = withKindsOf(scanned, await headTree(session));
  if (tree.paths.length === 0 || (last?.commit === head && last.rules === tree.rules)) return;
  tableOf(session).put(LAST, stored(head, tree));
}

/** Passes on what was worked out for one tree to another with much the same paths. */
function withKindsOf(known: Tree, tree: Tree): Tree {
  if (tree.rules === known.rules && !tree.kinds.includes(null)) return tree;
  const kindOf = (path: string, at = placeOf(known.paths, path)): Kind | null =>
    known.paths[at] === path ? known.kinds[at]! : null;
  return Object.assign(tree, { rules: known.rules, kinds: tree.paths.map((path) => kindOf(path)) });
}

interface Worktree {
  /** From HEAD. */
  changes: Listing;
  /** By blob id, the files whose content git may not hold. */
  uncommitted: Map<string, Uncommitted>;
}

export const worktreeOf = oncePer(({ repository }: Session): Worktree => {
  const worktree: Worktree = { changes: new Map(), uncommitted: new Map() };
  for (const [path, counted] of touchedPaths(repository)) {
    const file = counted ? readUncommitted(repository, path) : null;
    worktree.changes.set(path, file && file.blob);
    if (file) worktree.uncommitted.set(file.blob, file);
  }
  return worktree;
});

export const headTree = (session: Session): Promise<Tree> | Tree =>
  session.repository.head ? commitTree(session, session.repository.head) : NO_TREE;

export async function treeOf(session: Session, source: Source): Promise<Tree> {
  if (source.kind === "commit") return commitTree(session, source.commit);
  if (source.kind === "index") return patched(NO_TREE, listIndex(session.repository));
  const { changes } = worktreeOf(session);
  return changes.size > 0 ? patched(await headTree(session), changes) : headTree(session);
}

/** Those of the paths that are regular files of the tree. */
export function entriesAt({ paths, blobs }: Tree, wanted: readonly string[]): TreeEntry[] {
  return wanted.flatMap((path) => {
    const at = placeOf(paths, path);
    return paths[at] === path && blobs[at] !== IRREGULAR ? [{ path, blob: blobs[at]! }] : [];
  });
}
