// Blocks, branches, loops and functions.
import type { Flow, FlowOf } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { attributesOf, conditionsOf, is, isFunction, itemsOf, variant, type Context, type Rules } from "./context.js";
import { chainOf, loopOver } from "./iterators.js";
import * as names from "./names.js";
import { bind, declarations, fits, match } from "./patterns.js";
import { hiddenModules, passed, subjectOf } from "./places.js";

const ERASED = /^(use_declaration|empty_statement|label|type_item)$/;

const HOISTED = /^(function|const)_item$/;

function declaration(node: SyntaxNode, context: Context): Flow {
  const [pattern, written, otherwise] = [node.get("pattern")!, node.get("value"), node.get("alternative")];
  if (!written)
    return flow.sequence(
      node,
      names.namesIn(pattern).map((name) => flow.declare(node, name.text)),
    );
  const value = pattern.type === "identifier" ? passed(written, context) : subjectOf(written, [pattern], context);
  const conditions = conditionsOf(node);
  if (conditions.length > 0)
    return bind(
      pattern,
      flow.branch(
        node,
        flow.allOf(node, conditions),
        value,
        pattern.type === "identifier" && names.bindingOf(node, pattern.text) ? flow.name(pattern) : undefined,
      ),
      context,
    );
  if (!otherwise) return bind(pattern, pattern.is("_") ? flow.discarded(value) : value, context);
  return flow.withValue(value, (held) => {
    const found = match(pattern, held, context);
    const check = flow.branch(node, flow.allOf(pattern, found.tests), flow.nothing(node), context.lower(otherwise));
    return flow.sequence(node, [check, ...declarations(found)]);
  });
}

