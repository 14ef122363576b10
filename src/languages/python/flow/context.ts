import type { Flow, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";

/** Where a node stands. Statements, expressions and patterns hold each other, and reach each other through this. */
export interface Context {
  lower(node: SyntaxNode): Flow;
  with(more: Partial<Context>): Context;
  /** Where each name that the file imports comes from. null if it is also something else. */
  imports: ReadonlyMap<string, string | null>;
  /** The names that the file and the functions around the node bind. */
  visible: ReadonlySet<string>;
  /** The variables of the nearest function. undefined outside any. */
  locals?: ReadonlySet<string>;
  /** The names of a class's body, which its methods do not see. */
  members?: ReadonlyMap<string, Flow>;
  /** `A.f` for each method `f` of a class `A` of the file that takes an object. */
  methods: ReadonlySet<string>;
  owner?: string;
  /** The first parameter of the nearest function. */
  receiver?: string;
  jumps?: flow.Jumps;
  /** The error that a bare `raise` throws again. */
  caught?: Flow;
}

export type Rules = Record<string, (node: SyntaxNode, context: Context) => Flow>;

export const partsOf = (node: SyntaxNode): SyntaxNode[] =>
  node.parts.filter(({ type }) => type !== "line_continuation");

/** Without the brackets around it. */
export function bare(node: SyntaxNode): SyntaxNode {
  const isBracket = /^(parenthesized_expression|tuple_pattern|as_pattern_target)$/.test(node.type) && !node.find(",");
  const inner = isBracket ? partsOf(node)[0] : undefined;
  return inner ? bare(inner) : node;
}

export const none = (at: Span): Flow => flow.literal(at, null);

export const truthOf = (at: Span, value: Flow): Flow =>
  flow.branch(at, value, flow.literal(at, true), flow.literal(at, false));

/** A call of something that the language does by itself. Its name is none that a program could bind. */
export const primitive = (at: Span, name: string, ...args: Flow[]): Flow =>
  flow.call(at, flow.name(at, name), undefined, args);

export const anyOf = (at: Span, tests: Flow[]): Flow =>
  tests.reduceRight((rest, test) => flow.either(at, test, rest), flow.literal(at, false));

/** Whether a value is of a class, or of one in a tuple. */
export function isInstance(at: Span, value: Flow, type: Flow): Flow {
  const test = (one: Flow): Flow => isInstance(at, value, one);
  return type.kind === "variant"
    ? anyOf(at, type.args.map(test))
    : truthOf(at, flow.operator(at, "isinstance", value, type));
}

/** What is identical is equal, so a value is at most one of several constants. */
export function isIdentical(at: Span, left: Flow, right: Flow): Flow {
  if (right.kind === "literal" && right.value === null) return flow.isNull(at, left);
  return flow.withValues([left, right], ([a, b]) =>
    flow.both(at, flow.comparison(at, "==", a!, b!), truthOf(at, flow.operator(at, "is", a!, b!))),
  );
}

/** What a name stands for. One that only another function imports is not there. */
export function variable(at: Span, name: string, { members, imports, visible }: Context): Flow {
  const member = members?.get(name);
  if (member) return { ...member, at };
  return flow.name(at, imports.has(name) && !visible.has(name) ? `unimported:${name}` : name);
}

/** The name of the built-in function that a node calls. */
export function builtinOf(node: SyntaxNode, { visible }: Context): string | undefined {
  const callee = node.type === "call" ? node.get("function") : undefined;
  return callee?.type === "identifier" && !visible.has(callee.text) ? callee.text : undefined;
}

/** The arguments of a call. A generator needs no brackets of its own. */
export function argumentsOf(call: SyntaxNode): SyntaxNode[] {
  const list = call.get("arguments")!;
  return list.type === "argument_list" ? partsOf(list).map(bare) : [list];
}

/** The object, if the node calls this method of it without arguments. */
export function objectOf(node: SyntaxNode, method: string): SyntaxNode | undefined {
  const callee = node.type === "call" && argumentsOf(node).length === 0 ? node.get("function") : undefined;
  return callee?.get("attribute")?.is(method) ? callee.get("object") : undefined;
}
