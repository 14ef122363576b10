// The pieces that every language's lowering is made of.
import type { Definition, Entry, Flow, FlowOf, Literal, Purity, Semantics, Span } from "../../model/flow.js";
import type { SyntaxNode } from "../node.js";

/** A language's part in the comparison of behaviour. */
export interface Lowering {
  semantics: Semantics;
  definitionsOf(root: SyntaxNode): Definition[];
}

let made = 0;

/** A name for a temporary or a label, which no other has. */
export const temporary = (): string => `%${made++}`;

export const literal = (at: Span, value: Literal): Flow => ({ kind: "literal", value, at });

export const nothing = (at: Span): Flow => literal(at, undefined);

export const name = (at: Span, text: string = at.text): Flow => ({ kind: "name", name: text, at });

export const declare = (at: Span, text: string, value?: Flow): Flow => ({ kind: "let", name: text, value, at });

export const assign = (at: Span, text: string, value: Flow): Flow => ({ kind: "set", name: text, value, at });

export const sequence = (at: Span, steps: Flow[]): Flow => ({ kind: "sequence", steps, at });

export const block = (at: Span, steps: Flow[], label?: string): Flow => ({ kind: "block", steps, label, at });

export const leave = (at: Span, label: string, value = nothing(at)): Flow => ({ kind: "leave", label, value, at });

export const operator = (at: Span, op: string, ...args: Flow[]): Flow => ({ kind: "operator", op, args, at });

export const effect = (at: Span, op: string, ...args: Flow[]): Flow => ({ kind: "effect", op, args, at });

export const tuple = (at: Span, args: Flow[]): Flow => ({ kind: "variant", tag: "", args, at });

export const isNull = (at: Span, value: Flow): Flow => ({ kind: "test", op: "null", args: [value], at });

export const field = (at: Span, object: Flow, key: string): Flow => ({
  kind: "field",
  object,
  key: literal(at, key),
  at,
});

export const index = (at: Span, object: Flow, key: Flow): Flow => ({ kind: "field", object, key, indexed: true, at });

export function branch(at: Span, test: Flow, then: Flow, otherwise = nothing(at)): Flow {
  return { kind: "if", test, then, otherwise, at };
}

export const not = (at: Span, value: Flow): Flow => branch(at, value, literal(at, false), literal(at, true));

/** Gives true or false. */
export const both = (at: Span, left: Flow, right: Flow): Flow => branch(at, left, right, literal(at, false));

export const allOf = (at: Span, tests: Flow[]): Flow =>
  tests.length === 0 ? literal(at, true) : tests.reduce((left, right) => both(at, left, right));

export const either = (at: Span, left: Flow, right: Flow): Flow => branch(at, left, literal(at, true), right);

export function call(at: Span, target: Flow, method: string | undefined, args: (Flow | Entry)[]): FlowOf<"call"> {
  return { kind: "call", target, method, args: args.map((arg) => ("kind" in arg ? { value: arg } : arg)), at };
}

/** Works a value out once, for code that uses it more than once or later. */
export function withValue(value: Flow, use: (held: Flow) => Flow): Flow {
  const held = temporary();
  const result = use(name(value.at, held));
  return sequence(result.at, [declare(value.at, held, value), result]);
}

/** Works out each value once, in order. */
export function withValues(values: readonly Flow[], use: (held: Flow[]) => Flow): Flow {
  const [first, ...rest] = values;
  return first ? withValue(first, (held) => withValues(rest, (others) => use([held, ...others]))) : use([]);
}

/** `&&` and `||` where they give one of their operands. */
export function shortCircuit(at: Span, op: "and" | "or", left: Flow, right: Flow): Flow {
  return withValue(left, (held) => (op === "and" ? branch(at, held, right, held) : branch(at, held, held, right)));
}

/** One of `==`, `!=`, `<`, `<=`, `>` and `>=`, with its operands worked out from left to right. */
export function comparison(at: Span, op: string, left: Flow, right: Flow): Flow {
  const test = (kind: "==" | "<", ...args: Flow[]): Flow => ({ kind: "test", op: kind, args, at });
  if (op === "==" || op === "<") return test(op, left, right);
  if (op === ">") return withValue(left, (held) => test("<", right, held));
  return not(at, comparison(at, op === "!=" ? "==" : op === "<=" ? ">" : "<", left, right));
}

export const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);

/** Marks a call that stands as a statement. */
export function discarded(flow: Flow): Flow {
  if (flow.kind === "if") return { ...flow, then: discarded(flow.then), otherwise: discarded(flow.otherwise) };
  if ((flow.kind === "block" || flow.kind === "sequence") && flow.steps.length > 0)
    return { ...flow, steps: flow.steps.with(-1, discarded(flow.steps.at(-1)!)) };
  return flow.kind === "call" ? { ...flow, discarded: true } : flow;
}

export function waitFor(at: Span, mode: "await" | "delegate", value: Flow): Flow {
  return value.kind === "call" && !value.mode ? { ...value, mode, at } : effect(at, mode, value);
}

