// The methods of `Optional` are branches.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { construct, ofNullable, optional } from "./calls.js";
import { argumentsOf, type Context } from "./context.js";
import { typeOf } from "./names.js";
import { functionOf } from "./streams.js";

/** What it gives with a value, and without. */
type Results = (value: Flow, whole: Flow) => [Flow, Flow];

function withoutArguments(node: SyntaxNode, method: string): Results | undefined {
  if (method === "isEmpty") return () => [flow.literal(node, false), flow.literal(node, true)];
  const missing = flow.leave(node, "throw", construct(node, "NoSuchElementException", []));
  return method === "get" || method === "orElseThrow" ? (value) => [value, missing] : undefined;
}

function withFunction(node: SyntaxNode, method: string, context: Context): Results | undefined {
  const [first] = argumentsOf(node) as [SyntaxNode];
  if (/^orElse(Get|Throw)$/.test(method) && first.type === "lambda_expression") {
    const other = flow.call(first, context.lower(first), undefined, []);
    return (value) => [value, method === "orElseGet" ? other : flow.leave(node, "throw", other)];
  }
  const apply = /^(ifPresent|map|filter)$/.test(method) ? functionOf(node, context) : undefined;
  if (!apply) return undefined;
  if (method === "ifPresent") return (value) => [flow.discarded(apply(value)), flow.nothing(node)];
  const result = (value: Flow, whole: Flow): Flow =>
    method === "map" ? ofNullable(node, apply(value)) : flow.branch(node, apply(value), whole, optional(node));
  return (value, whole) => [result(value, whole), optional(node)];
}

/** undefined if the call is not known to be of an `Optional`. */
export function asBranch(node: SyntaxNode, context: Context): Flow | undefined {
  const [object, method, args] = [node.get("object"), node.get("name")!.text, argumentsOf(node)];
  const isOptional = /^(orElse(Get|Throw)?|ifPresent)$/.test(method) || typeOf(object) === "Optional";
  if (!object || !isOptional || args.length > 1) return undefined;
  const test = (whole: Flow, [present, absent]: [Flow, Flow]): Flow =>
    flow.branch(node, { kind: "is", tag: "Some", value: whole, at: node }, present, absent);
  const valueIn = (whole: Flow): Flow => ({ kind: "part", tag: "Some", index: 0, value: whole, at: object });
  if (method === "orElse" && args[0])
    return flow.withValue(context.lower(object), (whole) =>
      flow.withValue(context.lower(args[0]!), (other) => test(whole, [valueIn(whole), other])),
    );
  const results = args[0] ? withFunction(node, method, context) : withoutArguments(node, method);
  return results && flow.withValue(context.lower(object), (whole) => test(whole, results(valueIn(whole), whole)));
}
