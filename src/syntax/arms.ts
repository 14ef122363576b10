import { sum } from "../model/collections.js";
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

export const cognitiveOf = (points: Iterable<Point>): number => sum([...points].map(({ cognitive }) => cognitive));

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
