import type { NoteFacts } from "../model/notes.js";
import type { Derivation } from "../model/project.js";
import { noteFactsOf, suppressionsInSettings } from "../syntax/notes/index.js";
import { secretsIn, secretsInSettings } from "../syntax/notes/secrets.js";
import { parseFile } from "./analyse.js";
import { machineMade } from "./generated.js";
import { hasGrammar } from "./index.js";

const NOTHING: NoteFacts = {
  skipped: null,
  sightings: [],
  functions: [],
  types: [],
  literals: [],
  testSpans: [],
  suppressions: [],
};

async function derive(text: string, path: string): Promise<NoteFacts> {
  if (machineMade(text, path)) return NOTHING;
  if (!hasGrammar(path))
    return { ...NOTHING, sightings: secretsInSettings(text), suppressions: suppressionsInSettings(text) };
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return { ...NOTHING, skipped: parsed.skipped };
  const rules = await parsed.language.notes?.();
  try {
    return noteFactsOf(parsed.language, parsed, text, rules);
  } catch (error) {
    // Around a syntax error a node can lack any part that its grammar promises.
    if (!(error instanceof TypeError) || parsed.errorLines.length === 0) throw error;
    return { ...NOTHING, sightings: secretsIn(text), skipped: `syntax error on line ${parsed.errorLines[0]}` };
  }
}

/** A file without a grammar is read for secrets only. */
export const noteFacts: Derivation<NoteFacts> = { kind: "notes", derive };
