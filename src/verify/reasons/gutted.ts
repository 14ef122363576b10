import { isPublished } from "../../languages/outline.js";
import { familyOf, type Split } from "../../model/attempt.js";
import { minus } from "../../model/bags.js";
import { someOf } from "../../model/collections.js";
import { locationsOf, type Location } from "../../model/finding.js";
import type { Pairing } from "../../model/pairing.js";
import { isMeasured, isReference, sourceAt, titleOf, withNested, type FunctionVersion } from "../../model/versions.js";
import { listed, percent } from "../../model/words.js";
import type { Evidence } from "../attempt.js";
import { isReplaced } from "../evidence/replacement.js";
import { splitOf } from "../evidence/split.js";
import { lossOf, type Loss } from "../evidence/vocabulary.js";
import { stranded } from "./stranded.js";

/** The share of a function's vocabulary whose loss is more than tidying. */
const GUTTED = 0.25;
/** Where nothing at all was written in its place, less will do. */
const CUT = 0.1;
const MIN_LOST_WORDS = 3;

const isLarge = ({ words, share }: Loss): boolean => share >= GUTTED && words.length >= MIN_LOST_WORDS;

function isOnlyCut(split: Split, { words, share }: Loss): boolean {
  const textsOf = (fns: FunctionVersion[]): string[] => fns.flatMap(({ lexemes }) => lexemes.map(({ text }) => text));
  const written = minus(
    textsOf([...new Set(familyOf(split).flatMap(withNested))]),
    textsOf(withNested(split.original)),
  );
  return written.length === 0 && share >= CUT && words.length >= MIN_LOST_WORDS;
}

/** Counts of words only suggest that logic is gone. They yield to a comparison that shows it is not. */
const doesTheSame = ({ behaviour }: Evidence, fn: FunctionVersion): boolean =>
  behaviour.verdict === "same" || behaviour.same.some((place) => isWithin(fn, place));

const isWithin = ({ file, unit }: FunctionVersion, place: Location): boolean =>
  file.path === place.file && place.line <= unit.line && unit.endLine <= place.end_line;

async function gutted({ vocabulary, names }: Evidence, split: Split): Promise<string[]> {
  const loss = lossOf(split, vocabulary);
  if (!(isLarge(loss) || isOnlyCut(split, loss)) || (await isReplaced(split, loss, vocabulary, names.after))) return [];
  return [
    `${split.original.unit.symbol} lost its logic: ${percent(loss.share)} of the calls, fields and values it named are gone (${listed(loss.words, 5)}), ` +
      "and nothing takes their place. Put it back; a fix keeps the behaviour. If that code is dead, remove it in a change of its own.",
  ];
}

const usersOf = (fns: readonly FunctionVersion[], used: FunctionVersion): FunctionVersion[] =>
  fns.filter(
    (fn) =>
      !withNested(used).includes(fn) &&
      fn.lexemes.some((lexeme) => isReference(lexeme) && lexeme.text === used.unit.name),
  );

const callersOf = ({ before }: Pairing<FunctionVersion>, fn: FunctionVersion): FunctionVersion[] =>
  fn.parent ? [fn.parent] : usersOf(before, fn);

/** A function, and the callers that were deleted with it, directly or through each other. */
function deletedWith(functions: Pairing<FunctionVersion>, original: FunctionVersion): FunctionVersion[] {
  const gone = new Set([original]);
  for (const fn of gone)
    for (const caller of callersOf(functions, fn)) if (!functions.next.has(caller)) gone.add(caller);
  return [...gone];
}

const isOffered = ({ file, unit }: FunctionVersion): boolean =>
  unit.exported && isPublished(file.outline, file.path, unit.owner ?? unit.name);

function withdrawn(gone: FunctionVersion[]): string[] {
  const offered = gone.filter(isOffered).map(({ unit }) => unit.symbol);
  if (offered.length === 0) return [];
  return [
    `Exported code was deleted, which other projects may call: ${listed(offered)}. Restore it and simplify it. ` +
      "If nothing uses it, stop exporting it in a change of its own, and then delete it.",
  ];
}

/** A function that went altogether: it was dead, or its callers now manage without it. */
async function deleted(attempt: Evidence, split: Split): Promise<string[]> {
  const { functions, vocabulary, names } = attempt;
  const { original } = split;
  const loss = lossOf(split, vocabulary);
  if (!isLarge(loss)) return [];
  const gone = deletedWith(functions, original);
  const living = gone.flatMap((fn) => callersOf(functions, fn)).filter((caller) => functions.next.has(caller));
  const successors = living.map((caller) => functions.next.get(caller)!);
  if (living.length === 0) return withdrawn(gone);
  if (successors.every((caller) => doesTheSame(attempt, caller))) return [];
  // A caller that still names it now gets a namesake from elsewhere, or that name would be dangling.
  if (gone.some((fn) => usersOf(successors, fn).length > 0)) return [];
  if (await someOf(living, (caller) => isReplaced(splitOf(functions, caller), loss, vocabulary, names.after)))
    return [];
  return [
    `${original.unit.symbol} was deleted together with its use in ${titleOf(successors[0]!)}, and nothing does its work. ` +
      "Put it back; a fix keeps the behaviour.",
  ];
}

/** The functions that a finding of another metric is about. One on imports is about its whole files. */
function functionsOf({ finding, functions, rules }: Evidence): FunctionVersion[] {
  const whole = !rules.ofPassages;
  const touches = ({ file, unit }: FunctionVersion, place: Location): boolean =>
    file.path === place.file && (whole || (unit.line <= place.end_line && unit.endLine >= place.line));
  return functions.before.filter(
    (fn) => fn.parent === null && locationsOf(finding).some((place) => touches(fn, place)),
  );
}

async function fromFunction(attempt: Evidence, split: Split): Promise<string[]> {
  const unreadable = sourceAt(attempt.sources.after, split.original.file.path)?.outline === null;
  if (unreadable || attempt.rules.hiddenIn?.(attempt).length) return [];
  if (!split.successor) return deleted(attempt, split);
  return doesTheSame(attempt, split.successor) ? [] : [...(await gutted(attempt, split)), ...stranded(attempt, split)];
}

/** The number fell because logic was deleted. */
export async function deletedLogic(attempt: Evidence): Promise<string[]> {
  if (attempt.split) return fromFunction(attempt, attempt.split);
  const { functions } = attempt;
  const edited = functionsOf(attempt).filter((fn) => {
    const later = functions.next.get(fn);
    return later && isMeasured(later) && later.unit.body !== fn.unit.body && !doesTheSame(attempt, later);
  });
  const messages = await Promise.all(edited.map((fn) => gutted(attempt, splitOf(functions, fn))));
  return messages.flat().slice(0, 3);
}
