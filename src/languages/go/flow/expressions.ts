import type { Entry, Flow, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { boxed, call, converted, failure } from "./calls.js";
import { bare, builtIn, isLocal, kept, partOf, withOperands } from "./context.js";
import type { Context, Rules } from "./context.js";
import { passedValue } from "./copies.js";
import { fieldsOf, nameOfType, sortOf, structOf, underlying, zeroOf } from "./types.js";

const isNil = (value: Flow): boolean => value.kind === "literal" && value.value === null;

export function equals(at: Span, left: Flow, right: Flow): Flow {
  if (isNil(left) || isNil(right)) return flow.isNull(at, isNil(left) ? right : left);
  return flow.comparison(at, "==", left, right);
}

function binary(node: SyntaxNode, { lower }: Context): Flow {
  const [left, right, op] = [lower(node.get("left")!), lower(node.get("right")!), node.get("operator")!.text];
  if (op === "&&" || op === "||") return (op === "&&" ? flow.both : flow.either)(node, left, right);
  if (op === "==") return equals(node, left, right);
  if (op === "!=") return flow.not(node, equals(node, left, right));
  return flow.COMPARISONS.has(op) ? flow.comparison(node, op, left, right) : flow.operator(node, op, left, right);
}

function addressOf(node: SyntaxNode, operand: SyntaxNode, value: Flow): Flow {
  if (operand.type === "identifier") return { kind: "pointer", name: operand.text, at: node };
  if (value.kind !== "field") return boxed(node, value);
  return { kind: "variant", tag: "&", args: [value.object, value.key], at: node };
}

const receive = (at: Span, channel: Flow): Flow => flow.effect(at, "receive", channel);

function unary(node: SyntaxNode, { lower }: Context): Flow {
  const [op, operand] = [node.get("operator")!.text, bare(node.get("operand")!)];
  const value = lower(operand);
  if (op === "!") return flow.not(node, value);
  if (op === "&") return addressOf(node, operand, value);
  if (op === "*") return flow.field(node, value, "*");
  if (op === "<-") return partOf(node, receive(node, value), 0);
  const isNumber = op === "-" && value.kind === "literal" && typeof value.value === "number";
  return isNumber ? flow.literal(node, 0 - (value.value as number)) : flow.operator(node, op, value);
}

/** A value has one concrete type, but any number of interfaces. */
export function hasType(at: Span, value: Flow, type: SyntaxNode, { around }: Context): Flow {
  if (type.is("nil")) return flow.isNull(at, value);
  const name = nameOfType(type);
  if (/^(interface|unknown)$/.test(sortOf(type, around.file))) return flow.operator(at, `implements ${name}`, value);
  const actual = flow.operator({ line: at.line, endLine: at.endLine, text: `${value.at.text}.(type)` }, "type", value);
  return flow.comparison(at, "==", actual, flow.literal(type, name));
}

function assertion(node: SyntaxNode, context: Context, otherwise: Flow, result: (value: Flow) => Flow): Flow {
  const type = node.get("type")!;
  return flow.withValue(context.lower(node.get("operand")!), (held) =>
    flow.branch(node, hasType(node, held, type, context), result(converted(node, type, held)), otherwise),
  );
}

/** An expression that gives several values, as a tuple. */
export function several(written: SyntaxNode, context: Context): Flow {
  const node = bare(written);
  const found = (value: Flow, is = true): Flow => flow.tuple(node, [value, flow.literal(node, is)]);
  if (node.type === "type_assertion_expression")
    return assertion(node, context, found(zeroOf(node, node.get("type")!, true, context), false), found);
  if (node.type === "unary_expression") return receive(node, context.lower(node.get("operand")!));
  if (node.type !== "index_expression") return context.lower(node);
  return withOperands([node.get("operand")!, node.get("index")!].map(context.lower), ([table, key]) =>
    flow.tuple(node, [flow.index(node, table!, key!), builtIn(node, "maps.Has", table!, key!)]),
  );
}

/** The value of an element, whose type the literal around it may give. */
function element(written: SyntaxNode, type: SyntaxNode | undefined, context: Context): Flow {
  const node = bare(written);
  if (node.type !== "literal_value") return passedValue(node, context);
  if (type?.type === "pointer_type") return boxed(node, composite(node, type.parts[0], context));
  return composite(node, type, context);
}

function entriesOf(body: SyntaxNode, type: SyntaxNode | undefined, context: Context): Entry[] {
  const { file } = context.around;
  const actual = type && underlying(type, file);
  const inner = actual?.get("element") ?? actual?.get("value");
  const fields = type ? fieldsOf(type, file) : [];
  const keyOf = (key: SyntaxNode): Flow =>
    !inner && bare(key).type === "identifier" ? flow.literal(key, key.text) : element(key, actual?.get("key"), context);
  return body.parts.map((part, place) => ({
    key: part.get("key") ? keyOf(part.get("key")!) : flow.literal(part, fields[place]?.name ?? place),
    value: element(part.get("value") ?? part, inner, context),
  }));
}

function composite(body: SyntaxNode, type: SyntaxNode | undefined, context: Context): Flow {
  const { file } = context.around;
  const at = body.parent!.type === "composite_literal" ? body.parent! : body;
  const entries = entriesOf(body, type, context);
  if (!type) return { kind: "collection", shape: "value ", entries, at };
  const actual = underlying(type, file);
  if (!actual.get("element") && sortOf(type, file) !== "reference") return structOf(at, type, entries, file);
  const made: Flow =
    actual.get("element") && !body.find("keyed_element")
      ? { kind: "collection", shape: "list", entries: entries.map(({ value }) => ({ value })), at }
      : { kind: "collection", shape: "map", entries, at };
  // An array has a length of its own, and a named list or map its methods.
  const isPlain =
    type.type === "map_type" || (made.shape === "list" && /^(slice|implicit_length_array)_type$/.test(type.type));
  return isPlain ? made : converted(at, type, made);
}

function slice(node: SyntaxNode, { lower }: Context): Flow {
  const [start, ...ends] = ["start", "end", "capacity"].map((name) => node.get(name));
  const bounds = [start ? lower(start) : flow.literal(node, 0), ...ends.flatMap((end) => (end ? lower(end) : []))];
  return flow.operator(node, "slice", kept(lower(node.get("operand")!)), ...bounds);
}

/** A whole number that is a float divides as one. */
export const float = (value: Flow): Flow =>
  value.kind === "literal" && Number.isInteger(value.value) && value.value !== 0
    ? flow.operator(value.at, "float", value)
    : value;

function number(node: SyntaxNode): Flow {
  const isWhole = node.type === "int_literal";
  const digits = node.text.replaceAll("_", "");
  const value = Number(isWhole ? digits.replace(/^0(?=\d)/, "0o") : digits);
  if (!(value <= Number.MAX_SAFE_INTEGER)) return flow.operator(node, "number", flow.literal(node, digits));
  const written = flow.literal(node, value);
  return isWhole ? written : float(written);
}

function rune(node: SyntaxNode): Flow {
  const [first, second] = flow.cooked(node.text.slice(1, -1));
  return second
    ? flow.operator(node, "rune", flow.literal(node, node.text))
    : flow.literal(node, first!.codePointAt(0));
}

/** The names of errors that a package declares once. */
const SENTINEL = /^(Err[A-Z]\w*|EOF|[A-Z]\w*Error)$/;

function identifier(node: SyntaxNode, context: Context): Flow {
  const { text } = node;
  const isPrivate = /^err[A-Z]/.test(text) && !context.around.changes.assigned.has(text);
  const isSentinel = (isPrivate || /^Err[A-Z]/.test(text)) && !isLocal(text, context) && !isTarget(node);
  return isSentinel ? failure(flow.name(node)) : flow.name(node);
}

const isTarget = ({ parent }: SyntaxNode): boolean => parent!.field === "left" && parent!.type === "expression_list";

function selector(node: SyntaxNode, context: Context): Flow {
  const [operand, name] = [bare(node.get("operand")!), node.get("field")!.text];
  const isDereferenced = operand.type === "unary_expression" && operand.find("*");
  const value = flow.field(node, context.lower(isDereferenced ? operand.get("operand")! : operand), name);
  const isOfPackage = context.around.file.packages.has(operand.text) && !isLocal(operand.text, context);
  return isOfPackage && SENTINEL.test(name) && !isTarget(node) ? failure(value) : value;
}

export const EXPRESSIONS: Rules = {
  identifier,
  int_literal: number,
  float_literal: number,
  imaginary_literal: number,
  rune_literal: rune,
  interpreted_string_literal: (node) => flow.literal(node, flow.cooked(node.text.slice(1, -1))),
  raw_string_literal: (node) => flow.literal(node, node.text.slice(1, -1).replaceAll("\r", "")),
  true: (node) => flow.literal(node, true),
  false: (node) => flow.literal(node, false),
  nil: (node) => flow.literal(node, null),
  iota: (node, { around }) => (around.iota === undefined ? flow.name(node) : flow.literal(node, around.iota)),
  selector_expression: selector,
  index_expression: (node, { lower }) => flow.index(node, lower(node.get("operand")!), lower(node.get("index")!)),
  slice_expression: slice,
  call_expression: call,
  binary_expression: binary,
  unary_expression: unary,
  composite_literal: (node, context) => composite(node.get("body")!, node.get("type"), context),
  type_assertion_expression: (node, context) =>
    assertion(node, context, flow.leave(node, "throw", flow.literal(node, "type assertion")), (value) => value),
  type_conversion_expression: (node, { lower }) => {
    const [type, value] = [node.get("type")!, lower(node.get("operand")!)];
    // `f[T](x)` reads as a conversion, but is most often a call.
    return type.type === "generic_type"
      ? flow.call(node, flow.opaque(type), undefined, [value])
      : converted(node, type, value);
  },
};
