import type { Entry, Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { prefixed } from "../../shared/flow.js";
import { chain, construct, entryOf } from "./calls.js";
import { bare, type Context, type Rules } from "./context.js";
import { bind, keyOf } from "./patterns.js";

const isNullish = (node: SyntaxNode): boolean => /^(null|undefined|void 0)$/.test(bare(node).text);

const orElse = (at: SyntaxNode, left: Flow, right: Flow): Flow =>
  flow.withValue(left, (held) => flow.branch(at, flow.isNull(held.at, held), right, held));

function combine(at: SyntaxNode, op: string, left: Flow, right: Flow): Flow {
  if (op === "??") return orElse(at, left, right);
  if (op === "&&" || op === "||") return flow.shortCircuit(at, op === "&&" ? "and" : "or", left, right);
  if (op === "in") return flow.withValue(left, (key) => flow.call(at, right, "hasKey", [key]));
  const isStrict = /^(===|!==|[<>]=?)$/.test(op);
  return isStrict ? flow.comparison(at, op.slice(0, 2), left, right) : flow.operator(at, op, left, right);
}

function binary(node: SyntaxNode, { lower }: Context): Flow {
  const [left, right, op] = [node.get("left")!, node.get("right")!, node.get("operator")!.text];
  if (op !== "==" && op !== "!=") return combine(node, op, lower(left), lower(right));
  const tested = isNullish(right) ? left : isNullish(left) ? right : undefined;
  const isOfType = [left, right].some(({ text }) => text.startsWith("typeof "));
  const same = tested
    ? flow.isNull(node, lower(tested))
    : combine(node, isOfType ? "===" : "==", lower(left), lower(right));
  return op === "==" ? same : flow.not(node, same);
}

function unary(node: SyntaxNode, { lower }: Context): Flow {
  const [op, value] = [node.get("operator")!.text, lower(node.get("argument")!)];
  if (op === "!") return flow.not(node, value);
  if (op === "void") return flow.sequence(node, [flow.discarded(value), flow.nothing(node)]);
  if (op === "delete")
    return value.kind === "field" ? flow.effect(node, op, value.object, value.key) : flow.opaque(node);
  return prefixed(node, op, value);
}

function update(node: SyntaxNode, { lower }: Context): Flow {
  const old = flow.temporary();
  const op = node.get("operator")!;
  const step = (value: Flow): Flow =>
    flow.operator(node, op.text[0]!, flow.declare(node, old, value), flow.literal(node, 1));
  const changed = flow.assignTo(node, lower(node.get("argument")!), step);
  return op.index === 0 ? changed : flow.sequence(node, [changed, flow.name(node, old)]);
}

function augmented(node: SyntaxNode, { lower }: Context): Flow {
  const [target, value] = [lower(node.get("left")!), lower(node.get("right")!)];
  const op = node.get("operator")!.text.slice(0, -1);
  if (!/^(&&|\|\||\?\?)$/.test(op)) return flow.assignTo(node, target, (old) => flow.operator(node, op, old, value));
  const guarded = (place: Flow): Flow =>
    combine(
      node,
      op,
      place,
      flow.assignTo(node, place, () => value),
    );
  if (target.kind !== "field") return guarded(target);
  return flow.withValue(target.object, (object) =>
    flow.withValue(target.key, (key) => guarded({ ...target, object, key })),
  );
}

function template(node: SyntaxNode, { lower }: Context): Flow {
  const parts = node.parts.map((part) =>
    part.type === "template_substitution" ? lower(part.parts[0]!) : flow.literal(part, flow.cooked(part.text)),
  );
  return flow.operator(node, "concat", ...parts);
}

function object(node: SyntaxNode, context: Context): Flow {
  const entries = node.parts.map((part): Entry => {
    if (part.type === "spread_element") return entryOf(part, context);
    const key = keyOf(part.get("key") ?? part.get("name") ?? part, context);
    return { key, value: context.lower(part.get("value") ?? part) };
  });
  // An accessor runs when it is read, so such an object is more than its entries.
  const hasAccessor = node.parts.some((part) => part.find("get") ?? part.find("set"));
  const made: Flow = { kind: "collection", shape: "record", entries, at: node };
  return hasAccessor ? flow.effect(node, "accessors", made) : made;
}

/** One with the flag `g` or `y` keeps a position between calls, except where it is used once. */
function regex(node: SyntaxNode): Flow {
  const keepsPlace = /[gy]/.test(node.get("flags")?.text ?? "") && node.parent?.type !== "arguments";
  const source = flow.literal(node, node.text);
  return keepsPlace
    ? flow.call(node, flow.name(node, "RegExp"), "new", [source])
    : flow.operator(node, "regex", source);
}

/** Layout between tags is no part of the text. */
const jsxText = (text: string): string => text.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s*\n\s*/g, " ");

