// Calls, members and the chains that `?.` cuts short.
import type { Entry, Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import { pipeline, type Pipeline } from "../../../syntax/flow/pipelines.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, FUNCTIONS, type Context } from "./context.js";

export function entryOf(node: SyntaxNode, { lower }: Context): Entry {
  return node.type === "spread_element" ? { key: "spread", value: lower(node.parts[0]!) } : { value: lower(node) };
}

const argumentsOf = (node: SyntaxNode, context: Context): Entry[] =>
  node.get("arguments")?.parts.map((part) => entryOf(part, context)) ?? [];

const isOptional = (node: SyntaxNode): boolean =>
  node.children.some(({ type }) => /^(optional_chain|\?\.)$/.test(type));

const LINKS = new Set(["member_expression", "subscript_expression", "call_expression", "non_null_expression"]);

const linkBefore = (node: SyntaxNode): SyntaxNode => node.get("object") ?? node.get("function") ?? node.parts[0]!;

const canStop = (node: SyntaxNode): boolean => LINKS.has(node.type) && (isOptional(node) || canStop(linkBefore(node)));

const PIPELINES = new Map<string, Pipeline>([
  ["forEach", "each"],
  ...(["map", "filter", "some", "every", "find"] as const).map((name) => [name, name] as const),
]);

/** `Object.keys(a)` and its kin are ways to go through `a`. */
export function listing(list: Flow): { over: Flow; way: string } {
  const isListing =
    list.kind === "call" && list.target.at.text === "Object" && /^(keys|values|entries)$/.test(list.method ?? "");
  return isListing && list.args[0] && !list.args[0].key
    ? { over: list.args[0].value, way: list.method! }
    : { over: list, way: "" };
}

/** The loop that an array's method makes, if it is given a function of an item and its index. */
function asLoop(node: SyntaxNode, object: Flow, method: string, context: Context): Flow | undefined {
  const [callback, other] = node.get("arguments")?.parts.map(bare) ?? [];
  const kind = PIPELINES.get(method);
  if (!kind || !callback || other) return undefined;
  const fn = context.lower(callback);
  const fits = fn.kind === "function" ? fn.parameters.length <= 2 && fn.header === "" : callback.type === "identifier";
  const apply = (item: Flow, index: Flow): Flow => flow.call(callback, fn, undefined, [item, index]);
  const { over, way } = listing(object);
  return fits ? pipeline(node, kind, over, apply, "push", way) : undefined;
}

/** `label` ends the chain. */
function link(node: SyntaxNode, label: string, context: Context): Flow {
  if (!LINKS.has(node.type)) return context.lower(node);
  const unlessNull = (value: Flow): Flow => flow.branch(node, flow.isNull(node, value), flow.leave(node, label));
  const objectOf = (member: SyntaxNode): Flow => {
    const object = link(linkBefore(member), label, context);
    return isOptional(member)
      ? flow.withValue(object, (held) => flow.sequence(held.at, [unlessNull(held), held]))
      : object;
  };
  if (node.type === "non_null_expression") return objectOf(node);
  if (node.type === "member_expression") return flow.field(node, objectOf(node), node.get("property")!.text);
  if (node.type === "subscript_expression") return flow.index(node, objectOf(node), context.lower(node.get("index")!));
  const callee = linkBefore(node);
  if (node.get("arguments")?.type === "template_string") return flow.opaque(node);
  if (callee.type !== "member_expression")
    return flow.call(node, objectOf(node), undefined, argumentsOf(node, context));
  const [object, method] = [objectOf(callee), callee.get("property")!.text];
  const call = (target: Flow): Flow =>
    asLoop(node, target, method, context) ?? flow.call(node, target, method, argumentsOf(node, context));
  if (!isOptional(node)) return call(object);
  return flow.withValue(object, (held) =>
    flow.sequence(node, [unlessNull(flow.field(callee, held, method)), call(held)]),
  );
}

export function chain(node: SyntaxNode, context: Context): Flow {
  const label = flow.temporary();
  const value = link(node, label, context);
  return canStop(node) ? flow.block(node, [value], label) : value;
}

/** A `Set` or `Map` that is empty, or whose entries are written out. */
function table(node: SyntaxNode, name: string, context: Context): Flow | undefined {
  const [list, other] = node.get("arguments")?.parts.map(bare) ?? [];
  if (other || (list && list.type !== "array")) return undefined;
  const rows = list?.parts ?? [];
  if (name === "Set")
    return { kind: "collection", shape: "set", entries: rows.map((row) => entryOf(row, context)), at: node };
  const pairs = rows.map((row) => (bare(row).type === "array" ? bare(row).parts : []));
  if (name !== "Map" || pairs.some(({ length }) => length !== 2)) return undefined;
  const entries = pairs.map(([key, value]) => ({ key: context.lower(key!), value: context.lower(value!) }));
  return { kind: "collection", shape: "map", entries, at: node };
}

export function construct(node: SyntaxNode, context: Context): Flow {
  const made = node.get("constructor")!;
  return table(node, made.text, context) ?? flow.call(node, context.lower(made), "new", argumentsOf(node, context));
}

export const isFunction = (node: SyntaxNode): boolean => FUNCTIONS.has(bare(node).type);
