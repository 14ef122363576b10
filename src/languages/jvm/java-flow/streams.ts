// A stream is one loop, in which each item passes every stage before the next item starts.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { construct, optional, referred } from "./calls.js";
import { argumentsOf, type Context } from "./context.js";
import { parametersOf } from "./names.js";

type Apply = (item: Flow) => Flow;

/** Makes the loop, given what to do with each item that comes through and the loop's value if it runs to its end. */
type Stream = (take: (item: Flow, stop: (value: Flow) => Flow) => Flow, after: Flow) => Flow;

const methodOf = (node: SyntaxNode): string => (node.type === "method_invocation" ? node.get("name")!.text : "");

export function functionOf(call: SyntaxNode, context: Context): Apply | undefined {
  const [fn, other] = argumentsOf(call).map(flow.bare);
  if (!fn || other) return undefined;
  if (fn.type === "method_reference")
    return referred(fn, [flow.nothing(fn)], context) && ((item) => referred(fn, [item], context)!);
  if (fn.type !== "lambda_expression" || parametersOf(fn).length !== 1) return undefined;
  return (item) => flow.call(fn, context.lower(fn), undefined, [item]);
}

function itemsOf(at: SyntaxNode, source: SyntaxNode, { lower }: Context): Stream {
  const jumps = flow.newJumps();
  const stop = (value: Flow): Flow => flow.leave(at, jumps.break, value);
  return (take, after) => flow.eachLoop(at, jumps, { over: lower(source), after, turn: (item) => [take(item, stop)] });
}

function streamOf(node: SyntaxNode | undefined, context: Context): Stream | undefined {
  const object = node?.get("object");
  if (!node || !object) return undefined;
  const [method, args] = [methodOf(node), argumentsOf(node)];
  if (method === "stream" && args.length === (object.is("Arrays") ? 1 : 0))
    return itemsOf(node, args[0] ?? object, context);
  const earlier = method === "map" || method === "filter" ? streamOf(object, context) : undefined;
  const apply = earlier && functionOf(node, context);
  if (!apply) return undefined;
  const stage = (item: Flow, next: Apply): Flow =>
    method === "map" ? flow.withValue(apply(item), next) : flow.branch(node, apply(item), next(item));
  return (take, after) => earlier((item, stop) => stage(item, (passed) => take(passed, stop)), after);
}

function collected(at: SyntaxNode, stream: Stream, type: string): Flow {
  return flow.withValue(construct(at, type, []), (all) =>
    flow.sequence(at, [stream((item) => flow.discarded(flow.call(at, all, "add", [item])), flow.nothing(at)), all]),
  );
}

function matched(at: SyntaxNode, stream: Stream, apply: Apply): Flow {
  const isAny = methodOf(at) === "anyMatch";
  const test = (item: Flow): Flow => (methodOf(at) === "allMatch" ? flow.not(at, apply(item)) : apply(item));
  return stream((item, stop) => flow.branch(at, test(item), stop(flow.literal(at, isAny))), flow.literal(at, !isAny));
}

function ending(node: SyntaxNode, stream: Stream, context: Context): Flow | undefined {
  const [method, [first]] = [methodOf(node), argumentsOf(node)];
  const kind = /^(?:Collectors\.)?to(List|Set)\(\)$/.exec(first?.text ?? "")?.[1];
  if (method === "collect")
    return kind ? collected(node, stream, kind === "List" ? "ArrayList" : "HashSet") : undefined;
  if (method === "toList")
    return flow.call(node, flow.name(node, "Collections"), "unmodifiableList", [collected(node, stream, "ArrayList")]);
  const apply = /^(forEach|(any|all|none)Match)$/.test(method) ? functionOf(node, context) : undefined;
  if (!apply) return undefined;
  return method === "forEach"
    ? stream((item) => flow.discarded(apply(item)), flow.nothing(node))
    : matched(node, stream, apply);
}

/** undefined if the call does not end a stream that is understood. */
export function asLoop(node: SyntaxNode, context: Context): Flow | undefined {
  const [object, method] = [node.get("object"), methodOf(node)];
  if (!object) return undefined;
  if (method === "findFirst")
    return streamOf(object, context)?.((item, stop) => stop(optional(node, item)), optional(node));
  if (!/^(collect|toList|forEach|(any|all|none)Match)$/.test(method)) return undefined;
  // A stream that is not understood may have no order.
  const isPlain = method === "forEach" && !/[sS]tream\b|parallel/.test(object.text);
  const stream = streamOf(object, context) ?? (isPlain ? itemsOf(node, object, context) : undefined);
  return stream && ending(node, stream, context);
}
