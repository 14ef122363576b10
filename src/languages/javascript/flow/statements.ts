import type { Flow, Parameter } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { listing } from "./calls.js";
import { FUNCTIONS, type Context, type Rules } from "./context.js";
import { bind, namesIn, orDefault } from "./patterns.js";

const isDeclaredFunction = ({ type }: SyntaxNode): boolean => FUNCTIONS.has(type) && type.endsWith("_declaration");

const declaredBy = (node: SyntaxNode): string[] => node.parts.flatMap((part) => namesIn(part.get("name") ?? part));

/** A block's names are there from its start, and so are its functions. */
function hoisted(statements: readonly SyntaxNode[], { lower }: Context): Flow[] {
  const names = statements.flatMap((node) => {
    const isNamed = isDeclaredFunction(node) || /^(class|enum)_declaration$/.test(node.type);
    const own = isNamed ? [node.get("name")!.text] : node.type === "lexical_declaration" ? declaredBy(node) : [];
    return own.map((name) => flow.declare(node, name));
  });
  const functions = statements
    .filter(isDeclaredFunction)
    .map((node): Flow => ({ kind: "set", name: node.get("name")!.text, value: lower(node), first: true, at: node }));
  return [...names, ...functions];
}

const stepsOf = (statements: readonly SyntaxNode[], { lower }: Context): Flow[] =>
  statements.filter((node) => !isDeclaredFunction(node) && !ERASED.has(node.type)).map(lower);

export const ERASED = new Set([
  "empty_statement",
  "type_alias_declaration",
  "interface_declaration",
  "function_signature",
  "ambient_declaration",
]);

function declaration(node: SyntaxNode, context: Context): Flow {
  const isVar = node.type === "variable_declaration";
  const steps = node.all("variable_declarator").flatMap((part) => {
    const value = part.get("value");
    if (!value && isVar) return [];
    return bind(
      part.get("name")!,
      value ? context.lower(value) : flow.nothing(part),
      isVar ? "assign" : "first",
      context,
    );
  });
  return steps.length === 1 ? steps[0]! : flow.sequence(node, steps);
}

/** The labels of a loop, under its own name too if it has one. */
function loopBody(node: SyntaxNode, jumps: flow.Jumps, context: Context): Flow {
  const label = node.parent?.type === "labeled_statement" ? node.parent.get("label")!.text : "";
  return context.within(
    { [label]: { ...context.jumps[label], continue: jumps.continue }, "": jumps },
    node.get("body")!,
  );
}

function conditionLoop(node: SyntaxNode, context: Context): Flow {
  const jumps = flow.newJumps();
  const [start, test, step] = ["initializer", "condition", "increment"].map((name) => {
    const part = node.get(name);
    return part?.named && part.type !== "empty_statement" ? part : undefined;
  });
  const loop = flow.whileLoop(node, jumps, {
    test: test && context.lower(test.type === "expression_statement" ? test.parts[0]! : test),
    step: step && context.lower(step),
    body: loopBody(node, jumps, context),
    testLast: node.type === "do_statement",
  });
  return start ? flow.block(node, [...hoisted([start], context), context.lower(start), loop]) : loop;
}

function eachLoop(node: SyntaxNode, context: Context): Flow {
  const jumps = flow.newJumps();
  const source = context.lower(node.get("right")!);
  const special = node.get("operator")!.is("in") ? "in" : node.find("await") && "await";
  const { over, way } = special ? { over: source, way: special } : listing(source);
  const how = /^(let|const)$/.test(node.get("kind")?.text ?? "") ? "new" : "assign";
  const turn = (item: Flow): Flow[] => [
    bind(node.get("left")!, way === "await" ? flow.effect(node, "next", item) : item, how, context),
    loopBody(node, jumps, context),
  ];
  return flow.eachLoop(node, jumps, { over, way, turn });
}

function switched(node: SyntaxNode, context: Context): Flow {
  const label = flow.temporary();
  const cases = node.get("body")!.parts;
  const bodyOf = (part: SyntaxNode): SyntaxNode[] => part.parts.filter(({ field }) => field !== "value");
  const jumps = { "": { ...context.jumps[""], break: label } };
  const inner = { ...context, lower: (part: SyntaxNode) => context.within(jumps, part) };
  return flow.withValue(context.lower(node.get("value")!), (held) => {
    const arms = cases.map((part) => {
      const value = part.get("value");
      return {
        test: value ? flow.comparison(value, "==", held, context.lower(value)) : null,
        body: stepsOf(bodyOf(part), inner),
      };
    });
    return flow.block(node, [...hoisted(cases.flatMap(bodyOf), context), flow.fallingSwitch(node, label, arms)]);
  });
}

function attempt(node: SyntaxNode, context: Context): Flow {
  const [clause, cleanup] = [node.get("handler"), node.get("finalizer")?.get("body")];
  const name = flow.temporary();
  const parameter = clause?.get("parameter");
  const caught = parameter ? [bind(parameter, flow.name(parameter, name), "new", context)] : [];
  return {
    kind: "try",
    body: context.lower(node.get("body")!),
    handler: clause && { name, body: flow.block(clause, [...caught, context.lower(clause.get("body")!)]) },
    cleanup: cleanup && context.lower(cleanup),
    at: node,
  };
}

