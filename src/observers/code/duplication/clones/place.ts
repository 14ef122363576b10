import { firstWhere, sum } from "../../../../model/collections.js";
import type { FunctionFacts } from "../../../../model/facts.js";
import { hashRange } from "../../../../model/hash.js";
import type { CodeFile } from "../../../../model/project.js";
import { effectiveScores } from "../../effort.js";

/** Where a run of tokens stands, in a reader's terms. */
export interface Place {
  line: number;
  endLine: number;
  symbol: string | null;
}

const CLOSERS = new Set([..."})];,"].map((mark) => hashRange(mark, 0, 1)));

/** A copy often begins with the last words of one line, and runs on into the first words of another. */
const MAX_STRAY_TOKENS = 3;

/** The line of the token at one edge, or of the next token inwards if only a few stray ones of that line are inside. */
function edgeLine(lines: Int32Array, edge: number, inwards: 1 | -1): number {
  const line = lines[edge]!;
  for (let step = 1; step <= MAX_STRAY_TOKENS && lines[edge - inwards] === line; step++) {
    if (lines[edge + step * inwards] !== line) return lines[edge + step * inwards] ?? line;
  }
  return line;
}

/** How many tokens of a run lie in a function. */
export const overlapOf = ({ tokens }: FunctionFacts, start: number, end: number): number =>
  Math.max(0, Math.min(end, tokens[1]) - Math.max(start, tokens[0]));

/** The innermost function that holds most of the run, else the named one that holds the largest part. */
function holderOf(functions: readonly FunctionFacts[], start: number, end: number): FunctionFacts | undefined {
  const overlap = (unit: FunctionFacts): number => overlapOf(unit, start, end);
  const touched = functions.filter((unit) => unit.kind !== "top-level" && overlap(unit) > 0);
  const holding = touched.filter((unit) => overlap(unit) >= 0.6 * (end - start));
  return (
    holding.findLast(({ kind }) => kind !== "callback") ?? holding[0] ?? touched.find((unit) => overlap(unit) >= 20)
  );
}

/** The functions that can touch a run of tokens. */
function functionsNear(functions: readonly FunctionFacts[], start: number, end: number): FunctionFacts[] {
  // One file can hold thousands of copies.
  const isLater = (at: number): boolean => functions[at]!.kind === "top-level" || functions[at]!.tokens[0] > start;
  const low = Math.max(0, firstWhere(functions.length, isLater) - 1);
  const found: FunctionFacts[] = [];
  for (let at = functions[low]?.parent ?? null; at !== null; at = functions[at]!.parent) found.unshift(functions[at]!);
  for (let at = low; at < functions.length && functions[at]!.tokens[0] < end; at++) found.push(functions[at]!);
  return found;
}

export const holderAt = (file: CodeFile, start: number, end: number): FunctionFacts | undefined =>
  holderOf(functionsNear(file.facts().functions, start, end), start, end);

export function placeOf(file: CodeFile, start: number, end: number): Place {
  const { hashes, lines } = file.tokens();
  let first = start;
  while (first < end - 1 && CLOSERS.has(hashes[first]!)) first++;
  const line = edgeLine(lines, first, 1);
  const symbol = holderAt(file, first, end)?.symbol ?? null;
  return { line, endLine: Math.max(line, edgeLine(lines, end - 1, -1)), symbol };
}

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
