// A pattern is a test, and the values of the names that it binds.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { is, part, type Context } from "./context.js";
import * as names from "./names.js";
import { owned } from "./places.js";

export interface Match {
  /** All must hold. None means that it always fits. */
  tests: Flow[];
  bound: { name: SyntaxNode; value: Flow }[];
}

const ANYTHING: Match = { tests: [], bound: [] };

const testing = (...tests: Flow[]): Match => ({ tests, bound: [] });

const all = (matches: Match[]): Match => ({
  tests: matches.flatMap(({ tests }) => tests),
  bound: matches.flatMap(({ bound }) => bound),
});

/** `_` is no named node. */
const itemsIn = (node: SyntaxNode): SyntaxNode[] =>
  node.children.filter(
    (child) =>
      (child.named || child.type === "_") && !child.isComment && !child.field && child.type !== "mutable_specifier",
  );

const isRest = (node: SyntaxNode): boolean => node.text.endsWith("..") && node.type !== "range_pattern";

type Rule = (node: SyntaxNode, value: Flow, context: Context) => Match;

function positional(node: SyntaxNode, tag: string, value: Flow, context: Context): Match {
  const items = itemsIn(node);
  if (items.length === 1 && tag === "" && !node.find(",")) return match(items[0]!, value, context);
  const rest = items.findIndex(isRest);
  const partAt = (item: SyntaxNode, at: number): Flow =>
    rest >= 0 && at > rest
      ? flow.operator(item, `part ${tag} ${at - items.length}`, value)
      : part(item, tag, value, at);
  return all(items.map((item, at) => match(item, partAt(item, at), context)));
}

const tupleStruct: Rule = (node, value, context) => {
  const tag = names.tagOf(names.pathOf(node.get("type")!));
  const isCase = /^(Some|Ok|Err)$/.test(tag) || names.isCase(node.get("type")!);
  return all([isCase ? testing(is(node, tag, value)) : ANYTHING, positional(node, tag, value, context)]);
};

const struct: Rule = (node, value, context) => {
  const type = node.get("type")!;
  const tag = names.isCase(type) ? names.tagOf(names.pathOf(type)) : undefined;
  const fields = node.all("field_pattern").map((field) => {
    const name = field.get("name")!;
    return match(
      field.get("pattern") ?? name,
      flow.field(field, tag ? part(node, tag, value) : value, name.text),
      context,
    );
  });
  return all([tag ? testing(is(node, tag, value)) : ANYTHING, ...fields]);
};

const slice: Rule = (node, value, context) => {
  const items = itemsIn(node);
  const rest = items.findIndex(isRest);
  const length = flow.call(node, value, "len", []);
  const fits = flow.comparison(
    node,
    rest < 0 ? "==" : ">=",
    length,
    flow.literal(node, items.length - Number(rest >= 0)),
  );
  const itemAt = (item: SyntaxNode, at: number): Flow =>
    rest < 0 || at < rest
      ? flow.index(item, value, flow.literal(item, at))
      : flow.operator(
          item,
          at === rest ? `items from ${at} to ${at - items.length}` : `item ${at - items.length}`,
          value,
        );
  return all([testing(fits), ...items.map((item, at) => match(item, itemAt(item, at), context))]);
};

const alternatives: Rule = (node, value, context) => {
  const [first, second] = itemsIn(node).map((item) => match(item, value, context)) as [Match, Match?];
  if (!second) return first;
  const isFirst = flow.allOf(node, first.tests);
  const bound = first.bound.map(({ name, value: own }) => ({
    name,
    value: flow.branch(node, isFirst, own, second.bound.find((other) => other.name.is(name.text))?.value),
  }));
  return { tests: [flow.either(node, isFirst, flow.allOf(node, second.tests))], bound };
};

const range: Rule = (node, value, { lower }) => {
  const [low, high] = [node.get("left"), node.get("right")];
  return testing(
    ...(low ? [flow.comparison(node, ">=", value, lower(low))] : []),
    ...(high ? [flow.comparison(node, node.find("..") ? "<" : "<=", value, lower(high))] : []),
  );
};

const inner: Rule = (node, value, context) => all(itemsIn(node).map((item) => match(item, value, context)));

const RULES: Record<string, Rule> = {
  _: () => ANYTHING,
  remaining_field_pattern: () => ANYTHING,
  tuple_pattern: (node, value, context) => positional(node, "", value, context),
  tuple_struct_pattern: tupleStruct,
  struct_pattern: struct,
  slice_pattern: slice,
  or_pattern: alternatives,
  range_pattern: range,
  match_pattern: inner,
  captured_pattern: inner,
  reference_pattern: inner,
  mut_pattern: inner,
  ref_pattern: inner,
};

/** `value` is worked out many times, so it must be a name. */
export function match(node: SyntaxNode, value: Flow, context: Context): Match {
  const rule = RULES[node.type];
  if (rule) return rule(node, value, context);
  if (names.namesIn(node)[0] === node) return { tests: [], bound: [{ name: node, value }] };
  const expected = context.lower(node);
  return testing(
    expected.kind === "variant" ? is(node, expected.tag, value) : flow.comparison(node, "==", value, expected),
  );
}

export const declarations = ({ bound }: Match): Flow[] =>
  bound.map(({ name, value }) => flow.declare(name.parent!, name.text, owned(name, value)));

/** For a pattern that cannot fail. */
export function bind(pattern: SyntaxNode, value: Flow, context: Context): Flow {
  const isName = names.namesIn(pattern)[0] === pattern;
  const declare = (held: Flow): Flow[] => declarations(match(pattern, held, context));
  return isName ? declare(value)[0]! : flow.withValue(value, (held) => flow.sequence(pattern, declare(held)));
}

/** A condition that makes the pattern's variables where it holds. */
export function fits(pattern: SyntaxNode, value: Flow, context: Context): Flow {
  const found = match(pattern, value, context);
  const bound = flow.sequence(pattern, [...declarations(found), flow.literal(pattern, true)]);
  return flow.allOf(pattern, [...found.tests, bound]);
}
