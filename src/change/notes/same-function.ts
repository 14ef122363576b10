// Whether one function does what another does, and could be called in its place.
import { ecosystemOf, packageOf } from "../../languages/imports.js";
import { parsedLanguageOf } from "../../languages/index.js";
import { bagOf, likeness } from "../../model/bags.js";
import { oncePer } from "../../model/collections.js";
import { TOKEN, type FunctionFacts } from "../../model/facts.js";
import { hashOf } from "../../model/hash.js";
import { isLocal, localsOf, nameKey, normalFormOf } from "../../model/normal-form.js";
import { rollingHashes } from "../../model/prints.js";
import { areVariants, signatureOf, type Defined } from "./functions.js";

/** A body with less says no more than a call of it would. */
const LEAST = { terms: 3, calls: 2, words: 6 };
/** Bodies that differ must be this long, and this alike. */
const NEAR = { words: 8, terms: 4, alike: 0.6 };
/** One statement is much of a short body, but long ones that differ by as much, or each in its calls, do other work. */
const LONG = { words: 40, alike: 0.75 };

const RAISES = new Set(["throw", "raise", "panic", "todo", "unimplemented", "unreachable"].map(hashOf));
const ENTRY_POINT = /^(main|init|default)$/;
const STATIC = hashOf("static");

const formOf = oncePer(({ file, unit }: Defined) => normalFormOf(file.tokens(), unit));

/** One more variable renumbers those after it, so here all are one. */
const unnumbered = oncePer((fn: Defined) => Int32Array.from(formOf(fn).words, (word) => (isLocal(word) ? 0 : word)));

const parentOf = ({ file, unit }: Defined): FunctionFacts | undefined => file.facts().functions[unit.parent ?? -1];

/** A function that is stored in an object is there under its key, for whatever reads the object. */
function isEntry(fn: Defined): boolean {
  const { owner, symbol, name } = fn.unit;
  const parent = parentOf(fn);
  return owner === null && symbol !== (parent ? `${parent.symbol}.${name}` : name);
}

/** One that only fails, or ignores what it is given, is there to fill a place. */
function isStub(fn: Defined): boolean {
  const { words } = formOf(fn);
  return RAISES.has(words[0]!) || (fn.unit.parameters.length > Number(fn.unit.owner !== null) && !words.some(isLocal));
}

/** Whether it uses its own object. */
const isBound = (fn: Defined): boolean =>
  fn.unit.members.some((member) => member === "*" || formOf(fn).terms.includes(hashOf(member)));

/** A static method can be called from any other type. */
const needsObject = (fn: Defined): boolean => isBound(fn) && !signatureOf(fn).includes(STATIC);

function saysEnough(fn: Defined): boolean {
  const { words, terms } = formOf(fn);
  const { ccn, calls } = fn.unit;
  const hasValue = fn.file.tokens().kinds.subarray(fn.unit.bodyStart, fn.unit.tokens[1]).includes(TOKEN.literal);
  if (ccn > 1 || calls.length + Number(hasValue && !isBound(fn)) >= LEAST.calls) return words.length >= LEAST.words;
  return terms.length >= LEAST.terms && !isBound(fn);
}

export const isHelper = (fn: Defined): boolean =>
  !fn.unit.overrides && !ENTRY_POINT.test(fn.unit.name) && !isEntry(fn) && saysEnough(fn) && !isStub(fn);

const areNamesakes = (a: Defined, b: Defined): boolean => nameKey(a.unit.name) === nameKey(b.unit.name);

export const isSame = (a: Defined, b: Defined): boolean => formOf(a).words.join() === formOf(b).words.join();

const callsMore = (a: Defined, b: Defined): boolean =>
  a.unit.calls.some(({ name }) => !b.unit.calls.some((call) => call.name === name));

