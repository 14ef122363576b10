import type { Hunk, Versions } from "../../model/docs.js";

/** The runs of lines that the other side lacks, each under the last line above it that both sides have just once. */
function runsOf(lines: readonly string[], own: Counts, other: Counts): Map<string, string[]> {
  const runs = new Map<string, string[]>([["", []]]);
  let run = runs.get("")!;
  for (const line of lines) {
    if (!other.has(line)) run.push(line);
    else if (line !== "" && own.get(line) === 1 && other.get(line) === 1) runs.set(line, (run = []));
  }
  return runs;
}

type Counts = ReadonlyMap<string, number>;

function countsOf(lines: readonly string[]): Counts {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

const linesOf = (text: string): string[] => text.split("\n").map((line) => line.trimEnd());

/** Stands in for git's diff where git cannot read the text. A line that only moved is in no hunk. */
export function hunksBetween({ before, after }: Versions): Hunk[] {
  const [old, now] = [linesOf(before), linesOf(after)];
  const [oldCounts, nowCounts] = [countsOf(old), countsOf(now)];
  const added = runsOf(now, nowCounts, oldCounts);
  return [...runsOf(old, oldCounts, nowCounts)]
    .map(([above, removed]) => ({ removed, added: added.get(above)! }))
    .filter((hunk) => hunk.removed.length + hunk.added.length > 0);
}
