// The functions that a fix cut out, and where they are called.
import { familyOf, type Attempt, type Split } from "../../../../model/attempt.js";
import type { Construct, Point } from "../../../../model/facts.js";
import { isNamed, isReference, type FunctionVersion, type Lexeme } from "../../../../model/versions.js";
import { listed } from "../../../../model/words.js";

const NESTING = new Set<Construct>(["if", "ternary", "loop", "catch", "switch"]);
const MAX_FRAGMENT_STATEMENTS = 3;

export const branchesOf = ({ unit }: FunctionVersion): Point[] =>
  unit.points.filter(({ construct }) => NESTING.has(construct));

/** How deep in its function's branches a line lies. */
export function depthAt(fn: FunctionVersion, at: number): number {
  const around = branchesOf(fn).filter(({ line, endLine }) => line < at && at <= endLine);
  return Math.max(0, ...around.map(({ depth }) => depth + 1));
}

export const namesOf = (fns: readonly FunctionVersion[]): string =>
  listed([...new Set(fns.map(({ unit }) => unit.name))], 4);

export const calls = ({ unit }: FunctionVersion, { names }: FunctionVersion): boolean =>
  unit.calls.some(({ name }) => names.includes(name));

/** The new named functions that the others call. One that a table holds is a handler, and is not called. */
export const helpersOf = ({ functions }: Attempt, split: Split): FunctionVersion[] =>
  split.heirs.filter(
    (heir) => isNamed(heir) && !functions.previous.has(heir) && familyOf(split).some((fn) => calls(fn, heir)),
  );

/** A field may have the name of a function, so a member counts only where it is called. */
const isUse = ({ kind }: Lexeme, at: number, lexemes: readonly Lexeme[]): boolean =>
  kind === "name" || (kind === "member" && lexemes[at + 1]?.text === "(");

/** The helpers that are called from one place only. */
export function piecesOf(attempt: Attempt, split: Split): FunctionVersion[] {
  const { after } = attempt.production;
  const uses = after.flatMap(({ outline }) => outline.lexemes.filter(isUse));
  const references = after.flatMap(({ outline }) => outline.lexemes.filter(isReference));
  return helpersOf(attempt, split).filter(
    ({ unit, names }) =>
      (unit.kind === "method" ? references : uses).filter(({ text }) => names.includes(text)).length === 1,
  );
}

/** One condition, or one branch or loop around a line, and so less than a block. */
export function isFragment({ unit, children }: FunctionVersion): boolean {
  const amount = (...constructs: Construct[]): number =>
    unit.points.filter(({ construct }) => constructs.includes(construct)).length;
  if (children.length > 0 || amount("switch", "catch", "comprehension", "else if") > 0) return false;
  return amount("if", "ternary", "loop") <= 1 && unit.statements <= MAX_FRAGMENT_STATEMENTS + amount("else");
}
