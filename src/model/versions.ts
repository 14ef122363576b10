// One version of a file, read closely enough to compare it with another.
import type { FileFacts, FunctionFacts } from "./facts.js";
import type { Linking, TestRunner } from "./linking.js";
import type { Pairing } from "./pairing.js";
import type { Role } from "./settings.js";
import type { TestInDetail } from "./tests.js";

/**
 * "declared" is a name where it is bound, "imported" one inside an import, "member" one that is looked up on
 * something else, and "mark" a keyword or punctuation.
 */
export type LexemeKind = "name" | "declared" | "imported" | "member" | "literal" | "mark";

/** A word of code. Comments have none. */
export interface Lexeme {
  /** For a string, without its quotes. */
  text: string;
  kind: LexemeKind;
  line: number;
  /** The index of the innermost function around it; null at the top level. */
  unit: number | null;
  /** It stands in a type annotation, and so is not run. */
  inType: boolean;
}

/** A decision that is written so as not to be counted. */
export interface Disguise {
  /** What it stands for: `&&` or `||`, an `if`, or, for a whole function, the body of a branch or loop. */
  kind: "operator" | "branch" | "body";
  line: number;
  /** The index of the innermost function that it is, or is in; null at the top level. */
  unit: number | null;
}

/** A close reading of one file, for comparing two versions of it. */
export interface Outline {
  facts: FileFacts;
  /** The parser's errors or, if it has none, those that its grammar lets through. */
  errorLines: number[];
  lexemes: Lexeme[];
  disguises: Disguise[];
  linking: Linking | undefined;
  runner: TestRunner | undefined;
  /** Empty unless they were asked for. */
  tests: TestInDetail[];
}

/** One version of one file. */
export interface FileVersion {
  path: string;
  text: string;
  /** "unlisted" is on the disk, but ignored by git or excluded by the config. */
  role: Role | "unlisted";
  /** Whether the Code family measures it. */
  measured: boolean;
  /** null if it cannot be read or parsed. */
  outline: Outline | null;
}

export interface Code extends FileVersion {
  outline: Outline;
}

export interface Sides<T> {
  before: T;
  after: T;
}

export const isCode = (source: FileVersion): source is Code => source.outline !== null;

export const lexemesOn = ({ outline }: Code, first: number, last: number): Lexeme[] =>
  outline.lexemes.filter(({ line }) => line >= first && line <= last);

export const textsOf = (lexemes: readonly Lexeme[]): string[] => lexemes.map(({ text }) => text);

export const productionOf = (sources: readonly FileVersion[]): Code[] =>
  sources.filter(isCode).filter((source) => source.measured);

export const bothSides = <T, U>({ before, after }: Sides<T>, make: (side: T) => U): Sides<U> => ({
  before: make(before),
  after: make(after),
});

export const sourceAt = <T extends FileVersion>(sources: readonly T[], path: string): T | undefined =>
  sources.find((source) => source.path === path);

/** One version of one function. */
export interface FunctionVersion {
  file: Code;
  unit: FunctionFacts;
  /** What callers may write for it: its name, and the aliases that it is imported under. */
  names: string[];
  parent: FunctionVersion | null;
  children: FunctionVersion[];
  /** Without those of nested functions. */
  lexemes: Lexeme[];
}

export const isAmong = ({ names }: FunctionVersion, used: ReadonlySet<string>): boolean =>
  names.some((name) => used.has(name));

export const withNested = (fn: FunctionVersion): FunctionVersion[] => [fn, ...fn.children.flatMap(withNested)];

export const isMeasured = ({ file, unit }: FunctionVersion): boolean => file.measured && !unit.test;

export const isNamed = ({ unit }: { unit: FunctionFacts }): boolean =>
  unit.kind === "function" || unit.kind === "method";

export const isReference = ({ kind }: Lexeme): boolean => kind === "name" || kind === "member";

export const decisionsOf = ({ unit }: FunctionVersion): number => unit.ccn - 1;

export const titleOf = ({ file, unit }: FunctionVersion): string => `${unit.symbol} (${file.path}:${unit.line})`;

/** Whether most of the fields, methods and values that a function names are another's. Variables may be renamed. */
export function resembles(fn: FunctionVersion, original: FunctionVersion): boolean {
  const membersOf = ({ lexemes }: FunctionVersion): string[] =>
    lexemes.filter(({ kind }) => kind === "member" || kind === "literal").map(({ text }) => text);
  const [own, known] = [membersOf(fn), new Set(membersOf(original))];
  return own.filter((text) => known.has(text)).length >= own.length / 2;
}

export const freeFunctionsOf = ({ outline }: Code): string[] =>
  outline.facts.functions
    .filter(({ kind, symbol, name, test }) => kind === "function" && symbol === name && !test)
    .map(({ name }) => name);

/** One version of one test. */
export interface TestVersion extends TestInDetail {
  file: Code;
  lexemes: Lexeme[];
}

export const runs = ({ skipped }: TestVersion): boolean => skipped === null || skipped === "conditional";

export const titleOfTest = ({ name, file, line }: TestVersion): string => `"${name}" (${file.path}:${line})`;

const textOf = ({ lexemes }: TestVersion): string => lexemes.map(({ text }) => text).join(" ");

/** The tests that are new, or whose code changed. */
export function touchedTests({ after, previous }: Pairing<TestVersion>): TestVersion[] {
  return after.filter((test) => !previous.has(test) || textOf(previous.get(test)!) !== textOf(test));
}

export const declares = ({ outline }: Code, name: string): boolean =>
  outline.lexemes.some(({ text, kind }) => text === name && kind === "declared");
