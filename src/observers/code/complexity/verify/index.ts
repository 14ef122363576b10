import { SLIGHT, type Attempt, type Rule, type Split, type VerifyRules } from "../../../../model/attempt.js";
import { functionOf } from "../../../../model/change.js";
import type { Finding } from "../../../../model/finding.js";
import { isMeasured, resembles, type FunctionVersion } from "../../../../model/versions.js";
import { discountedLike, effectiveScores } from "../../effort.js";
import { badCuts } from "./boundary.js";
import { onlyHidden } from "./hidden.js";
import { hidingPlaces } from "./unmeasured.js";
import { carriers, isRenamed, moved } from "./moved.js";

/** A discount is for code that is dull, so it counts only if the code also got simpler or shorter. */
function unearnedDiscount({ baseline }: Attempt, original: FunctionVersion, successor: FunctionVersion): string[] {
  const [then, now] = [original.unit, successor.unit];
  if (!now.discount || baseline.isClearlyBetter(discountedLike(then, now))) return [];
  const fell = (earlier: number, later: number): boolean => earlier > 0 && later <= earlier * (1 - SLIGHT);
  const simpler =
    fell(then.ccn, now.ccn) ||
    fell(then.cognitive, now.cognitive) ||
    fell(original.lexemes.length, successor.lexemes.length);
  if (simpler && now.discount.shape !== "repetition") return [];
  return [
    `The score fell only because the function now gets the "${now.discount.shape}" discount; it still makes the same decisions ` +
      `(raw ccn ${then.ccn} to ${now.ccn}, cognitive ${then.cognitive} to ${now.cognitive}). Remove or extract some of them.`,
  ];
}

function notImproved(attempt: Attempt, split: Split): string[] {
  const { original, successor } = split;
  if (!successor || !isMeasured(successor)) return [];
  const scores = effectiveScores(successor.unit);
  if (!attempt.baseline.isClearlyBetter(scores)) return isRenamed(split) ? [] : [attempt.baseline.shortfall(scores)];
  return [...onlyHidden(attempt, split, "not_improved"), ...unearnedDiscount(attempt, original, successor)];
}

/** The same logic, chopped up behind calls. */
const shredded = (attempt: Attempt, split: Split): string[] =>
  [...onlyHidden(attempt, split, "shredded"), ...badCuts(attempt, split)].slice(0, 1);

/** A part of the finding itself, which `moved` judges, or of another function; or a function that was only renamed. */
function isInherited(other: Finding, attempt: Attempt): boolean {
  const { functions, split, change } = attempt;
  const [fn, measured] = [functionOf(functions.after, other), functionOf(change.functions().after, other)];
  if (!fn || !measured) return false;
  if (carriers(attempt).includes(fn)) return true;
  const earlier = functions.previous.get(fn);
  // Less than a point is a shift in its discount, and no new decision.
  if (earlier)
    return Object.entries(effectiveScores(earlier.unit)).every(([scale, value]) => other.scores[scale]! < value + 1);
  if (split?.heirs.includes(fn) && resembles(fn, split.original)) return true;
  return change.originsOf(measured).some(({ unit }) => unit.cognitive >= fn.unit.cognitive);
}

const ofSplit =
  (rule: (attempt: Attempt, split: Split) => string[]): Rule =>
  (attempt) =>
    attempt.split ? rule(attempt, attempt.split) : [];

export const rules: VerifyRules = {
  splits: true,
  moved: ofSplit(moved),
  shredded: ofSplit(shredded),
  not_improved: ofSplit(notImproved),
  hiddenIn: hidingPlaces,
  isInherited,
};
