import type { NoteFacts } from "../../model/notes.js";
import type { Derivation } from "../../model/project.js";
import { parseFile } from "../analyse.js";
import { hasGrammar } from "../catalogue.js";
import { machineMade } from "../generated.js";
import { assignKeys } from "../naming.js";
import type { SyntaxTree } from "../node.js";
import { readSuppressions, suppressionsOf } from "../suppressions.js";
import type { LanguageTable } from "../table.js";
import { Walk } from "../walk.js";
import type { Spotter } from "./dialect.js";
import { dialectOf } from "./dialects/index.js";
import { IndexedFile } from "./file.js";
import { blockingCalls, droppedFutures } from "./futures.js";
import { faultyHandlers, uncheckedErrors } from "./handlers.js";
import { literalsOf } from "./literals.js";
import { markers } from "./markers.js";
import { outlinesOf, typesOf } from "./outline.js";
import { unclosedResources } from "./resources.js";
import { searchesInLoops } from "./searches.js";
import { secretsIn, secretsInCode, secretsInSettings } from "./secrets.js";
import { evaluations, weakHashes } from "./security.js";
import { sleeps } from "./sleeps.js";
import { sqlFromStrings } from "./sql.js";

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
