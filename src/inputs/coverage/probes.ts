import { runsOf, sum } from "../../model/collections.js";
import type { Probe, Tally } from "../../model/coverage.js";

/** No source file is this long. The limit keeps a corrupt number from sizing a loop. */
const MAX_LINE = 1_000_000;

export const isLineNumber = (line: number): boolean => Number.isInteger(line) && line >= 1 && line <= MAX_LINE;

/** A line is its number; a block is `line.column,line.column*statements`. */
export type ProbeId = number | string;

/** Runs of lines as `3-9`, so that a large report stays small in the cache. */
export function packProbes(ids: readonly ProbeId[]): string {
  const lines = ids.filter((id) => typeof id === "number").sort((a, b) => a - b);
  const runs = runsOf(lines).map(([first, last]) => `${first}-${last}`);
  return [...runs, ...ids.filter((id) => typeof id === "string")].join(" ");
}

function probesOf(word: string, hit: boolean): Probe[] {
  const [line = 0, second = 0, endLine, , weight = 0] = word.split(/\D/).map(Number);
  if (endLine !== undefined) return [{ id: word, line, endLine, weight, hit }];
  return Array.from({ length: second - line + 1 }, (_, at) => line + at).map((each) => ({
    id: String(each),
    line: each,
    endLine: each,
    weight: 1,
    hit,
  }));
}

const unpack = (packed: string, hit: boolean): Probe[] =>
  packed === "" ? [] : packed.split(" ").flatMap((word) => probesOf(word, hit));

/** The probes of several entries for one file, in line order. One hit in any of them covers a probe. */
export function mergeProbes(entries: readonly { hit: string; missed: string }[]): Probe[] {
  const probes = [
    ...entries.flatMap(({ missed }) => unpack(missed, false)),
    ...entries.flatMap(({ hit }) => unpack(hit, true)),
  ];
  return [...new Map(probes.map((probe) => [probe.id, probe])).values()].sort((a, b) => a.line - b.line);
}

export function tallyOf(probes: readonly Probe[]): Tally {
  return {
    hit: sum(probes.map(({ hit, weight }) => (hit ? weight : 0))),
    total: sum(probes.map(({ weight }) => weight)),
  };
}
