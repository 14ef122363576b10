// Calls, with the built-in functions that are other spellings of something.
import type { Collection, Entry, Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import {
  anyOf,
  argumentsOf,
  bare,
  builtinOf,
  isInstance,
  partsOf,
  primitive,
  truthOf,
  type Context,
} from "./context.js";
import { collected, CONSUMERS, extended } from "./loops.js";

export function entryOf(node: SyntaxNode, { lower }: Context): Entry {
  const name = node.get("name");
  if (node.type === "keyword_argument")
    return { key: flow.literal(name!, name!.text), value: lower(node.get("value")!) };
  if (node.type === "pair") return { key: lower(node.get("key")!), value: lower(node.get("value")!) };
  if (!node.type.endsWith("_splat")) return { value: lower(node) };
  const value = lower(partsOf(node)[0]!);
  return { key: "spread", value: node.type === "list_splat" ? flow.operator(node, "items", value) : value };
}

export function collection(at: SyntaxNode, shape: Collection, parts: readonly SyntaxNode[], context: Context): Flow {
  return { kind: "collection", shape, entries: parts.map((part) => entryOf(part, context)), at };
}

const isPlaced = ({ type }: SyntaxNode): boolean => !/^keyword_argument$|_splat$/.test(type);

type Builtin = (node: SyntaxNode, args: SyntaxNode[], context: Context) => Flow | undefined;

/** By name and number of arguments, all given by position. */
const BUILTINS = new Map<string, Builtin>([
  ["bool 1", (node, [value], { lower }) => truthOf(node, lower(value!))],
  ["str 1", (node, [value], { lower }) => flow.operator(node, "concat", lower(value!))],
  ["list 0", (node, _, context) => collection(node, "list", [], context)],
  ["set 0", (node, _, context) => collection(node, "set", [], context)],
  ["tuple 0", (node) => flow.tuple(node, [])],
  [
    "isinstance 2",
    (node, [value, type], { lower }) => flow.withValue(lower(value!), (held) => isInstance(node, held, lower(type!))),
  ],
  [
    "super 0",
    (node, _, { owner, receiver }) =>
      owner && receiver
        ? primitive(node, "super", flow.name(node, owner), flow.name(node, receiver))
        : flow.opaque(node),
  ],
]);

/** It can read any variable of the function that calls it. */
export function looksAtLocals(node: SyntaxNode, context: Context): boolean {
  const name = builtinOf(node, context);
  return !!name && /^(locals 0|vars 0|dir 0|eval 1|exec 1)$/.test(`${name} ${argumentsOf(node).length}`);
}

function builtin(node: SyntaxNode, name: string, args: SyntaxNode[], context: Context): Flow | undefined {
  if (looksAtLocals(node, context)) {
    const reads = [...context.visible].sort();
    return {
      kind: "opaque",
      words: `${flow.wordsOf(node)} in ${reads.join()}`,
      reads,
      writes: [],
      leaves: false,
      at: node,
    };
  }
  if (name === "dict" && args.every(({ type }) => type === "keyword_argument"))
    return collection(node, "map", args, context);
  if (!args.every(isPlaced)) return undefined;
  const key = `${name} ${args.length}`;
  const consume = args[0]?.type === "generator_expression" ? CONSUMERS.get(key) : undefined;
  return consume?.(args[0]!, context, args[1]!) ?? BUILTINS.get(key)?.(node, args, context);
}

/** These go through all of their first argument, so a generator is as good as a list. */
const EXHAUSTING = /^(sorted|tuple|frozenset|dict|min|max|sum|\.join)$/;

const PREDICATES =
  /^(hasattr|callable|issubclass|\.(startswith|endswith|is(digit|alpha|alnum|space|upper|lower|identifier|_file|_dir)))$/;

function method(node: SyntaxNode, callee: SyntaxNode, args: Entry[], context: Context): Flow {
  const [object, name] = [holderOf(callee, context), attributeOf(callee, context)];
  const [items, other] = name === "extend" ? argumentsOf(node) : [];
  if (items && !other && /^(list|generator_expression)$/.test(items.type))
    return flow.withValue(object, (list) => extended(node, list, items, context) ?? flow.call(node, list, name, args));
  // A table's `get` takes no names, so this one is a request or the like.
  const isRequest = name === "get" && args.some(({ key }) => key);
  return flow.call(node, object, isRequest ? "get=" : name, args);
}

/** The object of an attribute. A module is known by its name only where the file imports it. */
export function holderOf(node: SyntaxNode, context: Context): Flow {
  const object = context.lower(node.get("object")!);
  const isMissing = object.kind === "name" && object.name === object.at.text && !context.visible.has(object.name);
  return isMissing ? flow.name(object.at, `unimported:${object.name}`) : object;
}

/** A private name means another attribute outside its class, and a method that is read from its class has no object. */
export function attributeOf(node: SyntaxNode, { owner, methods }: Context): string {
  const name = node.get("attribute")!.text;
  const isUnmangled = name.startsWith("__") && !name.endsWith("__") && !owner;
  return isUnmangled || methods.has(node.text) ? `unbound:${name}` : name;
}

/** `text.startswith((a, b))` asks for each. */
function affixed(node: SyntaxNode, callee: SyntaxNode, context: Context): Flow | undefined {
  const [name, [options, other]] = [callee.get("attribute")?.text ?? "", argumentsOf(node)];
  const affixes = options?.type === "tuple" && !other ? partsOf(options) : [];
  if (!/^(starts|ends)with$/.test(name) || !affixes[0] || affixes.some(({ type }) => type !== "string"))
    return undefined;
  return flow.withValue(holderOf(callee, context), (text) =>
    anyOf(
      node,
      affixes.map((affix) => flow.call(node, text, name, [context.lower(affix)])),
    ),
  );
}

/** The functions of the standard library that are other spellings of something. */
function standard(node: SyntaxNode, callee: SyntaxNode, { imports, locals, lower }: Context): Flow | undefined {
  const [first = "", ...rest] = callee.text.split(".");
  const [origin, args] = [locals?.has(first) ? "" : [imports.get(first), ...rest].join(":"), argumentsOf(node)];
  if (origin === "sys:exit") return flow.leave(node, "throw", primitive(node, "SystemExit", ...args.map(lower)));
  return origin === "typing:cast" && args.length === 2 && args.every(isPlaced) ? lower(args[1]!) : undefined;
}

export function call(node: SyntaxNode, context: Context): Flow {
  const [callee, written, global] = [bare(node.get("function")!), argumentsOf(node), builtinOf(node, context)];
  const known = global
    ? builtin(node, global, written, context)
    : (standard(node, callee, context) ?? affixed(node, callee, context));
  if (known) return known;
  const name = global ?? `.${callee.get("attribute")?.text}`;
  const args = written.map((arg, at) =>
    at === 0 && arg.type === "generator_expression" && EXHAUSTING.test(name)
      ? { value: collected(arg, "list", context) }
      : entryOf(arg, context),
  );
  const result =
    callee.type === "attribute"
      ? method(node, callee, args, context)
      : flow.call(node, context.lower(callee), undefined, args);
  return PREDICATES.test(name) && node.parent!.type !== "expression_statement" ? truthOf(node, result) : result;
}
