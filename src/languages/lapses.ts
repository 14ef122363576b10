import type { Lapse } from "../model/notes.js";
import { asLapses, lapsesOf, type Searched } from "../syntax/lapses/index.js";
import { secretsInSettings } from "../syntax/notes/secrets.js";
import { parseFile } from "./analyse.js";
import { machineMade } from "./generated.js";
import { hasGrammar } from "./index.js";

/** A file without a grammar is read for secrets only. */
export async function lapsesIn(path: string, searched: Searched): Promise<Lapse[]> {
  const { text, isTest } = searched;
  if (machineMade(text, path)) return [];
  if (!hasGrammar(path)) return isTest ? [] : asLapses(secretsInSettings(text), text.split("\n"));
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return [];
  const { language } = parsed;
  try {
    return lapsesOf(parsed.read().walk, searched, await language.notes?.(), await language.lapses?.rules());
  } catch (error) {
    // Around a syntax error a node can lack any part that its grammar promises.
    if (error instanceof TypeError && parsed.errorLines.length > 0) return [];
    throw error;
  }
}
