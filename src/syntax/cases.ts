import type { Point } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";
import { MAX_SHORT_BRANCH, workIn } from "./statements.js";
import type { Unit } from "./unit.js";

// Branches that are read as a list: the cases of one choice, and runs of branches that look alike.

/** A point and those inside it. Points are recorded as they are met, so these follow it. */
export function pointsFrom({ pointNodes, facts }: Unit, at: number): Point[] {
  let end = at + 1;
  while (end < pointNodes.length && pointNodes[end]!.start < pointNodes[at]!.end) end++;
  return facts.points.slice(at, end);
}

/** The arms that are short, with no decision but to pass an error on. */
export function plainArms(unit: Unit): Point[][] {
  return unit.facts.points.flatMap(({ construct }, at) => {
    if (construct !== "case") return [];
    const points = pointsFrom(unit, at);
    const held = points.slice(1);
    const isPlain =
      held.every((point) => point.construct === "propagate") &&
      workIn(unit, unit.pointNodes[at]!).length - held.length <= MAX_SHORT_BRANCH;
    return isPlain ? [points] : [];
  });
}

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

/** The cases of each switch and each chain of `else if`. */
export function choices(unit: Unit): Point[][][] {
  const { points } = unit.facts;
  const hasChain = points.some(({ construct }) => construct === "else if");
  return points.flatMap(({ construct }, at) => {
    if (construct === "switch") return [armsAt(unit, at)];
    return construct === "if" && hasChain ? [branchesAt(unit, at)] : [];
  });
}

/** How far below two branches they are compared. It also keeps nested branches from taking quadratic time. */
const OUTLINE_DEPTH = 5;

/** The parts of a node, seen through wrappers such as brackets. */
function outlineOf(node: SyntaxNode): { type: string; parts: SyntaxNode[] } {
  const { parts } = node;
  return parts.length === 1 ? outlineOf(parts[0]!) : { type: parts.length === 0 ? "" : node.type, parts };
}

/** Whether two nodes are built the same way, whatever their names and values. */
function areAlike(first: SyntaxNode, second: SyntaxNode, depth = OUTLINE_DEPTH): boolean {
  if (depth === 0) return true;
  const [a, b] = [outlineOf(first), outlineOf(second)];
  return (
    a.type === b.type &&
    a.parts.length === b.parts.length &&
    a.parts.every((part, at) => areAlike(part, b.parts[at]!, depth - 1))
  );
}

const BRANCHES = new Set(["if", "case", "catch", "loop"]);

/** Each run of branches that follow each other at one depth and look alike. */
export function repeats(unit: Unit): Point[][][] {
  const runs: number[][] = [];
  const openAt: number[][] = [];
  unit.facts.points.forEach(({ construct, depth }, at) => {
    if (!BRANCHES.has(construct)) return;
    const run = openAt[depth];
    if (run && areAlike(unit.pointNodes[run.at(-1)!]!, unit.pointNodes[at]!)) run.push(at);
    else runs.push((openAt[depth] = [at]));
    openAt.length = depth + 1;
  });
  return runs.filter((run) => run.length > 1).map((run) => run.map((at) => pointsFrom(unit, at)));
}
