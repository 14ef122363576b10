import { sum } from "../../../../model/collections.js";
import type { FunctionFacts } from "../../../../model/facts.js";
import type { CodeFile } from "../../../../model/project.js";
import { effectiveScores } from "../../effort.js";
import { functionsNear, overlapOf } from "./place.js";

/** About how much cognitive a run of tokens holds: each function's, by the share of it that is in the run. */
export function logicAt(file: CodeFile, start: number, end: number): number {
  const units = functionsNear(file.facts().functions, start, end);
  return sum(units.map((unit) => (overlapOf(unit, start, end) / (unit.length || 1)) * effectiveScores(unit).cognitive));
}

const THIN = { statements: 3, tokens: 100 };
/** Of a run, the most that functions of substance may hold. */
const MAX_BESIDE = 0.3;

const isThin = ({ cognitive, statements, length }: FunctionFacts): boolean =>
  cognitive === 0 && statements <= THIN.statements && length < THIN.tokens;

/** Whether a run is a row of accessors or forwarders, as two types with one interface must each have. */
export function isThinAt(file: CodeFile, start: number, end: number): boolean {
  const units = functionsNear(file.facts().functions, start, end).filter(
    (unit) => unit.kind !== "callback" && overlapOf(unit, start, end) > 0,
  );
  const beside = sum(units.map((unit) => (isThin(unit) ? 0 : overlapOf(unit, start, end))));
  return units.filter(isThin).length >= 2 && beside <= MAX_BESIDE * (end - start);
}
