import { round, sum } from "../model/collections.js";
import type { Discount, Point, Shape } from "../model/facts.js";
import { rowsOf, switchesIn } from "./arms.js";
import { defaults, errorReturns, plainChecks } from "./checks.js";
import { CHECKS_SHARE, DISPATCH_SHARE } from "./shapes.js";
import type { LanguageTable } from "./table.js";
import type { Unit } from "./unit.js";

// A table of a hundred arms is no harder for one `if` above it. Where several of a function's decisions are boilerplate,
// the discount comes off their points only, so whatever logic stands beside them still counts in full.

const MIN_BOILERPLATE = 5;
/** What the rows of a function's tables add to its ccn at most, however many they are. */
const MAX_ROWS_CCN = 6;

/** Each a set of a function's points. */
interface Boilerplate {
  arms: Point[];
  checks: Point[];
  rows: Point[];
}

function nameOf({ arms, checks, rows }: Boilerplate, returns: readonly Point[]): Shape {
  if (Math.max(arms.length, rows.length) >= checks.length) return "plain switch arms";
  return returns.length * 2 >= checks.length ? "error returns" : "flat checks";
}

function discountFor({ facts }: Unit, shape: Shape, { arms, checks, rows }: Boilerplate): Discount {
  const shares = new Map<Point, number>([...checks, ...rows].map((point) => [point, CHECKS_SHARE]));
  for (const point of arms) shares.set(point, DISPATCH_SHARE);
  const off = (scale: "ccn" | "cognitive"): number => sum([...shares].map(([point, share]) => share * point[scale]));
  const left = sum([...new Set(rows)].map((point) => (1 - shares.get(point)!) * point.ccn));
  return {
    shape,
    // A hundredth of a very long table would be a finding by itself.
    share: round((off("ccn") + Math.max(0, left - MAX_ROWS_CCN)) / facts.ccn, facts.ccn > 100 ? 4 : 2),
    cognitiveShare: round(off("cognitive") / (facts.cognitive || 1)),
  };
}

export function boilerplateOf(unit: Unit, table: LanguageTable): Discount | null {
  const { ccn } = unit.facts;
  if (ccn <= MIN_BOILERPLATE) return null;
  const [switches, returns] = [switchesIn(unit), errorReturns(unit, table)];
  const arms = switches.flat().flatMap(({ plain, points }) => (plain ? points[0]! : []));
  const rows = switches.flatMap(rowsOf);
  const checks = [...new Set([...returns, ...plainChecks(unit), ...defaults(unit)])];
  const isBoilerplate = arms.length + checks.length >= MIN_BOILERPLATE;
  // A language with exceptions passes an error on unseen, so error returns are boilerplate however few they are.
  const boilerplate = isBoilerplate ? { arms, checks, rows } : { arms: [], checks: returns, rows };
  return boilerplate.arms.length + boilerplate.checks.length + rows.length > 0
    ? discountFor(unit, nameOf(boilerplate, returns), boilerplate)
    : null;
}
