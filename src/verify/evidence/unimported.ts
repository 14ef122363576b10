import type { Code, Lexeme, Sides } from "../../model/versions.js";
import { dialectOf } from "./dialects.js";

/** A use of a function that another file holds. */
export interface Reach {
  name: string;
  file: Code;
  line: number;
  home: Code;
}

/** A function is called, or handed on in a list. */
const AFTER_USE = ["(", ",", ")", "]"];
/** In a macro's row of tokens, a variable cannot be told from a function that is handed on. */
const AFTER_RUST_USE = ["("];
const SETS_GLOBALS =
  /\b(globalThis|global|window|self|builtins)\s*(\.\s*\w+|\[[^\]\n]+\])\s*=[^=]|assign\((global|window)/;
const GAINS_NAMES = /\binclude!|\b(globals\(\)|exec\()|\/\*\s*globals?\s|<reference path/;
/** These frameworks import a project's functions by themselves. */
const AUTO_IMPORTS = /(^|\/)((nuxt|nitro|wxt)\.config\.\w+|auto-imports?\.d\.ts)$/;

export const freeFunctionsOf = ({ outline }: Code): string[] =>
  outline.facts.functions
    .filter(({ kind, symbol, name, test }) => kind === "function" && symbol === name && !test)
    .map(({ name }) => name);

const hasWildcard = ({ outline }: Code): boolean =>
  outline.facts.imports.some(({ names }) => names.some(([, local]) => local === "*"));

/** The names that a file uses and binds nowhere, in whatever scope. */
function unboundIn({ path, outline: { lexemes, facts } }: Code): Lexeme[] {
  const bound = new Set([
    ...lexemes.filter(({ kind }) => kind === "declared" || kind === "imported").map(({ text }) => text),
    ...facts.functions.flatMap(({ parameters }) => parameters),
  ]);
  const followers = dialectOf(path) === "rust" ? AFTER_RUST_USE : AFTER_USE;
  const runs = ({ unit, inType }: Lexeme): boolean => !inType && !facts.functions[unit ?? -1]?.test;
  return lexemes.filter(
    (each, at) =>
      each.kind === "name" && !bound.has(each.text) && runs(each) && followers.includes(lexemes[at + 1]?.text ?? ""),
  );
}

const isModule = ({ outline: { facts } }: Code): boolean => facts.imports.length + facts.exports.length > 0;

/** Scripts that import and export nothing share one scope. */
function needsImport(file: Code, home: Code): boolean {
  const dialect = dialectOf(file.path);
  if (dialect === undefined || dialect !== dialectOf(home.path)) return false;
  return dialect === "script"
    ? (isModule(file) || isModule(home)) && !SETS_GLOBALS.test(home.text)
    : !home.text.includes("builtins");
}

/** Uses of another changed file's functions, with no import. A name that was unbound before is the language's, or a global. */
export function unimportedUses({ before, after }: Sides<Code[]>, paths: readonly string[]): Reach[] {
  const automatic = paths.some((path) => AUTO_IMPORTS.test(path));
  const ambient = new Set(before.flatMap(unboundIn).map(({ text }) => text));
  const homes = new Map(after.flatMap((file) => freeFunctionsOf(file).map((name) => [name, file] as const)));
  const isClosed = (file: Code): boolean =>
    !hasWildcard(file) && !GAINS_NAMES.test(file.text) && !(automatic && dialectOf(file.path) === "script");
  return after.filter(isClosed).flatMap((file) =>
    unboundIn(file).flatMap(({ text: name, line }) => {
      const home = homes.get(name);
      return home && home !== file && !ambient.has(name) && needsImport(file, home) ? [{ name, file, line, home }] : [];
    }),
  );
}
