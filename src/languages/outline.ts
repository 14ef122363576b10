import { extensionOf } from "../model/paths.js";
import type { Outline } from "../model/versions.js";
import { disguisesOf } from "../syntax/disguises.js";
import { lexemesOf } from "../syntax/lexemes.js";
import { readTests } from "../syntax/tests/reader.js";
import { tablesIn } from "../syntax/tests/tables.js";
import { parseFile } from "./analyse.js";

/** Reads a file whatever its header or shape says of it. null if it has no grammar or cannot be parsed. */
export async function outlineOf(path: string, text: string, { withTests = false } = {}): Promise<Outline | null> {
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return null;
  const { language, root, errorLines } = parsed;
  const { facts, walk } = parsed.read();
  const { units, kindOf } = walk;
  const stricter = errorLines.length === 0 ? await language.syntaxErrors?.() : undefined;
  const runner = await language.tests?.();
  return {
    errorLines: stricter?.(root) ?? errorLines,
    facts,
    lexemes: lexemesOf(root, kindOf, new Map(units.map((unit, at) => [unit.node, at]))),
    disguises: disguisesOf(root, kindOf, units),
    linking: await language.linking?.(),
    runner,
    tests: withTests && runner ? readTests(root, runner, language).inDetail(tablesIn(root)) : [],
  };
}

const OFFERING = new Set(["export", "pub", "public"]);

/** Whether the file offers a name to other projects on purpose, and not just by leaving it visible. */
export function isPublished({ facts, lexemes }: Outline, path: string, name: string): boolean {
  if (!facts.exports.includes(name)) return false;
  if (facts.namespace !== null) return facts.namespace !== "main" && !/(^|\/)internal\//.test(path);
  const lines = new Set(lexemes.filter(({ text }) => text === name).map(({ line }) => line));
  return lexemes.some(
    ({ text, kind, line }, at) =>
      (kind === "literal" && text === name) || (lines.has(line) && OFFERING.has(text) && lexemes[at + 1]?.text !== "("),
  );
}

/** Ways to bind names that no import shows. */
export const GAINS_NAMES = /\binclude!|\b(globals\(\)|exec\()|\/\*\s*globals?\s|<reference path/;

/** Ways to hand on every variable at once, in code with spaces between its words. */
export const CAPTURES_LOCALS = /(?<!\.) (locals|vars|get_defined_vars) \( \)/;

/** The paths that a build could make for an import of this place. */
export const builtPathsAt = (place: string, importer: string): string[] =>
  ["", "/index.js", ".js", `.${extensionOf(importer)}`].map((ending) => place + ending);
