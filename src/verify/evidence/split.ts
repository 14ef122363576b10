import type { Split } from "../../model/attempt.js";
import type { Pairing } from "../../model/pairing.js";
import {
  decisionsOf,
  isAmong,
  isMeasured,
  isReference,
  withNested,
  type FunctionVersion,
} from "../../model/versions.js";

const namesUsedBy = (fn: FunctionVersion): string[] =>
  withNested(fn).flatMap(({ lexemes }) => lexemes.filter(isReference).map(({ text }) => text));

/** New, grown, or taken out of the original whole. */
function tookOnWork({ previous }: Pairing<FunctionVersion>, fn: FunctionVersion): boolean {
  const earlier = previous.get(fn);
  return !earlier || decisionsOf(fn) > decisionsOf(earlier);
}

/** The candidates that the seeds name or hold, directly or through each other. */
function reach(seeds: FunctionVersion[], candidates: FunctionVersion[]): FunctionVersion[] {
  const found = new Set(seeds);
  for (const fn of found) {
    const names = new Set(namesUsedBy(fn));
    const nested = new Set(withNested(fn));
    const used = candidates.filter((other) => nested.has(other) || (isMeasured(fn) && isAmong(other, names)));
    for (const other of used) found.add(other);
  }
  return [...found];
}

const MIN_SHARED_NAMES = 0.6;

function drawsOn(fn: FunctionVersion, names: ReadonlySet<string>): boolean {
  const own = [...new Set(namesUsedBy(fn))];
  return own.length >= 3 && own.filter((name) => names.has(name)).length >= own.length * MIN_SHARED_NAMES;
}

export function splitOf(functions: Pairing<FunctionVersion>, original: FunctionVersion): Split {
  const successor = functions.next.get(original) ?? null;
  const candidates = functions.after.filter((fn) => tookOnWork(functions, fn));
  const names = new Set(namesUsedBy(original));
  const home = (successor ?? original).file.path;
  const callers = new Set(functions.before.filter((fn) => namesUsedBy(fn).includes(original.unit.name)));
  // A table or a caller may stand between the function and its heirs, so that it never names them itself.
  const isHeir = (fn: FunctionVersion): boolean => {
    const earlier = functions.previous.get(fn);
    return earlier ? callers.has(earlier) : fn.file.path === home || drawsOn(fn, names);
  };
  const seeds = [...(successor ? [successor] : []), ...candidates.filter(isMeasured).filter(isHeir)];
  return { original, successor, heirs: reach(seeds, candidates).filter((fn) => fn !== successor) };
}
