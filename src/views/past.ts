import { logBetween, type LogEntry } from "../inputs/git/log.js";
import type { Repository } from "../inputs/git/repository.js";
import { isCutShort, lacksPastFiles, type Revision } from "../inputs/git/timeline.js";
import { dateOf } from "../model/dates.js";
import { count } from "../model/words.js";
import { columnsOf } from "../scan/history/columns.js";
import { Lineages } from "../scan/history/lineage.js";
import { recorder } from "../scan/history/log.js";

/** The most that git takes as a count. */
const ALL = 2 ** 31 - 1;

/** What became of some files between two commits. Each is known by the name it had at the first. */
export interface Followed {
  /** The name that each had last. */
  names: Map<string, string>;
  /** The commits in between, with the followed files whose content each changed. */
  commits: { fix: boolean; size: number; files: string[] }[];
}

/** Follows files commit by commit, so that a rename is seen even if the file was later rewritten or its name reused. */
export async function follow(
  repository: Repository,
  from: string,
  to: string,
  paths: readonly string[],
): Promise<Followed> {
  const entries: LogEntry[] = [];
  for await (const entry of logBetween(repository, from, to, ALL)) if (!entry.left) entries.push(entry);
  const names = [...paths];
  const record = recorder(names, new Set());
  const logged = columnsOf(entries.reverse().map(record));
  const lineages = new Lineages(names, logged);
  const origins = new Map(paths.map((path, name) => [lineages.fileNamed(name), path]));
  const commits = entries.map(({ changes }, at) => {
    lineages.apply(at);
    const files = lineages.filesOf(at).flatMap((file) => origins.get(file) ?? []);
    return { fix: logged.kind(at) === "fix", size: changes.length, files };
  });
  return { names: new Map([...origins].map(([file, path]) => [path, lineages.pathOf(file)])), commits };
}

export function shallowClone(line: readonly Revision[]): string {
  const held = `${count(line.length, "commit")} of the main line, back to ${dateOf(line[0]!.time)}`;
  return `This is a shallow clone that holds only ${held}. Get the rest with git fetch --unshallow.`;
}

/** Why this repository's past cannot be looked at, or null if it can. */
export function obstacleTo(repository: Repository, line: readonly Revision[]): string | null {
  if (line.length === 0) return "This repository has no commits yet, so it has no past to look at.";
  if (line.length === 1 && isCutShort(repository, line)) return shallowClone(line);
  if (line.length === 1) return "This repository has only one commit, so there is no earlier state to compare with.";
  if (!lacksPastFiles(repository)) return null;
  return "This is a partial clone that lacks the files of past commits, and heal never fetches. Clone again without --filter.";
}
