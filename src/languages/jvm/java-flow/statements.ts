import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { type Context, type Rules } from "./context.js";
import { converted, isInstance, isPlainPattern, matches } from "./expressions.js";
import * as names from "./names.js";

export function declaration(node: SyntaxNode, context: Context): Flow {
  const steps = flow.inField(node, "declarator").map((part) => {
    const value = part.get("value");
    return flow.declare(node, names.nameOf(part), value && converted(value, names.declaredType(part), context));
  });
  return steps.length === 1 ? steps[0]! : flow.sequence(node, steps);
}

function conditionLoop(node: SyntaxNode, { lower, jumpsOf }: Context): Flow {
  const steps = (field: string): Flow[] => flow.inField(node, field).map((part) => flow.discarded(lower(part)));
  const test = node.get("condition");
  const loop = flow.whileLoop(node, jumpsOf(node), {
    test: test && lower(test),
    step: flow.sequence(node, steps("update")),
    body: lower(node.get("body")!),
    testLast: node.type === "do_statement",
  });
  return flow.block(node, [...steps("init"), loop]);
}

function eachLoop(node: SyntaxNode, { lower, jumpsOf }: Context): Flow {
  const name = node.get("name")!;
  const turn = (item: Flow): Flow[] => [flow.declare(name, name.text, item), lower(node.get("body")!)];
  return flow.eachLoop(node, jumpsOf(node), { over: lower(node.get("value")!), turn });
}

const isStatement = ({ parent, field }: SyntaxNode): boolean =>
  /^(block|constructor_body|switch_block_statement_group|labeled_statement)$/.test(parent!.type) ||
  (parent!.type.endsWith("_statement") && /^(body|consequence|alternative)$/.test(field ?? ""));

function caseTest(part: SyntaxNode, held: Flow, { lower }: Context): Flow {
  if (part.type === "null_literal") return flow.isNull(part, held);
  if (part.type === "pattern") return matches(part.parts[0]!, held);
  const declared = names.declarationOf(part, part.text);
  const isField = declared ? names.isConstant(declared.parent!) : names.importerOf(part, part.text);
  // A case names an enum's constant without the enum.
  const value =
    part.type === "identifier" && !isField ? flow.field(part, flow.name(part, "Enum"), part.text) : lower(part);
  return flow.comparison(part, "==", held, value);
}

/** null for the default. */
function armTest(labels: SyntaxNode[], held: Flow, context: Context): Flow | null {
  if (labels.some(({ children }) => children.some((child) => child.is("default")))) return null;
  const tests = labels.map((label) => {
    const values = label.parts.filter(({ type }) => type !== "guard").map((part) => caseTest(part, held, context));
    const [test, guard] = [values.reduce((a, b) => flow.either(label, a, b)), label.find("guard")];
    return guard ? flow.both(label, test, context.lower(guard.parts[0]!)) : test;
  });
  return tests.reduce((a, b) => flow.either(b.at, a, b));
}

function armBody(arm: SyntaxNode, label: string, hasValue: boolean, { lower }: Context): Flow[] {
  const steps = arm.parts.filter(({ type }) => type !== "switch_label");
  if (arm.type !== "switch_rule") return steps.map(lower);
  const gives = hasValue && steps[0]!.type === "expression_statement";
  return gives ? [flow.leave(arm, label, lower(steps[0]!.parts[0]!))] : [...steps.map(lower), flow.leave(arm, label)];
}

function switched(node: SyntaxNode, context: Context): Flow {
  const arms = node.get("body")!.parts;
  const patterns = arms.flatMap((arm) => arm.all("switch_label").flatMap((one) => one.find("pattern")?.parts ?? []));
  if (!patterns.every(({ type, parts }) => type === "type_pattern" && isPlainPattern(parts[1])))
    return flow.opaque(node);
  const [label, hasValue] = [context.jumpsOf(node).break, !isStatement(node)];
  return flow.withValue(context.lower(node.get("condition")!), (held) => {
    const cases = arms.map((arm) => ({
      test: armTest(arm.all("switch_label"), held, context),
      body: armBody(arm, label, hasValue, context),
    }));
    // A switch that gives a value has a case for everything.
    const last = hasValue && cases.every(({ test }) => test) ? cases.at(-1) : undefined;
    if (last)
      last.test = flow.either(
        node,
        last.test!,
        flow.sequence(node, [flow.effect(node, "impossible"), flow.literal(node, true)]),
      );
    return flow.fallingSwitch(node, label, cases);
  });
}

function handlerOf(clauses: SyntaxNode[], { lower }: Context): { name: string; body: Flow } {
  const name = flow.temporary();
  const body = clauses.reduceRight(
    (otherwise, clause) => {
      const parameter = clause.find("catch_formal_parameter")!;
      const error = flow.name(parameter, name);
      const tests = parameter
        .find("catch_type")!
        .parts.map((type) =>
          type.is("Throwable") ? flow.literal(type, true) : isInstance(type, error, names.typeText(type)),
        );
      const caught = flow.block(clause, [
        flow.declare(parameter, names.nameOf(parameter), error),
        lower(clause.get("body")!),
      ]);
      return flow.branch(
        clause,
        tests.reduce((a, b) => flow.either(parameter, a, b)),
        caught,
        otherwise,
      );
    },
    flow.leave(clauses[0]!, "throw", flow.name(clauses[0]!, name)),
  );
  return { name, body };
}

