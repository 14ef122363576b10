import type { Construct, Discount, Shape } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";
import { endsInExit, inside, openingOf, sharingState, workIn } from "./statements.js";
import type { Unit } from "./unit.js";

// Functions that make many decisions and are still dull. Each test must hold for the whole function.

const MIN_REPEATS = 3;
/** A switch may have a line or two before and after it. */
const MAX_STATEMENTS_AROUND = 4;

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
  const [, returned = ""] = /^(?:return)?\*?([$\w]+);?$/.exec(openingOf(last).join("")) ?? [];
  return (
    unit.self.includes(returned) &&
    unit.statements.slice(0, -1).every((statement) => openingOf(statement).join("").startsWith(returned))
  );
}

function isForwardingCall(unit: Unit): boolean {
  const call = unit.calls[0];
  if (!call || unit.statements.length > 1 || !onlyDefaults(unit)) return false;
  return unit.pointNodes.every((node) => node.start > call.start && (node.end <= call.end || node.is("?")));
}

/** The arms, if the function is one switch whose arms are a statement each. */
function plainArms(unit: Unit): SyntaxNode[] | null {
  const [subject, ...others] = nodesOf(unit, "switch");
  const arms = nodesOf(unit, "case");
  if (!subject || others.length > 0 || arms.length < MIN_REPEATS || !hasOnly(unit, "switch", "case", "propagate"))
    return null;
  if (unit.statements.length - inside(unit.statements, subject).length > MAX_STATEMENTS_AROUND) return null;
  return arms.every((arm) => workIn(unit, arm).length <= 1) ? arms : null;
}

const isCheck = (unit: Unit, check: SyntaxNode): boolean => workIn(unit, check).length <= 1 || endsInExit(unit, check);

/** One run of `&&` or of `||`, as in a comparison of every field. */
const isOneRun = (unit: Unit): boolean =>
  hasOnly(unit, "and", "or") && unit.facts.cognitive <= 1 && unit.facts.points.length >= MIN_REPEATS;

function isFlatChecks(unit: Unit): boolean {
  if (unit.facts.nesting > 1 || !hasOnly(unit, "if", "and", "or", "propagate", "coalesce")) return false;
  const checks = nodesOf(unit, "if", "propagate").length;
  // Long conditions are logic, however flat they lie.
  if (checks < MIN_REPEATS || nodesOf(unit, "and", "or").length > checks) return false;
  const ifs = nodesOf(unit, "if");
  return ifs.every((check) => isCheck(unit, check)) && sharingState(unit, ifs).size === 0;
}

export const DISPATCH_SHARE = 0.85;
export const CHECKS_SHARE = 0.75;

/** Strongest first. */
const SHAPES: [Shape, number, (unit: Unit) => boolean][] = [
  ["fluent setter", 0.95, isFluentSetter],
  ["forwarding call", 0.9, isForwardingCall],
  ["mapping switch", 0.9, (unit) => plainArms(unit)?.every((arm) => inside(unit.calls, arm).length === 0) ?? false],
  ["dispatch switch", DISPATCH_SHARE, (unit) => plainArms(unit) !== null],
  ["flat checks", CHECKS_SHARE, (unit) => isOneRun(unit) || isFlatChecks(unit)],
];

export function shapeOf(unit: Unit): Discount | null {
  const found = SHAPES.find(([, , matches]) => matches(unit));
  return found ? { shape: found[0], share: found[1] } : null;
}
