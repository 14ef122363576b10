import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { prefixed } from "../../shared/flow.js";
import { type Context, type Rules } from "./context.js";
import * as names from "./names.js";

const isFloating = (type: string): boolean => /^(double|float)$/i.test(type);

const isWhole = (type: string): boolean => /^(long|int|short|byte|char)$/.test(names.unboxed(type));

/** A value as a variable of some type holds it. A number that only widens keeps its value, so the operators carry that. */
export function converted(node: SyntaxNode, type: string, { lower }: Context): Flow {
  const from = names.typeOf(node);
  const changes =
    from === "char" ? type !== from && (isWhole(type) || isFloating(type)) : from === "long" && isFloating(type);
  return changes && type !== "Character" ? flow.operator(node, `(${type})`, lower(node)) : lower(node);
}

function cast(node: SyntaxNode, context: Context): Flow {
  const [value, type] = [node.get("value")!, names.typeText(node.get("type"))];
  const from = names.unboxed(names.typeOf(value));
  const widens =
    type === "double" || (/^(long|float)$/.test(type) && isWhole(from)) || (type === "int" && from === "char");
  const narrows = (isWhole(type) || type === "float") && /^[a-z]/.test(type) && !widens && from !== type;
  // `list.remove((Integer) n)` is another method than `list.remove(n)`.
  const boxes = node.parent!.type === "argument_list" && isWhole(from) && /^[A-Z]/.test(type);
  return narrows || boxes ? flow.operator(node, `(${type})`, context.lower(value)) : converted(value, type, context);
}

/** A whole number and a fraction of the same value are written differently. */
const asText = (value: Flow, type: string): Flow =>
  isFloating(type) ? flow.operator(value.at, `${names.unboxed(type)} as text`, value) : value;

/**
 * An operator says what type it works in, where that bears on the result. The other version may not know the types, so
 * this is another operation altogether, which is never taken for a slip.
 */
function arithmetic(at: SyntaxNode, op: string, values: Flow[], types: string[]): Flow {
  const type = names.promoted(op, ...types);
  if (type === "String") return flow.operator(at, op, ...values.map((value, which) => asText(value, types[which]!)));
  const widens =
    type === "long" && /^([-+*]|<<|>>>?)$/.test(op) && types.some((one) => isWhole(one) && names.unboxed(one) !== type);
  const matters = isFloating(type) || widens || (op === "+" && type === "int" && types.includes("char"));
  return matters ? flow.operator(at, `in ${type}`, flow.literal(at, op), ...values) : flow.operator(at, op, ...values);
}

/** A fraction that is written out, or named, may choose among the overloads of a method. */
export function argument(node: SyntaxNode, { lower }: Context): Flow {
  const isWritten = node.type.endsWith("literal") || /^[A-Z_\d]+$/.test(node.text);
  return isWritten && isFloating(names.typeOf(node)) ? flow.operator(node, "fraction", lower(node)) : lower(node);
}

const isBox = (type: string): boolean => names.unboxed(type) !== type;

function equal(at: SyntaxNode, left: SyntaxNode, right: SyntaxNode, { lower }: Context): Flow {
  const [a, b] = [lower(left), lower(right)];
  if (flow.bare(right).type === "null_literal") return flow.isNull(at, a);
  if (flow.bare(left).type === "null_literal") return flow.isNull(at, b);
  const types = [left, right].map(names.typeOf);
  // The flow's own equality is that of `equals` for these.
  const byIdentity = types.includes("String") || types.every(isBox);
  return byIdentity ? flow.operator(at, "is the same object", a, b) : flow.comparison(at, "==", a, b);
}

function binary(node: SyntaxNode, context: Context): Flow {
  const [left, right, op] = [node.get("left")!, node.get("right")!, node.get("operator")!.text];
  if (op === "==") return equal(node, left, right, context);
  if (op === "!=") return flow.not(node, equal(node, left, right, context));
  const [a, b] = [context.lower(left), context.lower(right)];
  if (op === "&&" || op === "||") return (op === "&&" ? flow.both : flow.either)(node, a, b);
  if (flow.COMPARISONS.has(op)) return flow.comparison(node, op, a, b);
  return arithmetic(node, op, [a, b], [left, right].map(names.typeOf));
}

