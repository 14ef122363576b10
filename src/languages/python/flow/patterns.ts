// The targets of assignments, and the patterns of `match`.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { anyOf, bare, isIdentical, isInstance, partsOf, primitive, variable, type Context } from "./context.js";
import { capturesIn } from "./names.js";

const SEQUENCES = /^(pattern_list|tuple_pattern|list_pattern|expression_list|tuple|list)$/;

const isStarred = ({ type }: SyntaxNode): boolean => type.includes("splat");

function unpack(node: SyntaxNode, value: Flow, context: Context): Flow {
  const targets = partsOf(node);
  const star = targets.findIndex(isStarred);
  const shape = [star, targets.length].map((number) => flow.literal(node, number));
  return flow.withValue(
    star < 0 ? flow.operator(node, `unpack ${targets.length}`, value) : primitive(node, "unpack*", value, ...shape),
    (held) => {
      const steps = targets.map((target, index) => {
        const part: Flow = { kind: "part", tag: "", index, value: held, at: target };
        return bind(index === star ? partsOf(target)[0]! : target, part, context);
      });
      return flow.sequence(node, steps);
    },
  );
}

/** The value is worked out before the target. */
export function bind(written: SyntaxNode, value: Flow, context: Context): Flow {
  const node = bare(written);
  if (SEQUENCES.test(node.type)) return unpack(node, value, context);
  const at = node.parent?.type === "assignment" ? node.parent : node;
  const target = context.lower(node);
  if (target.kind === "name") return flow.assign(at, target.name, value);
  return flow.withValue(value, (held) => flow.assignTo(at, target, () => held));
}

const capture = (node: SyntaxNode, subject: Flow, context: Context): Flow =>
  flow.sequence(node, [
    flow.assignTo(node, variable(node, node.text, context), () => subject),
    flow.literal(node, true),
  ]);

function unlowered(node: SyntaxNode, subject: Flow): Flow {
  const [held, words] = [flow.temporary(), `case ${flow.wordsOf(node)}`];
  const reads = [held, ...node.collect(({ type }) => type === "identifier").map(({ text }) => text)];
  const test: Flow = { kind: "opaque", words, reads, writes: capturesIn(node), leaves: false, at: node };
  return flow.sequence(node, [flow.declare(node, held, subject), test]);
}

function dotted(node: SyntaxNode, context: Context): Flow {
  const [first, ...rest] = partsOf(node);
  return rest.reduce((object, { text }) => flow.field(node, object, text), context.lower(first!));
}

function matchesClass(node: SyntaxNode, subject: Flow, context: Context): Flow {
  const [type, ...args] = partsOf(node);
  const named = args.flatMap((arg) => arg.find("keyword_pattern") ?? []);
  if (named.length < args.length) return unlowered(node, subject);
  const tests = named.flatMap((arg) => {
    const key = arg.parts[0]!;
    const has = primitive(arg, "hasattr", subject, flow.literal(key, key.text));
    return [has, matches(arg.children.at(-1)!, flow.field(arg, subject, key.text), context)];
  });
  return flow.allOf(node, [isInstance(node, subject, dotted(type!, context)), ...tests]);
}

/** Only a subject that is written as a tuple is known to be a sequence. */
function matchesItems(node: SyntaxNode, subject: Flow, context: Context): Flow {
  const items = node.all("case_pattern");
  if (items.length === 1 && !node.find(",") && node.type !== "list_pattern")
    return matches(items[0]!, subject, context);
  const fits = subject.kind === "variant" && subject.args.length === items.length;
  if (!fits || items.some((item) => item.find("splat_pattern"))) return unlowered(node, subject);
  return flow.allOf(
    node,
    items.map((item, at) => matches(item, subject.args[at]!, context)),
  );
}

const PATTERNS: Record<string, typeof matches> = {
  _: (node) => flow.literal(node, true),
  case_pattern: (node, subject, context) => matches(node.children.at(-1)!, subject, context),
  union_pattern: (node, subject, context) => {
    const options = node.children.filter((child) => child.type === "_" || partsOf(node).includes(child));
    return anyOf(
      node,
      options.map((option) => matches(option, subject, context)),
    );
  },
  as_pattern: (node, subject, context) =>
    flow.both(node, matches(node.parts[0]!, subject, context), capture(node.parts.at(-1)!, subject, context)),
  dotted_name: (node, subject, context) =>
    node.parts.length === 1
      ? capture(node, subject, context)
      : flow.comparison(node, "==", subject, dotted(node, context)),
  class_pattern: matchesClass,
  tuple_pattern: matchesItems,
  list_pattern: matchesItems,
  dict_pattern: unlowered,
  complex_pattern: unlowered,
  splat_pattern: unlowered,
};

function matches(node: SyntaxNode, subject: Flow, context: Context): Flow {
  const rule = PATTERNS[node.type];
  if (rule) return rule(node, subject, context);
  if (/^(none|true|false)$/.test(node.type)) return isIdentical(node, subject, context.lower(node));
  const value = context.lower(node);
  if (node.previous?.type !== "-") return flow.comparison(node, "==", subject, value);
  return flow.comparison(node, "==", subject, flow.operator(node, "-", flow.literal(node, 0), value));
}

/** The patterns of a case, without its body. */
function headOf(clause: SyntaxNode): SyntaxNode {
  const children = clause.children.filter(({ type }) => type === "case_pattern" || type === ",");
  const { start, line } = children[0]!;
  const { end, endLine } = children.at(-1)!;
  return Object.assign(Object.create(clause) as SyntaxNode, { children, start, line, end, endLine });
}

export function match(node: SyntaxNode, context: Context): Flow {
  const written = node.children.filter(({ field }) => field === "subject").map(context.lower);
  const whole = node.find(",") ? flow.tuple(node, written) : written[0]!;
  return flow.withValues(whole.kind === "variant" ? whole.args : [whole], (held) => {
    const subject = whole.kind === "variant" ? flow.tuple(node, held) : held[0]!;
    const arm = (rest: Flow, clause: SyntaxNode): Flow => {
      const [fits, guard] = [matchesItems(headOf(clause), subject, context), clause.get("guard")];
      const test = guard ? flow.both(guard, fits, context.lower(partsOf(guard)[0]!)) : fits;
      return flow.branch(clause, test, context.lower(clause.get("consequence")!), rest);
    };
    return node.get("body")!.all("case_clause").reduceRight(arm, flow.nothing(node));
  });
}