function withResource(body: Flow, resource: SyntaxNode, { lower }: Context): Flow {
  const name = resource.get("name")?.text ?? flow.temporary();
  const cleanup = flow.effect(resource, "close", flow.name(resource, name));
  return flow.block(resource, [
    flow.declare(resource, name, lower(resource.get("value") ?? resource.parts[0]!)),
    { kind: "try", body, cleanup, bracket: true, at: resource },
  ]);
}

function attempt(node: SyntaxNode, context: Context): Flow {
  const [clauses, cleanup] = [node.all("catch_clause"), node.find("finally_clause")?.find("block")];
  const resources = node.get("resources")?.parts ?? [];
  const body = resources.reduceRight(
    (inner, one) => withResource(inner, one, context),
    context.lower(node.get("body")!),
  );
  if (clauses.length === 0 && !cleanup) return body;
  const handler = clauses.length > 0 ? handlerOf(clauses, context) : undefined;
  return { kind: "try", body, handler, cleanup: cleanup && context.lower(cleanup), at: node };
}

export function locked(at: SyntaxNode, lock: Flow, body: Flow): Flow {
  return flow.withValue(lock, (held) =>
    flow.sequence(at, [
      flow.effect(at, "lock", held),
      { kind: "try", body, cleanup: flow.effect(at, "unlock", held), bracket: true, at },
    ]),
  );
}

const isLoop = ({ type }: SyntaxNode): boolean => /^(for|enhanced_for|while|do)_statement$/.test(type);

function jump(node: SyntaxNode, { jumpsOf }: Context): Flow {
  const [label, isBreak] = [node.parts[0]?.text, node.type === "break_statement"];
  const isTarget = (outer: SyntaxNode): boolean =>
    label
      ? outer.type === "labeled_statement" && outer.parts[0]!.is(label)
      : isLoop(outer) || (isBreak && outer.type === "switch_expression");
  const target = node.closest(isTarget);
  if (!target) return flow.opaque(node);
  return flow.leave(node, isBreak ? jumpsOf(target).break : jumpsOf(label ? target.parts[1]! : target).continue);
}

function yielded(node: SyntaxNode, { lower, jumpsOf }: Context): Flow {
  const target = node.closest((outer) => outer.type === "switch_expression" && !isStatement(outer));
  return target ? flow.leave(node, jumpsOf(target).break, lower(node.parts[0]!)) : flow.opaque(node);
}

/** A caller in another file does not know the type, so a whole number that becomes a fraction says so here. */
function returned(node: SyntaxNode, context: Context): Flow {
  const [value] = node.parts;
  if (!value) return flow.leave(node, "return");
  const type = names.typeText(
    node.closest(({ type }) => /^(method_declaration|lambda_expression)$/.test(type))?.get("type"),
  );
  const result = converted(value, type, context);
  const widens = /^(double|float)$/.test(type) && names.typeOf(value) === "int" && result.kind !== "literal";
  return flow.leave(node, "return", widens ? flow.operator(value, `(${type})`, result) : result);
}

function assertion(node: SyntaxNode, { lower }: Context): Flow {
  const [test, ...message] = node.parts.map(lower);
  const fails = flow.leave(node, "throw", flow.call(node, flow.name(node, "AssertionError"), "new", message));
  return flow.branch(node, flow.both(node, flow.operator(node, "assertions are on"), flow.not(node, test!)), fails);
}

const block = (node: SyntaxNode, { lower }: Context): Flow => flow.block(node, node.parts.map(lower));

export const STATEMENTS: Rules = {
  block,
  constructor_body: block,
  ";": flow.nothing,
  expression_statement: (node, { lower }) => flow.discarded(lower(node.parts[0]!)),
  local_variable_declaration: declaration,
  if_statement: (node, { lower }) => {
    const otherwise = node.get("alternative");
    return flow.branch(
      node,
      lower(node.get("condition")!),
      lower(node.get("consequence")!),
      otherwise && lower(otherwise),
    );
  },
  for_statement: conditionLoop,
  while_statement: conditionLoop,
  do_statement: conditionLoop,
  enhanced_for_statement: eachLoop,
  switch_expression: switched,
  try_statement: attempt,
  try_with_resources_statement: attempt,
  synchronized_statement: (node, { lower }) =>
    locked(node, lower(node.find("parenthesized_expression")!), lower(node.get("body")!)),
  labeled_statement: (node, { lower, jumpsOf }) =>
    flow.block(node, node.parts.slice(1).map(lower), jumpsOf(node).break),
  break_statement: jump,
  continue_statement: jump,
  yield_statement: yielded,
  return_statement: returned,
  throw_statement: (node, { lower }) => flow.leave(node, "throw", lower(node.parts[0]!)),
  assert_statement: assertion,
};
