import { GAINS_NAMES } from "../../languages/outline.js";
import type { Reach } from "../../model/linking.js";
import { freeFunctionsOf, type Code, type Lexeme, type Sides } from "../../model/versions.js";

/** A function is called, or handed on in a list. */
const AFTER_USE = ["(", ",", ")", "]"];

const hasWildcard = ({ outline }: Code): boolean =>
  outline.facts.imports.some(({ names }) => names.some(([, local]) => local === "*"));

/** The names that a file uses and binds nowhere, in whatever scope. */
function unboundIn({ outline: { lexemes, facts, linking } }: Code): Lexeme[] {
  const bound = new Set([
    ...lexemes.filter(({ kind }) => kind === "declared" || kind === "imported").map(({ text }) => text),
    ...facts.functions.flatMap(({ parameters }) => parameters),
  ]);
  const followers = linking?.afterUse ?? AFTER_USE;
  const runs = ({ unit, inType }: Lexeme): boolean => !inType && !facts.functions[unit ?? -1]?.test;
  return lexemes.filter(
    (each, at) =>
      each.kind === "name" && !bound.has(each.text) && runs(each) && followers.includes(lexemes[at + 1]?.text ?? ""),
  );
}

function needsImport(file: Code, home: Code): boolean {
  const { linking } = file.outline;
  return linking !== undefined && linking === home.outline.linking && !linking.sharesScope(file, home);
}

/** Uses of another changed file's functions, with no import. A name that was unbound before is the language's, or a global. */
export function unimportedUses({ before, after }: Sides<Code[]>, paths: readonly string[]): Reach[] {
  const isAutomatic = ({ outline: { linking } }: Code): boolean =>
    paths.some((path) => linking?.autoImports?.test(path));
  const ambient = new Set(before.flatMap(unboundIn).map(({ text }) => text));
  const homes = new Map(after.flatMap((file) => freeFunctionsOf(file).map((name) => [name, file] as const)));
  const isClosed = (file: Code): boolean => !hasWildcard(file) && !GAINS_NAMES.test(file.text) && !isAutomatic(file);
  return after.filter(isClosed).flatMap((file) =>
    unboundIn(file).flatMap(({ text: name, line }) => {
      const home = homes.get(name);
      return home && home !== file && !ambient.has(name) && needsImport(file, home) ? [{ name, file, line, home }] : [];
    }),
  );
}
