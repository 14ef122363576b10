import { CLEAR_FALL, firstOf, type Attempt, type VerifyRules } from "../../../model/attempt.js";
import type { Finding } from "../../../model/finding.js";
import { carriedOver, staysLarge, unsplit } from "../splitting.js";

/** Its scores go in whole steps, so its statements show progress better. */
const sizeOf = ({ values }: Finding): number => Number(values.statements);

const hasShrunk = ({ finding, later }: Attempt): boolean =>
  !!later && sizeOf(later) <= sizeOf(finding) * (1 - CLEAR_FALL);

export const rules: VerifyRules = {
  moved: (attempt) => carriedOver(attempt, sizeOf),
  not_improved: firstOf((attempt) => (hasShrunk(attempt) ? [] : staysLarge(attempt)), unsplit),
};
