// Old debt in a new shape: what a split, a move or a small addition leaves on the list.
import { functionOf, type Change } from "../../model/change.js";
import { sum } from "../../model/collections.js";
import type { Finding } from "../../model/finding.js";

/** A new or grown function that is a part of a larger one. */
export function isSplitOff(finding: Finding, change: Change): boolean {
  const { after, previous } = change.functions();
  const fn = functionOf(after, finding);
  if (!fn) return false;
  const gained = fn.unit.cognitive - (previous.get(fn)?.unit.cognitive ?? 0);
  // A part that was rewritten on its way out shares few tokens with its origin, which now calls it.
  const callers = after.filter(({ unit }) => unit.calls.some(({ name }) => name === fn.unit.name));
  const relieved = callers.flatMap((caller) => {
    const earlier = previous.get(caller);
    return earlier && earlier.unit.cognitive - caller.unit.cognitive >= gained / 2 ? earlier : [];
  });
  return [...relieved, ...change.originsOf(fn)].some(({ unit }) => unit.cognitive >= gained);
}

/** The share of a file's decisions that one change may write before the file's size is its doing. */
const NEW_SHARE = 0.15;

/** A class or file whose code was nearly all there before, here or elsewhere. */
export function isMostlyOld({ location }: Finding, change: Change): boolean {
  const { after, previous } = change.functions();
  const own = after.filter(({ file }) => file.path === location.file);
  const written = own.map((fn) => {
    const gained = fn.unit.ccn - (previous.get(fn)?.unit.ccn ?? 0);
    return gained > 0 && change.originsOf(fn).length > 0 ? 0 : gained;
  });
  return sum(written) <= NEW_SHARE * sum(own.map(({ unit }) => unit.ccn));
}
