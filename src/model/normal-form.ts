// A function's body without what its author was free to choose: local names, type annotations and punctuation.
import { firstWhere } from "./collections.js";
import { TOKEN, type FunctionFacts, type Tokens } from "./facts.js";
import { hashOf, mix } from "./hash.js";
import { isNamed } from "./versions.js";

const hashesOf = (words: string): Set<number> => new Set(words.split(" ").map(hashOf));

/** An arrow function needs no `return` and no braces. */
const INCIDENTAL = hashesOf("; , : :: { } return const let var val final mut");
/** These change when a value gets a variable of its own, or an `if` becomes an expression. */
const STRUCTURAL = hashesOf("( ) . = ? if else => function");
const PATH = hashOf("::");
const SYNONYMS = new Map(
  Object.entries({ ":=": "=", "===": "==", "!==": "!=" }).map(([word, usual]) => [hashOf(word), hashOf(usual)]),
);

export const isIndexed = (unit: FunctionFacts): boolean => isNamed({ unit }) && !unit.test;

/** The same for `isRecord`, `IsRecord` and `_is_record`. */
export const nameKey = (name: string): number => hashOf(name.replace(/[_#]/g, "").toLowerCase());

export const isBare = (kind: number | undefined): boolean => kind === TOKEN.name || kind === TOKEN.declared;

/** The tokens on so many lines from the first. */
export const spanOn = ({ lines }: Tokens, first: number, count: number): [start: number, end: number] => [
  firstWhere(lines.length, (at) => lines[at]! >= first),
  firstWhere(lines.length, (at) => lines[at]! >= first + count),
];

/** The names that a function declares, its own among them. */
export function localsOf({ hashes, kinds }: Tokens, { tokens: [start, end], parameters }: FunctionFacts): Set<number> {
  // A long list of parameters is a single token.
  const locals = new Set(parameters.map(hashOf));
  for (let at = start; at < end; at++) if (kinds[at] === TOKEN.declared) locals.add(hashes[at]!);
  return locals;
}

export interface NormalForm {
  /** The body's tokens. A local name is its number, in order of first use. */
  words: number[];
  /** Those that say what it does: operators, values, members, and names from outside. */
  terms: number[];
}

/** Whether a word of a normal form is a local name. Next to no hash is so small. */
export const isLocal = (word: number): boolean => word >>> 10 === 0;

export function normalFormOf(tokens: Tokens, unit: FunctionFacts): NormalForm {
  const { hashes, kinds } = tokens;
  const locals = localsOf(tokens, unit);
  const numbers = new Map<number, number>();
  const form: NormalForm = { words: [], terms: [] };
  for (let at = unit.bodyStart; at < unit.tokens[1]; at++) {
    const isWord = isBare(kinds[at]) || kinds[at] === TOKEN.member;
    const hash = SYNONYMS.get(hashes[at]!) ?? hashes[at]!;
    if (kinds[at] === TOKEN.type || (!isWord && INCIDENTAL.has(hash))) continue;
    // How much of a path is spelt out depends on the file's imports.
    if (hashes[at + 1] === PATH && hashes[at + 3] === PATH) continue;
    if (isBare(kinds[at]) && locals.has(hash)) {
      if (!numbers.has(hash)) numbers.set(hash, numbers.size);
      form.words.push(numbers.get(hash)!);
    } else {
      form.words.push(hash);
      if (!STRUCTURAL.has(hash)) form.terms.push(hash);
    }
  }
  if (unit.looseText !== 0) for (const list of [form.words, form.terms]) list.push(unit.looseText);
  return form;
}

export const printOfTerms = (terms: readonly number[]): number =>
  terms.reduce((total, term) => (total + mix(1, term)) | 0, 0);

/** Equal for two functions that have the same terms, in any order. */
export const fingerprintOf = (tokens: Tokens, unit: FunctionFacts): number =>
  printOfTerms(normalFormOf(tokens, unit).terms);
