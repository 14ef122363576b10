import type { Repository } from "../../inputs/git/repository.js";
import { isCutShort, lacksPastFiles, type Stop } from "../../inputs/git/timeline.js";
import { dateOf } from "../../model/dates.js";
import { count } from "../../model/words.js";

export function shallowClone(line: readonly Stop[]): string {
  const held = `${count(line.length, "commit")} of the main line, back to ${dateOf(line[0]!.time)}`;
  return `This is a shallow clone that holds only ${held}. Get the rest with git fetch --unshallow.`;
}

/** Why this repository's past cannot be looked at, or null if it can. */
export function obstacleTo(repository: Repository, line: readonly Stop[]): string | null {
  if (line.length === 0) return "This repository has no commits yet, so it has no past to look at.";
  if (line.length === 1 && isCutShort(repository, line)) return shallowClone(line);
  if (line.length === 1) return "This repository has only one commit, so there is no earlier state to compare with.";
  if (!lacksPastFiles(repository)) return null;
  return "This is a partial clone that lacks the files of past commits, and heal never fetches. Clone again without --filter.";
}