function unary(node: SyntaxNode, { lower }: Context): Flow {
  const [op, value] = [node.get("operator")!.text, lower(node.get("operand")!)];
  if (op === "!") return flow.not(node, value);
  return prefixed(node, op, value);
}

/** `+=` and `++` cast their result to the type of the variable. */
function combined(at: SyntaxNode, op: string, values: Flow[], [own, other]: [string, string]): Flow {
  const result = arithmetic(at, op, values, [own, other]);
  const type = names.promoted(op, own, other);
  return isWhole(own) && type !== "" && type !== names.unboxed(own) ? flow.operator(at, `(${own})`, result) : result;
}

function update(node: SyntaxNode, { lower }: Context): Flow {
  const [old, target] = [flow.temporary(), node.parts[0]!];
  const op = node.find("++") ?? node.find("--")!;
  const step = (value: Flow): Flow =>
    combined(node, op.text[0]!, [flow.declare(node, old, value), flow.literal(node, 1)], [names.typeOf(target), "int"]);
  const changed = flow.assignTo(node, lower(target), step);
  return op.index === 0 ? changed : flow.sequence(node, [changed, flow.name(node, old)]);
}

function assignment(node: SyntaxNode, context: Context): Flow {
  const [left, right, op] = [node.get("left")!, node.get("right")!, node.get("operator")!.text.slice(0, -1)];
  const type = names.typeOf(left);
  return flow.assignTo(node, context.lower(left), (old) =>
    op ? combined(node, op, [old, context.lower(right)], [type, names.typeOf(right)]) : converted(right, type, context),
  );
}

function number(node: SyntaxNode): Flow {
  const digits = node.text.replaceAll("_", "");
  const isDecimal = node.type.startsWith("decimal");
  const value = Number(digits.replace(isDecimal ? /[ldf]$/i : /l$/i, ""));
  // In other bases the highest bit is the sign, and a `float` is not the `double` with its digits.
  const isExact = isDecimal
    ? Math.abs(value) < 2 ** 53 && (!/f$/i.test(digits) || Math.fround(value) === value)
    : value < 2 ** 31;
  const isPlain = isExact && node.type !== "octal_integer_literal";
  return isPlain ? flow.literal(node, value) : flow.operator(node, "number", flow.literal(node, digits.toLowerCase()));
}

function text(node: SyntaxNode): Flow {
  if (!node.text.startsWith('"""')) return flow.literal(node, flow.cooked(node.text.slice(1, -1)));
  const lines = node.text.slice(3, -3).split(/\r?\n/).slice(1);
  const counted = lines.filter((line, at) => line.trim() !== "" || at === lines.length - 1);
  const margin = Math.min(...counted.map((line) => line.length - line.trimStart().length));
  return flow.literal(node, flow.cooked(lines.map((line) => line.slice(margin).trimEnd()).join("\n")));
}

/** An enum's constant and an imported one have one spelling, with their class. */
function identifier(node: SyntaxNode): Flow {
  const declared = names.declarationOf(node, node.text);
  const holder = declared?.type === "enum_constant" ? declared.parent!.parent!.get("name")!.text : undefined;
  const owner = declared ? holder : names.importerOf(node, node.text);
  return owner ? flow.field(node, flow.name(node, owner), node.text) : flow.name(node);
}

/** The flow's `this` is the object of the named class around the code. */
export function self(node: SyntaxNode): Flow {
  const body = node.closest(names.isClassBody);
  return body && names.isAnonymous(body) ? flow.operator(node, "anonymous this") : flow.name(node, "this");
}

