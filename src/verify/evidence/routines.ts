import { groupBy } from "../../model/collections.js";
import type { FunctionFacts } from "../../model/facts.js";
import type { Lexeme } from "../../syntax/lexemes.js";
import { aliasesIn, knownAs, type Alias } from "./aliases.js";
import { Pairing } from "./pairing.js";
import type { Code, Sides } from "./sources.js";

/** One version of one function. */
export interface Routine {
  file: Code;
  unit: FunctionFacts;
  /** What callers may write for it: its name, and the aliases that it is imported under. */
  names: string[];
  parent: Routine | null;
  children: Routine[];
  /** Without those of nested functions. */
  lexemes: Lexeme[];
}

export function routinesOf(file: Code, aliases: readonly Alias[] = []): Routine[] {
  const lexemes = groupBy(file.outline.lexemes, ({ unit }) => unit);
  const routines: Routine[] = [];
  for (const [at, unit] of file.outline.facts.functions.entries()) {
    const parent = routines[unit.parent ?? -1] ?? null;
    const own = lexemes.get(unit.kind === "top-level" ? null : at) ?? [];
    routines.push({ file, unit, names: knownAs(file, unit, aliases), parent, children: [], lexemes: own });
    parent?.children.push(routines[at]!);
  }
  return routines;
}

function routinesAmong(files: readonly Code[]): Routine[] {
  const aliases = aliasesIn(files);
  return files.flatMap((file) => routinesOf(file, aliases));
}

export const isAmong = ({ names }: Routine, used: ReadonlySet<string>): boolean => names.some((name) => used.has(name));

export const withNested = (routine: Routine): Routine[] => [routine, ...routine.children.flatMap(withNested)];

export const isMeasured = ({ file, unit }: Routine): boolean => file.measured && !unit.test;

export const isNamed = ({ unit }: Routine): boolean => unit.kind === "function" || unit.kind === "method";

export const isReference = ({ kind }: Lexeme): boolean => kind === "name" || kind === "member";

export const decisionsOf = ({ unit }: Routine): number => unit.ccn - 1;

export const titleOf = ({ file, unit }: Routine): string => `${unit.symbol} (${file.path}:${unit.line})`;

/** Whether most of the fields, methods and values that a function names are another's. Variables may be renamed. */
export function resembles(routine: Routine, original: Routine): boolean {
  const membersOf = ({ lexemes }: Routine): string[] =>
    lexemes.filter(({ kind }) => kind === "member" || kind === "literal").map(({ text }) => text);
  const [own, known] = [membersOf(routine), new Set(membersOf(original))];
  return own.filter((text) => known.has(text)).length >= own.length / 2;
}

/** Which function became which. */
export type Lineage = Pairing<Routine>;

/** Shorter bodies are equal by chance. */
const MIN_LEXEMES = 20;

/** `renames` leads from a file's earlier path to its later one. */
export function lineageOf(files: Sides<Code[]>, renames: ReadonlyMap<string, string>): Lineage {
  const before = routinesAmong(files.before).filter(isMeasured);
  // Measured code first, so that it wins over a copy kept in a test.
  const after = routinesAmong(files.after).sort((a, b) => Number(isMeasured(b)) - Number(isMeasured(a)));
  const home = ({ file }: Routine): string => renames.get(file.path) ?? file.path;
  const isLong = ({ lexemes }: Routine): boolean => lexemes.length >= MIN_LEXEMES;
  return new Pairing(before, after)
    .by((routine) => `${home(routine)}\0${routine.unit.symbol}\0${routine.unit.body}`)
    .by((routine) => `${home(routine)}\0${routine.unit.key}`)
    .by((routine) => (isLong(routine) ? `${routine.unit.body}` : null))
    .by((routine) => (isNamed(routine) && !routine.unit.test ? routine.unit.symbol : null))
    .byLikeness((routine) => isLong(routine) && isMeasured(routine));
}
