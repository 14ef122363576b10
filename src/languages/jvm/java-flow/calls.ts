// Calls, constructors and method references, with the well-known ones spelled out.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { isEmpty } from "../../shared/flow.js";
import { argumentsOf, hasModifier, type Context } from "./context.js";
import { argument, converted, listOf, self } from "./expressions.js";
import * as names from "./names.js";

/** The name of the variable that holds a private method of an anonymous class. */
export function localNameOf(method: SyntaxNode): string | undefined {
  const name = names.nameOf(method);
  const isLocal = names.isAnonymous(method.parent!) && hasModifier(method, "private");
  return isLocal && names.methodsNamed(method, name).length === 1 ? `${name}()` : undefined;
}

/** A static method of a class around the code is called on `this` too, so that to make one static changes nothing. */
export function callOn(
  at: SyntaxNode,
  object: SyntaxNode | undefined,
  method: string,
  args: Flow[],
  { lower }: Context,
): Flow {
  const [own] = names.isOwnObject(object) ? names.methodsNamed(at, method) : [];
  const local = own && localNameOf(own);
  if (local) return flow.call(at, flow.name(at, local), undefined, args);
  if (own) return flow.call(at, own.parent!.type === "class_body" ? self(own) : flow.name(at, "this"), method, args);
  return flow.call(at, object ? lower(object) : flow.name(at, names.importerOf(at, method) ?? "this"), method, args);
}

function required(at: SyntaxNode, value: Flow, message: Flow[]): Flow {
  const error = flow.call(at, flow.name(at, "NullPointerException"), "new", message);
  return flow.withValue(value, (held) => flow.branch(at, flow.isNull(at, held), flow.leave(at, "throw", error), held));
}

export const optional = (at: SyntaxNode, ...args: Flow[]): Flow => ({
  kind: "variant",
  tag: args[0] ? "Some" : "None",
  args,
  at,
});

export const ofNullable = (at: SyntaxNode, value: Flow): Flow =>
  flow.withValue(value, (held) => flow.branch(at, flow.isNull(at, held), optional(at), optional(at, held)));

/** A single argument may be an array of the items. */
const isListed = (args: Flow[]): boolean => args.length > 1 || args[0]?.kind === "literal";

function mapOf(at: SyntaxNode, args: Flow[]): Flow {
  const entries = args.flatMap((key, which) => (which % 2 ? [] : { key, value: args[which + 1] ?? key }));
  return { kind: "collection", shape: "map", entries, at };
}

/** What a static method of the platform does, given its arguments. */
const STATICS: Record<string, (at: SyntaxNode, args: Flow[]) => Flow | false> = {
  "List.of": (at, args) => isListed(args) && listOf(at, args),
  "Arrays.asList": (at, args) => isListed(args) && listOf(at, args),
  "Set.of": (at, args) => isListed(args) && listOf(at, args, "set"),
  "EnumSet.of": (at, args) => isListed(args) && listOf(at, args, "set"),
  "Map.of": (at, args) => args.length > 1 && mapOf(at, args),
  "Map.ofEntries": (at, args) => {
    const pairs = args.map((arg) =>
      arg.kind === "call" && arg.method === "entry" ? arg.args.map(({ value }) => value) : [],
    );
    return args.length > 0 && pairs.every(({ length }) => length === 2) && mapOf(at, pairs.flat());
  },
  "Optional.empty": (at) => optional(at),
  "Optional.of": (at, [value]) => !!value && optional(at, value),
  "Optional.ofNullable": (at, [value]) => !!value && ofNullable(at, value),
  "Objects.isNull": (at, [value]) => !!value && flow.isNull(at, value),
  "Objects.nonNull": (at, [value]) => !!value && flow.not(at, flow.isNull(at, value)),
  "Objects.requireNonNull": (at, [value, ...rest]) =>
    !!value && rest.every(({ kind }) => kind === "literal") && required(at, value, rest),
};

export function wellKnown(call: Flow, at: SyntaxNode): Flow {
  if (call.kind !== "call") return call;
  const { target, method } = call;
  const args = call.args.map(({ value }) => value);
  const isOwn = target.kind === "name" && target.name === "this";
  if (method === "isEmpty" && args.length === 0 && !isOwn && target.at.text !== "super")
    return isEmpty(at, target, "size");
  if (method === "isPresent" && args.length === 0 && !isOwn) return { kind: "is", tag: "Some", value: target, at };
  return (target.kind === "name" && STATICS[`${target.name}.${method}`]?.(at, args)) || call;
}

