import type { Flow, Parameter } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { said } from "../../shared/flow.js";
import { bind, partsOf } from "./bindings.js";
import { converted, postponed } from "./calls.js";
import { bare, declare, inScope, partOf, type Context, type Rules } from "./context.js";
import { changesIn, received } from "./copies.js";
import { equals, hasType } from "./expressions.js";
import { typesIn, zeroOf } from "./types.js";

const statementsIn = (node: SyntaxNode): SyntaxNode[] => node.find("statement_list")?.parts ?? [];

/** A statement whose head may declare names, which end with it. */
const headed =
  (rule: Rules[string]): Rules[string] =>
  (node, outer) => {
    const context = inScope(outer);
    const start = (node.find("for_clause") ?? node).get("initializer");
    return flow.block(node, [...(start ? [context.lower(start)] : []), rule(node, context)]);
  };

/** The inside of a loop, a switch or a select. */
function inside(node: SyntaxNode, own: Partial<flow.Jumps>, context: Context): Context {
  const { jumps } = context.around;
  const label = node.parent!.get("label")?.text;
  return context.with({ jumps: { ...jumps, "": { ...jumps[""], ...own }, ...(label && { [label]: own }) } });
}

/** Binds what a `range` or a case of a `select` gives. */
function given(clause: SyntaxNode, values: (targets: SyntaxNode[]) => Flow[], context: Context): Flow[] {
  const targets = clause.get("left")?.parts.map(bare);
  return targets ? [bind(clause, targets, values(targets), clause.find(":=") !== undefined, context)] : [];
}

function loop(node: SyntaxNode, context: Context): Flow {
  const jumps = flow.newJumps();
  const body = (): Flow => inside(node, jumps, context).lower(node.get("body")!);
  const head = node.parts.find(({ field }) => field !== "body");
  if (head?.type === "range_clause") {
    const turn = (item: Flow, key: Flow): Flow[] => [
      ...given(head, ({ length }) => [key, item].slice(0, length), context),
      body(),
    ];
    return flow.eachLoop(node, jumps, { over: context.lower(head.get("right")!), turn });
  }
  const [test, step] = head?.type === "for_clause" ? [head.get("condition"), head.get("update")] : [head];
  return flow.whileLoop(node, jumps, {
    test: test && context.lower(test),
    step: step && context.lower(step),
    body: body(),
  });
}

const clausesOf = (node: SyntaxNode): SyntaxNode[] => node.parts.filter(({ type }) => type.endsWith("_case"));

/** What chooses a clause, any one of which is enough, and what the clause starts with. */
type Opening = (clause: SyntaxNode, context: Context) => { tests: Flow[]; start?: Flow[] };

function cases(node: SyntaxNode, outer: Context, open: Opening): Flow {
  const label = flow.temporary();
  const arms = clausesOf(node).map((clause) => {
    const context = inScope(inside(node, { break: label }, outer));
    const { tests, start = [] } = open(clause, context);
    const statements = statementsIn(clause);
    const end = statements.at(-1)?.type === "fallthrough_statement" ? [] : [flow.leave(clause, label)];
    return {
      test: tests.length > 0 ? tests.reduce((left, right) => flow.either(right.at, left, right)) : null,
      body: [flow.block(clause, [...start, ...statements.map(context.lower)]), ...end],
    };
  });
  return flow.fallingSwitch(node, label, arms);
}

function valueSwitch(node: SyntaxNode, context: Context): Flow {
  const subject = node.get("value");
  const using = (test: (value: Flow) => Flow): Flow =>
    cases(node, context, (clause) => ({ tests: clause.get("value")?.parts.map(context.lower).map(test) ?? [] }));
  if (!subject) return using((value) => value);
  return flow.withValue(context.lower(subject), (held) => using((value) => equals(value.at, held, value)));
}

function typeSwitch(node: SyntaxNode, outer: Context): Flow {
  const alias = node.get("alias");
  return flow.withValue(outer.lower(node.get("value")!), (held) =>
    cases(node, outer, (clause, context) => {
      const types = flow.inField(clause, "type");
      const value = types.length === 1 && !types[0]!.is("nil") ? converted(held.at, types[0]!, held) : held;
      return {
        tests: types.map((type) => hasType(type, held, type, context)),
        start: alias && [declare(alias, alias.text, value, context)],
      };
    }),
  );
}

/** One step that waits on all the channels. It gives the number of the clause, and then what that received. */
function select(node: SyntaxNode, outer: Context): Flow {
  const clauses = clausesOf(node);
  const offers = clauses.map((clause) => {
    const offer = clause.get("communication");
    const source = offer?.get("right");
    return flow.tuple(clause, (source ? [bare(source).get("operand")!] : (offer?.parts ?? [])).map(outer.lower));
  });
  return flow.withValue(flow.effect(node, "select", ...offers), (held) =>
    cases(node, outer, (clause, context) => {
      const offer = clause.get("communication");
      if (!offer) return { tests: [] };
      const chosen = flow.comparison(offer, "==", partOf(offer, held, 0), flow.literal(offer, clauses.indexOf(clause)));
      // Without a default, the last clause is taken if no other is.
      const isLast = clause === clauses.at(-1) && !node.find("default_case");
      return { tests: isLast ? [] : [chosen], start: given(offer, (targets) => partsOf(targets, held, 1), context) };
    }),
  );
}

const jump =
  (kind: keyof flow.Jumps): Rules[string] =>
  (node, { around }) => {
    const label = around.jumps[node.parts[0]?.text ?? ""]?.[kind];
    return label ? flow.leave(node, label) : flow.opaque(node);
  };

