import { sum } from "../../../model/collections.js";
import type { FunctionFacts } from "../../../model/facts.js";
import type { CodeFile } from "../../../model/project.js";
import { effectiveScores } from "../effort.js";
import { functionsNear } from "./place.js";

/** About how much cognitive a run of tokens holds: each function's, by the share of it that is in the run. */
export function logicAt(file: CodeFile, start: number, end: number): number {
  const shareOf = ({ tokens, length }: FunctionFacts): number =>
    Math.max(0, Math.min(end, tokens[1]) - Math.max(start, tokens[0])) / (length || 1);
  const units = functionsNear(file.facts().functions, start, end);
  return sum(units.map((unit) => shareOf(unit) * effectiveScores(unit).cognitive));
}
