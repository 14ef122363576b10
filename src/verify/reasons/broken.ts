import { without } from "../../model/bags.js";
import { groupBy } from "../../model/collections.js";
import { isCode, type FileVersion } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import type { Evidence } from "../attempt.js";
import { danglingMethodCalls } from "../evidence/dangling-methods.js";
import { danglingUses } from "../evidence/dangling.js";
import { deletedLogic } from "./gutted.js";
import { unlinked } from "./unlinked.js";

function errorsOf(sources: readonly FileVersion[]): { file: string; line: number; text: string }[] {
  return sources.filter(isCode).flatMap(({ path, text, outline, role }) => {
    const lines = text.split("\n");
    // Fixtures are broken on purpose, and nobody runs them.
    const runs = role === "production" || (role === "test" && !/fixture|testdata/.test(path));
    return runs ? outline.errorLines.map((line) => ({ file: path, line, text: lines[line - 1]?.trim() ?? "" })) : [];
  });
}

/** A grammar may lack some valid syntax, so an error that only moved, or whose line was only edited, is not new. */
function syntaxErrors({ sources }: Evidence): string[] {
  const [earlier, later] = [errorsOf(sources.before), errorsOf(sources.after)];
  if (later.length <= earlier.length) return [];
  const fresh = without(
    later,
    earlier.map(({ text }) => text),
    ({ text }) => text,
  );
  return [...groupBy(fresh, ({ file }) => file).values()].map(
    ([first]) =>
      `There is a new syntax error at ${first!.file}:${first!.line}. Mend it: code that does not parse is not measured.`,
  );
}

async function danglingNames({ sources, names, functions }: Evidence): Promise<string[]> {
  const uses = [...(await danglingUses(sources, names)), ...(await danglingMethodCalls(functions, names.after))];
  return [...groupBy(uses, ({ name }) => name)].map(([name, places]) => {
    const where = listed([...new Set(places.map(({ file, line }) => `${file}:${line}`))]);
    return `${name} is gone from where it was, and is still used at ${where}. Restore it, or update those uses.`;
  });
}

/** The code no longer does what it did, as far as that shows without running it. */
export async function broken(attempt: Evidence): Promise<string[]> {
  const errors = syntaxErrors(attempt);
  // What a parser made of broken code is no evidence of anything else.
  if (errors.length > 0) return errors;
  const dangling = await danglingNames(attempt);
  if (dangling.length > 0) return dangling;
  const loose = await unlinked(attempt);
  return loose.length > 0 ? loose : deletedLogic(attempt);
}
