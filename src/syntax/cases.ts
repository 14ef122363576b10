import { round } from "../model/collections.js";
import type { Point } from "../model/facts.js";
import { cognitiveOf, pointsFrom } from "./arms.js";
import type { Unit } from "./unit.js";

// A long switch or else-if chain is read one case at a time, whatever its cases hold.

/** With fewer branches, it is a choice within some logic, and no list of cases. */
const MIN_CASES = 5;

/** The points in each arm of a switch. Its default arm has no point of its own, so it is what the others leave. */
function armsAt(unit: Unit, at: number): Point[][] {
  const [{ depth }, ...held] = pointsFrom(unit, at) as [Point, ...Point[]];
  const arms = held.flatMap((point, step) =>
    point.construct === "case" && point.depth === depth + 1 ? [pointsFrom(unit, at + 1 + step)] : [],
  );
  const placed = new Set(arms.flat());
  return [...arms, held.filter((point) => !placed.has(point))];
}

/** The points of each branch of an `if`, its `else if`s and its `else`. */
function branchesAt(unit: Unit, at: number): Point[][] {
  const { depth } = unit.facts.points[at]!;
  const branches: Point[][] = [[]];
  for (const point of pointsFrom(unit, at)) {
    if (point.depth === depth && point.construct.startsWith("else")) branches.push([]);
    branches.at(-1)!.push(point);
  }
  return branches;
}

function choicesIn(unit: Unit): Point[][][] {
  const { points } = unit.facts;
  const hasChain = points.some(({ construct }) => construct === "else if");
  return points.flatMap(({ construct }, at) => {
    if (construct === "switch") return [armsAt(unit, at)];
    return construct === "if" && hasChain ? [branchesAt(unit, at)] : [];
  });
}

/** The share of a function's cognitive that a reader of its worst case can skip. */
export function skippableShareOf(unit: Unit): number {
  const lesser = choicesIn(unit)
    .filter((cases) => cases.length >= MIN_CASES)
    .flatMap((cases) => cases.toSorted((a, b) => cognitiveOf(b) - cognitiveOf(a)).slice(1));
  return round(cognitiveOf(new Set(lesser.flat())) / (unit.facts.cognitive || 1));
}
