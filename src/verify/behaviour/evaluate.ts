// What each kind of node does.
import type { Flow, FlowOf } from "../../model/flow.js";
import { argumentsOf, returned, runCall, waitFor } from "./calls.js";
import { addEntry, cellIn, christen, declare, newThing, unbound, writeCell, readCell } from "./cells.js";
import { checkBound, operateByKind } from "./dynamic.js";
import { isKnownKey, pointerTo, readMember, readName, writeField, writeName } from "./fields.js";
import { onTheWayOut } from "./frames.js";
import { NEVER } from "./guards.js";
import { operate } from "./library.js";
import { runLoop } from "./loops.js";
import { recall } from "./memory.js";
import { compares, hasTag, isNull, isTrue, mayFail, partOf, type Wording } from "./questions.js";
import { NO_REACH, type Run } from "./run.js";
import { peek, perform } from "./steps.js";
import type { Term } from "./terms.js";
import { formsOf, itemsOf, type Form } from "./things.js";

const negated = (text: string): string => (/^[\w$.?]+(\([^()]*\))?$/.test(text) ? `not ${text}` : `not (${text})`);

/** The value of `a || b` is asked about as `b`. */
function wordingOf(run: Run, { at }: Flow): Wording {
  const words = (term: Term): [string, string] => {
    const own = run.places.get(term)?.at;
    const text = own && at.text.includes(own.text) ? own.text : at.text;
    return [text, negated(text)];
  };
  return { at, words };
}

function test(run: Run, { op, args, at }: FlowOf<"test">): Term {
  const [a, b] = args.map((arg) => run.evaluate(arg)) as [Term, Term];
  const words = (): [string, string] => {
    const [left, right] = args.map((arg) => arg.at.text);
    if (op === "null") return [`${left} is null`, `${left} is not null`];
    // `a > b` is `b < a`, with `a` worked out first.
    const isTurned = op === "<" && at.text.indexOf(right!) < at.text.lastIndexOf(left!);
    if (isTurned) return [`${right} > ${left}`, `${right} <= ${left}`];
    return [`${left} ${op} ${right}`, `${left} ${op === "<" ? ">=" : "!="} ${right}`];
  };
  return run.terms.boolean(op === "null" ? isNull(run, a, { at, words }) : compares(run, op, a, b, { at, words }));
}

function branch(run: Run, { test: condition, then, otherwise }: FlowOf<"if">): Term {
  const value = run.evaluate(condition);
  const holds = run.guards.and(isTrue(run, value, wordingOf(run, condition)), run.path);
  const arms = [
    { guard: holds, flow: then },
    { guard: run.guards.without(run.path, holds), flow: otherwise },
  ];
  return run.each(arms, ({ flow }) => run.evaluate(flow));
}

function steps(run: Run, node: FlowOf<"block" | "sequence">): Term {
  const { scope } = run;
  const from = run.exits.length;
  let value = run.nothing;
  for (const step of node.steps) value = run.evaluate(step);
  if (node.kind === "block") run.scope = scope;
  return node.label === undefined ? value : run.join(run.take(node.label, from), value);
}

/** A handler is compared even if nothing in its `try` is known to throw. */
function watched(run: Run, { body, handler, at }: FlowOf<"try">): Term {
  if (!handler) return run.evaluate(body);
  const { changed } = run.lessonsOf(run.keyOf(handler));
  const from = run.exits.length;
  if (changed.has("unreached")) mayFail(run, run.terms.literal(run.unreached++), at, true);
  const value = run.evaluate(body);
  if (!run.exits.slice(from).some(({ label }) => label === "throw")) run.learn(changed, "unreached");
  return value;
}

