// What ranges of commits took out of files, kept in the cache range by range.
import { movesIn, readPatches, versionsOf, type Patch } from "../../inputs/git/doc-history.js";
import { shallowBoundary } from "../../inputs/git/repository.js";
import { once } from "../../model/collections.js";
import type { Hunk, Removal, Versions } from "../../model/docs.js";
import { hashText } from "../../model/hash.js";
import { editsBetween } from "../../model/line-diff.js";
import { isWithin } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { repositoryOf } from "../committed.js";

/** One kind of name, and where it is defined. */
export interface NameKind {
  memo: string;
  removedBy(hunks: readonly Hunk[]): Removal[];
  /** For the names that a line alone does not show. */
  whole?: { isNeeded(hunks: readonly Hunk[]): boolean; removedBy(versions: Versions): Removal[] };
  /** Whether a file found in a folder is read. */
  reads(path: string): boolean;
}

/** Each name that was taken out, with its latest successor. */
export type Removed = Map<string, string | null>;

/** What a range of commits did to one path. */
export interface RangeRemovals {
  removals: Removal[];
  /** The earlier paths of the file, or of files that moved into the folder. */
  origins: string[];
}

/**
 * Cuts history into a few ranges, the newest first, at each commit whose id is smaller than all after it. A new commit
 * leaves the long, old ranges as they are, so nearly all of them are found in the cache.
 */
export function rangesOf({ head, history }: Project): string[] {
  const cuts = [head!];
  for (const { sha } of history.commits.toReversed()) if (sha < cuts.at(-1)!) cuts.push(sha);
  return cuts.map((cut, at) => (cuts[at + 1] ? `${cuts[at + 1]}..${cut}` : cut));
}

export function record(removed: Removed, removals: Iterable<Removal>): Removed {
  for (const [name, successor] of removals) removed.set(name, removed.get(name) ?? successor);
  return removed;
}

export const holds = (kind: NameKind, scope: string, path: string): boolean =>
  path === scope || (isWithin(path, scope) && kind.reads(path));

/** What one patch took out, and the files or folders that it counts for. */
interface PatchRemovals extends Pick<Patch, "blobs" | "garbled"> {
  holders: Removed[];
  removals: Removal[];
  needsWhole: boolean;
}

function removalsOf({ garbled, removals }: PatchRemovals, kind: NameKind, versions: Versions): Removal[] {
  return [
    ...(garbled ? kind.removedBy(editsBetween(versions.before, versions.after)) : removals),
    ...(kind.whole?.removedBy(versions) ?? []),
  ];
}

/** Bounds the text that is held at once. */
const CHANGES_PER_READ = 200;

/** Completes the changes of which the patch alone tells too little. */
async function readWhole(project: Project, kind: NameKind, all: readonly PatchRemovals[]): Promise<void> {
  const changes = all.filter(({ needsWhole }) => needsWhole);
  for (let start = 0; start < changes.length; start += CHANGES_PER_READ) {
    const batch = changes.slice(start, start + CHANGES_PER_READ);
    (await versionsOf(repositoryOf(project), batch)).forEach((versions, at) => {
      if (versions) batch[at]!.removals = removalsOf(batch[at]!, kind, versions);
    });
  }
}

async function readRange(project: Project, kind: NameKind, range: string, paths: string[]): Promise<RangeRemovals[]> {
  const removed = paths.map((): Removed => new Map());
  const creating = new Set<string>();
  const changes: PatchRemovals[] = [];
  const take = ({ commit, path, created, hunks, blobs, garbled }: Patch): void => {
    const holders = removed.filter((_, at) => holds(kind, paths[at]!, path));
    if (holders.length === 0) return;
    if (created) creating.add(commit);
    const needsWhole = garbled || (kind.whole?.isNeeded(hunks) ?? false);
    changes.push({ holders, blobs, garbled, needsWhole, removals: garbled ? [] : kind.removedBy(hunks) });
  };
  const pathspecs = paths.map((path) => path || ".");
  await readPatches(repositoryOf(project), range, pathspecs, take);
  await readWhole(project, kind, changes);
  for (const { holders, removals } of changes) for (const holder of holders) record(holder, removals);
  const moves = await movesIn(repositoryOf(project), [...creating]);
  return paths.map((path, at) => ({
    removals: [...removed[at]!],
    origins: moves.filter(({ from, to }) => holds(kind, path, to) && !isWithin(from, path)).map(({ from }) => from),
  }));
}

/** The paths that the cache lacks are read together, in one run of git. */
export function removalsInRange(
  project: Project,
  kind: NameKind,
  range: string,
  paths: string[],
): Promise<RangeRemovals[]> {
  const stamp = hashText([range, ...shallowBoundary(repositoryOf(project))].join());
  const wanted: string[] = [];
  const batch = once(async () => {
    await new Promise((resume) => setImmediate(resume));
    return readRange(project, kind, range, wanted);
  });
  const read = async (path: string): Promise<RangeRemovals> => {
    const at = wanted.push(path) - 1;
    return (await batch())[at]!;
  };
  return Promise.all(
    paths.map((path) => project.memo<RangeRemovals>(kind.memo).getAsync(stamp + path, () => read(path))),
  );
}
