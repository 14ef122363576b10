import { BUDGETS, MIN_FIXES, type Backtest, type Budget, type Comparison } from "../../model/backtest.js";
import { round, sum } from "../../model/collections.js";
import type { Credits } from "./credit.js";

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
