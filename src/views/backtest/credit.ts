import {
  BUDGETS,
  MIN_FIXES,
  type Backtest,
  type Budget,
  type Comparison,
  type RankingResult,
} from "../../model/backtest.js";
import { round, sum } from "../../model/collections.js";
import { ordered, type Ranking } from "./rankings.js";
import type { Candidate, Trial } from "./trials.js";

/** For each fix, how much of it landed inside each budget: from 0 to 1. */
export interface Credits extends Pick<RankingResult, "name" | "label" | "kind">, Record<Budget, number[]> {}

const LINES_SHARE = 1 / 5;

export const topTenthOf = (order: readonly Candidate[]): Candidate[] => order.slice(0, Math.ceil(order.length / 10));

/** How much of each file is inside a budget. The file that crosses the last line counts in part. */
const INSIDE: Record<Budget, (order: readonly Candidate[]) => Map<string, number>> = {
  files: (order) => new Map(topTenthOf(order).map(({ path }) => [path, 1])),
  lines: (order) => {
    const inside = new Map<string, number>();
    let left = sum(order.map(({ lines }) => lines)) * LINES_SHARE;
    for (const { path, lines } of order) {
      if (left <= 0) break;
      inside.set(path, Math.min(1, left / lines));
      left -= lines;
    }
    return inside;
  },
};

function creditOn(budget: Budget, order: readonly Candidate[], { fixes }: Trial): number[] {
  const inside = INSIDE[budget](order);
  return fixes.map((files) => sum(files.map((path) => inside.get(path) ?? 0)) / files.length);
}

/** Each fix counts once, split evenly among its files. */
export function fixesByFile({ fixes }: Trial): (file: Candidate) => number {
  const shares = new Map<string, number>();
  for (const files of fixes) for (const path of files) shares.set(path, (shares.get(path) ?? 0) + 1 / files.length);
  return ({ path }) => shares.get(path) ?? 0;
}

export function creditsOf({ score, ...ranking }: Ranking, trials: readonly Trial[]): Credits {
  const orders = trials.map(({ past }) => ordered(past.files, (file) => score(file, past)));
  const on = (budget: Budget): number[] => trials.flatMap((trial, at) => creditOn(budget, orders[at]!, trial));
  return { ...ranking, files: on("files"), lines: on("lines") };
}

/** What files or lines picked at random would get, on average. */
export function chance(trials: readonly Trial[]): Credits {
  const files = trials.flatMap(({ past, fixes }) => fixes.map(() => topTenthOf(past.files).length / past.files.length));
  return { name: "chance", label: "chance", kind: "bound", files, lines: files.map(() => LINES_SHARE) };
}

/** No order does better than by fixes for a budget of files, or by fixes a line for a budget of lines. */
export function hindsight(trials: readonly Trial[]): Credits {
  const on = (budget: Budget, costOf: (file: Candidate) => number): number[] =>
    trials.flatMap((trial) => {
      const fixesIn = fixesByFile(trial);
      const order = ordered(trial.past.files, (file) => fixesIn(file) / costOf(file));
      return creditOn(budget, order, trial);
    });
  const lines = on("lines", (file) => Math.max(file.lines, Number.EPSILON));
  return { name: "best", label: "best possible, in hindsight", kind: "bound", files: on("files", () => 1), lines };
}

/** A paired test: were the two equally good, each fix's difference would be as likely to have the other sign. */
export function compareOn(budget: Budget, own: Credits, rival: Credits): Comparison {
  const gaps = own[budget].map((credit, at) => credit - rival[budget][at]!);
  const total = sum(gaps);
  const standardError = Math.sqrt(sum(gaps.map((gap) => gap * gap)));
  const lead = round(total / gaps.length, 4);
  return { budget, rival: rival.name, lead, clear: lead !== 0 && Math.abs(total) > 2 * standardError };
}

/** A baseline, or chance, wins by a clear lead on either budget. heal wins on files, which are what 🔥 marks. */
export function judge([heal, ...others]: readonly Credits[]): Pick<Backtest, "verdict" | "comparisons"> {
  if (heal!.files.length < MIN_FIXES) return { verdict: "too_few_fixes", comparisons: [] };
  const rivals = others.filter(({ name }) => name !== "best");
  const comparisons = BUDGETS.flatMap((budget) => rivals.map((rival) => compareOn(budget, heal!, rival)));
  const baselines = new Set(rivals.filter(({ kind }) => kind !== "window").map(({ name }) => name));
  const deciding = comparisons.filter(({ rival }) => baselines.has(rival));
  if (deciding.some(({ clear, lead }) => clear && lead < 0)) return { verdict: "baseline_wins", comparisons };
  const isClear = deciding.every(({ budget, clear }) => clear || budget !== "files");
  return { verdict: isClear ? "heal_wins" : "too_close", comparisons };
}
