// Binding and assigning, with destructuring.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, type Context } from "./context.js";

const NAMES = new Set(["identifier", "shorthand_property_identifier_pattern"]);

/** The names that a pattern binds. */
export function namesIn(pattern: SyntaxNode): string[] {
  if (NAMES.has(pattern.type)) return [pattern.text];
  const inner =
    pattern.type === "pair_pattern" ? pattern.get("value") : (pattern.get("left") ?? pattern.get("pattern"));
  return inner ? namesIn(inner) : pattern.type.endsWith("_pattern") ? pattern.parts.flatMap(namesIn) : [];
}

export function keyOf(node: SyntaxNode, { lower }: Context): Flow {
  if (node.type === "computed_property_name") return lower(node.parts[0]!);
  return node.type.includes("identifier") ? flow.literal(node, node.text) : lower(node);
}

/** "first" is for names that were hoisted, and "new" makes them. */
export type Binding = "assign" | "first" | "new";

export function orDefault(value: Flow, fallback: Flow): Flow {
  const isMissing = (held: Flow): Flow => flow.comparison(value.at, "==", held, flow.nothing(UNDEFINED));
  return flow.withValue(value, (held) => flow.branch(fallback.at, isMissing(held), fallback, held));
}

const UNDEFINED = { line: 0, endLine: 0, text: "undefined" };

function objectPattern(pattern: SyntaxNode, object: Flow, how: Binding, context: Context): Flow[] {
  const taken: Flow[] = [];
  return pattern.parts.map((part) => {
    if (part.type === "rest_pattern") {
      const entries = [{ key: "spread" as const, value: flow.operator(part, "without", object, ...taken) }];
      return bind(part.parts[0]!, { kind: "collection", shape: "record", entries, at: part }, how, context);
    }
    const key = keyOf(part.get("key") ?? part.get("left") ?? part, context);
    taken.push(key);
    return bind(part.get("value") ?? part, { kind: "field", object, key, at: part }, how, context);
  });
}

function arrayPattern(pattern: SyntaxNode, list: Flow, how: Binding, context: Context): Flow[] {
  return pattern.parts.map((part) => {
    const place = pattern.children.slice(0, part.index).filter(({ type }) => type === ",").length;
    const at = flow.literal(part, place);
    return part.type === "rest_pattern"
      ? bind(part.parts[0]!, flow.call(part, list, "slice", [at]), how, context)
      : bind(part, flow.index(part, list, at), how, context);
  });
}

export function bind(written: SyntaxNode, value: Flow, how: Binding, context: Context): Flow {
  const pattern = bare(written);
  const { type, text } = pattern;
  if (NAMES.has(type))
    return how === "new"
      ? flow.declare(pattern, text, value)
      : { kind: "set", name: text, value, first: how === "first", at: pattern.parent! };
  if (type.endsWith("assignment_pattern"))
    return bind(pattern.get("left")!, orDefault(value, context.lower(pattern.get("right")!)), how, context);
  const parts = type === "object_pattern" ? objectPattern : type === "array_pattern" ? arrayPattern : undefined;
  if (!parts) return flow.assignTo(pattern.parent!, context.lower(pattern), () => value);
  return flow.withValue(value, (held) => flow.sequence(pattern, [...parts(pattern, held, how, context), held]));
}
