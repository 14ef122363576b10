// A call is inlined if the change brought its function in, worked out if that is well known, and otherwise a step.
import { groupBy } from "../../model/collections.js";
import type { Entry, Flow, FlowOf, FunctionFlow, Purity, Span } from "../../model/flow.js";
import { addEntry, cellIn, newThing, readCell } from "./cells.js";
import { closureOf, globalTerm, isPointer, need, pointee, readField, valueOf } from "./fields.js";
import { isRunning, runBody } from "./frames.js";
import { NEVER } from "./guards.js";
import { callPure } from "./library.js";
import type { Member } from "./program.js";
import { mayFail } from "./questions.js";
import { NO_REACH, type Closure, type Run } from "./run.js";
import { give, perform, runCallback, settled } from "./steps.js";
import { contains, sortOf, type Term } from "./terms.js";
import { formsOf, isOwnCollection, itemsOf, tableOf, type Form } from "./things.js";
import type { Reach } from "./trace.js";

type Call = FlowOf<"call">;

export interface Argument {
  key?: Term | "spread" | undefined;
  value: Term;
}

/** A spread of something written out is its entries. */
export function argumentsOf(run: Run, entries: readonly Entry[]): Argument[] {
  return entries.flatMap(({ key: written, value: flow }): Argument[] => {
    const key = typeof written === "object" ? run.evaluate(written) : written;
    const value = run.evaluate(flow);
    if (key !== "spread") return [{ key, value }];
    const [items, table] = [itemsOf(run, value), tableOf(run, value)];
    if (items) return items.map((item) => ({ value: item }));
    const isRecord = table?.shape === "record" || (table?.shape === "map" && run.world.semantics.deepOperators);
    const rows = isRecord ? [...table!.entries].map(([own, cell]) => ({ key: own, value: readCell(run, cell) })) : null;
    return rows?.every((row) => !contains(row.value, ({ op }) => op === "unbound")) ? rows : [{ key, value }];
  });
}

function collect(run: Run, key: string, shape: string, args: readonly Argument[]): Term {
  const thing = newThing(run, key, shape);
  for (const [at, arg] of args.entries()) addEntry(run, thing, (arg.key as Term) ?? run.terms.literal(at), arg.value);
  return thing.term;
}

/** A value for each parameter. null if the arguments do not fit, or cannot be told apart. */
function bind(
  run: Run,
  { parameters }: FunctionFlow,
  args: readonly Argument[],
  site: string,
): (Term | undefined)[] | null {
  const { looseArity, deepOperators } = run.world.semantics;
  if (args.some(({ key }) => key === "spread")) return null;
  const [placed, named] = [args.filter(({ key }) => !key), args.filter(({ key }) => key)];
  const values = parameters.map(({ name, rest }): Term | undefined => {
    if (rest === "record") return collect(run, `${site}**`, "map", named.splice(0));
    if (rest && deepOperators) return run.terms.make("variant ", ...placed.splice(0).map(({ value }) => value));
    if (rest) return collect(run, `${site}*`, "list", placed.splice(0));
    const at = named.findIndex(({ key }) => (key as Term).value === name);
    const given = placed.shift() ?? (at < 0 ? undefined : named.splice(at, 1)[0]);
    return given?.value ?? (looseArity ? run.nothing : undefined);
  });
  const isComplete = values.every((value, at) => value ?? parameters[at]!.fallback);
  return looseArity || (isComplete && placed.length + named.length === 0) ? values : null;
}

/** To wait for what is plainly no promise does nothing. */
export function waitFor(run: Run, mode: string, value: Term, at: Span): Term {
  const isPlain = (term: Term): boolean => /^(literal|operator)$/.test(sortOf(term));
  if (mode === "await" && run.terms.cases(value, run.path).every(({ term }) => isPlain(term))) return value;
  const result = perform(run, mode, [value], at, "all");
  mayFail(run, result, at, true);
  return result;
}

const finish = (run: Run, { mode, at }: Call, value: Term): Term => (mode ? waitFor(run, mode, value, at) : value);