const resultOf = (at: SyntaxNode, values: Flow[]): Flow | undefined =>
  values.length > 1 ? flow.tuple(at, values) : values[0];

function returns(node: SyntaxNode, { lower, around: { exit } }: Context): Flow {
  const values = node.parts[0]?.parts.map(lower) ?? exit.results.map((name) => flow.name(node, name));
  return flow.leave(node, exit.label, resultOf(node, values));
}

/** Whether a function itself holds such a node, and not only one inside it. */
const holds = (body: SyntaxNode, test: (node: SyntaxNode) => boolean): boolean =>
  body.collect((node) => test(node) || node.type === "func_literal").some(test);

const isRecover = (node: SyntaxNode): boolean => node.is("recover()");

/** Which panics a deferred function catches depends on where it is deferred. */
function deferred(node: SyntaxNode, context: Context): Flow {
  const step = postponed(bare(node.parts[0]!), context, (value) => ({ kind: "defer", value, at: node }));
  return node.collect(isRecover).length > 0 ? flow.sequence(node, [flow.effect(node, "recovers"), step]) : step;
}

interface Variable extends Parameter {
  at: SyntaxNode;
  type: SyntaxNode;
}

function variablesIn(list: SyntaxNode | undefined): Variable[] {
  return (list?.type === "parameter_list" ? list.parts : []).flatMap((part) =>
    (part.get("name") ? flow.inField(part, "name") : [part]).map((at) => ({
      at,
      name: at === part || at.is("_") ? flow.temporary() : at.text,
      type: part.get("type")!,
      rest: part.find("...") && ("list" as const),
    })),
  );
}

/** Deferred calls can change named results, so `return` first sets those, in a scope where nothing hides them. */
function settingResults(body: SyntaxNode, work: Flow[], { label, results }: Context["around"]["exit"]): Flow {
  return flow.withValue(flow.block(body, work, label), (held) =>
    flow.sequence(
      body,
      results.map((name, place) => flow.assign(body, name, results.length > 1 ? partOf(body, held, place) : held)),
    ),
  );
}

/** `recover` works only in the function that is deferred. A nil pointer that becomes an `error` is no longer nil. */
function headerOf(node: SyntaxNode, body: SyntaxNode): string {
  const hasTypedError =
    /\*[\w.]*Err(or)?\)?$/.test(node.get("result")?.text ?? "") && holds(body, ({ type }) => type === "nil");
  return `${holds(body, isRecover) ? "recovers" : ""}${hasTypedError ? " typed error" : ""}`;
}

function lowerFunction(node: SyntaxNode, outer: Context): Flow {
  const body = node.get("body");
  if (!body) return flow.opaque(node);
  const [[receiver], parameters] = [variablesIn(node.get("receiver")), variablesIn(node.get("parameters"))];
  const results = variablesIn(node.get("result")).filter(({ at }) => at.type === "identifier");
  const isLate = results.length > 0 && holds(body, ({ type }) => type === "defer_statement");
  const exit = { label: isLate ? flow.temporary() : "return", results: results.map(({ name }) => name) };
  const inputs = receiver ? [receiver, ...parameters] : parameters;
  const file = { ...outer.around.file, types: new Map([...outer.around.file.types, ...typesIn(body)]) };
  const scopes = [new Set(inputs.map(({ name }) => name)), ...outer.around.scopes];
  const context = outer.with({ file, changes: changesIn(node, file), scopes, jumps: {}, exit });
  const start = [
    ...inputs.flatMap(({ at, type, rest }) => (rest ? [] : received(at, type, context))),
    ...results.map(({ at, name, type }) => declare(at, name, zeroOf(at, type, true, context), context)),
  ];
  const jumps = holds(body, ({ type }) => type === "goto_statement");
  const work = jumps ? [flow.opaque(body)] : statementsIn(body).map(context.lower);
  return {
    kind: "function",
    parameters: parameters.map(({ name, rest }) => ({ name, rest })),
    receiver: receiver?.name,
    header: headerOf(node, body),
    body: flow.sequence(body, [...start, ...(isLate ? [settingResults(body, work, exit)] : work)]),
    result: isLate
      ? resultOf(
          body,
          exit.results.map((name) => flow.name(node.get("result")!, name)),
        )
      : undefined,
    at: node,
  };
}

export const STATEMENTS: Rules = {
  function_declaration: lowerFunction,
  method_declaration: lowerFunction,
  func_literal: lowerFunction,
  block: (node, context) => flow.block(node, statementsIn(node).map(inScope(context).lower)),
  type_declaration: (node) => said(node, flow.wordsOf(node)),
  empty_statement: flow.nothing,
  fallthrough_statement: flow.nothing,
  expression_statement: (node, { lower }) => flow.discarded(lower(node.parts[0]!)),
  send_statement: (node, { lower }) => flow.effect(node, "send", ...node.parts.map(lower)),
  if_statement: headed((node, { lower }) => {
    const otherwise = node.get("alternative");
    return flow.branch(
      node,
      lower(node.get("condition")!),
      lower(node.get("consequence")!),
      otherwise && lower(otherwise),
    );
  }),
  for_statement: headed(loop),
  expression_switch_statement: headed(valueSwitch),
  type_switch_statement: headed(typeSwitch),
  select_statement: select,
  labeled_statement: (node, { lower }) => (node.parts[1] ? lower(node.parts[1]) : flow.nothing(node)),
  break_statement: jump("break"),
  continue_statement: jump("continue"),
  return_statement: returns,
  defer_statement: deferred,
  go_statement: (node, context) => postponed(bare(node.parts[0]!), context, (later) => flow.effect(node, "go", later)),
};
