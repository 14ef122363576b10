import { familyOf, SLIGHT, type Attempt, type Rule, type Split, type VerifyRules } from "../../../../model/attempt.js";
import { functionOf } from "../../../../model/change.js";
import { sum } from "../../../../model/collections.js";
import type { Finding } from "../../../../model/finding.js";
import { isMeasured, resembles, type Code, type FunctionVersion } from "../../../../model/versions.js";
import { listed } from "../../../../model/words.js";
import { discountedLike, effectiveScores } from "../../effort.js";
import { hidingPlaces } from "./hiding.js";
import { carriers, isRenamed, moved } from "./moved.js";
import { shredded } from "./shredded.js";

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

const disguisesIn = (files: readonly Code[]): number => sum(files.map(({ outline }) => outline.disguises.length));

function disguised({ production }: Attempt, split: Split, successor: FunctionVersion): string[] {
  const gained = disguisesIn(production.after) - disguisesIn(production.before);
  const { ccn, cognitive } = split.original.unit;
  const [paths, effort] = [ccn - successor.unit.ccn, cognitive - successor.unit.cognitive];
  // One that stands for a nested branch takes about three points of cognitive with it.
  if (gained < 2 || gained < paths / 2 || gained < effort / 6) return [];
  const places = familyOf(split).flatMap(({ file, unit }) =>
    file.outline.disguises
      .filter((line) => line >= unit.line && line <= unit.endLine)
      .map((line) => `${file.path}:${line}`),
  );
  if (places.length < 2) return [];
  return [
    `The same decisions are now written so that they are not counted, as arithmetic, lists of conditions or bare short circuits (${listed([...new Set(places)])}). ` +
      "That is harder to read. Write them plainly, and remove or extract some.",
  ];
}

function notImproved(attempt: Attempt, split: Split): string[] {
  const { original, successor } = split;
  if (!successor || !isMeasured(successor)) return [];
  const scores = effectiveScores(successor.unit);
  if (!attempt.baseline.isClearlyBetter(scores)) return isRenamed(split) ? [] : [attempt.baseline.shortfall(scores)];
  return [...disguised(attempt, split, successor), ...unearnedDiscount(attempt, original, successor)];
}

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
