import { groupBy, sum } from "../../src/model/collections.js";
import { DAY } from "../../src/model/dates.js";
import type { Commit } from "../../src/model/history.js";
import { commitsWithin, rankingsFor, type Ranking } from "../../src/views/backtest/rankings.js";
import type { Candidate, Past } from "../../src/views/backtest/trials.js";

type Factor = (file: Candidate, past: Past) => number;
type Weight = (commit: Commit, past: Past) => number;

const weighted =
  (days: number, ...weights: Weight[]): Factor =>
  (file, past) =>
    sum(commitsWithin(days, file, past).map((commit) => weights.reduce((all, of) => all * of(commit, past), 1)));

const halving =
  (days: number): Weight =>
  ({ time }, past) =>
    0.5 ** (Math.max(0, past.time - time) / (days * DAY));

const fixWorth =
  (worth: number): Weight =>
  ({ fix }) =>
    fix ? worth : 1;

const focus: Weight = ({ files }) => 1 / Math.sqrt(files.length);

const commits = weighted(365);
const commitsPlusOne: Factor = (file, past) => commits(file, past) + 1;
const complexity: Factor = (file) => file.complexity;
const root: Factor = (file) => Math.sqrt(file.complexity);
const logarithm: Factor = (file) => Math.log1p(file.complexity);

/** The ranked files that shared 3 or more of the year's commits with it, sweeps of over 50 files left out. */
function partners(file: Candidate, past: Past) {
  const ranked = new Set(past.files.map(({ path }) => path));
  const together = commitsWithin(365, file, past).flatMap(({ files }) => (files.length > 50 ? [] : files));
  const others = together.filter((path) => path !== file.path && ranked.has(path));
  return [...groupBy(others, (path) => path).values()].filter((shared) => shared.length >= 3).length;
}

const coupling =
  (each: number): Factor =>
  (file, past) =>
    1 + each * partners(file, past);

const product = (label: string, ...factors: Factor[]): Ranking => ({
  name: label,
  label,
  kind: "baseline",
  score: (file, past) => factors.reduce((score, factor) => score * factor(file, past), 1),
});

/** The default score comes first. */
export const VARIANTS: Ranking[] = [
  ...rankingsFor(365),
  product("complexity alone", complexity),
  product("(commits + 1) × complexity", commitsPlusOne, complexity),
  product("decay: half-life 90 days", weighted(730, halving(90)), complexity),
  product("decay: half-life 180 days", weighted(730, halving(180)), complexity),
  product("decay: half-life 365 days", weighted(730, halving(365)), complexity),
  product("damped: √complexity", commits, root),
  product("damped: log complexity", commits, logarithm),
  product("fixes: a fix counts 2", weighted(365, fixWorth(2)), complexity),
  product("fixes: a fix counts 4", weighted(365, fixWorth(4)), complexity),
  product("coupling: +10% a partner", commits, complexity, coupling(0.1)),
  product("coupling: +50% a partner", commits, complexity, coupling(0.5)),
  product("focus: a commit counts 1/√files", weighted(365, focus), complexity),
  product("half-life 365, √complexity", weighted(730, halving(365)), root),
  product("half-life 365, √complexity, a fix counts 2", weighted(730, halving(365), fixWorth(2)), root),
  product("half-life 365, √complexity, a fix counts 2, focus", weighted(730, halving(365), fixWorth(2), focus), root),
];
