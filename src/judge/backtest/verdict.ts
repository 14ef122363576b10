import { BUDGETS, MIN_FIXES, type Backtest, type Budget, type Comparison } from "../../model/backtest.js";
import { round, sum } from "../../model/collections.js";
import type { Credits } from "./credit.js";

/** A paired test: were the two equally good, each fix's difference would be as likely to have the other sign. */
export function compareOn(budget: Budget, own: Credits, rival: Credits): Comparison {
  const gaps = own[budget].map((credit, at) => credit - rival[budget][at]!);
  const total = sum(gaps);
  const standardError = Math.sqrt(sum(gaps.map((gap) => gap * gap)));
  return { budget, rival: rival.name, lead: round(total / gaps.length, 4), clear: Math.abs(total) > 2 * standardError };
}

/** The verdict is on the top tenth of files, which is what 🔥 marks, against the baselines and chance. */
export function judge([heal, ...others]: readonly Credits[]): Pick<Backtest, "verdict" | "comparisons"> {
  if (heal!.files.length < MIN_FIXES) return { verdict: "too_few_fixes", comparisons: [] };
  const rivals = others.filter(({ name }) => name !== "best");
  const comparisons = BUDGETS.flatMap((budget) => rivals.map((rival) => compareOn(budget, heal!, rival)));
  const deciding = rivals.filter(({ kind }) => kind !== "window").map((rival) => compareOn("files", heal!, rival));
  if (deciding.some(({ clear, lead }) => clear && lead < 0)) return { verdict: "baseline_wins", comparisons };
  return { verdict: deciding.every(({ clear }) => clear) ? "heal_wins" : "too_close", comparisons };
}