/** For two functions with the same name or the same terms. */
export function isNearlySame(a: Defined, b: Defined): boolean {
  const [own, theirs] = [unnumbered(a), unnumbered(b)];
  if (Math.min(own.length, theirs.length) < NEAR.words) return false;
  const alike = likeness(bagOf(rollingHashes(own, 2)), bagOf(rollingHashes(theirs, 2)));
  if (own.length >= LONG.words && (alike < LONG.alike || (callsMore(a, b) && callsMore(b, a)))) return false;
  const { terms } = formOf(a);
  // The same words with the variables in other places are a mirror image, as `min` is of `max`.
  if (!areNamesakes(a, b)) return alike >= NEAR.alike && alike < 1 && terms.length >= NEAR.terms;
  return (
    alike >= NEAR.alike || (terms.length >= NEAR.terms && likeness(bagOf(terms), bagOf(formOf(b).terms)) >= NEAR.alike)
  );
}

/** Whether it works on the variables of the function around it. */
function isClosure(fn: Defined): boolean {
  const parent = parentOf(fn);
  const outer = parent && localsOf(fn.file.tokens(), parent);
  return outer !== undefined && formOf(fn).terms.some((term) => outer.has(term));
}

const areOfOneType = (a: Defined, b: Defined): boolean =>
  a.unit.owner === b.unit.owner && (a.file === b.file || (packageOf(a.file) ?? a.file) === packageOf(b.file));

/** Public methods of one name fulfil an interface, whether or not they say so. */
const areCounterparts = (a: Defined, b: Defined): boolean =>
  a.unit.name === b.unit.name &&
  [a, b].every((fn) => fn.unit.owner !== null && fn.unit.exported && !signatureOf(fn).includes(STATIC));

function haveOtherTypes(a: Defined, b: Defined): boolean {
  const typesOf = (fn: Defined): Int32Array => {
    const kinds = fn.file.tokens().kinds.subarray(fn.unit.tokens[0]);
    const generics = localsOf(fn.file.tokens(), fn.unit);
    return signatureOf(fn).filter((word, at) => kinds[at] === TOKEN.type && !generics.has(word));
  };
  const lacks = (own: Int32Array, theirs: Int32Array): boolean => theirs.some((type) => !own.includes(type));
  const [own, theirs] = [typesOf(a), typesOf(b)];
  const isNominal = parsedLanguageOf(a.file.path)?.nominalTypes === true;
  // Side by side, a difference of types is one that the author meant, even if it is only a `mut`.
  if (lacks(own, theirs) && lacks(theirs, own)) return isNominal || a.file === b.file;
  return isNominal && a.file === b.file && a.unit.owner !== null && own.join() !== theirs.join();
}

/** The rest of the line that declares a name outside every function of a file. */
function declarationOf({ file }: Defined, name: number): string | undefined {
  const { hashes, kinds, lines } = file.tokens();
  const { functions } = file.facts();
  const isInFunction = (at: number): boolean =>
    functions.some(({ kind, tokens }) => kind !== "initializer" && tokens[0] <= at && at < tokens[1]);
  for (let at = hashes.indexOf(name); at >= 0; at = hashes.indexOf(name, at + 1))
    if (kinds[at] === TOKEN.declared && !isInFunction(at))
      return hashes.subarray(at, lines.lastIndexOf(lines[at]!) + 1).join();
  return undefined;
}

/** The same words do other work where each file has its own `PATTERN` or `cache`. */
const meanOtherThings = (a: Defined, b: Defined): boolean =>
  [...new Set(formOf(a).terms)].some((name) => {
    const own = declarationOf(a, name);
    return own !== undefined && own !== (declarationOf(b, name) ?? own);
  });

/** The reasons why a new function is needed beside an older one with the same body. */
const BOTH_NEEDED: ((a: Defined, b: Defined) => boolean)[] = [
  (a, b) => ecosystemOf(a.file.language) !== ecosystemOf(b.file.language),
  // An overload, or the same function under another condition.
  (a, b) => a.file === b.file && a.unit.symbol === b.unit.symbol,
  (a, b) => (isBound(a) || needsObject(b)) && !areOfOneType(a, b),
  (a, b) => (isClosure(a) || isClosure(b)) && parentOf(a) !== parentOf(b),
  areVariants,
  areCounterparts,
  haveOtherTypes,
  meanOtherThings,
];

export const canStandIn = (other: Defined, fn: Defined): boolean =>
  isHelper(other) && !BOTH_NEEDED.some((holds) => holds(fn, other));
