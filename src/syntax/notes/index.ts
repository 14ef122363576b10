import type { NoteFacts } from "../../model/notes.js";
import { assignKeys } from "../naming.js";
import type { SyntaxTree } from "../node.js";
import { readSuppressions, suppressionsOf } from "../suppressions.js";
import type { LanguageTable } from "../table.js";
import { Walk } from "../walk.js";
import { IndexedFile, testSpansOf } from "./file.js";
import { blockingCalls, droppedFutures } from "./futures.js";
import { faultyHandlers, uncheckedErrors } from "./handlers.js";
import { literalsOf } from "./literals.js";
import { markers } from "./markers.js";
import { outlinesOf, typesOf } from "./outline.js";
import { unclosedResources } from "./resources.js";
import { PLAIN, type Spotter } from "./rules.js";
import { searchesInLoops } from "./searches.js";
import { secretsInCode } from "./secrets.js";
import { evaluations, weakHashes } from "./security.js";
import { sleeps } from "./sleeps.js";
import { sqlFromStrings } from "./sql.js";

const SPOTTERS: Spotter[] = [
  ...[faultyHandlers, uncheckedErrors, droppedFutures],
  ...[blockingCalls, unclosedResources, searchesInLoops],
  ...[sqlFromStrings, weakHashes, evaluations, sleeps, markers],
];

/** Settings have no grammar here, but nearly all of them take `#` comments. */
export function suppressionsInSettings(text: string): NoteFacts["suppressions"] {
  const comments = text.split("\n").flatMap((row, at) => {
    const [line, start] = [at + 1, row.search(/(#|\/\/) ?heal-ignore/)];
    const subject = (): [number, number] => [line, row.slice(0, start).trim() === "" ? line + 1 : line];
    return start < 0 ? [] : [{ text: row.slice(start), line, endLine: line, subject }];
  });
  return readSuppressions(comments);
}

export function noteFactsOf(table: LanguageTable, tree: SyntaxTree, text: string, rules = PLAIN): NoteFacts {
  const walk = new Walk(table, tree);
  const file = new IndexedFile(walk, tree.root, rules);
  assignKeys(file.units);
  return {
    skipped: null,
    sightings: [...secretsInCode(file, text), ...[...SPOTTERS, ...file.rules.spotters].flatMap((spot) => spot(file))],
    functions: outlinesOf(file),
    types: typesOf(file),
    literals: literalsOf(file),
    testSpans: testSpansOf(file),
    suppressions: suppressionsOf(walk.comments, walk.kindOf),
  };
}
