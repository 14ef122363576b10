import { posix } from "node:path";
import * as v from "valibot";
import type { DocPair } from "../model/docs.js";
import { HealError } from "../model/error.js";
import { FORMAT_VERSION, parseDocument, validate } from "./documents.js";
import { writeInCheckout } from "./files.js";
import type { Repository } from "./git/repository.js";
import { withLock } from "./lock.js";
import { readTracked } from "./tracked.js";

export const PAIRS_FILE = ".heal/doc_pairs.json";

const PairsSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  pairs: v.array(
    v.looseObject({ doc: v.string(), srcs: v.array(v.string()), source: v.optional(v.string(), "manual") }),
  ),
});

/** People write `./src/cart/` and `src\cart`. */
function repositoryPath(written: string): string {
  const path = posix.normalize(written.trim().replaceAll("\\", "/")).replace(/^\/|\/$/g, "");
  if (/^(?:\.{0,2}$|\.\.\/|[A-Za-z]:\/)|[\0\n]/.test(path)) {
    throw new HealError(`${PAIRS_FILE}: "${written}" is not a path inside the repository; give it from the root`);
  }
  return path;
}

/** Keys that heal does not know stay on their entries. */
export function parsePairs(text: string): DocPair[] {
  const { pairs } = validate(PAIRS_FILE, PairsSchema, parseDocument(PAIRS_FILE, text));
  return pairs.map((pair) => ({ ...pair, doc: repositoryPath(pair.doc), srcs: pair.srcs.map(repositoryPath) }));
}

/** The pairs of the checkout; none if it has no such file. */
export function readPairs(root: string): DocPair[] {
  const text = readTracked(root, PAIRS_FILE);
  return text === null ? [] : parsePairs(text);
}

/** Reads and rewrites the file under a lock, so that two at once lose neither change. */
export function updatePairs(repository: Repository, change: (pairs: DocPair[]) => DocPair[]): void {
  withLock(repository.root, PAIRS_FILE, () => {
    const text = JSON.stringify({ version: FORMAT_VERSION, pairs: change(readPairs(repository.root)) }, null, 2);
    writeInCheckout(repository.root, PAIRS_FILE, `${text}\n`);
  });
}
