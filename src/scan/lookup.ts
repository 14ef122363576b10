import { HealError } from "../model/error.js";
import { listed } from "../model/words.js";

/** Those whose id, or the hash in it, starts with the text. */
export function matchingId<T extends { id: string }>(items: readonly T[], typed: string): T[] {
  const exact = items.filter(({ id }) => id === typed);
  if (exact.length > 0 || typed === "") return exact;
  return items.filter(({ id }) => id.startsWith(typed) || (typed.length >= 4 && id.includes(`-${typed}`)));
}

export function findById<T extends { id: string }>(items: readonly T[], typed: string): T {
  const found = matchingId(items, typed);
  if (found.length === 1) return found[0]!;
  if (found.length === 0) throw new HealError(`no finding has the id "${typed}"; heal status --all lists them`);
  throw new HealError(
    `"${typed}" is the start of ${found.length} ids (${listed(found.map(({ id }) => id))}); give more of it`,
  );
}