const jump =
  (kind: keyof flow.Jumps) =>
  (node: SyntaxNode, { jumps }: Context): Flow => {
    const label = jumps[node.get("label")?.text ?? ""]?.[kind];
    return label ? flow.leave(node, label) : flow.opaque(node);
  };

function parameterOf(node: SyntaxNode, context: Context): { parameter: Parameter; steps: Flow[] } {
  const pattern = node.get("pattern") ?? node.get("left") ?? node;
  const [isRest, fallback] = [pattern.type === "rest_pattern", node.get("value") ?? node.get("right")];
  const target = isRest ? pattern.parts[0]! : pattern;
  const name = target.type === "identifier" ? target.text : flow.temporary();
  const value = fallback ? orDefault(flow.name(target, name), context.lower(fallback)) : flow.name(target, name);
  const steps = fallback || name !== target.text ? [bind(target, value, "new", context)] : [];
  return { parameter: isRest ? { name, rest: "list" } : { name }, steps };
}

/** What stands in a function itself, and not in one inside it. */
function ownNodes(
  body: SyntaxNode,
  test: (node: SyntaxNode) => boolean,
  stops: (node: SyntaxNode) => boolean,
): SyntaxNode[] {
  return body.collect((node) => test(node) || stops(node)).filter(test);
}

function varsOf(body: SyntaxNode): string[] {
  const declarations = ownNodes(
    body,
    ({ type }) => type === "var",
    ({ type }) => FUNCTIONS.has(type),
  ).map(({ parent }) => parent!);
  return declarations.flatMap((node) => (node.get("left") ? namesIn(node.get("left")!) : declaredBy(node)));
}

/** Its decorators, what makes it more than a plain function, and the parameters that are fields too. */
function headerOf(node: SyntaxNode, written: readonly SyntaxNode[]): string {
  const marks = node.children.filter(({ type }) => /^(get|set|decorator)$/.test(type));
  for (let before = node.previous; before?.type === "decorator" || before?.isComment; before = before.previous)
    marks.push(before);
  const fields = written.filter((part) =>
    part.children.some(({ type }) => /^(accessibility_modifier|readonly|decorator)$/.test(type)),
  );
  const isSpecial = (inner: SyntaxNode): boolean =>
    inner.type === "identifier" && /^(arguments|eval)$/.test(inner.text);
  const special = ownNodes(
    node.get("body")!,
    isSpecial,
    ({ type }) => FUNCTIONS.has(type) && type !== "arrow_function",
  );
  return [...marks, ...fields, ...special.slice(0, 1)].map(flow.wordsOf).join(" ").trim();
}

function lowerFunction(node: SyntaxNode, outer: Context): Flow {
  const context = { ...outer, lower: (part: SyntaxNode) => outer.within({}, part) };
  const body = node.get("body")!;
  const all = node.get("parameters")?.parts ?? node.children.filter(({ field }) => field === "parameter");
  const written = all.filter((part) => part.get("pattern")?.type !== "this");
  const parameters = written.map((part) => parameterOf(part, context));
  const taken = new Set(written.flatMap(namesIn));
  const vars = [...new Set(varsOf(body))].filter((name) => !taken.has(name));
  const work = body.type === "statement_block" ? context.lower(body) : flow.leave(body, "return", context.lower(body));
  const steps = [
    ...parameters.flatMap((one) => one.steps),
    ...vars.map((name) => flow.declare(body, name, flow.nothing(body))),
    work,
  ];
  const [isGenerator, isAsync] = [node.find("*") !== undefined, node.find("async") !== undefined];
  return {
    kind: "function",
    parameters: parameters.map(({ parameter }) => parameter),
    receiver: node.type === "arrow_function" ? undefined : "this",
    mode: isGenerator ? "delegate" : isAsync ? "await" : undefined,
    header: `${headerOf(node, written)}${isGenerator && isAsync ? "async" : ""}`,
    body: flow.block(body, steps),
    at: node,
  };
}

const exit =
  (label: string) =>
  (node: SyntaxNode, { lower }: Context): Flow =>
    flow.leave(node, label, node.parts[0] && lower(node.parts[0]));

export const STATEMENTS: Rules = {
  ...Object.fromEntries([...FUNCTIONS].map((type) => [type, lowerFunction])),
  statement_block: (node, context) =>
    flow.block(node, [...hoisted(node.parts, context), ...stepsOf(node.parts, context)]),
  empty_statement: flow.nothing,
  expression_statement: (node, { lower }) => flow.discarded(lower(node.parts[0]!)),
  lexical_declaration: declaration,
  variable_declaration: declaration,
  if_statement: (node, { lower }) => {
    const otherwise = node.get("alternative")?.parts[0];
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
  for_in_statement: eachLoop,
  switch_statement: switched,
  try_statement: attempt,
  labeled_statement: (node, context) => {
    const label = flow.temporary();
    return flow.block(
      node,
      [context.within({ [node.get("label")!.text]: { break: label } }, node.get("body")!)],
      label,
    );
  },
  break_statement: jump("break"),
  continue_statement: jump("continue"),
  return_statement: exit("return"),
  throw_statement: exit("throw"),
};
