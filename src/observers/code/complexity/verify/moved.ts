import { MOST, scoresText, type Attempt, type Scores, type Split } from "../../../../model/attempt.js";
import { decisionsOf, isMeasured, titleOf, type FunctionVersion } from "../../../../model/versions.js";
import { effectiveScores } from "../../effort.js";
import { onlyHidden } from "./hidden.js";

/** A part with this share of the original's decisions is still the original: leaving one level of nesting behind lowers the score by itself. */
const NEARLY_ALL = 0.85;
/** Unless it is this much easier to read, as after guard clauses. */
const FLATTENED = 0.5;

const ADVICE = "Split it into blocks that are each much smaller than it was, or simplify the logic.";

/** What a function gained in the change. */
function gainOf({ functions }: Attempt, heir: FunctionVersion): Scores {
  const earlier = functions.previous.get(heir)?.unit;
  const [now, then] = [effectiveScores(heir.unit), earlier ? effectiveScores(earlier) : { ccn: 0, cognitive: 0 }];
  return { ccn: now.ccn - then.ccn, cognitive: now.cognitive - then.cognitive };
}

type Scale = "ccn" | "cognitive";

/** How much of the original a function took. A discount on the rest must not make a large block look like all of it. */
function shareOf(attempt: Attempt, original: FunctionVersion, heir: FunctionVersion, scale: Scale): number {
  const judged = gainOf(attempt, heir)[scale]! / attempt.finding.scores[scale]!;
  const raw = (heir.unit[scale] - (attempt.functions.previous.get(heir)?.unit[scale] ?? 0)) / original.unit[scale];
  return judged >= NEARLY_ALL ? judged : Math.min(judged, raw);
}

function isTheTangle(attempt: Attempt, { original, successor }: Split, heir: FunctionVersion): boolean {
  const { baseline, functions } = attempt;
  const scores: Scores = effectiveScores(heir.unit);
  if (!isMeasured(heir) || baseline.isOk(scores)) return false;
  // With nothing left behind, this is a new name, and is judged as the function itself would be.
  if (!successor) return !baseline.isClearlyBetter(gainOf(attempt, heir));
  const share = (scale: string): number => shareOf(attempt, original, heir, scale as Scale);
  if (baseline.scales.includes("cognitive") && share("cognitive") <= FLATTENED) return false;
  const decisions = heir.unit.ccn - (functions.previous.get(heir)?.unit.ccn ?? 1);
  const holdsMost = (scale: string): boolean => share(scale) >= MOST && baseline.isAboveOk(scale, scores[scale]!);
  return baseline.scales.some(holdsMost) || decisions >= decisionsOf(original) * NEARLY_ALL;
}

/** The other functions that now hold most of the original. */
export const carriers = (attempt: Attempt): FunctionVersion[] =>
  attempt.split?.heirs.filter((heir) => isTheTangle(attempt, attempt.split!, heir)) ?? [];

export const isRenamed = ({ original, successor }: Split): boolean =>
  successor !== null && (successor.unit.symbol !== original.unit.symbol || successor.file.path !== original.file.path);

function renamed(attempt: Attempt, split: Split): FunctionVersion[] {
  const { successor } = split;
  if (!successor || !isRenamed(split) || !isMeasured(successor)) return [];
  return attempt.baseline.isClearlyBetter(effectiveScores(successor.unit)) ? [] : [successor];
}

/** The tangle lives on under another name, in a nested function or in another file. */
export function moved(attempt: Attempt, split: Split): string[] {
  const { finding } = attempt;
  const homes = [...renamed(attempt, split), ...carriers(attempt)];
  if (homes.length === 0) return onlyHidden(attempt, split, "moved");
  return homes.map(
    (home) =>
      `The tangle now lives in ${titleOf(home)}: ${scoresText(effectiveScores(home.unit))}, where it was ${scoresText(finding.scores)}. ${ADVICE}`,
  );
}
