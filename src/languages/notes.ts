import type { NoteFacts } from "../model/notes.js";
import type { Derivation } from "../model/project.js";
import { assignKeys } from "../syntax/naming.js";
import type { SyntaxTree } from "../syntax/node.js";
import { IndexedFile } from "../syntax/notes/file.js";
import { blockingCalls, droppedFutures } from "../syntax/notes/futures.js";
import { faultyHandlers, uncheckedErrors } from "../syntax/notes/handlers.js";
import { literalsOf } from "../syntax/notes/literals.js";
import { markers } from "../syntax/notes/markers.js";
import { outlinesOf, typesOf } from "../syntax/notes/outline.js";
import { unclosedResources } from "../syntax/notes/resources.js";
import type { Dialect, Spotter } from "../syntax/notes/rules.js";
import { searchesInLoops } from "../syntax/notes/searches.js";
import { secretsIn, secretsInCode, secretsInSettings } from "../syntax/notes/secrets.js";
import { evaluations, weakHashes } from "../syntax/notes/security.js";
import { sleeps } from "../syntax/notes/sleeps.js";
import { sqlFromStrings } from "../syntax/notes/sql.js";
import { readSuppressions, suppressionsOf } from "../syntax/suppressions.js";
import type { LanguageTable } from "../syntax/table.js";
import { Walk } from "../syntax/walk.js";
import { parseFile } from "./analyse.js";
import { machineMade } from "./generated.js";
import { go } from "./go/notes.js";
import { hasGrammar } from "./index.js";
import { javascript } from "./javascript/notes.js";
import { python } from "./python/notes.js";
import { rust } from "./rust/notes.js";

/** Any other language gets the notes that need no knowledge of its idioms. */
const PLAIN: Dialect = { calls: {}, effects: {}, declarations: {}, assignments: {}, handlers: () => [], spotters: [] };

const DIALECTS = new Map(
  Object.entries({ javascript, typescript: javascript, vue: javascript, svelte: javascript, python, go, rust }),
);

export const dialectOf = ({ name }: Pick<LanguageTable, "name">): Dialect => DIALECTS.get(name) ?? PLAIN;

/** Whether heal knows the language's effects, handlers and rules of visibility. */
export const hasDialect = (language: string): boolean => DIALECTS.has(language);

const SPOTTERS: Spotter[] = [
  ...[faultyHandlers, uncheckedErrors, droppedFutures],
  ...[blockingCalls, unclosedResources, searchesInLoops],
  ...[sqlFromStrings, weakHashes, evaluations, sleeps, markers],
];

const NOTHING: NoteFacts = {
  skipped: null,
  sightings: [],
  functions: [],
  types: [],
  literals: [],
  testSpans: [],
  suppressions: [],
};

function testSpansOf(file: IndexedFile): NoteFacts["testSpans"] {
  const { table } = file.walk;
  const items = table.isTest ? file.root.collect((node) => node.named && !node.isComment && table.isTest!(node)) : [];
  return items.map((item) => [item.line, item.endLine]);
}

/** Settings have no grammar here, but nearly all of them take `#` comments. */
function suppressionsInSettings(text: string): NoteFacts["suppressions"] {
  const comments = text.split("\n").flatMap((row, at) => {
    const [line, start] = [at + 1, row.search(/(#|\/\/) ?heal-ignore/)];
    const subject = (): [number, number] => [line, row.slice(0, start).trim() === "" ? line + 1 : line];
    return start < 0 ? [] : [{ text: row.slice(start), line, endLine: line, subject }];
  });
  return readSuppressions(comments);
}

function factsOf(tree: SyntaxTree & { table: LanguageTable }, text: string): NoteFacts {
  const walk = new Walk(tree.table, tree);
  const file = new IndexedFile(walk, tree.root, dialectOf(tree.table));
  assignKeys(file.units);
  return {
    skipped: null,
    sightings: [...secretsInCode(file, text), ...[...SPOTTERS, ...file.dialect.spotters].flatMap((spot) => spot(file))],
    functions: outlinesOf(file),
    types: typesOf(file),
    literals: literalsOf(file),
    testSpans: testSpansOf(file),
    suppressions: suppressionsOf(walk.comments, walk.kindOf),
  };
}

async function derive(text: string, path: string): Promise<NoteFacts> {
  if (machineMade(text, path)) return NOTHING;
  if (!hasGrammar(path))
    return { ...NOTHING, sightings: secretsInSettings(text), suppressions: suppressionsInSettings(text) };
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return { ...NOTHING, skipped: parsed.skipped };
  try {
    return factsOf(parsed, text);
  } catch (error) {
    // Around a syntax error a node can lack any part that its grammar promises.
    if (!(error instanceof TypeError) || parsed.errorLines.length === 0) throw error;
    return { ...NOTHING, sightings: secretsIn(text), skipped: `syntax error on line ${parsed.errorLines[0]}` };
  }
}

/** A file without a grammar is read for secrets only. */
export const noteFacts: Derivation<NoteFacts> = { kind: "notes", derive };