function attempt(run: Run, node: FlowOf<"try">): Term {
  const { handler, cleanup, bracket } = node;
  const from = run.exits.length;
  const watching = (is: boolean, act: () => Term): Term => {
    run.catching += Number(is);
    const result = act();
    run.catching -= Number(is);
    return result;
  };
  let value = watching(!bracket, () => watched(run, node));
  const thrown = handler ? run.take("throw", from) : [];
  if (handler && thrown.length > 0) {
    const { scope, path: unharmed } = run;
    run.path = NEVER;
    declare(run, run.keyOf(handler), handler.name, run.join(thrown, run.nothing)).born = run.path;
    const handled = watching(cleanup !== undefined, () => run.evaluate(handler.body));
    value = run.terms.either(run.path, handled, value);
    Object.assign(run, { scope, path: run.guards.or(unharmed, run.path) });
  }
  if (cleanup) onTheWayOut(run, from, () => run.evaluate(cleanup));
  return value;
}

function collection(run: Run, node: FlowOf<"collection">): Term {
  const { shape, at } = node;
  const { terms } = run;
  const entries = argumentsOf(run, node.entries);
  const keys = entries.map(({ key, value }, index) => key ?? (shape === "set" ? value : terms.literal(index)));
  const isKeyed = shape !== "list" && shape !== "set";
  if (keys.every((key) => key !== "spread" && isKnownKey(key)) && entries.every(({ key }) => isKeyed === !!key)) {
    const thing = newThing(run, run.keyOf(node), shape);
    for (const [index, { value }] of entries.entries()) addEntry(run, thing, keys[index] as Term, value);
    return thing.term;
  }
  // Whatever goes into a collection whose entries are not known can be reached through it.
  const held = entries.map(({ key, value }) =>
    key === "spread"
      ? terms.make("named ...", peek(run, value, at))
      : peek(run, terms.make("entry", key ?? run.nothing, value), at),
  );
  return newThing(run, run.keyOf(node), shape, { source: recall(run, `built ${shape}`, held) }).term;
}

function closure(run: Run, fn: FlowOf<"function">): Term {
  const { closure: outer, receiver } = run.frame;
  return newThing(run, run.keyOf(fn), "function", { closure: { ...outer, fn, scope: run.scope, receiver } }).term;
}

function set(run: Run, { name, value: flow, first, at }: FlowOf<"set">): Term {
  const value = run.evaluate(flow);
  const cell = first ? cellIn(run.scope, name) : undefined;
  // On the paths that do not come here, it is never read.
  if (cell && !cell.holder && cell.readers.length === 0) cell.born = run.path;
  if (cell && !cell.holder && !cell.global) writeCell(run, cell, value);
  else writeName(run, name, value, at);
  christen(run, value, name);
  return value;
}

function opaque(run: Run, { words, reads, writes, leaves, at }: FlowOf<"opaque">): Term {
  const isLocal = (name: string): boolean => cellIn(run.scope, name) !== undefined;
  const valueOf = (name: string): Term =>
    isLocal(name) ? readName(run, { kind: "name", name, at }) : run.terms.literal(name);
  // Where it jumps to depends on the function that it is in.
  const op = `opaque ${leaves && run.frame.inlined ? `in ${run.frame.closure.fn.at.text} ` : ""}${words}`;
  const result = perform(run, op, reads.map(valueOf), at, "all");
  for (const name of writes.filter(isLocal)) writeName(run, name, run.terms.make(`part ${name}`, result), at);
  mayFail(run, result, at, true);
  return result;
}

/** A struct that the run made is copied. Any other copy is a step, which equals only one made at the same point. */
function copy(run: Run, node: FlowOf<"copy">): Term {
  const { inlined, closure: around } = run.frame;
  const forms = formsOf(run, run.evaluate(node.value));
  const isKnown = ({ thing }: Form): boolean => thing !== undefined && !thing.source;
  const others = forms.filter((form) => !isKnown(form));
  const rest = { guard: run.guards.any(others.map(({ guard }) => guard)), term: run.terms.choice(others) };
  return run.each<Form>([...forms.filter(isKnown), rest], ({ term, thing }) => {
    if (!thing) {
      if (node.unknown === "reference") return term;
      const op = `opaque copy ${node.unknown === "either" && inlined ? around.fn.at.text : ""}`;
      const result = perform(run, op, [term], node.at, NO_REACH);
      return node.unknown === "struct" ? result : term;
    }
    if (!thing.shape.startsWith("value")) return term;
    const made = newThing(run, `${run.keyOf(node)} ${thing.identity.key}`, thing.shape);
    for (const [key, cell] of thing.entries) addEntry(run, made, key, readCell(run, cell));
    return made.term;
  });
}

