import type { Construct, Discount, Shape } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";
import type { Unit } from "./unit.js";

// Functions that make many decisions and are still dull. Each test must hold for the whole function.

const MIN_REPEATS = 3;
/** A switch may have a line or two before and after it. */
const MAX_STATEMENTS_AROUND = 4;

function firstFrom(nodes: readonly SyntaxNode[], offset: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle]!.start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those of the nodes, which are in source order, that start inside another. */
export function inside(nodes: readonly SyntaxNode[], outer: SyntaxNode): SyntaxNode[] {
  return nodes.slice(firstFrom(nodes, outer.start), firstFrom(nodes, outer.end)).filter((node) => node !== outer);
}

const opening = (node: SyntaxNode): string => node.source.slice(node.start, Math.min(node.end, node.start + 40));

const isBreak = (statement: SyntaxNode): boolean => /^break\b/.test(opening(statement));

const isExit = (statement: SyntaxNode): boolean =>
  /^(return|throw|raise|continue|break|goto|panic|bail|next)\b/.test(opening(statement));

/** A statement and the expression that is all of it count once. */
const distinct = (nodes: SyntaxNode[]): SyntaxNode[] => nodes.filter((node, at) => node.start !== nodes[at - 1]?.start);

function nodesOf(unit: Unit, ...constructs: Construct[]): SyntaxNode[] {
  return unit.pointNodes.filter((_, at) => constructs.includes(unit.facts.points[at]!.construct));
}

const hasOnly = (unit: Unit, ...constructs: Construct[]): boolean =>
  unit.facts.points.every(({ construct }) => constructs.includes(construct));

/** Its decisions only fill in defaults. */
const onlyDefaults = (unit: Unit): boolean =>
  hasOnly(unit, "coalesce", "or", "ternary", "propagate") && unit.facts.nesting <= 1;

function isFluentSetter(unit: Unit): boolean {
  const last = unit.statements.at(-1);
  if (!last || unit.facts.owner === null || !onlyDefaults(unit)) return false;
  const [, returned = ""] = /^(?:return\s+)?\*?([$\w]+);?$/.exec(opening(last)) ?? [];
  return (
    unit.self.includes(returned) &&
    unit.statements.slice(0, -1).every((statement) => opening(statement).startsWith(returned))
  );
}

function isForwardingCall(unit: Unit): boolean {
  const call = unit.calls[0];
  if (!call || unit.statements.length > 1 || !onlyDefaults(unit)) return false;
  return unit.pointNodes.every((node) => node.start > call.start && node.end <= call.end + 1);
}

/** The arms, if the function is one switch whose arms are a statement each. */
function plainArms(unit: Unit): SyntaxNode[] | null {
  const [subject, ...others] = nodesOf(unit, "switch");
  const arms = nodesOf(unit, "case");
  if (!subject || others.length > 0 || arms.length < MIN_REPEATS || !hasOnly(unit, "switch", "case", "propagate"))
    return null;
  if (unit.statements.length - inside(unit.statements, subject).length > MAX_STATEMENTS_AROUND) return null;
  const work = (arm: SyntaxNode): SyntaxNode[] =>
    distinct(inside(unit.statements, arm)).filter((statement) => !isBreak(statement));
  return arms.every((arm) => work(arm).length <= 1) ? arms : null;
}

function isCheck(unit: Unit, check: SyntaxNode): boolean {
  const body = distinct(inside(unit.statements, check)).filter((statement) => statement.start > check.start);
  return body.length <= 1 || (body.length <= 3 && isExit(body.at(-1)!));
}

function isFlatChecks(unit: Unit): boolean {
  if (unit.facts.nesting > 1 || !hasOnly(unit, "if", "and", "or", "propagate", "coalesce")) return false;
  const checks = nodesOf(unit, "if", "propagate").length;
  // Long conditions are logic, however flat they lie.
  if (checks < MIN_REPEATS || nodesOf(unit, "and", "or").length > checks) return false;
  return nodesOf(unit, "if").every((check) => isCheck(unit, check));
}

/** Strongest first. */
const SHAPES: [Shape, number, (unit: Unit) => boolean][] = [
  ["fluent setter", 0.95, isFluentSetter],
  ["forwarding call", 0.9, isForwardingCall],
  ["mapping switch", 0.9, (unit) => plainArms(unit)?.every((arm) => inside(unit.calls, arm).length === 0) ?? false],
  ["dispatch switch", 0.85, (unit) => plainArms(unit) !== null],
  ["flat checks", 0.75, isFlatChecks],
];

export function shapeOf(unit: Unit): Discount | null {
  const found = SHAPES.find(([, , matches]) => matches(unit));
  return found ? { shape: found[0], share: found[1] } : null;
}
