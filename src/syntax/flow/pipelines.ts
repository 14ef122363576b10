// Library calls and comprehensions that are loops.
import type { Flow, Span } from "../../model/flow.js";
import {
  branch,
  call,
  discarded,
  eachLoop,
  leave,
  literal,
  newJumps,
  not,
  nothing,
  sequence,
  withValue,
} from "./build.js";

export type Pipeline = "each" | "map" | "filter" | "some" | "every" | "find";

/** `apply` is what is done to an item. `append` is the language's method for adding to a list. */
export function pipeline(
  at: Span,
  kind: Pipeline,
  over: Flow,
  apply: (item: Flow, index: Flow) => Flow,
  append: string,
  way = "",
): Flow {
  const jumps = newJumps();
  const loop = (turn: (item: Flow, result: Flow) => Flow, after: Flow): Flow =>
    eachLoop(at, jumps, { over, way, after, turn: (item, index) => [turn(item, apply(item, index))] });
  const stopWith = (test: Flow, value: Flow): Flow => branch(at, test, leave(at, jumps.break, value));
  if (kind === "each") return loop((_, result) => discarded(result), nothing(at));
  if (kind === "some") return loop((_, result) => stopWith(result, literal(at, true)), literal(at, false));
  if (kind === "every") return loop((_, result) => stopWith(not(at, result), literal(at, false)), literal(at, true));
  if (kind === "find") return loop((item, result) => stopWith(result, item), nothing(at));
  return withValue({ kind: "collection", shape: "list", entries: [], at }, (list) => {
    const add = (value: Flow): Flow => discarded(call(at, list, append, [value]));
    const turn = (item: Flow, result: Flow): Flow => (kind === "map" ? add(result) : branch(at, result, add(item)));
    return sequence(at, [loop(turn, nothing(at)), list]);
  });
}
