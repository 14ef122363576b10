// Calls of functions and methods, with the well-known ones spelled out.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { isEmpty } from "../../shared/flow.js";
import { combine, isCombinator } from "./combinators.js";
import { argumentsOf, calleeOf, callOn, isFunction, methodOf, receiverOf, variant, type Context } from "./context.js";
import { valuesOf } from "./expressions.js";
import { BY_RESULT_TYPE, CONVERSIONS, ITERATING, mayChange, WRAPPERS } from "./library.js";
import * as names from "./names.js";
import * as places from "./places.js";

const EMPTY = new Map<string, "list" | "set" | "map">([
  ["Vec.new", "list"],
  ["HashSet.new", "set"],
  ["HashMap.new", "map"],
]);

function callPath(at: SyntaxNode, path: string[], args: Flow[]): Flow {
  const [last, dotted] = [path.at(-1)!, path.slice(-2).join(".")];
  const shape = EMPTY.get(dotted);
  if (shape) return { kind: "collection", shape, entries: [], at };
  if (dotted === "String.new") return flow.literal(at, "");
  if (WRAPPERS.has(dotted) && args.length === 1) return args[0]!;
  if (names.isCapital(last)) return variant(at, names.tagOf(path), ...args);
  if (path.length === 1) return flow.call(at, flow.name(at, last), undefined, args);
  return flow.call(at, places.holderOf(at, path), last, args);
}

const isPath = ({ type }: SyntaxNode): boolean => /^(scoped_)?identifier$/.test(type);

/** Calls what is given to `map` and the like. */
export function apply(fn: SyntaxNode, args: Flow[], { lower }: Context): Flow {
  if (!isPath(fn)) return flow.call(fn, lower(fn), undefined, args);
  const path = names.pathOf(fn);
  if (path.length > 1 && args.length === 1 && CONVERSIONS.has(path.at(-1)!)) return args[0]!;
  return path[0] === "str" && args[0] ? flow.call(fn, args[0], path.at(-1), args.slice(1)) : callPath(fn, path, args);
}

const UNWRAPPING = /^(unwrap\w*|expect|ok|map_err|(with_)?context)$/;

/** The type that a call is to give, as far as it is written next to it. */
export function wantedOf(call: SyntaxNode): string {
  const explicit = call.get("function")!.get("type_arguments")?.text.slice(1, -1);
  let node = call;
  while (node.parent!.type === "try_expression" || UNWRAPPING.test(methodOf(callOn(node) ?? call)))
    node = callOn(node) ?? node.parent!;
  const parent = node.parent!;
  const fn =
    parent.type === "return_expression"
      ? node.closest(isFunction)
      : parent.field === "body"
        ? parent.parent
        : undefined;
  const written = parent.type === "let_declaration" ? parent.get("type") : fn?.get("return_type");
  const type = (explicit ?? written?.text ?? "").replace(/\s/g, "");
  // A function that ends with the call returns its `Result`, and only `collect` can give any other.
  const held =
    fn && !explicit && methodOf(call) !== "collect"
      ? /^[\w:]*(?:Result|Option)<(\w+|\w+<.*?>+?)(?:,.*)?>$/.exec(type)?.[1]
      : undefined;
  return methodOf(call) === "collect" ? type.replace(/^(Vec|HashSet)<.*/, "$1") : (held ?? type);
}

const nameFor = (call: SyntaxNode, name: string): string => {
  const wanted = BY_RESULT_TYPE.has(name) || call.get("function")!.type === "generic_function" ? wantedOf(call) : "";
  return wanted ? `${name}::<${wanted}>` : name;
};

function comesAsIterator(node: SyntaxNode): boolean {
  const declared = node.type === "identifier" ? names.bindingOf(node)?.parent : undefined;
  const value = declared?.type === "let_declaration" ? declared.get("value") : undefined;
  if (declared)
    return /Iter/.test(declared.get("type")?.text ?? "") || (value !== undefined && comesAsIterator(flow.bare(value)));
  const method = methodOf(node);
  if (/^(next|find|find_map|position|collect|m.._by_key)$/.test(method)) return false;
  const isPassing = /^(map|filter|cloned|copied|take|zip|flatten)$/.test(method);
  return (
    node.type === "range_expression" ||
    ITERATING.has(method) ||
    /_iter$/.test(method) ||
    (isPassing && comesAsIterator(receiverOf(node)))
  );
}

