// A chain of iterators is one loop, in which each item passes every stage before the next item starts.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { apply, wantedOf } from "./calls.js";
import { argumentsOf, is, methodOf, part, receiverOf, variant, type Context } from "./context.js";
import { bindingOf, isBorrowed, isMutableBorrow } from "./names.js";
import { changed } from "./places.js";

type Take = (item: Flow) => Flow;

/** What the loop goes through, and the stages that an item passes on its way to `take`. */
interface Chain {
  over: Flow;
  pass(item: Flow, index: Flow, take: Take): Flow;
  /** Every item comes through, so the loop's count is also that of the chain. */
  isWhole: boolean;
}

const unlessNone = (at: SyntaxNode, option: Flow, take: Take): Flow =>
  flow.withValue(option, (held) => flow.branch(at, is(at, "Some", held), take(part(at, "Some", held))));

const STAGES = new Map<string, (at: SyntaxNode, item: Flow, result: Flow, take: Take) => Flow>([
  ["map", (_, __, result, take) => flow.withValue(result, take)],
  ["filter", (at, item, result, take) => flow.branch(at, result, take(item))],
  ["filter_map", (at, _, result, take) => unlessNone(at, result, take)],
]);

const functionOf = (call: SyntaxNode): SyntaxNode | undefined => {
  const [fn, other] = argumentsOf(call);
  return fn && !other && /^(closure_expression|(scoped_)?identifier)$/.test(fn.type) ? fn : undefined;
};

const source = (over: Flow): Chain => ({ over, isWhole: true, pass: (item, _, take) => take(item) });

/** To go through a mutable borrow is `iter_mut`, which gives the collection away. */
function itemsOf(node: SyntaxNode, context: Context): Flow {
  const isBorrow = isMutableBorrow(node) || (node.type === "identifier" && isBorrowed(bindingOf(node)));
  return isBorrow ? flow.call(node, changed(node.get("value") ?? node, context), "iter_mut", []) : context.lower(node);
}

export function chainOf(written: SyntaxNode, context: Context): Chain {
  const node = flow.bare(written);
  const method = methodOf(node);
  if (method === "iter" || method === "into_iter") return source(context.lower(receiverOf(node)));
  if (/^(cloned|copied)$/.test(method)) return chainOf(receiverOf(node), context);
  const [stage, fn] = [STAGES.get(method), method ? functionOf(node) : undefined];
  const earlier = (stage && fn) || method === "enumerate" ? chainOf(receiverOf(node), context) : undefined;
  if (!earlier || (!stage && !earlier.isWhole)) return source(itemsOf(node, context));
  const next = (item: Flow, index: Flow, take: Take): Flow =>
    stage ? stage(node, item, apply(fn!, [item], context), take) : take(variant(node, "", index, item));
  return {
    over: earlier.over,
    isWhole: earlier.isWhole && !method.startsWith("filter"),
    pass: (item, index, take) => earlier.pass(item, index, (passed) => next(passed, index, take)),
  };
}

export const loopOver = (at: SyntaxNode, jumps: flow.Jumps, { over, pass }: Chain, take: Take, after?: Flow): Flow =>
  flow.eachLoop(at, jumps, { over, after, turn: (item, index) => [pass(item, index, take)] });

type Loop = (take: Take, after?: Flow) => Flow;

function collected(at: SyntaxNode, loop: Loop): Flow {
  const [shape, add] = wantedOf(at) === "Vec" ? (["list", "push"] as const) : (["set", "insert"] as const);
  return flow.withValue({ kind: "collection", shape, entries: [], at }, (all) =>
    flow.sequence(at, [loop((item) => flow.discarded(flow.call(at, all, add, [item]))), all]),
  );
}

function counted(at: SyntaxNode, loop: Loop): Flow {
  const name = flow.temporary();
  const total = flow.name(at, name);
  const add = (item: Flow): Flow =>
    flow.assignTo(at, total, (old) => flow.operator(at, "+", old, methodOf(at) === "sum" ? item : flow.literal(at, 1)));
  return flow.block(at, [flow.declare(at, name, flow.literal(at, 0)), loop(add), total]);
}

function searched(at: SyntaxNode, loop: Loop, test: Take, stop: Take): Flow {
  const method = methodOf(at);
  const found = (item: Flow): Flow => stop(variant(at, "Some", item));
  if (method === "for_each") return loop((item) => flow.discarded(test(item)));
  if (method === "find") return loop((item) => flow.branch(at, test(item), found(item)), variant(at, "None"));
  if (method === "find_map") return loop((item) => unlessNone(at, test(item), found), variant(at, "None"));
  const isAny = method === "any";
  const decides = (item: Flow): Flow => (isAny ? test(item) : flow.not(at, test(item)));
  return loop((item) => flow.branch(at, decides(item), stop(flow.literal(at, isAny))), flow.literal(at, !isAny));
}

function endsChain(node: SyntaxNode): boolean {
  const method = methodOf(node);
  if (method === "collect") return /^(Vec|HashSet)$/.test(wantedOf(node));
  if (method === "count" || method === "sum") return /^(map|filter(_map)?|iter)$/.test(methodOf(receiverOf(node)));
  // A string has a `find` too, and a variable's iterator is left where the search stopped.
  if (!/^(any|all|find|find_map|for_each)$/.test(method) || !functionOf(node)) return false;
  return (
    methodOf(receiverOf(node)) !== "" &&
    (method !== "find" ||
      /iter|filter|map|lines|chars|split|enumerate|rev|keys|values/.test(methodOf(receiverOf(node))))
  );
}

/** undefined if the call does not end a chain that is understood. */
export function asLoop(node: SyntaxNode, context: Context): Flow | undefined {
  if (!endsChain(node)) return undefined;
  const jumps = flow.newJumps();
  const loop: Loop = (take, after) => loopOver(node, jumps, chainOf(receiverOf(node), context), take, after);
  const fn = functionOf(node);
  if (fn)
    return searched(
      node,
      loop,
      (item) => apply(fn, [item], context),
      (value) => flow.leave(node, jumps.break, value),
    );
  return methodOf(node) === "collect" ? collected(node, loop) : counted(node, loop);
}
