import type { RankingResult } from "../../model/backtest.js";
import { DAY } from "../../model/dates.js";
import type { Commit } from "../../model/history.js";
import type { Candidate, Past } from "./trials.js";

/** A way to order files. It is given the past alone, so it cannot see the fixes that it is judged on. */
export interface Ranking extends Pick<RankingResult, "name" | "label" | "kind"> {
  score(file: Candidate, past: Past): number;
}

export const WINDOWS = [90, 180, 365, 730];

export const commitsWithin = (days: number, file: Candidate, past: Past): Commit[] =>
  file.commits.filter(({ time }) => time > past.time - days * DAY);

const hotspotScore =
  (days: number): Ranking["score"] =>
  (file, past) =>
    commitsWithin(days, file, past).length * file.complexity;

/** heal's ranking over the configured window comes first. */
export function rankingsFor(days: number): Ranking[] {
  const otherWindow = (other: number): Ranking => ({
    name: `heal_${other}d`,
    label: `heal over ${other} days`,
    kind: "window",
    score: hotspotScore(other),
  });
  return [
    { name: "heal", label: `heal: commits × complexity over ${days} days`, kind: "heal", score: hotspotScore(days) },
    { name: "length", label: "length alone", kind: "baseline", score: (file) => file.lines },
    {
      name: "commits",
      label: "commits alone",
      kind: "baseline",
      score: (file, past) => commitsWithin(days, file, past).length,
    },
    ...WINDOWS.filter((other) => other !== days).map(otherWindow),
  ];
}

/** Highest first. Equal scores stay in path order. */
export function ordered(files: readonly Candidate[], scoreOf: (file: Candidate) => number): Candidate[] {
  return files
    .map((file) => ({ file, score: scoreOf(file) }))
    .sort((a, b) => b.score - a.score)
    .map(({ file }) => file);
}
