import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { attributeOf, call, collection, holderOf } from "./calls.js";
import {
  isIdentical,
  none,
  objectOf,
  partsOf,
  primitive,
  truthOf,
  variable,
  type Context,
  type Rules,
} from "./context.js";
import { collected, generator } from "./loops.js";

/** `1.0` is not `1`, except to a comparison. */
function number(node: SyntaxNode): Flow {
  const value = Number(node.text.replaceAll("_", ""));
  if (!(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return flow.operator(node, `number ${node.text}`);
  const isWholeFloat = node.type === "float" && Number.isInteger(value) && node.parent!.type !== "comparison_operator";
  return isWholeFloat ? flow.operator(node, "float", flow.literal(node, value)) : flow.literal(node, value);
}

/** What stands between the braces of an f-string. */
function interpolation(node: SyntaxNode, context: Context): Flow {
  const value = context.lower(node.get("expression")!);
  const [conversion, specifier] = [node.get("type_conversion")?.text ?? "", node.get("format_specifier")];
  if (!conversion && !specifier && !node.find("=")) return value;
  const nested = specifier?.all("format_expression") ?? [];
  const format = nested.reduce((text, inner) => text.replace(inner.text, "{}"), specifier?.text ?? "");
  const op = `format ${node.find("=") ? node.text : conversion + format}`;
  return flow.operator(node, op, value, ...nested.map((inner) => interpolation(inner, context)));
}

const prefixOf = (node: SyntaxNode): string => /^[a-z]*/i.exec(node.text)![0].toLowerCase();

function piecesOf(node: SyntaxNode, context: Context): Flow[] {
  const prefix = prefixOf(node);
  return node.parts.flatMap((part) => {
    if (part.type === "interpolation") return interpolation(part, context);
    // The grammar may count backslashes before the closing quotes as a part of those.
    const written = part.type === "string_end" ? part.text.replace(/("""|'''|["'])$/, "") : part.text;
    if (part.type === "string_start" || written === "") return [];
    const text = (prefix.includes("f") ? written.replace(/([{}])\1/g, "$1") : written).replaceAll("\r\n", "\n");
    return flow.literal(node, prefix.includes("r") ? text : flow.cooked(text).replaceAll("\0\n", ""));
  });
}

function text(node: SyntaxNode, context: Context): Flow {
  if (prefixOf(node).includes("t")) return flow.opaque(node);
  const pieces = (node.type === "string" ? [node] : node.all("string")).flatMap((one) => piecesOf(one, context));
  const plain = pieces.flatMap((piece) =>
    piece.kind === "literal" && typeof piece.value === "string" ? piece.value : [],
  );
  const whole =
    plain.length === pieces.length ? flow.literal(node, plain.join("")) : flow.operator(node, "concat", ...pieces);
  return prefixOf(node).includes("b") ? flow.operator(node, "bytes", whole) : whole;
}

function compared(at: SyntaxNode, op: string, left: Flow, right: Flow): Flow {
  if (op === "is not" || op === "not in") return flow.not(at, compared(at, op === "is not" ? "is" : "in", left, right));
  if (op === "is") return isIdentical(at, left, right);
  if (op === "in") return flow.withValue(left, (item) => truthOf(at, primitive(at, "in", right, item)));
  return flow.comparison(at, op === "<>" ? "!=" : op, left, right);
}

/** In `a < b < c`, `b` is worked out once, and `c` only if need be. */
function comparisons(node: SyntaxNode, { lower }: Context): Flow {
  const operators = node.children.filter(({ field }) => field === "operators").map(({ type }) => type);
  const [first, ...operands] = partsOf(node);
  const from = (at: number, left: Flow): Flow => {
    const [op, operand] = [operators[at]!, operands[at]!];
    if (at === operators.length - 1)
      return compared(node, op, left, lower((op.endsWith("in") && objectOf(operand, "keys")) || operand));
    return flow.withValue(left, (held) =>
      flow.withValue(lower(operand), (right) => flow.both(node, compared(node, op, held, right), from(at + 1, right))),
    );
  };
  return from(0, lower(first!));
}

/** The start, the end and the step. */
function boundsOf(slice: SyntaxNode, { lower }: Context): Flow[] {
  const placeOf = ({ start }: SyntaxNode): number => slice.all(":").filter((colon) => colon.start < start).length;
  return [0, 1, 2].map((place) => {
    const bound = partsOf(slice).find((part) => placeOf(part) === place);
    return bound ? lower(bound) : none(slice);
  });
}

function tupleOf(node: SyntaxNode, parts: SyntaxNode[], context: Context): Flow {
  if (!parts.some(({ type }) => type === "list_splat")) return flow.tuple(node, parts.map(context.lower));
  return primitive(node, "tuple", collection(node, "list", parts, context));
}

const isTarget = ({ field, parent }: SyntaxNode): boolean =>
  (field === "left" && parent!.type.endsWith("assignment")) || /pattern|^delete/.test(parent!.type);

function subscript(node: SyntaxNode, context: Context): Flow {
  const [value, ...keys] = partsOf(node);
  const object = context.lower(value!);
  if (node.find(",")) return flow.index(node, object, tupleOf(node, keys, context));
  if (keys[0]!.type === "slice" && !isTarget(node))
    return primitive(node, "[:]", object, ...boundsOf(keys[0]!, context));
  return flow.index(node, object, context.lower(keys[0]!));
}

function unary(node: SyntaxNode, { lower }: Context): Flow {
  const [op, value] = [node.get("operator")!.text, lower(node.get("argument")!)];
  const isNegative = op === "-" && value.kind === "literal" && typeof value.value === "number";
  return isNegative ? flow.literal(node, -(value.value as number)) : flow.operator(node, `unary ${op}`, value);
}

function conditional(node: SyntaxNode, context: Context): Flow {
  const [then, test, otherwise] = partsOf(node) as [SyntaxNode, SyntaxNode, SyntaxNode];
  const choose = (value: SyntaxNode): Flow =>
    flow.branch(node, context.lower(test), context.lower(value), context.lower(otherwise));
  if (then.type !== "named_expression") return choose(then);
  // The grammar reads `x := a if b else c` as `(x := a) if b else c`.
  return flow.assignTo(node, context.lower(then.get("name")!), () => choose(then.get("value")!));
}

function yielded(node: SyntaxNode, { lower }: Context): Flow {
  const [part] = partsOf(node);
  const value = part ? lower(part) : none(node);
  return node.find("from") ? flow.waitFor(node, "delegate", value) : flow.effect(node, "yield", value);
}

const operandsOf = (node: SyntaxNode, { lower }: Context): [Flow, Flow] => [
  lower(node.get("left")!),
  lower(node.get("right")!),
];

export const EXPRESSIONS: Rules = {
  identifier: (node, context) => variable(node, node.text, context),
  integer: number,
  float: number,
  true: (node) => flow.literal(node, true),
  false: (node) => flow.literal(node, false),
  none,
  ellipsis: (node) => flow.operator(node, "..."),
  string: text,
  concatenated_string: text,
  call,
  attribute: (node, context) => flow.field(node, holderOf(node, context), attributeOf(node, context)),
  subscript,
  slice: (node, context) => flow.operator(node, "slice", ...boundsOf(node, context)),
  tuple: (node, context) => tupleOf(node, partsOf(node), context),
  expression_list: (node, context) => tupleOf(node, partsOf(node), context),
  pattern_list: (node, context) => tupleOf(node, partsOf(node), context),
  list: (node, context) => collection(node, "list", partsOf(node), context),
  set: (node, context) => collection(node, "set", partsOf(node), context),
  dictionary: (node, context) => collection(node, "map", partsOf(node), context),
  list_comprehension: (node, context) => collected(node, "list", context),
  set_comprehension: (node, context) => collected(node, "set", context),
  dictionary_comprehension: (node, context) => collected(node, "map", context),
  generator_expression: generator,
  comparison_operator: comparisons,
  not_operator: (node, { lower }) => flow.not(node, lower(node.get("argument")!)),
  boolean_operator: (node, context) =>
    flow.shortCircuit(node, node.find("and") ? "and" : "or", ...operandsOf(node, context)),
  binary_operator: (node, context) => flow.operator(node, node.get("operator")!.text, ...operandsOf(node, context)),
  unary_operator: unary,
  conditional_expression: conditional,
  named_expression: (node, { lower }) => flow.assignTo(node, lower(node.get("name")!), () => lower(node.get("value")!)),
  // `with` and `except` bind the name themselves.
  as_pattern: (node, { lower }) => lower(partsOf(node)[0]!),
  await: (node, { lower }) => flow.waitFor(node, "await", lower(partsOf(node)[0]!)),
  yield: yielded,
};
