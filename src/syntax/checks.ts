import type { Construct, Point } from "../model/facts.js";
import { pointsFrom } from "./cases.js";
import type { SyntaxNode } from "./node.js";
import { endsInExit, openingOf, sharingState, workIn } from "./statements.js";
import type { LanguageTable } from "./table.js";
import type { Unit } from "./unit.js";

// Decisions that can each be read alone: errors passed on, plain checks and defaults. Each is a list of its points.

const EXITS = new Set<Construct>(["propagate", "jump"]);

export function errorReturns(unit: Unit, { errorCheck }: LanguageTable): Point[][] {
  return unit.facts.points.flatMap((point, at) => {
    if (point.construct !== "if" || !errorCheck) return point.construct === "propagate" ? [[point]] : [];
    const [check, held] = [unit.pointNodes[at]!, pointsFrom(unit, at).slice(1)];
    if (!held.every(({ construct }) => EXITS.has(construct))) return [];
    const condition = openingOf(check.get("condition") ?? check).join("");
    const isReturn = errorCheck.test(condition.replace(/^\((.*)\)$/, "$1")) && endsInExit(unit, check);
    return isReturn ? [[point, ...held.filter(({ construct }) => construct === "jump")]] : [];
  });
}

const JOINS = new Set<Construct>(["and", "or", "propagate"]);
/** A throw, or what stands for one in a language that returns its errors. */
const REFUSES =
  /^(throw |raise |panic |(\w+ :: )?bail ! |return .*((Err\w*|errors \. \w+) \(|\b[eE]rr[A-Z]|- E[A-Z]{2}))/;

/** A long condition is logic, whatever follows from it. */
function boilerplatePart(check: Point, joins: Point[], refuses: boolean): Point[] {
  if (joins.length > 1) return refuses ? [check] : [];
  return refuses || check.depth === 0 ? [check, ...joins] : [];
}

/** The points of an `if` with one statement, if that refuses, or if it lies flat and has at most two conditions. */
function plainCheck(unit: Unit, at: number): Point[] {
  if (unit.facts.points[at]!.construct !== "if") return [];
  const [point, ...held] = pointsFrom(unit, at);
  if (!held.every(({ construct }) => JOINS.has(construct))) return [];
  // In `raise Bad unless ok`, the check opens with its own statement.
  const [work = unit.pointNodes[at]!, ...more] = workIn(unit, unit.pointNodes[at]!);
  return more.length === 0 ? boilerplatePart(point!, held, REFUSES.test(`${openingOf(work).join(" ")} `)) : [];
}

export function plainChecks(unit: Unit): Point[][] {
  const checks = new Map(unit.pointNodes.map((node, at) => [node, plainCheck(unit, at)]));
  const plain = [...checks.keys()].filter((node) => checks.get(node)!.length > 0);
  const entangled = sharingState(unit, plain);
  return plain.filter((node) => !entangled.has(node)).map((node) => checks.get(node)!);
}

/** What goes on with a run of one operator, as in a comparison of every field, or only decides what is rendered. */
export const operands = ({ facts }: Unit): Point[][] =>
  facts.points
    .filter(({ construct, cognitive, depth }) => (construct === "and" || construct === "or") && cognitive + depth === 0)
    .map((point) => [point]);

/** The point of an `and` or an `or` is its operator alone. */
function expressionAt({ pointNodes, facts }: Unit, at: number): SyntaxNode | undefined {
  const construct = facts.points[at]?.construct;
  return construct === "and" || construct === "or" ? pointNodes[at]!.parent! : pointNodes[at];
}

function standsAlone(unit: Unit, at: number): boolean {
  const { start, end } = expressionAt(unit, at)!;
  return [expressionAt(unit, at - 1), expressionAt(unit, at + 1)].every(
    (other) => !other || other.end <= start || other.start >= end,
  );
}

/** `a ?? b`, and an `a or b` that is in no condition. In top-level code, also what works out one constant. */
export function defaults(unit: Unit): Point[][] {
  const choosing: Construct[] = unit.facts.kind === "top-level" ? ["or", "ternary", "comprehension"] : ["or"];
  return unit.facts.points
    .filter(
      ({ construct, depth }, at) =>
        construct === "coalesce" || (depth === 0 && choosing.includes(construct) && standsAlone(unit, at)),
    )
    .map((point) => [point]);
}
