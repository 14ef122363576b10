// Which variable of the later version's loop is which of the earlier one's.
import { NEVER, not } from "./guards.js";
import { isLiteral } from "./terms.js";
import type { Alignment, Carried, Match, Step } from "./trace.js";

/**
 * Pairs them by name and first value, then by first value, then by name. A wrong guess cannot make two versions look the
 * same, since the values that each pair has for the next turn are compared too.
 */
export function pairCarried(alignment: Alignment, { guard, step: old }: Match, head: Step): Map<Carried, Carried> {
  const pairs = new Map<Carried, Carried>();
  const waiting = new Set(old.region!.carried);
  const differing = (a: Carried, b: Carried): number =>
    alignment.guards.and(guard, not(alignment.equal([a.first], [b.first])));
  const startAlike = (a: Carried, b: Carried): boolean => differing(a, b) === NEVER;
  const sameName = (a: Carried, b: Carried): boolean => a.name === b.name && !a.name.startsWith("%");
  const isCarriedOn = (a: Carried): boolean => a.first.op === "carried" && waiting.size === 1;
  const both = (a: Carried, b: Carried): boolean => sameName(a, b) && startAlike(a, b);
  for (const fits of [both, startAlike, sameName, isCarriedOn]) {
    for (const own of head.region!.carried.filter((one) => !pairs.has(one))) {
      const candidates = [...waiting].filter((other) => other.isVariable === own.isVariable && fits(other, own));
      const partner = candidates[0];
      if (!partner) continue;
      pairs.set(own, partner);
      waiting.delete(partner);
      // A part of a sum or a list that starts afresh may be added to the rest afterwards.
      const isPartial = !startAlike(partner, own) && !(isLiteral(partner.first) && isLiteral(own.first));
      own.paired = partner.paired = candidates.length === 1 && !isPartial ? "surely" : "perhaps";
      alignment.differ(differing(partner, own), old, head, [[partner.first], [own.first]]);
    }
  }
  return pairs;
}