const HELD =
  /\.(lock|read|write|borrow_mut|enter)\(\)(\?|\.(unwrap\w*\(.*\)|expect\(.*\)|await))*$|^[\w:]*(tempdir\w*|(TempDir|TempFile|Guard)::\w+)\(/;

/** A variable whose end does something: one that is never used, or holds a lock or a temporary file, and is not moved. */
function guardOf(node: SyntaxNode): SyntaxNode | undefined {
  const [name, value] = node.type === "let_declaration" ? [node.get("pattern"), node.get("value")] : [];
  if (name?.type !== "identifier" || !value) return undefined;
  if (!name.text.startsWith("_") && !HELD.test(value.text.replace(/\s/g, ""))) return undefined;
  const isMove = (use: SyntaxNode): boolean =>
    use.type === "identifier" &&
    use.start >= node.end &&
    use.is(name.text) &&
    !/^((field|reference|unary|index)_expression|token_tree)$/.test(use.parent!.type);
  return node.parent!.collect(isMove).length > 0 ? undefined : name;
}

function step(node: SyntaxNode, { lower }: Context): Flow {
  const conditions = node.type === "let_declaration" ? [] : conditionsOf(node);
  return conditions.length > 0 ? flow.branch(node, flow.allOf(node, conditions), lower(node)) : lower(node);
}

const givesValue = (node: SyntaxNode | undefined): boolean =>
  node !== undefined && node.children.at(-1)?.type !== ";" && node.parent!.parts.at(-1) === node;

/** Where the last statements are each for one configuration, any of them may give the block's value. */
function tailOf(statements: SyntaxNode[], context: Context): [count: number, value?: Flow] {
  const isChoice = (node: SyntaxNode): boolean => attributesOf(node).length > 0 && node.children.at(-1)?.type !== ";";
  if (!givesValue(statements.at(-1))) return [0];
  const from = isChoice(statements.at(-1)!) ? statements.findLastIndex((node) => !isChoice(node)) + 1 : -1;
  const values = statements.slice(from).map((node) => ({
    test: flow.allOf(node, conditionsOf(node)),
    value: passed(node.type === "expression_statement" ? node.parts[0]! : node, context),
  }));
  if (from < 0) return [1, values[0]!.value];
  return [
    values.length,
    values.reduceRight(
      (rest, { test, value }) => flow.branch(value.at, test, value, rest),
      flow.nothing(statements[0]!),
    ),
  ];
}

function block(node: SyntaxNode, context: Context): Flow {
  const all = itemsOf(node).filter(({ type }) => !ERASED.test(type));
  const items = all.filter(({ type }) => HOISTED.test(type));
  const statements = all.filter((one) => !items.includes(one));
  const [count, value = flow.nothing(node)] = tailOf(statements, context);
  const steps = statements.slice(0, statements.length - count).reduceRight(
    (rest: Flow[], statement): Flow[] => {
      const guard = guardOf(statement);
      const cleanup = guard && flow.effect(statement, "drop", flow.name(guard));
      return [
        step(statement, context),
        ...(cleanup
          ? [{ kind: "try" as const, body: flow.block(node, rest), cleanup, bracket: true, at: statement }]
          : rest),
      ];
    },
    [value],
  );
  const nameOf = (item: SyntaxNode): string => item.get("name")!.text;
  const hoisted = items.map((item): Flow => ({
    kind: "set",
    name: nameOf(item),
    value: context.lower(item.get("value") ?? item),
    first: true,
    at: item,
  }));
  const label = node.find("label") && context.jumpsOf(node).break;
  return flow.block(node, [...items.map((item) => flow.declare(item, nameOf(item))), ...hoisted, ...steps], label);
}

/** The variables that a test makes end with its arm. */
function firstOf(at: SyntaxNode, arms: [test: Flow, value: Flow][], otherwise: Flow): Flow {
  const label = flow.temporary();
  const steps = arms.map(([test, value]) =>
    flow.block(at, [flow.branch(at, test, flow.leave(value.at, label, value))]),
  );
  return flow.block(at, [...steps, otherwise], label);
}

function conditional(node: SyntaxNode, { lower }: Context): Flow {
  const [condition, otherwise] = [node.get("condition")!, node.get("alternative")?.parts[0]];
  const [test, then, other] = [
    lower(condition),
    lower(node.get("consequence")!),
    otherwise ? lower(otherwise) : flow.nothing(node),
  ];
  return condition.type.startsWith("let_")
    ? firstOf(node, [[test, then]], other)
    : flow.branch(node, test, then, other);
}

function matched(node: SyntaxNode, context: Context): Flow {
  const arms = node.get("body")!.all("match_arm");
  return flow.withValue(
    subjectOf(
      node.get("value")!,
      arms.map((arm) => arm.get("pattern")!),
      context,
    ),
    (held) => {
      const cases = arms.map((arm): [Flow, Flow] => {
        const [pattern, value] = [arm.get("pattern")!, passed(arm.get("value")!, context)];
        const guard = pattern.get("condition");
        return [
          flow.allOf(pattern, [
            ...conditionsOf(arm),
            fits(pattern, held, context),
            ...(guard ? [context.lower(guard)] : []),
          ]),
          value,
        ];
      });
      // The compiler has made sure that the last arm takes all that is left.
      const last = arms.at(-1);
      if (last && attributesOf(last).length === 0) {
        const found = match(last.get("pattern")!, held, context);
        const check = flow.branch(
          last,
          flow.allOf(last, found.tests),
          flow.nothing(last),
          flow.effect(last, "impossible"),
        );
        return firstOf(node, cases.slice(0, -1), flow.block(last, [check, ...declarations(found), cases.at(-1)![1]]));
      }
      return firstOf(node, cases, flow.effect(node, "impossible"));
    },
  );
}

function conditionLoop(node: SyntaxNode, { lower, jumpsOf }: Context): Flow {
  const test = node.get("condition");
  return flow.whileLoop(node, jumpsOf(node), {
    test: test && lower(test),
    body: flow.discarded(lower(node.get("body")!)),
  });
}

function eachLoop(node: SyntaxNode, context: Context): Flow {
  const turn = (item: Flow): Flow =>
    flow.block(node, [bind(node.get("pattern")!, item, context), flow.discarded(context.lower(node.get("body")!))]);
  return loopOver(node, context.jumpsOf(node), chainOf(node.get("value")!, context), turn);
}

function jump(node: SyntaxNode, context: Context): Flow {
  const label = node.find("label")?.text;
  const target = node.closest((outer) =>
    label
      ? outer.children[0]?.type === "label" && outer !== node && outer.children[0].is(label)
      : /^(for|while|loop)_expression$/.test(outer.type),
  );
  if (!target) return flow.opaque(node);
  const [jumps, value] = [context.jumpsOf(target), node.parts.find(({ type }) => type !== "label")];
  return flow.leave(
    node,
    node.type === "break_expression" ? jumps.break : jumps.continue,
    value && context.lower(value),
  );
}

/** Returns from each branch, so that a report names its line. `()` has one value, so whatever gives one gives that. */
function returned(fn: SyntaxNode | undefined, value: Flow): Flow {
  if (value.kind === "if")
    return { ...value, then: returned(fn, value.then), otherwise: returned(fn, value.otherwise) };
  if (value.kind === "block" && value.steps.length > 0 && !value.label)
    return { ...value, steps: value.steps.with(-1, returned(fn, value.steps.at(-1)!)) };
  const type = fn?.type === "function_item" ? (fn.get("return_type")?.text ?? "()") : "";
  const at = value.at as SyntaxNode;
  if (type === "()") return flow.sequence(at, [flow.discarded(value), flow.leave(at, "return")]);
  if (!/^[\w:]*Result<\s*\(\)\s*[,>]|^(std::)?fmt::Result$/.test(type) || value.kind === "variant")
    return flow.leave(at, "return", value);
  const plain = (held: Flow): Flow => flow.branch(at, is(at, "Ok", held), variant(at, "Ok", flow.nothing(at)), held);
  return flow.leave(at, "return", flow.withValue(flow.discarded(value), plain));
}

/** A `move` closure has its own copy of a variable that changes. */
function headerOf(node: SyntaxNode): string {
  const isCopied = (name: SyntaxNode): boolean =>
    name.type === "identifier" && names.isMutable(names.bindingOf(node, name.text));
  const copies = node.find("move") && node.collect(isCopied).length > 0;
  return [
    ...(node.type === "function_item" ? attributesOf(node).map(flow.wordsOf) : []),
    ...(copies ? ["move"] : []),
  ].join(" ");
}

export function functionOf(node: SyntaxNode, context: Context): FlowOf<"function"> {
  const list =
    node
      .get("parameters")
      ?.children.filter((one) => (one.named || one.is("_")) && !one.isComment && one.type !== "attribute_item") ?? [];
  const all = list.map((one) => one.find("self") ?? one.get("pattern") ?? one);
  const modules = hiddenModules(node);
  const isKept = ({ type, text }: SyntaxNode): boolean =>
    type === "self" || (type === "identifier" && !modules.includes(text));
  const named = all.map((pattern) => ({
    pattern,
    name: isKept(pattern) ? pattern.text : flow.temporary(),
  }));
  const steps = named.flatMap(({ pattern, name }) =>
    name !== pattern.text || names.isMutable(pattern) ? bind(pattern, flow.name(pattern, name), context) : [],
  );
  const body = node.get("body") ?? node.find("block")!;
  const isAsync = (node.find("function_modifiers") ?? node).find("async") !== undefined;
  return {
    kind: "function",
    parameters: named.filter(({ name }) => name !== "self").map(({ name }) => ({ name })),
    receiver: named.some(({ name }) => name === "self") ? "self" : undefined,
    mode: isAsync ? "await" : undefined,
    header: headerOf(node),
    body: flow.block(body, [
      ...modules.map((name) => flow.declare(node, `${name}::`, flow.name(node, name))),
      ...steps,
      returned(node, context.lower(body)),
    ]),
    at: node,
  };
}

export const leaveWith = (at: SyntaxNode, value: Flow): Flow => returned(at.closest(isFunction), { ...value, at });

export const STATEMENTS: Rules = {
  block,
  unsafe_block: (node, { lower }) => lower(node.find("block")!),
  const_block: (node, { lower }) => lower(node.get("body")!),
  async_block: (node, context) => flow.call(node, functionOf(node, context), undefined, []),
  expression_statement: (node, { lower }) => flow.discarded(lower(node.parts[0]!)),
  let_declaration: declaration,
  let_condition: (node, context) =>
    flow.withValue(subjectOf(node.get("value")!, [node.get("pattern")!], context), (held) =>
      fits(node.get("pattern")!, held, context),
    ),
  let_chain: (node, { lower }) => flow.allOf(node, node.parts.map(lower)),
  if_expression: conditional,
  match_expression: matched,
  while_expression: conditionLoop,
  loop_expression: conditionLoop,
  for_expression: eachLoop,
  break_expression: jump,
  continue_expression: jump,
  return_expression: (node, context) =>
    leaveWith(node, node.parts[0] ? passed(node.parts[0], context) : flow.nothing(node)),
  closure_expression: functionOf,
  function_item: functionOf,
};