/** An async function or a generator that nothing waits for runs by itself, like a callback. */
function start(run: Run, node: Call, closure: Closure, args: (Term | undefined)[], receiver: Term | undefined): Term {
  const result = perform(run, "start", [], node.at, "all");
  runCallback(run, newThing(run, run.keyOf(node), "function", { closure }), "start", { args, receiver });
  return finish(run, node, result);
}

/** undefined if it cannot be inlined. */
function inline(run: Run, node: Call, closure: Closure, given: Argument[], receiver?: Term): Term | undefined {
  const { fn } = closure;
  const site = `${run.keyOf(node)}:${fn.at.line}`;
  const args = fn.header === "" && !isRunning(run.frame, closure) ? bind(run, fn, given, site) : null;
  if (!args) return undefined;
  const isWaitedFor = fn.mode === node.mode || (fn.mode === "await" && returned.has(node) && waitsForResult(run));
  if (fn.mode && !isWaitedFor) return start(run, node, closure, args, receiver);
  const value = run.join(runBody(run, closure, { args, receiver, site, inlined: true }), run.nothing);
  if (run.path === NEVER) return value;
  if (fn.mode !== "await") return fn.mode ? value : finish(run, node, value);
  const result = settled(run, value, node.at);
  for (const { guard, term } of run.terms.cases(result, run.path))
    if (!contains(value, (part) => part === term)) run.on(guard, () => mayFail(run, term, node.at, true));
  return result;
}

/** The calls whose result a function returns. */
export const returned = new WeakSet<Flow>();

const waitsForResult = ({ world, frame, catching }: Run): boolean =>
  world.semantics.awaitsResult === true && frame.closure.fn.mode === "await" && catching === frame.catching;

/** `a.b.c`, where `a` is no variable of the function. */
function dottedName(run: Run, flow: Flow): string | undefined {
  if (flow.kind === "name") return cellIn(run.scope, flow.name) ? undefined : flow.name;
  const holder = flow.kind === "field" && flow.key.kind === "literal" ? dottedName(run, flow.object) : undefined;
  return holder && `${holder}.${(flow as { key: FlowOf<"literal"> }).key.value}`;
}

/** Names that say that a call does something, whatever becomes of its result. */
const COMMAND =
  /^_*(set|add|push|pop|shift|unshift|splice|append|insert|put|write|save|store|delete|remove|unlink|rm|drop|send|post|emit|update|next|take|consume|advance|close|exec|execute|run|start|stop|commit|rollback|flush|lock|unlock|mkdir|rename|chmod|kill|register)(?![a-z])/;

const isCommand = (name: string): boolean =>
  COMMAND.test(name.replace(/^\.?./, (first) => first.at(-1)!.toLowerCase()));

const OWN_COLLECTION: Reach = new Set(["length", "field size"]);

/** `callee` is the function, or the object of the method. */
function callUnknown(run: Run, node: Call, name: string, callee: Term, given: Argument[], purity?: Purity): Term {
  const { terms, world } = run;
  const isSpread = given.some(({ key }) => key === "spread");
  const op = `call ${name}${isSpread ? " ..." : ""}`;
  const keyOf = ({ key }: Argument): string =>
    typeof key === "object" ? `named ${key.value}` : key ? "named ..." : "";
  const named = given.filter((arg) => typeof arg.key === "object").sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const args = [...given.filter((arg) => !named.includes(arg)), ...named].map((arg) =>
    arg.key ? terms.make(keyOf(arg), arg.value) : arg.value,
  );
  const isForEffect = node.discarded === true || node.mode !== undefined;
  if (isForEffect || (isCommand(name) && !purity)) run.commands.add(op);
  const takesFunction = args.some((arg) => formsOf(run, arg).some(({ thing }) => thing?.closure));
  const isPure = purity && purity !== "output" && !isForEffect && !takesFunction && !world.lenient?.commands.has(op);
  if (isPure && (purity !== "get" || args.length > 0))
    return callPure(run, purity, op, name.startsWith(".") ? [callee, ...args] : args, node.at, run.keyOf(node));
  const isOwn =
    name.startsWith(".") &&
    formsOf(run, callee).every(({ term, thing }) =>
      thing ? /^(list|set|map|fresh)$/.test(thing.shape) : isOwnCollection(term),
    );
  const reach = purity === "output" ? NO_REACH : isOwn ? OWN_COLLECTION : "all";
  run.vocabulary.add(op);
  const result =
    world.lenient && !world.lenient.commands.has(op)
      ? give(run, op, [callee, ...args], (shown) => terms.make(op, ...shown))
      : perform(run, op, [callee, ...args], node.at, reach);
  mayFail(run, result, node.at, reach === "all");
  return finish(run, node, result);
}

