import { moduleNameOf } from "../../languages/imports.js";
import type { FunctionFacts } from "../../model/facts.js";
import type { Code } from "../../model/versions.js";

/** An import that gives something another name. */
export interface Alias {
  there: string;
  here: string;
  specifier: string;
}

export const aliasesIn = (files: readonly Code[]): Alias[] =>
  files
    .flatMap(({ outline }) => outline.facts.imports)
    .flatMap(({ names, specifier }) => names.map(([there, here]) => ({ there, here, specifier })))
    .filter(({ there, here }) => there !== here && there !== "*");

function defaultAliases({ path, outline }: Code, unit: FunctionFacts, aliases: readonly Alias[]): string[] {
  const own = aliases.filter(
    ({ there, specifier }) => there === "default" && moduleNameOf(specifier) === moduleNameOf(path),
  );
  const isDefault = (): boolean => outline.lexemes.some(({ text, line }) => text === "default" && line === unit.line);
  return own.length > 0 && unit.parent === null && isDefault() ? own.map(({ here }) => here) : [];
}

/** A function's own name, and those that imports give it, directly or through each other. */
export function knownAs(file: Code, unit: FunctionFacts, aliases: readonly Alias[]): string[] {
  const names = new Set([unit.name, ...defaultAliases(file, unit, aliases)]);
  for (const name of names)
    for (const { there, here } of aliases) if (there === name && name !== "default") names.add(here);
  return [...names];
}
