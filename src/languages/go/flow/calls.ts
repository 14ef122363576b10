// Calls, with the built-in functions and those of the library that have another spelling.
import type { Entry, Flow, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import { pipeline } from "../../../syntax/flow/pipelines.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, builtIn, isLocal, kept, withOperands, type Context } from "./context.js";
import { passedValue } from "./copies.js";
import { nameOfType, underlying, zeroOf } from "./types.js";

/** A pointer to a new variable. */
export function boxed(at: Span, value: Flow): Flow {
  const name = flow.temporary();
  return flow.block(at, [flow.declare(at, name, value), { kind: "pointer", name, at }]);
}

/** An error that is never nil. */
export const failure = (value: Flow): Flow => ({ kind: "variant", tag: "error", args: [value], at: value.at });

export function converted(at: Span, type: SyntaxNode, value: Flow): Flow {
  const name = nameOfType(type);
  return /^\[\](byte|rune)$/.test(name) ? builtIn(at, name, value) : flow.operator(at, `as ${name}`, kept(value));
}

function make(at: Span, [type, ...sizes]: SyntaxNode[], { lower, around }: Context): Flow {
  const made = underlying(type!, around.file).type;
  const shape = made === "map_type" ? "map" : made === "slice_type" && sizes[0]?.is("0") ? "list" : undefined;
  const values = sizes.map(lower);
  if (!shape) return builtIn(at, "make", flow.literal(type!, nameOfType(type!)), ...values);
  return flow.sequence(at, [...values, { kind: "collection", shape, entries: [], at }]);
}

function append(at: Span, [list, ...items]: SyntaxNode[], context: Context): Flow {
  const { lower } = context;
  const add = (all: Flow, item: SyntaxNode): Flow =>
    item.type === "variadic_argument"
      ? builtIn(at, "slices.Concat", all, lower(item.parts[0]!))
      : flow.operator(at, "append", all, kept(passedValue(item, context)));
  return items.reduce(add, lower(list!));
}

const VERB = /(%[-+# 0-9.]*[a-zA-Z%])/;

/** The text that a format makes, if each of its verbs takes the next argument. */
function formatted(at: Span, args: SyntaxNode[], { lower }: Context): Flow | undefined {
  if (!args[0]?.type.endsWith("string_literal") || args.at(-1)!.type === "variadic_argument") return undefined;
  const [format, ...values] = args.map(lower);
  const pieces = format?.kind === "literal" ? String(format.value).split(VERB) : [];
  const isVerb = (piece: string, place: number): boolean => place % 2 === 1 && piece !== "%%";
  const isPlain = pieces.every((piece, place) => place % 2 === 1 || !piece.includes("%"));
  if (!isPlain || pieces.filter(isVerb).length !== values.length) return undefined;
  const shown = (verb: string, value: Flow): Flow => {
    if (verb === "%d") return builtIn(value.at, "strconv.Itoa", value);
    return verb === "%s" ? value : builtIn(value.at, "fmt.Sprintf", flow.literal(at, verb), value);
  };
  const partOf = (piece: string, place: number): Flow =>
    isVerb(piece, place) ? shown(piece, values.shift()!) : flow.literal(args[0]!, piece.replace("%%", "%"));
  return flow.operator(at, "concat", ...pieces.map(partOf));
}

function errorf(at: Span, args: SyntaxNode[], context: Context): Flow | undefined {
  const text = formatted(at, args, context);
  return text && builtIn(at, "errors.New", text);
}

/** `new` takes a type or a value, and a name may be either. */
function allocate(at: Span, [given]: SyntaxNode[], context: Context): Flow {
  const isType = /^(\w+_type|type_identifier)$/.test(given!.type) && !isLocal(given!.text.split(".")[0]!, context);
  const value = given!.type === "type_identifier" ? flow.name(given!) : undefined;
  return boxed(at, isType ? zeroOf(at, given!, false, context) : (value ?? context.lower(given!)));
}

/** The loop that looks for an item. `test` is given the second argument and the item. */
const search =
  (test: (at: Span, wanted: Flow, item: Flow) => Flow) =>
  (at: Span, args: SyntaxNode[], { lower }: Context): Flow | undefined =>
    args.length !== 2
      ? undefined
      : withOperands(args.map(lower), ([list, wanted]) =>
          pipeline(at, "some", list!, (item) => test(at, wanted!, item), ""),
        );

const KNOWN = new Map<string, (at: Span, args: SyntaxNode[], context: Context) => Flow | undefined>([
  ["make", make],
  ["new", allocate],
  ["append", append],
  ["panic", (at, [value], { lower }) => flow.leave(at, "throw", lower(value!))],
  ["slices.Contains", search((at, wanted, item) => flow.comparison(at, "==", item, wanted))],
  ["slices.ContainsFunc", search((at, test, item) => flow.call(at, test, undefined, [item]))],
  ["fmt.Sprintf", formatted],
  ["fmt.Errorf", errorf],
]);

function entryOf(node: SyntaxNode, context: Context): Entry {
  if (node.type === "variadic_argument") return { key: "spread", value: context.lower(node.parts[0]!) };
  return { value: passedValue(node, context) };
}

export function plainCall(node: SyntaxNode, context: Context): Flow & { kind: "call" } {
  const callee = bare(node.get("function")!);
  const types = node.get("type_arguments");
  const method = callee.get("field")?.text;
  const target = context.lower(method ? callee.get("operand")! : callee);
  const args = node.get("arguments")!.parts.map((part) => entryOf(part, context));
  return flow.call(node, target, method, types ? [flow.literal(types, nameOfType(types)), ...args] : args);
}

export function call(node: SyntaxNode, context: Context): Flow {
  const [callee, args] = [bare(node.get("function")!), node.get("arguments")!.parts];
  const name = isLocal(callee.text.split(".")[0]!, context) ? "" : callee.text;
  if (context.around.file.types.has(name) && args[0]) return converted(node, callee, context.lower(args[0]));
  const known = args.length > 0 ? KNOWN.get(name)?.(node, args, context) : undefined;
  if (known) return known;
  const made = plainCall(node, context);
  return name.endsWith("Errorf") && node.parent!.type !== "expression_statement" ? failure(made) : made;
}

/** A call for `defer` or `go`: its operands are worked out now, and `use` gets a function that makes it. */
export function postponed(node: SyntaxNode, context: Context, use: (later: Flow) => Flow): Flow {
  const made = plainCall(node, context);
  const { target, args } = made;
  if (target.kind === "function" && args.length === 0) return use(target);
  const isFixed =
    target.kind === "name" && !isLocal(target.name, context) && !context.around.file.variables.has(target.name);
  const operands = [...(isFixed ? [] : [target]), ...args.map(({ value }) => value)];
  return withOperands(operands, (held) => {
    const [callee, ...values] = isFixed ? [target, ...held] : held;
    const body = { ...made, target: callee!, args: args.map((arg, place) => ({ ...arg, value: values[place]! })) };
    return use({ kind: "function", parameters: [], header: "", body: flow.discarded(body), at: node });
  });
}
