// `for`, and the comprehensions and built-in functions that are loops.
import type { Collection, Flow, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { argumentsOf, bare, builtinOf, none, objectOf, partsOf, type Context } from "./context.js";
import { targetsIn } from "./names.js";
import { bind } from "./patterns.js";

/** What a loop goes through, and what it takes from each turn. */
interface Source {
  over: Flow;
  way: string;
  itemOf(item: Flow, index: Flow): Flow;
}

function enumerated(node: SyntaxNode, context: Context): Source | undefined {
  const [items, second] = builtinOf(node, context) === "enumerate" ? argumentsOf(node) : [];
  const start = second?.get("value") ?? second;
  if (!items || /splat|keyword/.test(items.type) || (start && start.type !== "integer")) return undefined;
  const inner = sourceOf(items, context);
  const count = (index: Flow): Flow =>
    start && !start.is("0") ? flow.operator(node, "+", index, context.lower(start)) : index;
  return { ...inner, itemOf: (item, index) => flow.tuple(node, [count(index), inner.itemOf(item, index)]) };
}

/** A loop over one of these may be a loop over its argument in other words, so the two are not held against each other. */
const COUNTING = /^(range|zip|enumerate)$/;

function sourceOf(node: SyntaxNode, context: Context): Source {
  const [entries, values] = [objectOf(node, "items"), objectOf(node, "values")];
  const pairOf = (value: Flow): Flow =>
    flow.tuple(
      node,
      [0, 1].map((index) => ({ kind: "part", tag: "", index, value, at: node })),
    );
  if (entries) return { over: context.lower(entries), way: "entries", itemOf: pairOf };
  return (
    enumerated(node, context) ?? {
      over: context.lower(values ?? objectOf(node, "keys") ?? node),
      way: values ? "values" : (COUNTING.exec(builtinOf(node, context) ?? "")?.[0] ?? ""),
      itemOf: (item) => item,
    }
  );
}

/** `node` is a `for` statement or clause. */
function sourceFor(node: SyntaxNode, context: Context): Source {
  const right = bare(node.get("right")!);
  if (!node.find("async")) return sourceOf(right, context);
  return { over: context.lower(right), way: "await", itemOf: (item) => flow.effect(node, "next", item) };
}

export function forLoop(node: SyntaxNode, context: Context): Flow {
  const jumps = flow.newJumps();
  const { over, way, itemOf } = sourceFor(node, context);
  const after = node.get("alternative");
  const turn = (item: Flow, index: Flow): Flow[] => [
    bind(node.get("left")!, itemOf(item, index), context),
    context.with({ jumps }).lower(node.get("body")!),
  ];
  return flow.eachLoop(node, jumps, { over, way, turn, after: after && context.lower(after) });
}

/** `use` is given a way to lower the comprehension's own expressions. */
type Use = (body: SyntaxNode, context: Context) => Flow;

/** The loops of a comprehension, given what the first goes through. Their variables are its own. */
function loopsOf(node: SyntaxNode, first: Source, use: Use, outer: Context): Flow {
  const clauses = partsOf(node).filter(({ field }) => field !== "body");
  const names = [...new Set(clauses.flatMap((clause) => targetsIn(clause.get("left"))))];
  const context = outer.with({ visible: new Set([...outer.visible, ...names]), members: undefined });
  const nest = (inner: Flow, clause: SyntaxNode, at: number): Flow => {
    if (clause.type === "if_clause") return flow.branch(clause, context.lower(partsOf(clause)[0]!), inner);
    const { over, way, itemOf } = at === 0 ? first : sourceFor(clause, context);
    const turn = (item: Flow, index: Flow): Flow[] => [bind(clause.get("left")!, itemOf(item, index), context), inner];
    return flow.eachLoop(node, flow.newJumps(), { over, way, turn });
  };
  const loops = clauses.reduceRight(nest, use(node.get("body")!, context));
  return flow.block(node, [...names.map((name) => flow.declare(node, name)), loops]);
}

/** Runs a comprehension to its end. */
export function comprehension(node: SyntaxNode, use: Use, context: Context): Flow {
  const source = sourceFor(node.find("for_in_clause")!, context);
  return flow.withValue(source.over, (over) => loopsOf(node, { ...source, over }, use, context));
}

/** A generator that is kept for later is a function that yields, and only its first source is worked out at once. */
export function generator(node: SyntaxNode, context: Context): Flow {
  const source = sourceFor(node.find("for_in_clause")!, context);
  const yields: Use = (item, { lower }) => flow.effect(item, "yield", lower(item));
  const body = loopsOf(node, { ...source, over: flow.name(source.over.at, ".0") }, yields, context);
  const fn: Flow = { kind: "function", parameters: [{ name: ".0" }], mode: "delegate", header: "", body, at: node };
  return flow.call(node, fn, undefined, [flow.effect(node, "iterate", source.over)]);
}

export const added = (at: Span, to: Flow, method: string, item: Flow): Flow =>
  flow.discarded(flow.call(at, to, method, [item]));

export function collected(node: SyntaxNode, shape: Collection, context: Context): Flow {
  return flow.withValue({ kind: "collection", shape, entries: [], at: node }, (all) => {
    const add: Use = (body, { lower }) =>
      shape === "map"
        ? flow.assignTo(body, flow.index(body, all, lower(body.get("key")!)), () => lower(body.get("value")!))
        : added(body, all, shape === "set" ? "add" : "append", lower(body));
    return flow.sequence(node, [comprehension(node, add, context), all]);
  });
}

/** Stops at the first item for which `stop` leaves. */
function search(node: SyntaxNode, stop: (item: Flow, label: string) => Flow, otherwise: Flow, context: Context): Flow {
  const label = flow.temporary();
  return flow.block(
    node,
    [comprehension(node, (item, { lower }) => stop(lower(item), label), context), otherwise],
    label,
  );
}

function quantified(node: SyntaxNode, isAny: boolean, context: Context): Flow {
  const stop = (item: Flow, label: string): Flow =>
    flow.branch(item.at, isAny ? item : flow.not(item.at, item), flow.leave(node, label, flow.literal(node, isAny)));
  return search(node, stop, flow.literal(node, !isAny), context);
}

function summed(node: SyntaxNode, context: Context): Flow {
  return flow.withValue(flow.literal(node, 0), (total) => {
    const add: Use = (item, { lower }) =>
      flow.assignTo(item, total, (old) => flow.operator(item, "+", old, lower(item)));
    return flow.sequence(node, [comprehension(node, add, context), total]);
  });
}

/** The built-in functions that use up a generator, by their name and number of arguments. */
export const CONSUMERS = new Map<string, (items: SyntaxNode, context: Context, other: SyntaxNode) => Flow>([
  ["any 1", (items, context) => quantified(items, true, context)],
  ["all 1", (items, context) => quantified(items, false, context)],
  ["list 1", (items, context) => collected(items, "list", context)],
  ["set 1", (items, context) => collected(items, "set", context)],
  ["sum 1", summed],
  [
    "next 2",
    (items, context, other) => {
      const stop = (item: Flow, label: string): Flow => flow.leave(items, label, item);
      return flow.withValue(context.lower(other), (fallback) => search(items, stop, fallback, context));
    },
  ],
]);

/** `list.extend` of a generator, or of a list that is written out, adds one item at a time. */
export function extended(at: Span, list: Flow, items: SyntaxNode, context: Context): Flow | undefined {
  const append: Use = (item, { lower }) => added(item, list, "append", lower(item));
  if (items.type === "list" && !items.find("list_splat")) {
    const addAll = (held: Flow[]): Flow[] => held.map((item) => added(item.at, list, "append", item));
    return flow.withValues(partsOf(items).map(context.lower), (held) => flow.sequence(at, [...addAll(held), none(at)]));
  }
  if (items.type !== "generator_expression") return undefined;
  return flow.sequence(at, [comprehension(items, append, context), none(at)]);
}