function jsx(node: SyntaxNode, context: Context): Flow {
  const open = node.get("open_tag") ?? node;
  const tag = open.get("name");
  const inner = (part: SyntaxNode): Flow[] => {
    if (part.type === "jsx_expression") return part.parts.map((held) => entryOf(held, context).value);
    if (/^(jsx_text|html_character_reference)$/.test(part.type))
      return jsxText(part.text) ? [flow.literal(part, jsxText(part.text))] : [];
    return [context.lower(part)];
  };
  const entries = open.children
    .filter(({ field }) => field === "attribute")
    .map((part): Entry => {
      const [key, value] = part.parts as [SyntaxNode, SyntaxNode?];
      if (part.type !== "jsx_attribute") return entryOf(key, context);
      return { key: flow.literal(key, key.text), value: (value && inner(value)[0]) ?? flow.literal(key, true) };
    });
  const children = open === node ? [] : node.parts.filter(({ field }) => field === null).flatMap(inner);
  const type = tag && /^[A-Z]|\./.test(tag.text) ? context.lower(tag) : flow.literal(open, tag?.text ?? "");
  const props: Flow = { kind: "collection", shape: "value props", entries, at: open };
  return { kind: "variant", tag: "element", args: [type, props, ...children], at: node };
}

function yielded(node: SyntaxNode, { lower }: Context): Flow {
  const value = node.parts[0] ? lower(node.parts[0]) : flow.nothing(node);
  return node.find("*") ? flow.waitFor(node, "delegate", value) : flow.effect(node, "yield", value);
}

function number(node: SyntaxNode): Flow {
  const value = Number(node.text.replaceAll("_", ""));
  const isPlain = Number.isFinite(value) && !/^0\d/.test(node.text);
  return isPlain ? flow.literal(node, value) : flow.operator(node, "number", flow.literal(node, node.text));
}

const named = (node: SyntaxNode): Flow => flow.name(node);

export const EXPRESSIONS: Rules = {
  identifier: named,
  shorthand_property_identifier: named,
  this: named,
  super: named,
  import: named,
  meta_property: named,
  number,
  string: (node) => flow.literal(node, flow.cooked(node.text.slice(1, -1))),
  true: (node) => flow.literal(node, true),
  false: (node) => flow.literal(node, false),
  null: (node) => flow.literal(node, null),
  undefined: flow.nothing,
  regex,
  template_string: template,
  object,
  array: (node, context) =>
    /[[,]\s*,/.test(node.children.map(({ type }) => type).join(""))
      ? flow.opaque(node)
      : { kind: "collection", shape: "list", entries: node.parts.map((part) => entryOf(part, context)), at: node },
  member_expression: chain,
  subscript_expression: chain,
  call_expression: chain,
  new_expression: construct,
  binary_expression: binary,
  unary_expression: unary,
  update_expression: update,
  augmented_assignment_expression: augmented,
  assignment_expression: (node, context) =>
    bind(node.get("left")!, context.lower(node.get("right")!), "assign", context),
  ternary_expression: (node, { lower }) =>
    flow.branch(node, lower(node.get("condition")!), lower(node.get("consequence")!), lower(node.get("alternative")!)),
  sequence_expression: (node, { lower }) => flow.sequence(node, node.parts.map(lower)),
  await_expression: (node, { lower }) => flow.waitFor(node, "await", lower(node.parts[0]!)),
  yield_expression: yielded,
  jsx_element: jsx,
  jsx_self_closing_element: jsx,
};
