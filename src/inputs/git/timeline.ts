import { isPartialClone, shallowBoundary, type Repository } from "./repository.js";
import { git, tryGit } from "./run.js";

/** A commit on the main line. */
export interface Revision {
  commit: string;
  /** When the main line reached it, in seconds. */
  time: number;
}

/**
 * HEAD and its first parents, oldest first: the states that the branch has been in. Dates never run backwards here.
 * A commit dated before its parent counts from its parent's date, so that it cannot carry later work into the past.
 * One dated after HEAD came from a wrong clock, and counts from its child's date.
 */
export function mainLine(repository: Repository): Revision[] {
  if (!repository.head) return [];
  const lines = git(repository, ["rev-list", "--first-parent", "--timestamp", "--reverse", repository.head, "--"]);
  const line = lines
    .trimEnd()
    .split("\n")
    .map((row) => ({ commit: row.slice(row.indexOf(" ") + 1), time: parseInt(row, 10) }));
  const end = line.at(-1)!.time;
  for (let at = line.length - 2; at >= 0; at--) if (line[at]!.time > end) line[at]!.time = line[at + 1]!.time;
  for (let at = 1; at < line.length; at++) line[at]!.time = Math.max(line[at]!.time, line[at - 1]!.time);
  return line;
}

/** The index of the revision at which the main line stood at a time; -1 before its first. */
export const indexAt = (line: readonly Revision[], time: number): number =>
  line.findLastIndex((revision) => revision.time <= time);

/** The index of the newest revision that a commit contains: its own, or the one its branch left from; -1 if none. */
export function indexUnder(repository: Repository, line: readonly Revision[], commit: string): number {
  const later = git(repository, ["rev-list", "--count", "--first-parent", line.at(-1)!.commit, `^${commit}`, "--"]);
  return line.length - 1 - Number(later);
}

/** Whether the main line is cut off by a shallow clone, and did not simply begin there. */
export const isCutShort = (repository: Repository, line: readonly Revision[]): boolean =>
  shallowBoundary(repository).includes(line[0]?.commit ?? "");

/** Whether this is a partial clone that lacks files or folders of past commits. */
export function lacksPastFiles(repository: Repository): boolean {
  if (!repository.head || !isPartialClone(repository)) return false;
  const query = ["rev-list", "--objects", "--quiet", "--missing=print", repository.head, "--"];
  const { status, stdout } = tryGit(repository, query);
  return status !== 0 || stdout !== "";
}

/** Whether a file or folder was ever on the main line. */
export const everHeld = (repository: Repository, line: readonly Revision[], path: string): boolean =>
  git(repository, ["rev-list", "--first-parent", "--max-count=1", line.at(-1)!.commit, "--", path]) !== "";
