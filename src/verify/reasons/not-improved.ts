import { sum } from "../../model/collections.js";
import { restsOnHistory } from "../../model/observer.js";
import { isMeasured, type Code, type FunctionVersion } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import { effectiveScores } from "../../observers/code/effort.js";
import type { Attempt } from "../attempt.js";
import { scoresText, SLIGHT, type Scores } from "../baseline.js";
import { familyOf, type Split } from "../evidence/split.js";
import { hiddenCopies, oneSided } from "../metrics/copies.js";
import { unwritten } from "../metrics/docs.js";
import { hasShrunk, renamedType, unsplit } from "../metrics/structure.js";
import { untested, unusableReport } from "../metrics/tests.js";
import { isRenamed } from "./moved.js";

function shortfall({ finding, baseline, scans }: Attempt, scores: Scores): string {
  const { remedy } = scans.before.observers.find(({ metric }) => metric === finding.metric)!;
  const [then, now] = [scoresText(finding.scores), scoresText(scores)];
  const state =
    then === now ? `It is unchanged at ${now}.` : `It went from ${then} to ${now}, which is not clearly better.`;
  const risen = baseline.risenIn(scores);
  if (risen.length > 0) return `${state} No score may rise as far as ${listed(risen)} did. ${remedy}`;
  return `${state} Get it off the list${baseline.goal && `, or to ${baseline.goal}`}. ${remedy}`;
}

/** A discount is for code that is dull, so it counts only if the code also got simpler or shorter. */
function unearnedDiscount({ baseline }: Attempt, original: FunctionVersion, successor: FunctionVersion): string[] {
  const [then, now] = [original.unit, successor.unit];
  if (!now.discount || baseline.isClearlyBetter(effectiveScores({ ...now, discount: then.discount }))) return [];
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

function ofFunction(attempt: Attempt, split: Split): string[] {
  const { original, successor } = split;
  if (!successor || !isMeasured(successor)) return [];
  const scores = effectiveScores(successor.unit);
  if (!attempt.baseline.isClearlyBetter(scores)) return isRenamed(split) ? [] : [shortfall(attempt, scores)];
  return [...disguised(attempt, split, successor), ...unearnedDiscount(attempt, original, successor)];
}

function ofScores(attempt: Attempt): string[] {
  const { later, baseline } = attempt;
  if (
    !later ||
    renamedType(attempt).length > 0 ||
    hasShrunk(attempt) ||
    baseline.isClearlyBetter(later.scores, later.severity)
  )
    return [];
  return [shortfall(attempt, later.scores)];
}

function historyOnly({ finding, scans, baseline }: Attempt): string[] {
  const observer = scans.before.observers.find(({ metric }) => metric === finding.metric)!;
  const historical = restsOnHistory(observer) || baseline.scales.every((scale) => scale === "hub_partners");
  if (!historical || finding.family !== "code") return [];
  return [
    `This ${finding.metric} finding is measured on past commits, so no edit changes it and none can be verified. ` +
      `Judge a redesign with heal check, or record that the team lives with it: heal accept ${finding.id} --reason "…".`,
  ];
}

/** In order: the first that has something to say explains the rest. */
const SHORTFALLS = [historyOnly, untested, unusableReport, ofScores, hiddenCopies, oneSided, unsplit, unwritten];

/** The finding is neither resolved nor clearly better. */
export async function notImproved(attempt: Attempt): Promise<string[]> {
  if (attempt.split) return ofFunction(attempt, attempt.split);
  for (const reason of SHORTFALLS) {
    const messages = await reason(attempt);
    if (messages.length > 0) return messages;
  }
  return [];
}
