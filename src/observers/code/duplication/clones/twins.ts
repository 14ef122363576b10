import type { FunctionFacts } from "../../../../model/facts.js";
import { rollingHashes } from "../../../../model/prints.js";
import type { CodeFile } from "../../../../model/project.js";

// A pasted function is soon edited in a few places. That cuts it into runs too short to report, though it is still
// one copy. So the functions around a run are compared whole.

/** Functions that share only shorter runs have one shape and different rules, as `union` and `intersect` do. */
const RUN_TOKENS = 16;
/** Of the longer function. */
const MIN_ALIKE = 0.6;
const MIN_SHARED = 100;
/** It bounds the cost of repetitive input. A longer function's runs are findings by themselves. */
const MAX_TOKENS = 5000;

export interface Body {
  file: CodeFile;
  unit: FunctionFacts;
}

/** Beside an edit, a shorter run is enough to tell that a line is the same. */
const SHOWN_RUN_TOKENS = 5;

const runsOf = ({ file, unit }: Body, width: number): Int32Array =>
  rollingHashes(file.tokens().hashes.subarray(...unit.tokens), width);

/** The tokens of a function, counted from its first, that lie in none of the other's runs. */
function unsharedIn(runs: Int32Array, otherRuns: Int32Array, width: number): number[] {
  const others = new Set(otherRuns);
  const unshared: number[] = [];
  for (let at = 0, end = 0; at < runs.length + width - 1; at++) {
    if (at < runs.length && others.has(runs[at]!)) end = at + width;
    if (at >= end) unshared.push(at);
  }
  return unshared;
}

/** The lines of a function that hold something the other lacks. */
export function linesApart(own: Body, other: Body): number[] {
  const lines = own.file.tokens().lines.subarray(own.unit.tokens[0]);
  const unshared = unsharedIn(runsOf(own, SHOWN_RUN_TOKENS), runsOf(other, SHOWN_RUN_TOKENS), SHOWN_RUN_TOKENS);
  return [...new Set(unshared.map((at) => lines[at]!))];
}

/** The tokens that two functions share, if that is most of both; else 0. */
export function sharedByTwins(a: Body, b: Body): number {
  const longer = Math.max(a.unit.length, b.unit.length);
  const least = Math.max(MIN_SHARED, MIN_ALIKE * longer);
  if (Math.min(a.unit.length, b.unit.length) < least || longer > MAX_TOKENS) return 0;
  const [first, second] = [runsOf(a, RUN_TOKENS), runsOf(b, RUN_TOKENS)];
  const ofFirst = a.unit.length - unsharedIn(first, second, RUN_TOKENS).length;
  if (ofFirst < least) return 0;
  const shared = Math.min(ofFirst, b.unit.length - unsharedIn(second, first, RUN_TOKENS).length);
  return shared >= least ? shared : 0;
}
