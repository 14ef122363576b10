import { sum } from "../../../../model/collections.js";
import type { Construct } from "../../../../model/facts.js";
import type { FunctionVersion } from "../../../../model/versions.js";

const NESTING = new Set<Construct>(["if", "ternary", "loop", "catch", "switch"]);

/** How deep in its function's branches a line lies. */
export function depthAt({ unit }: FunctionVersion, at: number): number {
  const around = unit.points.filter(
    ({ construct, line, endLine }) => NESTING.has(construct) && line < at && at <= endLine,
  );
  return Math.max(0, ...around.map(({ depth }) => depth + 1));
}

/** A function whose code is counted where it is used. */
export interface Insert {
  fn: FunctionVersion;
  depth: number;
  /** It stands for the body of a loop or a branch, and so costs and nests as one. */
  nests?: boolean;
}

export type RawScores = { ccn: number; cognitive: number };

/** The raw scores that a function would have with some of the functions it uses written out in it. */
export function inlined(
  fn: FunctionVersion,
  insertsOf: (host: FunctionVersion) => Insert[],
  depth = 0,
  seen = new Set([fn]),
): RawScores {
  const { ccn, cognitive, points } = fn.unit;
  const inserts = insertsOf(fn).filter((insert) => !seen.has(insert.fn) && seen.add(insert.fn));
  const parts = inserts.map((insert) =>
    inlined(insert.fn, insertsOf, depth + insert.depth + Number(insert.nests === true), seen),
  );
  const entries = sum(inserts.filter(({ nests }) => nests).map((insert) => 1 + depth + insert.depth));
  const nested = points.filter(({ construct }) => NESTING.has(construct)).length;
  return {
    ccn: ccn + sum(parts.map((part) => part.ccn - 1)),
    cognitive: cognitive + depth * nested + entries + sum(parts.map((part) => part.cognitive)),
  };
}
