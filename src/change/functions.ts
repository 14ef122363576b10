// Which function became which.
import { minus } from "../model/bags.js";
import type { Change, FunctionIn } from "../model/change.js";
import { groupBy } from "../model/collections.js";
import type { FileFacts, FunctionFacts } from "../model/facts.js";
import { Pairing } from "../model/pairing.js";
import { rollingHashes } from "../model/prints.js";
import { bothSides, isNamed, type Sides } from "../model/versions.js";

/** Shorter functions are equal, or alike, by chance. */
const MIN_TOKENS = 20;
/** The share of a function's new code that another must have lost for it to come from there. */
const TAKEN_OVER = 0.5;

type Placed = { file: { path: string }; unit: FunctionFacts };

export const placeOf = ({ file, unit }: Placed): string => `${file.path}\0${unit.key}`;

/** The surest evidence first. Namesakes are told apart by their code, as one new callback renumbers those after it. */
export function matchFunctions<T extends Placed>(
  pairing: Pairing<T>,
  newPath: Change["newPath"],
  phrasesOf: (fn: T) => Iterable<number>,
): Pairing<T> {
  const name = ({ file, unit }: T): string => `${newPath(file.path)}\0${unit.symbol}`;
  return pairing
    .by((fn) => `${name(fn)}\0${fn.unit.key}\0${fn.unit.body}`)
    .by((fn) => `${name(fn)}\0${fn.unit.body}`)
    .byName((fn) => (fn.unit.kind === "callback" ? null : name(fn)), phrasesOf)
    .by(({ unit }) => (unit.length >= MIN_TOKENS ? `${unit.body}` : null))
    .byName(name, phrasesOf)
    .byName((fn) => (isNamed(fn) && !fn.unit.test ? fn.unit.symbol : null), phrasesOf)
    .byLikeness(phrasesOf);
}

const nestedIn = new WeakMap<FileFacts, Map<FunctionFacts | undefined, FunctionFacts[]>>();

/** Without those of the functions inside it. */
function ownTokens({ file, unit }: FunctionIn): Int32Array {
  const [facts, { hashes }] = [file.facts(), file.tokens()];
  if (!nestedIn.has(facts))
    nestedIn.set(
      facts,
      groupBy(facts.functions, ({ parent }) => facts.functions[parent ?? -1]),
    );
  const nested = (nestedIn.get(facts)!.get(unit) ?? []).filter(({ tokens: [start, end] }) => start < end);
  const edges = [unit.tokens[0], ...nested.flatMap(({ tokens }) => tokens), unit.tokens[1]];
  return Int32Array.from(
    edges.flatMap((start, at) => (at % 2 === 0 ? [...hashes.subarray(start, edges[at + 1])] : [])),
  );
}

/** Runs of tokens, which two unrelated functions share far fewer of than single ones. */
function runsIn(fn: FunctionIn, length: number): number[] {
  const tokens = ownTokens(fn);
  return tokens.length < MIN_TOKENS ? [] : [...rollingHashes(tokens, length)];
}

export function pairFunctions(files: Sides<FunctionIn["file"][]>, newPath: Change["newPath"]): Pairing<FunctionIn> {
  const { before, after } = bothSides(files, (side) =>
    side.flatMap((file) => file.facts().functions.flatMap((unit) => (unit.test ? [] : { file, unit }))),
  );
  return matchFunctions(new Pairing(before, after), newPath, (fn) => runsIn(fn, 3));
}

const calledBy = (fn: FunctionIn | undefined): string[] => fn?.unit.calls.map(({ name }) => name) ?? [];

export function originFinder({ before, added, next, previous }: Pairing<FunctionIn>): Change["originsOf"] {
  const onlyIn = (fn: FunctionIn, other: FunctionIn | undefined): number[] =>
    other?.unit.body === fn.unit.body ? [] : minus(runsIn(fn, 2), other ? runsIn(other, 2) : []);
  const losses = before
    .map((fn) => ({ fn, lost: new Set(onlyIn(fn, next.get(fn))), called: new Set(calledBy(fn)) }))
    .filter(({ lost }) => lost.size > 0);
  const newNames = new Set(added.map(({ unit }) => unit.name));
  return (later) => {
    const gained = [...new Set(onlyIn(later, previous.get(later)))];
    // Functions of one style share most pairs of tokens, and still call different things.
    const calls = [...new Set(minus(calledBy(later), calledBy(previous.get(later))))].filter(
      (name) => !newNames.has(name),
    );
    const isOrigin = ({ fn, lost, called }: (typeof losses)[number]): boolean =>
      fn !== previous.get(later) &&
      gained.filter((run) => lost.has(run)).length > gained.length * TAKEN_OVER &&
      calls.filter((name) => called.has(name)).length >= calls.length * TAKEN_OVER;
    return losses.filter(isOrigin).map(({ fn }) => fn);
  };
}
