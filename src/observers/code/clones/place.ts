import type { FunctionFacts } from "../../../model/facts.js";
import { hashRange } from "../../../model/hash.js";
import type { CodeFile } from "../../../model/project.js";

/** Where a run of tokens stands, in a reader's terms. */
export interface Place {
  line: number;
  endLine: number;
  symbol: string | null;
}

const CLOSERS = new Set([..."})];,"].map((mark) => hashRange(mark, 0, 1)));

/** A copy often runs on into the first words of whatever follows it. */
const MAX_STRAY_TOKENS = 3;

function lastLine(lines: Int32Array, end: number): number {
  const line = lines[end - 1]!;
  const first = lines.lastIndexOf(lines[end - 1 - MAX_STRAY_TOKENS]!, end - 1) + 1;
  const stray = lines[end] === line && first < end;
  return stray ? lines[lines.indexOf(line, first) - 1]! : line;
}

/** The innermost function that holds most of the run, else the named one that holds the largest part. */
function holderOf(functions: readonly FunctionFacts[], start: number, end: number): FunctionFacts | undefined {
  const overlap = ({ tokens }: FunctionFacts): number => Math.min(end, tokens[1]) - Math.max(start, tokens[0]);
  const touched = functions.filter((unit) => unit.kind !== "top-level" && overlap(unit) > 0);
  const holding = touched.filter((unit) => overlap(unit) >= 0.6 * (end - start));
  return (
    holding.findLast(({ kind }) => kind !== "callback") ?? holding[0] ?? touched.find((unit) => overlap(unit) >= 20)
  );
}

/** The functions that can touch a position, by bisection: one file can hold thousands of copies. */
function near(functions: readonly FunctionFacts[], start: number, end: number): FunctionFacts[] {
  let [low, high] = [0, functions.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (functions[middle]!.kind !== "top-level" && functions[middle]!.tokens[0] <= start) low = middle;
    else high = middle - 1;
  }
  const found: FunctionFacts[] = [];
  for (let at = functions[low]?.parent ?? null; at !== null; at = functions[at]!.parent) found.unshift(functions[at]!);
  for (let at = low; at < functions.length && functions[at]!.tokens[0] < end; at++) found.push(functions[at]!);
  return found;
}

export function placeOf(file: CodeFile, start: number, end: number): Place {
  const { hashes, lines } = file.tokens();
  let first = start;
  while (first < end - 1 && CLOSERS.has(hashes[first]!)) first++;
  const symbol = holderOf(near(file.facts().functions, first, end), first, end)?.symbol ?? null;
  return { line: lines[first]!, endLine: Math.max(lines[first]!, lastLine(lines, end)), symbol };
}
