// What a function does, in a form that is the same for every language. Each node has a value.

/** Where a node stands in its file. */
export interface Span {
  line: number;
  endLine: number;
  readonly text: string;
}

export type Literal = string | number | boolean | null | undefined;

/** An argument of a call, or an entry of a collection. A key names it, and "spread" stands for all that it holds. */
export interface Entry {
  key?: Flow | "spread";
  value: Flow;
}

/** A "value" has entries by key and is compared by them alone, such as a Go or Rust struct. */
export type Collection = "list" | "set" | "record" | "map" | `value ${string}`;

export interface Call {
  kind: "call";
  /** The function, or for a method its object. */
  target: Flow;
  method?: string;
  args: Entry[];
  /** The caller waits for it, or yields what it yields. */
  mode?: "await" | "delegate";
  /** It is a statement, so it is there for its effect. */
  discarded?: boolean;
}

/** Runs its body until that leaves, or once for each item. */
export interface Loop {
  kind: "loop";
  /** To leave this label is the loop's natural end. A `break` leaves a block around it. */
  label: string;
  /** `way` tells one way to go through a value from another, such as "keys". */
  each?: { over: Flow; way: string; item: string; index: string };
  body: Flow;
}

export interface Try {
  kind: "try";
  body: Flow;
  handler?: { name: string; body: Flow };
  cleanup?: Flow;
  /** The cleanup is a step that only this construct makes, as in `with`, so its place says all that there is to compare. */
  bracket?: boolean;
}

export interface Parameter {
  name: string;
  /** It takes the remaining arguments: those by position, or those by name. */
  rest?: "list" | "record";
  /** Its value when no argument is given. */
  fallback?: Flow;
}

export interface FunctionFlow {
  kind: "function";
  parameters: Parameter[];
  /** The name under which it gets its object. Without one, it sees that of the code around it. */
  receiver?: string;
  /** A call of it only starts it, unless the call has this mode. */
  mode?: "await" | "delegate";
  /** All else that bears on what it does, such as decorators. One that has any is never inlined. */
  header: string;
  body: Flow;
  /** Its result, read after the deferred calls, where results have names. */
  result?: Flow;
}

type Node =
  | { kind: "literal"; value: Literal }
  | { kind: "name"; name: string }
  /** Makes a new variable, to the end of the block. Without a value it is unbound. Temporaries start with "%". */
  | { kind: "let"; name: string; value?: Flow }
  /** `first` gives a variable that was made earlier its first value. */
  | { kind: "set"; name: string; value: Flow; first?: boolean }
  /** A pointer to a variable. Its field "*" is the variable. */
  | { kind: "pointer"; name: string }
  /** A struct as it is passed or assigned. `unknown` says what a value that the run did not make is taken for. */
  | { kind: "copy"; value: Flow; unknown: "struct" | "reference" | "either" }
  /** `indexed` is `a[k]` rather than `a.k`. */
  | { kind: "field"; object: Flow; key: Flow; indexed?: boolean }
  | { kind: "store"; object: Flow; key: Flow; value: Flow; indexed?: boolean }
  /**
   * Has no effect, and depends on its operands alone. "concat" joins them as text. With `deepOperators`, "is" is identity,
   * "unpack 2" gives a tuple of exactly that many items, and "+=" and its kin may change their first operand.
   */
  | { kind: "operator"; op: string; args: Flow[] }
  /** "null" is true of every kind of null. "==" is the language's plainest equality. */
  | { kind: "test"; op: "==" | "<" | "null"; args: Flow[] }
  /** A value that cannot change: a tuple if the tag is empty, and otherwise a case of an enum. */
  | { kind: "variant"; tag: string; args: Flow[] }
  | { kind: "is"; tag: string; value: Flow }
  | { kind: "part"; tag: string; index: number; value: Flow }
  | { kind: "collection"; shape: Collection; entries: Entry[] }
  | { kind: "if"; test: Flow; then: Flow; otherwise: Flow }
  /** Has the value of its last step. A block's variables end with it, and a sequence's do not. */
  | { kind: "block" | "sequence"; steps: Flow[]; label?: string }
  /** Goes to the end of the block or loop with this label. The labels "return" and "throw" are always there. */
  | { kind: "leave"; label: string; value: Flow }
  /** A step that is no call: "await", "yield", "delete" and the like. */
  | { kind: "effect"; op: string; args: Flow[] }
  /** Calls a function of no arguments when the function around it ends. */
  | { kind: "defer"; value: Flow }
  /** Code that is not lowered. It equals only the same words on the same values. `leaves` if it may jump out. */
  | { kind: "opaque"; words: string; reads: string[]; writes: string[]; leaves: boolean }
  | Call
  | Loop
  | Try
  | FunctionFlow;

