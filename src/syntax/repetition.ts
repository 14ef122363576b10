import { round, sum } from "../model/collections.js";
import type { Discount } from "../model/facts.js";
import { hashRange, mix } from "../model/hash.js";
import type { SyntaxNode } from "./node.js";
import type { Unit } from "./unit.js";

const MIN_TOKENS = 20;
const MIN_BRANCHES = 3;
/** Below this share of pairs, alike branches earn nothing. */
const ALIKE = 0.8;
const MAX_SHARE = 0.3;
/** How far below a branch its outline reaches. It also keeps nested branches from taking quadratic time. */
const OUTLINE_DEPTH = 5;
const BRANCHES = new Set(["if", "else if", "case", "catch", "loop"]);

/** How often each value comes. */
function tally(values: Int32Array): number[] {
  const sorted = values.toSorted();
  const counts: number[] = [];
  let start = 0;
  for (let at = 1; at <= sorted.length; at++) {
    if (at < sorted.length && sorted[at] === sorted[start]) continue;
    counts.push(at - start);
    start = at;
  }
  return counts;
}

/** 0 when one token is all there is, 1 when all are equally common. */
function entropy(tokens: Int32Array): number {
  const shares = tally(tokens).map((amount) => amount / tokens.length);
  return shares.length < 2 ? 0 : -sum(shares.map((share) => share * Math.log2(share))) / Math.log2(shares.length);
}

/** The share of runs of three tokens that occur more than once. */
function repetition(tokens: Int32Array): number {
  const runs = tokens.subarray(2).map((token, at) => mix(mix(tokens[at]!, 1) + tokens[at + 1]!, token));
  return sum(tally(runs).filter((amount) => amount > 1)) / runs.length;
}

/** A hash of a branch's node types, blind to names, values, brackets and the branches chained after it. */
function outline(node: SyntaxNode, depth: number): number {
  const parts = depth === 0 ? [] : node.parts.filter((part) => part.field !== "alternative");
  if (parts.length === 1) return outline(parts[0]!, depth);
  const own = parts.length === 0 ? 0 : hashRange(node.type, 0, node.type.length);
  return parts.reduce((hash, part) => mix(hash, outline(part, depth - 1)), own);
}

/** The share of pairs of branches that have the same outline, if it can matter. */
function branchSimilarity(unit: Unit): number {
  const branches = unit.pointNodes.filter((_, at) => BRANCHES.has(unit.facts.points[at]!.construct));
  if (branches.length < MIN_BRANCHES) return 0;
  const pairs = (amount: number): number => amount * (amount - 1);
  const alikeTo = (depth: number): number =>
    sum(tally(Int32Array.from(branches, (branch) => outline(branch, depth))).map(pairs)) / pairs(branches.length);
  // Most branches differ near the top already, and no deeper look can make them alike.
  return alikeTo(2) > ALIKE ? alikeTo(OUTLINE_DEPTH) : 0;
}

export function repetitionOf(unit: Unit, tokens: Int32Array): Discount | null {
  if (tokens.length < MIN_TOKENS) return null;
  const factor =
    (1 - 0.2 * Math.max(0, repetition(tokens) - 0.7)) *
    (1 - (0.15 * Math.max(0, 0.4 - entropy(tokens))) / 0.4) *
    (1 - (0.25 * Math.max(0, branchSimilarity(unit) - ALIKE)) / 0.2);
  const share = round(Math.min(MAX_SHARE, 1 - factor));
  // Less than this would be a line of explanation for no change.
  return share >= 0.05 ? { shape: "repetition", share } : null;
}
