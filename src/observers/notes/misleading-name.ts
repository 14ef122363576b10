import { sum } from "../../model/collections.js";
import { distance, onEachAxis, scoresOf, type Position } from "../../model/ljpw.js";
import type { Outline } from "../../model/notes.js";
import { wordsOf } from "../code/graph/name-words.js";
import { eachFunction, type Rules } from "./detector.js";

const READS = /^(get|find|list|count|lookup|peek|search)$/;
const ASKS = /^(is|has|can|should|exists)$/;
/** With one of these, the name owns up to doing more. */
const ADMITS = /^(or|and|then|create|update|save|delete|remove|set|add|new|next|ensure|handler|cached?)$/;

function sharesOf(amounts: Position): Position {
  const total = sum(Object.values(amounts));
  return onEachAxis((axis) => amounts[axis] / total);
}

/** Computing is wisdom, checking is justice, changing state is power, and communicating is love. */
function behaviourOf({ effects, calls, ccn }: Outline): Position {
  const love = effects.filter(({ kind }) => kind === "network" || kind === "console").length;
  const power = Math.max(1, effects.length - love);
  return sharesOf({ love, justice: ccn - 1, power, wisdom: Math.max(0, calls.length - love - power) });
}

/** LJPW's measure of how far a body is from its name. It only orders the notes. */
function disharmony(name: Position, body: Position): number {
  const [promised, done] = [scoresOf(name), scoresOf(body)];
  return (
    0.5 * distance(name, body) +
    0.3 * Math.abs(promised.distance_to_equilibrium - done.distance_to_equilibrium) +
    0.2 * (2 - promised.composite - done.composite)
  );
}

/** A bare `get`, or one with a route on it, is named for an HTTP method. */
function promiseOf({ name, kind, decorated, overrides }: Outline): Position | null {
  const [verb = "", ...rest] = wordsOf(name);
  if (rest.length === 0 || kind === "callback" || decorated || overrides || rest.some((word) => ADMITS.test(word)))
    return null;
  const [wisdom, justice] = [Number(READS.test(verb)), Number(ASKS.test(verb))];
  return wisdom + justice > 0 ? { love: 0, justice, power: 0, wisdom } : null;
}

export const naming = {
  misleading_name: {
    what: "A function named get…, find…, is… or has… that saves or deletes a record or a file.",
    why: "Callers take it for a harmless read, and call it freely.",
    remedy: "Rename it for what it does, or move the write out.",
    byName: true,
    observe: eachFunction((unit) => {
      const promise = unit.write && promiseOf(unit);
      if (!promise) return false;
      const { line, subject } = unit.write!;
      const weight = disharmony(promise, behaviourOf(unit));
      return { line, message: `the name promises a read, but it calls ${subject}`, weight };
    }),
  },
} satisfies Rules;
