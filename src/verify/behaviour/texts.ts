// Two texts are equal if their pieces are, however those were grouped as they were joined.
import { obtain } from "../../model/collections.js";
import { ALWAYS, NEVER, type Guard, type Guards } from "./guards.js";
import type { Term, Terms } from "./terms.js";

export const isJoined = ({ op }: Term): boolean => op === "operator concat";

export const isText = (term: Term): boolean =>
  term.cases?.every((one) => isText(one.term)) ?? (typeof term.value === "string" || isJoined(term));

const hasText = (term: Term): boolean => term.cases?.some((one) => isText(one.term)) ?? false;

/** The paths on which two texts are equal. It works from the end, which is where a text mostly grows. */
export function equalTexts(guards: Guards, terms: Terms, a: Term, b: Term, equal: (a: Term, b: Term) => Guard): Guard {
  const known = new Map<string, Guard>();
  const compare = (left: Term[], right: Term[]): Guard =>
    obtain(known, `${left.map(({ id }) => id)};${right.map(({ id }) => id)}`, () => {
      guards.spend(10 + left.length + right.length);
      const [x, y] = [left.at(-1), right.at(-1)];
      if (x === y) return x ? compare(left.slice(0, -1), right.slice(0, -1)) : ALWAYS;
      return (
        opened(left, (list) => compare(list, right)) ??
        opened(right, (list) => compare(left, list)) ??
        ends(left, right)
      );
    });

  function opened(list: Term[], next: (list: Term[]) => Guard): Guard | undefined {
    const [last, rest] = [list.at(-1), list.slice(0, -1)];
    if (last && (isJoined(last) || last.value === "")) return next([...rest, ...last.args]);
    if (!last || !hasText(last)) return undefined;
    return guards.any(last.cases!.map(({ guard, term }) => guards.and(guard, next([...rest, term]))));
  }

  function ends(left: Term[], right: Term[]): Guard {
    const [x, y] = [left.at(-1), right.at(-1)];
    if (!x || !y) return NEVER;
    const [p, q] = [x.value, y.value];
    if (typeof p !== "string" || typeof q !== "string") {
      const same = equal(x, y);
      return same === NEVER ? NEVER : guards.and(same, compare(left.slice(0, -1), right.slice(0, -1)));
    }
    const shared = Math.min(p.length, q.length);
    if (p.slice(-shared) !== q.slice(-shared)) return NEVER;
    return compare(
      left.with(-1, terms.literal(p.slice(0, -shared))),
      right.with(-1, terms.literal(q.slice(0, -shared))),
    );
  }

  return compare([a], [b]);
}
