import type { Flow, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";

/** What the top of a file declares. */
export interface Declared {
  types: ReadonlyMap<string, SyntaxNode>;
  variables: ReadonlySet<string>;
  packages: ReadonlySet<string>;
  pointerMethods: ReadonlySet<string>;
  /** The functions that return a copy of a struct that is kept elsewhere. */
  getters: ReadonlySet<string>;
}

/** The places that some code changes, by their text, and the offset at which it last does. */
export interface Changes {
  assigned: ReadonlyMap<string, number>;
  /** An entry of theirs gets another value. */
  filled: ReadonlyMap<string, number>;
  /** A field of theirs gets another value, or their address is taken. */
  edited: ReadonlyMap<string, number>;
  /** A method that may change them is called. */
  called: ReadonlyMap<string, number>;
  /** The variables that are declared to be pointers, through which a change is always seen. */
  pointers: ReadonlySet<string>;
}

/** Where a node stands. */
export interface Context {
  lower(node: SyntaxNode): Flow;
  with(changes: Partial<Surroundings>): Context;
  around: Surroundings;
}

export interface Surroundings {
  file: Declared;
  changes: Changes;
  /** The names declared so far in each open scope, innermost first. `:=` makes only those that the first lacks. */
  scopes: Set<string>[];
  /** By label. "" is that of a plain `break` or `continue`. */
  jumps: Record<string, Partial<flow.Jumps>>;
  /** The label that `return` leaves, and the names of the results. */
  exit: { label: string; results: string[] };
  iota?: number;
}

export type Rules = Record<string, (node: SyntaxNode, context: Context) => Flow>;

export const inScope = (context: Context): Context => context.with({ scopes: [new Set(), ...context.around.scopes] });

export const isLocal = (name: string, { around }: Context): boolean => around.scopes.some((scope) => scope.has(name));

export function declare(at: Span, name: string, value: Flow, { around }: Context): Flow {
  around.scopes[0]!.add(name);
  return flow.declare(at, name, value);
}

export const bare = (node: SyntaxNode): SyntaxNode =>
  /^(parenthesized_\w+|literal_element)$/.test(node.type) ? bare(node.parts[0]!) : node;

/** All the nodes that pass a test, also those within each other. */
export const everywhere = (node: SyntaxNode, test: (node: SyntaxNode) => boolean): SyntaxNode[] =>
  node.collect(test).flatMap((one) => [one, ...one.children.flatMap((child) => everywhere(child, test))]);

export const partOf = (at: Span, value: Flow, index: number): Flow => ({ kind: "part", tag: "", index, value, at });

/** An operator looks at an object as it is now. One in a tuple is shared instead, so that later stores to it count. */
export const kept = (value: Flow): Flow => flow.tuple(value.at, [value]);

/** A call of a function of the library, under a name that no variable can hide. */
export const builtIn = (at: Span, name: string, ...args: Flow[]): Flow =>
  flow.call(at, flow.name({ line: at.line, endLine: at.endLine, text: name }), undefined, args);

/** A function that a variable holds directly is known by that variable's name, and a temporary has none. */
export function withOperands(values: Flow[], use: (held: Flow[]) => Flow): Flow {
  const nameless = (value: Flow): Flow => (value.kind === "function" ? flow.sequence(value.at, [value]) : value);
  return flow.withValues(values.map(nameless), use);
}
