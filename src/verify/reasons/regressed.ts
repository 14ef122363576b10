import { direction } from "../../change/compare.js";
import { phrasesOf } from "../../model/bags.js";
import { isAtLeast, locationsOf, type Finding } from "../../model/finding.js";
import { restsOnHistory } from "../../model/observer.js";
import { decisionsOf, resembles, sourceAt, type FunctionVersion } from "../../model/versions.js";
import { capitalised } from "../../model/words.js";
import { effectiveScores } from "../../observers/code/effort.js";
import type { Attempt } from "../attempt.js";
import { scoresText } from "../baseline.js";
import { nearCopies, passageAt } from "../evidence/copies.js";
import { functionOf } from "../evidence/split.js";
import { nameOfFinding } from "../later.js";
import { structuralHeirs } from "../metrics/structure.js";
import { isCoverage } from "../recall.js";
import { carriers } from "./moved.js";

const MOST_SHOWN = 8;

/** The share of a function's pairs of words that must come from elsewhere for it to be extracted, and not new. */
const EXTRACTED = 0.6;

const runsWithin = ({ lexemes }: FunctionVersion): string[] =>
  phrasesOf(
    lexemes.map(({ text }) => text),
    2,
  );

/** Whether a new function is a block taken out of one that shrank, and smaller than that one was. */
function isExtracted({ lineage }: Attempt, fn: FunctionVersion): boolean {
  const own = runsWithin(fn);
  const shrunk = lineage.before.filter(
    (earlier) => decisionsOf(earlier) > (lineage.next.get(earlier)?.unit.ccn ?? 1) - 1,
  );
  const donors = shrunk.filter((earlier) => earlier.unit.cognitive >= fn.unit.cognitive);
  const known = new Set(donors.flatMap(runsWithin));
  return own.filter((run) => known.has(run)).length >= own.length * EXTRACTED;
}

const isOwnPart = ({ split }: Attempt, fn: FunctionVersion): boolean =>
  split !== null && split.heirs.includes(fn) && resembles(fn, split.original);

/** A part of the finding itself, which `moved` judges, or of another function; or a function that was only renamed. */
function isOldTangle(attempt: Attempt, other: Finding): boolean {
  const fn = functionOf(attempt.lineage.after, other);
  if (!fn) return false;
  if (carriers(attempt).includes(fn)) return true;
  const earlier = attempt.lineage.previous.get(fn);
  if (!earlier) return isOwnPart(attempt, fn) || isExtracted(attempt, fn);
  // Less than a point is a shift in its discount, and no new decision.
  return Object.entries(effectiveScores(earlier.unit)).every(([scale, value]) => other.scores[scale]! < value + 1);
}

/** An edit near a copy changes where it starts and ends, and with that its id. */
function isOldCopy({ production }: Attempt, other: Finding): boolean {
  const place = locationsOf(other).find(({ file }) => sourceAt(production.after, file));
  if (!place) return true;
  const passage = passageAt(sourceAt(production.after, place.file)!, place);
  return nearCopies(passage, production.after).length <= nearCopies(passage, production.before).length;
}

/** Extracting a helper adds a function or an import, so the measures of a whole file may creep. */
function isCreep({ finding, counterparts }: Attempt, other: Finding): boolean {
  if (!["god_object", "hub", "lcom"].includes(other.metric)) return false;
  const byExtraction = finding.metric === "complexity" && other.location.file === finding.location.file;
  return (other.metric === "god_object" && byExtraction) || counterparts.get(other)?.severity === other.severity;
}

function isExcused(attempt: Attempt, other: Finding): boolean {
  if (other.metric === "complexity") return isOldTangle(attempt, other);
  if (other.metric === "duplication") return isOldCopy(attempt, other);
  // One report serves both sides, and its lines fit only one of them.
  return isCoverage(other) || isCreep(attempt, other) || structuralHeirs(attempt).includes(other);
}

function describe(other: Finding, earlier: Finding | undefined): string {
  const what = `${capitalised(other.severity)} ${nameOfFinding(other)}`;
  return earlier
    ? `${what} got worse, from ${scoresText(earlier.scores)} to ${scoresText(other.scores)}. Bring it back to where it was.`
    : `${what} is new: ${other.summary}. Fix it as part of this change, or undo what caused it.`;
}

/** Something else became new or worse at High or above. */
export function regressed(attempt: Attempt): string[] {
  const { counterparts, later, scans } = attempt;
  const historical = new Set(scans.after.observers.filter(restsOnHistory).map(({ metric }) => metric));
  const isWorse = (other: Finding): boolean =>
    !counterparts.has(other) || direction(counterparts.get(other)!, other) > 0;
  const messages = scans.after.report.findings
    .filter((other) => isAtLeast(other.severity, "high") && !other.accepted && other !== later && isWorse(other))
    .filter((other) => !historical.has(other.metric) && !isExcused(attempt, other))
    .map((other) => describe(other, counterparts.get(other)));
  const more = messages.length - MOST_SHOWN;
  return more > 0 ? [...messages.slice(0, MOST_SHOWN), `There are ${more} more; heal diff lists them.`] : messages;
}
