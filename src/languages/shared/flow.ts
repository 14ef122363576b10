// What several lowerings have in common.
import type { Flow, Span } from "../../model/flow.js";
import * as flow from "../../syntax/flow/build.js";

/** A place under other words, for a value that the code does not spell out. */
export const described = ({ line, endLine }: Span, text: string): Span => ({ line, endLine, text });

/** `count` is the method that gives its size. */
export function isEmpty(at: Span, object: Flow, count: string): Flow {
  const size = flow.call(described(at, `${object.at.text}.${count}()`), object, count, []);
  return flow.comparison(at, "==", size, flow.literal(described(at, "0"), 0));
}

/** A sign before a number is a part of it. */
export function prefixed(at: Span, op: string, value: Flow): Flow {
  const isNumber = op === "-" && value.kind === "literal" && typeof value.value === "number" && value.value !== 0;
  return isNumber ? flow.literal(at, -(value.value as number)) : flow.operator(at, op, value);
}

/** Words that are compared and not understood. */
export const said = (at: Span, words: string): Flow => ({
  kind: "opaque",
  words,
  reads: [],
  writes: [],
  leaves: false,
  at,
});