function member(node: SyntaxNode, { lower }: Context): Flow {
  const [object, key] = [node.get("object")!, node.get("field")!.text];
  if (node.all("super").length > 0 && object.type !== "super") return flow.opaque(node);
  const named = key === "this" ? node.closest((one) => names.isClassBody(one) && !names.isAnonymous(one)) : undefined;
  if (named?.parent!.get("name")!.is(object.text)) return flow.name(node, "this");
  const field = object.type === "this" ? names.fieldNamed(node, key) : undefined;
  // The fields of an anonymous class are variables, which a nearer one may hide.
  if (field && names.isAnonymous(node.closest(names.isClassBody)!))
    return names.declarationOf(node, key) === field ? flow.name(node, key) : flow.opaque(node.parent!);
  return flow.field(node, lower(object), key);
}

export const isInstance = (at: SyntaxNode, value: Flow, type: string): Flow =>
  flow.operator(at, "instanceof", value, flow.name(at, type));

/** Whether a value fits a pattern, whose variables it makes. */
export function matches(pattern: SyntaxNode, value: Flow): Flow {
  const [type, name] =
    pattern.type === "instanceof_expression" ? [pattern.get("right"), pattern.get("name")] : pattern.parts;
  const fits = flow.both(
    pattern,
    flow.not(pattern, flow.isNull(pattern, value)),
    isInstance(pattern, value, names.typeText(type)),
  );
  return name ? flow.sequence(pattern, [flow.declare(name, name.text, value), fits]) : fits;
}

/** Where a pattern's variable ends depends on the conditions, so one that hides a field is not followed. */
export const isPlainPattern = (name: SyntaxNode | undefined): boolean => !name || !names.declarationOf(name, name.text);

function instance(node: SyntaxNode, { lower }: Context): Flow {
  if (node.get("pattern") || !isPlainPattern(node.get("name"))) return flow.opaque(node);
  return flow.withValue(lower(node.get("left")!), (held) => matches(node, held));
}

export const listOf = (at: SyntaxNode, values: Flow[], shape: "list" | "set" = "list"): Flow => ({
  kind: "collection",
  shape,
  entries: values.map((value) => ({ value })),
  at,
});

function array(node: SyntaxNode, { lower }: Context): Flow {
  const written = node.get("value");
  if (written?.parts.length) return lower(written);
  const sizes = node.all("dimensions_expr").map(({ parts }) => lower(parts.at(-1)!));
  const type = names.typeText(node.get("type")) + names.typeText(node.find("dimensions"));
  return flow.call(node, flow.name(node, "Array"), "new", [flow.literal(node, type), ...sizes]);
}

const NUMBERS = "decimal_integer hex_integer octal_integer binary_integer decimal_floating_point hex_floating_point";

export const EXPRESSIONS: Rules = {
  ...Object.fromEntries(NUMBERS.split(" ").map((kind) => [`${kind}_literal`, number])),
  identifier,
  this: self,
  super: (node) => flow.operator(node, "super", self(node)),
  true: (node) => flow.literal(node, true),
  false: (node) => flow.literal(node, false),
  null_literal: (node) => flow.literal(node, null),
  string_literal: text,
  character_literal: text,
  class_literal: (node) => flow.field(node, flow.name(node, names.typeText(node.parts[0])), "Class"),
  field_access: member,
  array_access: (node, { lower }) => flow.index(node, lower(node.get("array")!), lower(node.get("index")!)),
  array_creation_expression: array,
  array_initializer: (node, { lower }) => listOf(node, node.parts.map(lower)),
  parenthesized_expression: (node, { lower }) => lower(flow.bare(node)),
  cast_expression: cast,
  binary_expression: binary,
  unary_expression: unary,
  update_expression: update,
  assignment_expression: assignment,
  instanceof_expression: instance,
  ternary_expression: (node, context) => {
    const [then, otherwise] = ["consequence", "alternative"].map((arm) =>
      converted(node.get(arm)!, names.typeOf(node), context),
    );
    return flow.branch(node, context.lower(node.get("condition")!), then!, otherwise);
  },
};
