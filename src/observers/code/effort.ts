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
  Math.min(effectiveScores(unit).cognitive, unit.cognitive * (1 - unit.skippableShare));

/** Shares of the upper floors. */
const [HIGH_FROM, CRITICAL_FROM] = [0.5, 0.7];
const DEEP_NESTING = 5;
/** Not the configured floor alone, which a team that judges by ccn only sets out of reach. */
const NO_EFFORT = 8;

/** In a tidy repository p95 is a function that anyone can read, so percentiles alone can lift one only so far. */
function percentileCap(paths: number, effort: number, nesting: number): Severity {
  const most = Math.max(paths, effort);
  if (most >= CRITICAL_FROM && effort >= HIGH_FROM) return "critical";
  return most >= HIGH_FROM || nesting >= DEEP_NESTING ? "high" : "medium";
}

export function maxSeverityOf(unit: FunctionScore, ccn: Floors, cognitive: Floors): Severity {
  const [scores, effort] = [effectiveScores(unit), effortOf(unit)];
  if (scores.cognitive >= cognitive.critical) return "critical";
  // Any number of paths that take no effort to follow are a list, and no tangle.
  if (scores.ccn >= ccn.critical) return effort >= Math.min(NO_EFFORT, cognitive.ok) ? "critical" : "high";
  return percentileCap(scores.ccn / ccn.critical, effort / cognitive.critical, unit.nesting);
}

/** The effort from which most readers find a function hard, and the usual length of such a function in tokens. */
const HARD = { effort: 35, length: 400 };
/** Functions that take no effort at all still have an order. */
const LEAST_WEIGHT = 0.05;

/** The same decisions are harder to follow over a longer body, and many paths that take little effort are no tangle. */
export function weightOf(unit: FunctionScore): number {
  const hardness = (1 - unit.skippableShare) * Math.min(1, effortOf(unit) / HARD.effort) ** 2;
  return Math.sqrt((unit.length || HARD.length) / HARD.length) * Math.max(LEAST_WEIGHT, hardness);
}
