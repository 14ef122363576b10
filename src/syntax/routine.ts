import { round, sum } from "../model/collections.js";
import type { Discount, Point } from "../model/facts.js";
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

export function routineOf(unit: Unit, table: LanguageTable): Discount | null {
  const { ccn, cognitive } = unit.facts;
  if (ccn <= MIN_ROUTINE) return null;
  const [arms, returns] = [plainArms(unit), errorReturns(unit, table)];
  if (arms.length + returns.length < Math.max(MIN_ROUTINE, (ccn - 1) / 2)) return null;
  return {
    shape: arms.length >= returns.length ? "plain switch arms" : "error returns",
    share: round((DISPATCH_SHARE * arms.length + CHECKS_SHARE * returns.length) / ccn),
    cognitiveShare: round((CHECKS_SHARE * sum(returns.map((point) => point.cognitive))) / (cognitive || 1)),
  };
}
