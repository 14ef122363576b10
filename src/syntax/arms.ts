import { round, sum } from "../model/collections.js";
import type { Point } from "../model/facts.js";
import { MAX_SHORT_BRANCH, workIn } from "./statements.js";
import type { Unit } from "./unit.js";

// A long switch of mostly plain arms is a table. It is read one row at a time, so its rows do not add up.

const MIN_ROWS = 8;
/** An `if` with an `else`, or a loop around a check. An arm with more is logic of its own. */
const MAX_ROW_COGNITIVE = 6;

export interface Arm {
  /** Its own, and then those inside it. */
  points: Point[];
  /** Short, and with no decision but to pass an error on. */
  plain: boolean;
}

/** A point and those inside it. Points are recorded as they are met, so these follow it. */
export function pointsFrom({ pointNodes, facts }: Unit, at: number): Point[] {
  let end = at + 1;
  while (end < pointNodes.length && pointNodes[end]!.start < pointNodes[at]!.end) end++;
  return facts.points.slice(at, end);
}

function armAt(unit: Unit, at: number): Arm {
  const points = pointsFrom(unit, at);
  const held = points.slice(1);
  const plain =
    held.every(({ construct }) => construct === "propagate") &&
    workIn(unit, unit.pointNodes[at]!).length - held.length <= MAX_SHORT_BRANCH;
  return { points, plain };
}

const cognitiveOf = (points: Iterable<Point>): number => sum([...points].map(({ cognitive }) => cognitive));

/** The arms of each switch. */
export function switchesIn(unit: Unit): Arm[][] {
  const switches: Arm[][] = [];
  const byDepth: Arm[][] = [];
  const open = (depth: number): void => void switches.push((byDepth[depth] = []));
  unit.facts.points.forEach(({ construct, depth }, at) => {
    if (construct === "switch") open(depth + 1);
    if (construct !== "case") return;
    if (!byDepth[depth]) open(depth);
    byDepth[depth]!.push(armAt(unit, at));
  });
  return switches;
}

/** The points of a table's rows; none for a switch that is no table. */
export function rowsOf(arms: readonly Arm[]): Point[] {
  if (arms.length < MIN_ROWS || arms.filter(({ plain }) => plain).length * 2 < arms.length) return [];
  const isRow = ({ points }: Arm): boolean => cognitiveOf(points) <= MAX_ROW_COGNITIVE;
  return arms.filter(isRow).flatMap(({ points }) => points);
}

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