function equalTexts(node: SyntaxNode, { lower }: Context): Flow | undefined {
  const [object, args] = [node.get("object"), argumentsOf(node)];
  const isStatic = !object || object.is("Objects");
  const [left, right, other] = isStatic ? args : [object, ...args];
  if (!left || !right || other || ![left, right].map(names.typeOf).includes("String")) return undefined;
  // To read from the object says that it must not be null.
  const needed = (held: Flow): Flow[] => (isStatic ? [] : [flow.field(left, held, "class")]);
  return flow.withValue(lower(left), (held) =>
    flow.sequence(node, [...needed(held), flow.comparison(node, "==", held, lower(right))]),
  );
}

export function invocation(node: SyntaxNode, context: Context): Flow {
  const [object, method] = [node.get("object"), node.get("name")!.text];
  if (node.find("super") && object?.type !== "super") return flow.opaque(node);
  const equal = method === "equals" ? equalTexts(node, context) : undefined;
  if (equal) return equal;
  const own = names.methodOf(node);
  const types = own ? names.parametersOf(own).map(names.declaredType) : [];
  const args = argumentsOf(node).map((arg, at) => (own ? converted(arg, types[at]!, context) : argument(arg, context)));
  if (method === "append" && /^StringBu(ilder|ffer)$/.test(names.typeOf(object)))
    return flow.withValue(context.lower(object!), (held) =>
      flow.sequence(node, [flow.discarded(flow.call(node, held, method, args)), held]),
    );
  return wellKnown(callOn(node, object, method, args, context), node);
}

const SHAPES = new Map<string, "list" | "set" | "map">([
  ["ArrayList", "list"],
  ["HashSet", "set"],
  ["HashMap", "map"],
]);

export function construct(at: SyntaxNode, type: string, args: Flow[]): Flow {
  const [shape, [first]] = [SHAPES.get(type), args];
  if (shape && !first) return { kind: "collection", shape, entries: [], at };
  if (shape === "set" && first?.kind === "collection") return { ...first, shape, at };
  return flow.call(at, flow.name(at, type), "new", args);
}

const STATIC_NAME = /^(valueOf|parse[A-Z]\w+|of)$/;
const INSTANCE_NAME =
  /^(get[A-Z]\w*|name|toString|size|length|isEmpty|isPresent|trim|strip|isBlank|to(Lower|Upper)Case)$/;

/** What a method reference does with its arguments. undefined if it cannot be told whether the method is static. */
export function referred(node: SyntaxNode, args: Flow[], context: Context): Flow | undefined {
  const [object, method] = [node.children[0]!, node.children.at(-1)!.text];
  const type = names.typeText(object);
  if (method === "new") return object.type === "array_type" ? undefined : construct(node, type, args);
  if (!/^(this|[\w.]+)$/.test(object.text)) return undefined;
  const isType = /(^|\.)[A-Z]\w*[a-z]\w*$/.test(type);
  const own = names.isOwnObject(object) ? names.methodsNamed(node, method) : [];
  const isStatic = own[0]
    ? own.every((one) => hasModifier(one, "static"))
    : STATIC_NAME.test(method) || /^(Objects|Math)$/.test(type);
  if (!isType || isStatic) return wellKnown(callOn(node, object, method, args, context), node);
  const isOfItem = args[0] && (own[0] ?? INSTANCE_NAME.test(method));
  return isOfItem ? wellKnown(flow.call(node, args[0]!, method, args.slice(1)), node) : undefined;
}

/** One to a method of this file is the lambda that calls it. */
export function reference(node: SyntaxNode, context: Context): Flow {
  const [object, method] = [node.children[0]!, node.children.at(-1)!.text];
  const [own, other] = names.isOwnObject(object) ? names.methodsNamed(node, method) : [];
  if (own && !other && (object.type === "this" || hasModifier(own, "static"))) {
    const parameters = names.parametersOf(own).map(() => ({ name: flow.temporary() }));
    const call = callOn(
      node,
      object,
      method,
      parameters.map(({ name }) => flow.name(node, name)),
      context,
    );
    return { kind: "function", parameters, header: "", body: flow.leave(node, "return", call), at: node };
  }
  const holder = /type/.test(object.type) ? flow.name(object, names.typeText(object)) : context.lower(object);
  return flow.operator(node, "::", holder, flow.literal(node, method));
}
