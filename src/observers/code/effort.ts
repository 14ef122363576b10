import { round } from "../../model/collections.js";
import type { FunctionScore } from "../../model/facts.js";
import type { Severity } from "../../model/finding.js";
import type { Floors } from "../../model/settings.js";

// How hard a function is to read, beyond its raw scores. docs/agreement.md has the labels behind these numbers.

/** The scores that severity is judged on: the raw ones, less the function's discount. */
export function effectiveScores({ ccn, cognitive, discount }: FunctionScore): { ccn: number; cognitive: number } {
  if (!discount) return { ccn, cognitive };
  const { shape, share, cognitiveShare = share } = discount;
  return {
    ccn: shape === "repetition" ? ccn : round(ccn * (1 - share), 1),
    cognitive: round(cognitive * (1 - cognitiveShare), 1),
  };
}

/** Its cognitive, less its discount or the cases that a reader of its worst case can skip. */
const effortOf = (unit: FunctionScore): number =>
  Math.min(effectiveScores(unit).cognitive, unit.cognitive * (1 - unit.apart));

/** Shares of the upper floors. */
const [HIGH_FROM, CRITICAL_FROM] = [0.5, 0.7];
const DEEP_NESTING = 5;

/** In a tidy repository p95 is a function that anyone can read, so percentiles alone can lift one only so far. */
export function maxSeverityOf(unit: FunctionScore, ccn: Floors, cognitive: Floors): Severity {
  const scores = effectiveScores(unit);
  if (scores.ccn >= ccn.critical || scores.cognitive >= cognitive.critical) return "critical";
  const effort = effortOf(unit) / cognitive.critical;
  const most = Math.max(scores.ccn / ccn.critical, effort);
  if (most >= CRITICAL_FROM && effort >= HIGH_FROM) return "critical";
  return most >= HIGH_FROM || unit.nesting >= DEEP_NESTING ? "high" : "medium";
}

/** The effort from which most readers find a function hard, and the usual length of such a function in tokens. */
const HARD = { effort: 35, length: 400 };
/** Functions that take no effort at all still have an order. */
const LEAST_WEIGHT = 0.05;

/** The same decisions are harder to follow over a longer body, and many paths that take little effort are no tangle. */
export function weightOf(unit: FunctionScore): number {
  const hardness = (1 - unit.apart) * Math.min(1, effortOf(unit) / HARD.effort) ** 2;
  return Math.sqrt((unit.length || HARD.length) / HARD.length) * Math.max(LEAST_WEIGHT, hardness);
}
