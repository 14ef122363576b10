import type { Entry, Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { prefixed } from "../../shared/flow.js";
import {
  attributesOf,
  conditionsOf,
  is,
  isFunction,
  itemsOf,
  part,
  variant,
  type Context,
  type Rules,
} from "./context.js";
import * as names from "./names.js";
import * as places from "./places.js";

/** `x == Some(1)` asks what `matches!(x, Some(1))` does. */
function equal(at: SyntaxNode, left: Flow, right: Flow): Flow {
  const isWritten = right.kind === "variant" && right.tag !== "" && right.args.length === 1;
  if (!isWritten) return flow.comparison(at, "==", left, right);
  return flow.withValue(left, (held) =>
    flow.withValue(right.args[0]!, (inner) =>
      flow.both(at, is(at, right.tag, held), flow.comparison(at, "==", part(at, right.tag, held), inner)),
    ),
  );
}

function binary(node: SyntaxNode, { lower }: Context): Flow {
  const [left, right, op] = [lower(node.get("left")!), lower(node.get("right")!), node.get("operator")!.text];
  if (op === "&&" || op === "||") return (op === "&&" ? flow.both : flow.either)(node, left, right);
  if (op === "==") return equal(node, left, right);
  if (op === "!=") return flow.not(node, equal(node, left, right));
  return flow.COMPARISONS.has(op) ? flow.comparison(node, op, left, right) : flow.operator(node, op, left, right);
}

/** `!` flips the bits of a number, which is told by what stands next to it. */
const isOnBits = (node: SyntaxNode): boolean =>
  /^[&|^]=?$/.test(node.parent!.get("operator")?.text ?? "") || node.parts[0]!.type === "integer_literal";

function unary(node: SyntaxNode, context: Context): Flow {
  const op = node.children[0]!.text;
  if (op === "*") return places.dereference(node, context);
  const value = context.lower(node.parts[0]!);
  if (op === "!" && !isOnBits(node)) return flow.not(node, value);
  return prefixed(node, op, value);
}

/** The right side is worked out first. */
function assign(at: SyntaxNode, written: SyntaxNode, value: Flow, context: Context): Flow {
  const [target, op] = [flow.bare(written), at.get("operator")?.text.slice(0, -1)];
  if (target.is("_")) return flow.discarded(value);
  if (places.isInTuple(target) || !(names.isPlace(target) || /^(unary|tuple)_expression$/.test(target.type)))
    return flow.opaque(at);
  return flow.withValue(value, (held) => {
    const steps =
      target.type === "tuple_expression"
        ? target.parts.map((item, which) => assign(at, item, part(item, "", held, which), context))
        : [flow.assignTo(at, places.placeOf(target, context), (old) => (op ? flow.operator(at, op, old, held) : held))];
    return flow.sequence(at, [...steps, flow.nothing(at)]);
  });
}

const assignment = (node: SyntaxNode, context: Context): Flow =>
  assign(node, node.get("left")!, places.passed(node.get("right")!, context), context);

function number(node: SyntaxNode): Flow {
  const digits = node.text
    .replaceAll("_", "")
    .replace(node.text.startsWith("0x") ? /[iu](\d+|size)$/ : /[iuf](\d+|size)$/, "");
  const value = Number(digits);
  return Math.abs(value) < 2 ** 53
    ? flow.literal(node, value)
    : flow.operator(node, "number", flow.literal(node, digits));
}

/** What a string or a character holds. */
export function textOf({ text, type }: SyntaxNode): string {
  const inside = text.replace(/^\w*#*["']/, "").replace(/["']#*$/, "");
  // The braces of `\u{…}` would pass for a placeholder.
  const plain = (all: string, space?: string, code?: string): string => (space ? "" : code ? `\\u${code};` : all);
  return type === "raw_string_literal" ? inside : flow.cooked(inside.replace(/\\(?:(\r?\n\s*)|u\{(\w+)\}|.)/g, plain));
}

function text(node: SyntaxNode): Flow {
  const value = textOf(node);
  if (!/^[bc]/.test(node.text)) return flow.literal(node, value);
  const isByte = node.type === "char_literal" && value.length === 1;
  return isByte ? flow.literal(node, value.charCodeAt(0)) : flow.operator(node, "bytes", flow.literal(node, value));
}

function struct(node: SyntaxNode, context: Context): Flow {
  const [type, fields] = [node.get("name")!, itemsOf(node.get("body"))];

  const entries = fields.map((field): Entry => {
    if (field.type === "base_field_initializer") return { key: "spread", value: context.lower(field.parts[0]!) };
    const name = field.get("field") ?? field.parts.at(-1)!;
    const value = places.passed(field.get("value") ?? name, context);
    return {
      key: flow.literal(name, name.text),
      value: conditionsOf(field).reduce((inner, test) => flow.branch(field, test, inner), value),
    };
  });
  const tag = names.tagOf(names.pathOf(type));
  const made: Flow = { kind: "collection", shape: `value ${tag}`, entries, at: node };
  return names.isCase(type) ? variant(node, tag, made) : made;
}

/** undefined if one of them is there only under a condition. */
export function valuesOf(list: SyntaxNode, context: Context): Flow[] | undefined {
  const items = itemsOf(list);
  return items.some((item) => attributesOf(item).length > 0)
    ? undefined
    : items.map((item) => places.passed(item, context));
}

function array(node: SyntaxNode, context: Context): Flow {
  const values = valuesOf(node, context);
  if (!values) return flow.opaque(node);
  if (node.get("length")) return places.copyOf(node, flow.operator(node, "repeated", ...values));
  return { kind: "collection", shape: "list", entries: values.map((value) => ({ value })), at: node };
}

function range(node: SyntaxNode, { lower }: Context): Flow {
  const form = node.children.flatMap((child) => (child.isComment ? [] : child.named ? "_" : child.text)).join("");
  return flow.operator(node, form, ...node.parts.map(lower));
}

function propagate(node: SyntaxNode, { lower }: Context): Flow {
  const value = lower(node.parts[0]!);
  const tag = node.closest(isFunction)?.get("return_type")?.text.startsWith("Option") ? "Some" : "Ok";
  return flow.withValue(node.parent!.type === "expression_statement" ? flow.discarded(value) : value, (held) =>
    flow.branch(node, is(node, tag, held), { ...part(node, tag, held), at: node }, flow.leave(node, "return", held)),
  );
}

export const EXPRESSIONS: Rules = {
  identifier: places.named,
  scoped_identifier: places.named,
  self: (node) => places.variable(node),
  generic_function: (node, { lower }) =>
    flow.operator(node, flow.wordsOf(node.get("type_arguments")!), lower(node.get("function")!)),
  integer_literal: number,
  float_literal: number,
  negative_literal: unary,
  boolean_literal: (node) => flow.literal(node, node.is("true")),
  string_literal: text,
  raw_string_literal: text,
  char_literal: text,
  unit_expression: flow.nothing,
  parenthesized_expression: (node, { lower }) => lower(flow.bare(node)),
  tuple_expression: (node, context) => variant(node, "", ...(valuesOf(node, context) ?? [flow.opaque(node)])),
  array_expression: array,
  struct_expression: struct,
  range_expression: range,
  field_expression: places.member,
  index_expression: (node, { lower }) => flow.index(node, lower(node.parts[0]!), lower(node.parts[1]!)),
  reference_expression: (node, context) =>
    names.isMutableBorrow(node) ? places.borrowed(node.get("value")!, context) : context.lower(node.get("value")!),
  type_cast_expression: (node, { lower }) =>
    flow.operator(node, `as ${flow.wordsOf(node.get("type")!)}`, lower(node.get("value")!)),
  binary_expression: binary,
  unary_expression: unary,
  assignment_expression: assignment,
  compound_assignment_expr: assignment,
  try_expression: propagate,
  await_expression: (node, { lower }) => flow.waitFor(node, "await", lower(node.parts[0]!)),
};
