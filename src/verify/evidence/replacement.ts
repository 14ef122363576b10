import { familyOf, type Split } from "../../model/attempt.js";
import { without } from "../../model/bags.js";
import type { Call } from "../../model/facts.js";
import { isMeasured, withNested, type FunctionVersion } from "../../model/versions.js";
import { binds, type Names } from "./names.js";
import { beyondLookups } from "./tables.js";
import { lexemesWithin, type Loss, type Vocabulary } from "./vocabulary.js";

/** Calls that report or give up, and so cannot be doing the work that was deleted. */
const IDLE =
  /^(log|print\w*|warn\w*|debug|info|panic|todo|unimplemented|unreachable|Ok|Err|Some|New|\w*(Error|Exception)f?)$/;
/** The shapes of name that a language has without declaring them. */
const BUILT_IN = /^([a-z\d]+|[A-Z]\w*|parse(Int|Float)|\w+codeURI\w*|structuredClone|(array|str|preg|is|json)_\w+)$/;

const callsIn = (fns: readonly FunctionVersion[]): Call[] =>
  [...new Set(fns.flatMap(withNested))].flatMap(({ unit }) => unit.calls);

function ignoresItsInput({ original, successor }: Split): boolean {
  const uses = (fn: FunctionVersion): string[] =>
    fn.unit.parameters.filter((name) => lexemesWithin(fn).some(({ text, kind }) => kind === "name" && text === name));
  return successor !== null && uses(original).length > 0 && uses(successor).length === 0;
}

/** A call of a function that nobody wrote does no work. */
async function anyExists(calls: readonly Call[], names: Names): Promise<boolean> {
  if (calls.some(({ name, receiver }) => receiver !== null || BUILT_IN.test(name))) return true;
  const files = await names.mentioning(calls.map(({ name }) => name));
  return calls.some(({ name }) => files.some((file) => binds(file, name)));
}

/** Whether lost logic may now be done by something else: a library, a function that was there already, a new table. */
export async function isReplaced(split: Split, loss: Loss, vocabulary: Vocabulary, names: Names): Promise<boolean> {
  if (ignoresItsInput(split)) return false;
  const coined = [...vocabulary.after.keys()].filter((word) => !vocabulary.before.has(word));
  if (coined.length >= loss.words.length) return true;
  const own = new Set(split.heirs.flatMap((heir) => heir.names));
  const earlier = callsIn([split.original]).map(({ name }) => name);
  const added = without(callsIn(familyOf(split).filter(isMeasured)), earlier, ({ name }) => name);
  return anyExists(
    beyondLookups(added, familyOf(split), vocabulary).filter(({ name }) => !own.has(name) && !IDLE.test(name)),
    names,
  );
}