function defer(run: Run, node: FlowOf<"defer">): Term {
  const value = run.evaluate(node.value);
  const { frame, regions, path } = run;
  if (regions.length === frame.regions) frame.deferred.push({ guard: path, value });
  else perform(run, `opaque defer ${frame.inlined ? frame.closure.fn.at.text : ""}`, [value], node.at, "all");
  return run.nothing;
}

function effect(run: Run, { op, args, at }: FlowOf<"effect">): Term {
  const values = args.map((arg) => run.evaluate(arg));
  if (op === "impossible") {
    run.impossible = run.guards.or(run.impossible, run.path);
    return run.nothing;
  }
  if (op === "await" || op === "delegate") return waitFor(run, op, values[0]!, at);
  const result = perform(run, `effect ${op}`, values, at, "all");
  mayFail(run, result, at, false);
  return result;
}

function operator(run: Run, { op, args, at }: FlowOf<"operator">): Term {
  const values = args.map((arg) => run.evaluate(arg));
  const plain = (name: string, operands: readonly Term[]): Term => operate(run, name, operands, at);
  return (run.world.semantics.deepOperators && operateByKind(run, op, values, at, plain)) || plain(op, values);
}

function variable(run: Run, node: FlowOf<"name">): Term {
  const value = readName(run, node);
  if (run.world.semantics.unboundThrows) checkBound(run, value, node.at);
  return value;
}

function part(run: Run, { tag, index, value, at }: FlowOf<"part">): Term {
  return run.each(formsOf(run, run.evaluate(value)), ({ term }) => {
    const item = tag === "" ? itemsOf(run, term)?.[index] : undefined;
    return item ?? partOf(run.terms, term.op === "local" ? peek(run, term, at) : term, tag, index);
  });
}

const RULES: { [Kind in Flow["kind"]]: (run: Run, node: FlowOf<Kind>) => Term } = {
  literal: (run, { value }) => run.terms.literal(value),
  name: variable,
  let: (run, node) =>
    declare(run, run.keyOf(node), node.name, node.value ? run.evaluate(node.value) : unbound(run)).value,
  set,
  pointer: pointerTo,
  copy,
  field: readMember,
  store: (run, node) => {
    const [object, key, value] = [node.object, node.key, node.value].map((flow) => run.evaluate(flow));
    writeField(run, object!, key!, value!, node.at, node.indexed);
    return value!;
  },
  operator,
  test,
  variant: (run, { tag, args }) => run.terms.make(`variant ${tag}`, ...args.map((arg) => run.evaluate(arg))),
  is: (run, { tag, value, at }) => {
    const words = (): [string, string] => [`${value.at.text} is ${tag}`, `${value.at.text} is not ${tag}`];
    return run.terms.boolean(hasTag(run, run.evaluate(value), tag, { at, words }));
  },
  part,
  collection,
  if: branch,
  block: steps,
  sequence: steps,
  leave: (run, { label, value, at }) => {
    if (label === "return") returned.add(value);
    return run.leave(label, run.evaluate(value), at);
  },
  effect,
  defer,
  opaque,
  call: runCall,
  loop: runLoop,
  try: attempt,
  function: closure,
};

export function evaluate(run: Run, flow: Flow): Term {
  // A variable is made even where no path runs, since other paths may jump to a place after it.
  if (run.path === NEVER && flow.kind !== "let") return run.nothing;
  run.guards.spend(1);
  run.reached.add(flow);
  const value = (RULES[flow.kind] as (run: Run, node: Flow) => Term)(run, flow);
  if (run.places.has(value)) return value;
  for (const term of [value, ...(value.cases?.map((one) => one.term) ?? [])])
    if (!run.places.has(term)) run.places.set(term, run.placeOf(flow.at));
  return value;
}