function goesAsIterator(node: SyntaxNode): boolean {
  const next = callOn(node);
  if (!next) return node.field === "value" && node.parent!.type === "for_expression";
  const method = methodOf(next);
  return /^(map|filter)$/.test(method)
    ? goesAsIterator(next)
    : /^(collect|any|all|find|sum|count|next|fold|for_each|filter_map)$/.test(method);
}

/** `Option` and iterators have these in common. */
const isOfIterator = (call: SyntaxNode): boolean =>
  /^(map|filter)$/.test(methodOf(call)) && (comesAsIterator(receiverOf(call)) || goesAsIterator(call));

/** Whether a value is made only to be changed: borrowed mutably, used for a statement, or given to a `mut` parameter. */
function isForChange(value: SyntaxNode): boolean {
  const [parent, next] = [value.parent!, callOn(value)];
  if (parent.type !== "arguments")
    return names.isMutableBorrow(parent) || next?.parent!.type === "expression_statement";
  const callee = /\w*$/.exec(calleeOf(parent.parent!)!.text)![0];
  return (
    names.isMutable(names.bindingOf(names.rootOf(receiverOf(value)))) ||
    new RegExp(`fn ${callee}\\b[^{;]*[(,]\\s*mut `).test(value.source)
  );
}

/** A clone is its original, unless one of the two may change. */
function conversion(call: SyntaxNode, object: SyntaxNode, { lower }: Context): Flow {
  if (!/^(clone|to_owned|to_vec|to_path_buf)$/.test(methodOf(call))) return lower(object);
  const binding = names.bindingOf(names.rootOf(object));
  const mayDiffer = (names.isMutable(binding) || names.isBorrowed(binding)) && names.isChangedWithin(object);
  return mayDiffer || isForChange(call) ? places.copyOf(call, lower(object)) : lower(object);
}

/** Text and options are values, so a method that changes one assigns to its place. */
function assigning(call: SyntaxNode, object: SyntaxNode, args: Flow[], context: Context): Flow | undefined {
  if (!names.isPlace(object) || places.isInTuple(object) || object.type === "self") return undefined;
  const [method, place] = [methodOf(call), places.placeOf(object, context, true)];
  if (method === "push_str" || (method === "push" && argumentsOf(call)[0]?.text.startsWith("'")))
    return flow.withValue(args[0]!, (more) =>
      flow.sequence(call, [
        flow.assignTo(call, place, (old) => flow.operator(call, "concat", old, more)),
        flow.nothing(call),
      ]),
    );
  if (method !== "take" || args.length > 0) return undefined;
  const old = flow.temporary();
  const emptied = (value: Flow): Flow => flow.sequence(call, [flow.declare(call, old, value), variant(call, "None")]);
  return flow.sequence(call, [flow.assignTo(call, place, emptied), flow.name(call, old)]);
}

function callMethod(call: SyntaxNode, args: Flow[], context: Context): Flow {
  const [method, object, nodes] = [methodOf(call), receiverOf(call), argumentsOf(call)];
  const { lower } = context;
  const isOwn = object.type === "self";
  if (CONVERSIONS.has(method) && args.length === 0) return conversion(call, object, context);
  if (method === "is_empty" && !isOwn) return isEmpty(call, lower(object), "len");
  if (!isOwn && isCombinator(method, nodes) && !isOfIterator(call))
    return combine(call, method, lower(object), { nodes, lower, apply: (fn, given) => apply(fn, given, context) });
  const target = mayChange(method) || isOwn ? places.changed(object, context) : lower(object);
  return assigning(call, object, args, context) ?? flow.call(call, target, nameFor(call, method), args);
}

export function call(node: SyntaxNode, context: Context): Flow {
  const [callee, args] = [calleeOf(node)!, valuesOf(node.get("arguments")!, context)];
  if (!args) return flow.opaque(node);
  if (callee.type === "field_expression") return callMethod(node, args, context);
  if (!isPath(callee)) return flow.call(node, context.lower(callee), undefined, args);
  const path = names.pathOf(callee);
  return callPath(node, path.with(-1, nameFor(node, path.at(-1)!)), args);
}
