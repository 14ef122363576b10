import { round, sum } from "../model/collections.js";
import type { Construct, Discount, Point, Shape } from "../model/facts.js";
import { CHECKS_SHARE, DISPATCH_SHARE } from "./shapes.js";
import { endsInExit, MAX_SHORT_BRANCH, openingOf, workIn } from "./statements.js";
import type { LanguageTable } from "./table.js";
import type { Unit } from "./unit.js";

// A table of a hundred arms is no harder for one `if` above it. Where most of a function's decisions are routine, the
// discount comes off their points only, so whatever logic stands beside them still counts in full.

const MIN_ROUTINE = 5;

/** Whether a point holds no other decision. Points are recorded as they are met, so the next would be inside it. */
function isInnermost({ pointNodes, facts }: Unit, at: number): boolean {
  let next = at + 1;
  while (facts.points[next]?.construct === "propagate" && pointNodes[next]!.start < pointNodes[at]!.end) next++;
  return (pointNodes[next]?.start ?? Infinity) >= pointNodes[at]!.end;
}

function plainArms(unit: Unit): Point[] {
  return unit.facts.points.filter(
    ({ construct }, at) =>
      construct === "case" && isInnermost(unit, at) && workIn(unit, unit.pointNodes[at]!).length <= MAX_SHORT_BRANCH,
  );
}

function errorReturns(unit: Unit, { errorCheck }: LanguageTable): Point[] {
  return unit.facts.points.filter(({ construct }, at) => {
    if (construct !== "if" || !errorCheck || !isInnermost(unit, at)) return construct === "propagate";
    const check = unit.pointNodes[at]!;
    const condition = openingOf(check.get("condition") ?? check).join("");
    return errorCheck.test(condition.replace(/^\((.*)\)$/, "$1")) && endsInExit(unit, check);
  });
}

const JOINS = new Set<Construct>(["and", "or", "propagate"]);
const THROWS = /^(throw|raise)$/;

/** The points of an `if` with one statement and at most two conditions, if it lies flat or only throws. */
function plainCheck(unit: Unit, at: number): Point[] {
  const { pointNodes, facts } = unit;
  const [point, check] = [facts.points[at]!, pointNodes[at]!];
  if (point.construct !== "if") return [];
  const held = facts.points.slice(at + 1, at + 3).filter((_, step) => pointNodes[at + 1 + step]!.start < check.end);
  if (held.length > 1 || !held.every(({ construct }) => JOINS.has(construct))) return [];
  const work = workIn(unit, check);
  const isPlain = work.length === 1 && (point.depth === 0 || THROWS.test(openingOf(work[0]!)[0] ?? ""));
  return isPlain ? [point, ...held] : [];
}

function nameOf(arms: number, returns: number, checks: number): Shape {
  if (arms >= checks) return "plain switch arms";
  return returns * 2 >= checks ? "error returns" : "flat checks";
}

function discountFor({ facts: { ccn, cognitive } }: Unit, shape: Shape, arms: number, checks: Point[]): Discount {
  return {
    shape,
    share: round((DISPATCH_SHARE * arms + CHECKS_SHARE * checks.length) / ccn),
    cognitiveShare: round((CHECKS_SHARE * sum(checks.map((point) => point.cognitive))) / (cognitive || 1)),
  };
}

export function routineOf(unit: Unit, table: LanguageTable): Discount | null {
  const { ccn, points } = unit.facts;
  if (ccn <= MIN_ROUTINE) return null;
  const [arms, returns] = [plainArms(unit).length, errorReturns(unit, table)];
  const checks = [...new Set([...returns, ...points.flatMap((_, at) => plainCheck(unit, at))])];
  if (arms + checks.length >= Math.max(MIN_ROUTINE, (ccn - 1) / 2))
    return discountFor(unit, nameOf(arms, returns.length, checks.length), arms, checks);
  // A language with exceptions passes an error on unseen, so these are routine however few they are.
  return returns.length > 0 ? discountFor(unit, "error returns", 0, returns) : null;
}
