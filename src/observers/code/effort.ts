import { round } from "../../model/collections.js";
import type { FunctionScore, PathScores } from "../../model/facts.js";

/** The scores that severity and order are judged on: what its decisions cost to read, in sum. */
export const effectiveScores = ({ effective }: FunctionScore): PathScores => effective;

/** Other raw scores, less the same shares as come off a function's own. */
export function discountedLike({ ccn, cognitive, effective }: FunctionScore, raw: PathScores): PathScores {
  return {
    ccn: round((raw.ccn * effective.ccn) / ccn, 1),
    cognitive: round(cognitive === 0 ? raw.cognitive : (raw.cognitive * effective.cognitive) / cognitive, 1),
  };
}