const nameOf = (term: Term): string => (/^(global|constant|outer)$/.test(sortOf(term)) ? term.op.split(" ")[1]! : "()");

/** The object and the method, for a value that was read from a field. */
function boundMethod(run: Run, term: Term): [Term, string] | undefined {
  const object = run.world.semantics.boundMethods && sortOf(term) === "field" ? (term.from ?? term.args)[0] : undefined;
  return object && [object, term.op.slice("field ".length)];
}

function callValue(run: Run, node: Call, value: Term, args: Argument[], receiver?: Term): Term {
  const keyOf = ({ term, thing }: Form): string => (thing || boundMethod(run, term) ? `${term.id}` : nameOf(term));
  return run.each(grouped(run, formsOf(run, value), keyOf), ({ term, thing }) => {
    // A function that has been given away can still be inlined, since its code does not change.
    const closure = (thing ?? run.things.get(value))?.closure;
    const bound = boundMethod(run, term);
    if (bound) return callMethod(run, node, bound[0], bound[1], args);
    const purity = term.op.endsWith(" ") ? run.world.semantics.library.get(nameOf(term)) : undefined;
    const result = closure && inline(run, node, closure, args, receiver);
    return result ?? callUnknown(run, node, nameOf(term), term, args, purity ?? importedPurity(run, node, term));
  });
}

/** A function that is imported by name is known as a member of its module. */
function importedPurity(run: Run, node: Call, term: Term): Purity | undefined {
  const [sort, name, origin = ""] = term.op.split(" ");
  const isImported = sort === "global" && node.method === undefined;
  return isImported ? run.world.semantics.library.get(`${origin.replace(/^\w+:/, "")}.${name}`) : undefined;
}

function grouped(run: Run, forms: Form[], keyOf: (form: Form) => string): Form[] {
  return [...groupBy(forms, keyOf).values()].map((group) => ({
    ...group[0]!,
    guard: run.guards.any(group.map(({ guard }) => guard)),
    term: run.terms.choice(group),
  }));
}

function callMember(
  run: Run,
  node: Call,
  member: Member,
  args: Argument[],
  receiver: Term | undefined,
): Term | undefined {
  const { definition } = member;
  if (!run.version.inlines(definition) || definition.value.kind !== "function") return undefined;
  const result = inline(run, node, closureOf(member), args, receiver);
  if (result) run.inlined.add(definition);
  // A call that could not be inlined is of a function that only this version has.
  return result ?? callUnknown(run, node, `${definition.name} ${run.version.side}`, receiver ?? run.nothing, args);
}