export type Flow = Node & { at: Span };

export type FlowOf<Kind extends Flow["kind"]> = Flow & { kind: Kind };

/** One thing at the top of a file or in a class. Imports, and types that are erased, are none. */
export interface Definition {
  /** A "type" does nothing by being there. A "statement" is all other code, and has no name. */
  kind: "function" | "constant" | "variable" | "type" | "statement";
  name: string;
  /** The class or type that it belongs to. */
  owner: string | null;
  /** Code in other files can use it. */
  exported: boolean;
  value: Flow;
  at: Span;
}

/**
 * What a well-known function does, in place of anything at all:
 * - "value" depends on its arguments alone, "reads" also on what they hold, and "fresh" makes a new object of that;
 * - "get" and "has" read a table, and "length" is a count of what its argument holds;
 * - "output" has an effect, but changes nothing that the program can read.
 */
export type Purity = "value" | "reads" | "fresh" | "get" | "has" | "length" | "output";

/** Where languages differ in what the same flow means. */
export interface Semantics {
  /** By `len`, by `Math.max`, or for a method of any object by `.trim`. */
  library: ReadonlyMap<string, Purity>;
  /** A condition is true or false, and nothing else. */
  strictBooleans?: boolean;
  /** Truth and operators depend on what a collection holds. */
  deepOperators?: boolean;
  /** To read a variable that has no value yet throws. */
  unboundThrows?: boolean;
  /** Where they do not, the methods that change what an operator sees of their object. */
  mutators?: RegExp;
  /** `a.f` keeps its object when it is called later. */
  boundMethods?: boolean;
  /** A name that is no variable may be a field or method of the object, which has this name. */
  implicitReceiver?: string;
  /** Files of one folder see each other's names. */
  sharedFolder?: boolean;
  /** A call may give more or fewer arguments than the function has parameters. */
  looseArity?: boolean;
  /** An async function waits for what it returns. */
  awaitsResult?: boolean;
  /** What `a[k]` gives if there is no such entry. */
  missingEntry: "undefined" | "zero" | "throws";
}

export interface FileFlow {
  semantics: Semantics;
  definitions: Definition[];
  comments: Span[];
}

const isFlow = (value: unknown): value is Flow => typeof value === "object" && value !== null && "kind" in value;

/** The nodes directly below one, in the order that they are written. */
export function childrenOf(flow: Flow): Flow[] {
  const found: Flow[] = [];
  const look = (holder: object): void => {
    for (const [key, value] of Object.entries(holder) as [string, unknown][]) {
      if (key === "at" || typeof value !== "object" || value === null) continue;
      if (isFlow(value)) found.push(value);
      else look(value);
    }
  };
  look(flow);
  return found;
}

/** A node and all below it. It does not look below a node for which `enter` is false. */
export function nodesOf(flow: Flow, enter: (node: Flow) => boolean = () => true, found: Flow[] = []): Flow[] {
  found.push(flow);
  if (enter(flow)) for (const child of childrenOf(flow)) nodesOf(child, enter, found);
  return found;
}