/** Assigns to a variable or a field. `update` is given a way to read the old value; the target is worked out once. */
export function assignTo(at: Span, target: Flow, update: (old: Flow) => Flow): Flow {
  if (target.kind === "name") return assign(at, target.name, update(target));
  if (target.kind !== "field") return effect(at, "assign", target, update(target));
  const store = (object: Flow, key: Flow): Flow => ({
    kind: "store",
    object,
    key,
    value: update({ ...target, object, key }),
    indexed: target.indexed,
    at,
  });
  return withValue(target.object, (object) => withValue(target.key, (key) => store(object, key)));
}

/** The labels that `break` and `continue` leave. */
export interface Jumps {
  break: string;
  continue: string;
}

/** `test` comes before each turn, and `step` after it, also after a `continue`. `after` is skipped by a `break`. */
export function whileLoop(
  at: Span,
  jumps: Jumps,
  { test, body, step, testLast, after }: { test?: Flow; body: Flow; step?: Flow; testLast?: boolean; after?: Flow },
): Flow {
  const label = temporary();
  const check = test ? [branch(test.at, test, nothing(at), leave(test.at, label))] : [];
  const turn = [block(at, [body], jumps.continue), ...(step ? [step] : [])];
  const steps = testLast ? [...turn, ...check] : [...check, ...turn];
  return block(at, [{ kind: "loop", label, body: block(at, steps), at }, after ?? nothing(at)], jumps.break);
}

export function eachLoop(
  at: Span,
  jumps: Jumps,
  { over, way = "", turn, after }: { over: Flow; way?: string; turn(item: Flow, index: Flow): Flow[]; after?: Flow },
): Flow {
  const each = { over, way, item: temporary(), index: temporary() };
  const body = block(at, turn(name(over.at, each.item), name(over.at, each.index)), jumps.continue);
  return block(at, [{ kind: "loop", label: temporary(), each, body, at }, after ?? nothing(at)], jumps.break);
}

export const newJumps = (): Jumps => ({ break: temporary(), continue: temporary() });

/** A switch whose cases fall into the next. One without a test is the default. To leave `label` ends it. */
export function fallingSwitch(at: Span, label: string, cases: { test: Flow | null; body: Flow[] }[]): Flow {
  const labels = cases.map(temporary);
  const jumps = cases.flatMap(({ test }, which) => (test ? branch(test.at, test, leave(at, labels[which]!)) : []));
  let steps = [...jumps, leave(at, labels[cases.findIndex(({ test }) => !test)] ?? label)];
  for (const [which, { body }] of cases.entries())
    steps = [{ kind: "sequence", steps, label: labels[which]!, at }, ...body];
  return block(at, steps, label);
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\", '"': '"', "'": "'", "`": "`" };

/** The text of a string, whatever its quotes. A rare escape stays as it is, behind a mark that no other text has. */
export const cooked = (text: string): string =>
  text.replace(/\\(.)/gs, (_, next: string) => ESCAPES[next] ?? `\0${next}`);

/** Without the brackets around it. A grammar with other wrappers too needs its own. */
export const bare = (node: SyntaxNode): SyntaxNode =>
  node.type === "parenthesized_expression" ? bare(node.parts[0]!) : node;

/** A field that repeats can also hold the commas between its nodes. */
export const inField = (node: SyntaxNode, key: string): SyntaxNode[] => node.parts.filter((part) => part.field === key);

/** Its words without comments or layout. */
export function wordsOf(node: SyntaxNode): string {
  const isWord = (inner: SyntaxNode): boolean =>
    inner.isComment || inner.children.length === 0 || inner.type.includes("string");
  return node
    .collect(isWord)
    .flatMap((word) => (word.isComment ? [] : word.text))
    .join(" ");
}

/** A construct that is not lowered. It reads every name in it, and may write them all if it assigns at all. */
export function opaque(node: SyntaxNode): Flow {
  const words = wordsOf(node);
  const reads = [...new Set(words.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu))];
  const assigns = /(?<![=!<>])=(?![=>])|<<=|>>=|\+\+|--|&|\b(as|in|of|del|case|import|class|def)\b/.test(words);
  const leaves = /\b(return|break|continue|goto|yield|defer)\b|\?/.test(words);
  return { kind: "opaque", words, reads, writes: assigns ? reads : [], leaves, at: node };
}

/** A list for `libraryOf`, with `holder.` before each name. */
export const members = (holder: string, names: string): string => names.replace(/\S+/g, (one) => `${holder}.${one}`);

/** A table of well-known functions, from lists of names with spaces between them. */
export function libraryOf(lists: Partial<Record<Purity, string>>): Map<string, Purity> {
  const entries = Object.entries(lists) as [Purity, string][];
  return new Map(entries.flatMap(([purity, names]) => names.split(/\s+/).map((one) => [one, purity] as const)));
}
