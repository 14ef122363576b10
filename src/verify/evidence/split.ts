import type { Finding } from "../../model/finding.js";
import { decisionsOf, isAmong, isMeasured, isReference, withNested, type Lineage, type Routine } from "./routines.js";

/** What became of one function. */
export interface Split {
  original: Routine;
  /** The same function afterwards, under whatever name. */
  successor: Routine | null;
  /** The other functions that took over some of its work: new ones, and old ones that grew. */
  heirs: Routine[];
}

export function routineOf(routines: readonly Routine[], { location, key }: Finding): Routine | undefined {
  return routines.find(({ file, unit }) => file.path === location.file && unit.key === key);
}

const namesUsedBy = (routine: Routine): string[] =>
  withNested(routine).flatMap(({ lexemes }) => lexemes.filter(isReference).map(({ text }) => text));

/** New, grown, or taken out of the original whole. */
function tookOnWork({ previous }: Lineage, routine: Routine): boolean {
  const earlier = previous.get(routine);
  return !earlier || decisionsOf(routine) > decisionsOf(earlier);
}

/** The candidates that the seeds name or hold, directly or through each other. */
function reach(seeds: Routine[], candidates: Routine[]): Routine[] {
  const found = new Set(seeds);
  for (const routine of found) {
    const names = new Set(namesUsedBy(routine));
    const nested = new Set(withNested(routine));
    const used = candidates.filter((other) => nested.has(other) || (isMeasured(routine) && isAmong(other, names)));
    for (const other of used) found.add(other);
  }
  return [...found];
}

const MIN_SHARED_NAMES = 0.6;

function drawsOn(routine: Routine, names: ReadonlySet<string>): boolean {
  const own = [...new Set(namesUsedBy(routine))];
  return own.length >= 3 && own.filter((name) => names.has(name)).length >= own.length * MIN_SHARED_NAMES;
}

export function splitOf(lineage: Lineage, original: Routine): Split {
  const successor = lineage.next.get(original) ?? null;
  const candidates = lineage.after.filter((routine) => tookOnWork(lineage, routine));
  const names = new Set(namesUsedBy(original));
  const home = (successor ?? original).file.path;
  const callers = new Set(lineage.before.filter((routine) => namesUsedBy(routine).includes(original.unit.name)));
  // A table or a caller may stand between the function and its heirs, so that it never names them itself.
  const isHeir = (routine: Routine): boolean => {
    const earlier = lineage.previous.get(routine);
    return earlier ? callers.has(earlier) : routine.file.path === home || drawsOn(routine, names);
  };
  const seeds = [...(successor ? [successor] : []), ...candidates.filter(isMeasured).filter(isHeir)];
  return { original, successor, heirs: reach(seeds, candidates).filter((routine) => routine !== successor) };
}

export const familyOf = ({ successor, heirs }: Split): Routine[] => (successor ? [successor, ...heirs] : heirs);