function callMethod(run: Run, node: Call, object: Term, method: string, args: Argument[]): Term {
  const { program } = run.version;
  const { closure, receiver } = run.frame;
  // `f.call(object, …)`.
  const called = method === "call" && args[0] && !args[0].key ? run.things.get(object)?.closure : undefined;
  const direct = called && inline(run, node, called, args.slice(1), args[0]!.value);
  if (direct) return direct;
  const key = run.terms.literal(method);
  const holds = ({ thing }: Form): boolean => thing?.shape === "record" && thing.entries.has(key);
  const keyOf = (form: Form): string => (holds(form) || isPointer(form) || classOf(form) ? `${form.term.id}` : "");
  return run.each(grouped(run, formsOf(run, object), keyOf), (form) => {
    const { term } = form;
    if (holds(form)) return callValue(run, node, readField(run, term, key, false, node.at), args, term);
    const known = term === receiver && !form.thing ? undefined : classOf(form);
    const found = program.method(method, known ?? (term === receiver ? closure.owner : null), args.length);
    const member = known && !form.thing && found?.definition.owner !== known ? undefined : found;
    const isAccessor =
      known && run.world.semantics.implicitReceiver && args.length === 0 && found?.definition.owner !== known;
    if (isAccessor && form.thing?.entries.has(key)) return readField(run, term, key, false, node.at);
    const result = member && callMember(run, node, member, args, term);
    if (result) return result;
    const callee = isPointer(form) ? calleeOf(run, form, run.world.semantics.library.has(`.${method}`), node.at) : term;
    for (const one of formsOf(run, callee)) if (!one.thing) run.on(one.guard, () => need(run, one.term, node.at));
    const name = `.${member ? program.globalOf(member).name : method}`;
    if (!member && program.hasNewMethod(method)) run.unresolved.add(`call ${name}`);
    const isOpen = term === receiver || (sortOf(term) === "global" && !term.op.endsWith(" ") && !member);
    return callUnknown(run, node, name, callee, args, isOpen ? undefined : run.world.semantics.library.get(name));
  });
}

/** A constructor fills in a new object. */
function construct(run: Run, node: Call, member: Member, args: Argument[]): Term | undefined {
  const made = newThing(run, run.keyOf(node), `value ${member.definition.owner}`).term;
  const result = callMember(run, node, member, args, made);
  return run.inlined.has(member.definition) ? made : result;
}

/** The class that a value is, or is known to be an object of. */
function classOf({ term, thing }: Form): string | undefined {
  if (thing) return thing.shape.startsWith("value ") ? thing.shape.slice("value ".length) : undefined;
  return sortOf(term) === "global" && /^[A-Z]/.test(nameOf(term)) ? nameOf(term) : undefined;
}

/** A method may change the value that a pointer leads to. One that is no object can only change through the pointer. */
function calleeOf(run: Run, { term }: Form, isPure: boolean, at: Span): Term {
  return run.each(run.terms.cases(pointee(run, term, at), run.path), (held) =>
    !isPure && /^(literal|variant|operator concat)/.test(held.term.op) ? term : held.term,
  );
}

/** A call of `holder.method`, where the holder is a module or a class. */
function callStatic(run: Run, node: Call, holder: string, args: () => Argument[]): Term | undefined {
  const { closure, receiver } = run.frame;
  const { program } = run.version;
  const name = `${holder}.${node.method}`;
  const member = program.memberOf(closure.module, holder, node.method!, node.args.length);
  const purity = member ? undefined : run.world.semantics.library.get(name);
  if (purity) return callUnknown(run, node, name, run.nothing, args(), purity);
  if (member?.definition.owner === null)
    return callValue(run, node, valueOf(run, program.globalOf(member), node), args());
  if (!member || !run.version.inlines(member.definition)) return undefined;
  if (node.method === "new" && run.world.semantics.implicitReceiver) return construct(run, node, member, args());
  const owner = globalTerm(run, program.global(closure.module, holder, closure.owner));
  const isOwn = member.definition.owner === closure.owner;
  return callMember(run, node, member, args(), isOwn ? (receiver ?? owner) : owner);
}

export function runCall(run: Run, node: Call): Term {
  const args = (): Argument[] => argumentsOf(run, node.args);
  const holder = node.method === undefined ? undefined : dottedName(run, node.target);
  const result = holder === undefined ? undefined : callStatic(run, node, holder, args);
  if (result) return result;
  const target = run.evaluate(node.target);
  const given = args();
  if (run.path === NEVER) return run.nothing;
  return node.method === undefined
    ? callValue(run, node, target, given)
    : callMethod(run, node, target, node.method, given);
}
