import { groupBy, round, sum } from "../model/collections.js";
import type { Discount, FunctionScore, Point, Shape } from "../model/facts.js";
import { choices, plainArms, repeats } from "./cases.js";
import { defaults, errorReturns, operands, plainChecks } from "./checks.js";
import type { LanguageTable } from "./table.js";
import type { Unit } from "./unit.js";

// What each decision costs to read. Logic costs its points. A list of like things gets easier as it goes on, so its
// nth item costs 1/n of them. docs/agreement.md has the labels behind the numbers.

interface ListKind {
  shape: Shape;
  /** Each list is its items, and each item is its points. */
  listsIn(unit: Unit, table: LanguageTable): Point[][][];
  /** How many items cost in full. The nth costs this many nths. */
  full: number;
  /** The share that an item costs at least. */
  least: number;
  /** It is quicker to read, and has as many paths to test. */
  keepsPaths?: boolean;
}

const LISTS: ListKind[] = [
  { shape: "error returns", listsIn: (unit, table) => [errorReturns(unit, table)], full: 1, least: 0.25 },
  { shape: "flat checks", listsIn: (unit) => [[...plainChecks(unit), ...defaults(unit)]], full: 1, least: 0.25 },
  { shape: "flat checks", listsIn: (unit) => [operands(unit)], full: 2, least: 0.25 },
  { shape: "plain switch arms", listsIn: (unit) => [plainArms(unit)], full: 1, least: 0 },
  { shape: "dispatch switch", listsIn: choices, full: 4, least: 0 },
  { shape: "repetition", listsIn: repeats, full: 1, least: 0.5, keepsPaths: true },
];

const total = (points: readonly Point[], part: "ccn" | "cognitive" | "paths" | "cost"): number =>
  sum(points.map((point) => point[part]));

/** So that the order in which the items are written changes no score. */
function costliestFirst(items: readonly Point[][]): Point[][] {
  return items
    .map((points) => ({ points, cognitive: total(points, "cognitive"), ccn: total(points, "ccn") }))
    .sort((a, b) => b.cognitive - a.cognitive || b.ccn - a.ccn)
    .map(({ points }) => points);
}

/** A decision in several lists costs the least that any gives it. */
function lower(point: Point, share: number, { shape, keepsPaths }: ListKind): void {
  const cost = Math.min(point.cost, round(point.cognitive * share, 4));
  const paths = keepsPaths ? point.paths : Math.min(point.paths, round(point.ccn * share, 4));
  if (cost < point.cost || paths < point.paths) Object.assign(point, { cost, paths, shape: point.shape ?? shape });
}

function discountOf({ ccn, cognitive, effective }: FunctionScore, points: readonly Point[]): Discount | null {
  const saved = (own: Point[]): number => sum(own.map((one) => one.ccn - one.paths + one.cognitive - one.cost));
  const [shape] = [...groupBy(points, (point) => point.shape)].sort(([, a], [, b]) => saved(b) - saved(a))[0] ?? [];
  if (!shape) return null;
  const cognitiveShare = round((cognitive - effective.cognitive) / (cognitive || 1));
  return { shape, share: shape === "repetition" ? cognitiveShare : round(1 - effective.ccn / ccn), cognitiveShare };
}

/** Sets the cost of each of a function's decisions, and the effective scores that they add up to. */
export function setCosts(unit: Unit, table: LanguageTable): void {
  const { facts } = unit;
  const { points } = facts;
  // Most functions are too short to hold a list.
  for (const kind of points.length > 1 && !facts.test ? LISTS : []) {
    for (const items of kind.listsIn(unit, table)) {
      costliestFirst(items).forEach((item, at) => {
        for (const point of item) lower(point, Math.max(kind.least, kind.full / (at + 1)), kind);
      });
    }
  }
  facts.effective = { ccn: round(1 + total(points, "paths"), 1), cognitive: round(total(points, "cost"), 1) };
  facts.discount = points.some(({ shape }) => shape) ? discountOf(facts, points) : null;
}
