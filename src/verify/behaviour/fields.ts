// Reading and writing fields, entries and variables.
import type { FlowOf, Span } from "../../model/flow.js";
import { addEntry, cellIn, christen, holderOf, newThing, readCell, unbound, writeCell } from "./cells.js";
import { defaultOf, isRunning } from "./frames.js";
import { NEVER, type Guard } from "./guards.js";
import { placeIn, recall, remember } from "./memory.js";
import type { Global, Member } from "./program.js";
import { compares, mayFail, partOf } from "./questions.js";
import type { Cell, Closure, Run, Thing } from "./run.js";
import { peek, perform } from "./steps.js";
import { isLiteral, sortOf, type Case, type Term } from "./terms.js";
import { describe, formsOf, type Form } from "./things.js";

export const isKnownKey = (key: Term): boolean => isLiteral(key) || sortOf(key) === "constant";

/** Notes that the run fails here if something is not there. */
export function need(run: Run, what: Term, at: Span): void {
  if (/^(global|constant|literal|made|new|object|this|operator)$/.test(sortOf(what))) return;
  const known = run.needs.get(what);
  run.needs.set(what, { ...(known ?? run.placeOf(at)), guard: run.guards.or(known?.guard ?? NEVER, run.path) });
}

/** The entries of a written table that a key may be, and the paths on which it is none. */
export function lookUp(run: Run, thing: Thing, key: Term, at: Span): { found: Case[]; missing: Guard } {
  const found: Case[] = [];
  let missing = run.path;
  for (const [own, cell] of thing.entries) {
    const name = JSON.stringify(own.value) ?? own.op.split(" ")[1];
    const wording = {
      at,
      words: (): [string, string] => [`${at.text} finds ${name}`, `${at.text} does not find ${name}`],
    };
    const paths = run.guards.and(missing, compares(run, "==", key, own, wording));
    const cases = run.terms.cases(
      run.on(paths, () => readCell(run, cell)),
      paths,
    );
    found.push(...cases.filter(({ term }) => term !== unbound(run)));
    missing = run.guards.without(missing, run.guards.any(found.map(({ guard }) => guard)));
  }
  return { found, missing };
}

/** A field that a record lacks may be one that every object has. */
function isPlainlyMissing(run: Run, { shape }: Thing, indexed: boolean): boolean {
  return indexed || (shape === "record" && run.world.semantics.missingEntry === "undefined");
}

function missingEntry(run: Run, at: Span): Term {
  const { missingEntry: rule } = run.world.semantics;
  if (rule === "throws") return run.leave("throw", run.terms.make("error"), at);
  return rule === "zero" ? run.terms.make("operator zero") : run.nothing;
}

function readThing(run: Run, thing: Thing, key: Term, indexed: boolean, at: Span): Term {
  const { terms } = run;
  const pointed = thing.shape === "pointer" ? [...thing.entries.values()][0] : undefined;
  if (pointed)
    return key.value === "*" ? readCell(run, pointed) : readField(run, readCell(run, pointed), key, indexed, at);
  if (key.value === "*" && !indexed) return thing.term;
  if (thing.shape === "list" && !thing.source && key.value === "length") return terms.literal(thing.entries.size);
  const isMethodTable = indexed
    ? thing.shape.startsWith("value") && run.world.semantics.deepOperators
    : thing.shape === "map";
  const isFromEnd = typeof key.value === "number" && key.value < 0;
  const isListed = !thing.source && !thing.closure && thing.shape !== "set" && !isMethodTable && !isFromEnd;
  const outside = (): Term => readShared(run, peek(run, thing.term, at), key, indexed, at);
  if (!isListed || (thing.shape === "list" && !isLiteral(key) && !key.cases)) return outside();
  const { found, missing } = lookUp(run, thing, key, at);
  const rest = run.on(missing, () => (isPlainlyMissing(run, thing, indexed) ? missingEntry(run, at) : outside()));
  return terms.choice(run.guards.meet(missing, run.path) ? [...found, { guard: missing, term: rest }] : found);
}

function readShared(run: Run, object: Term, key: Term, indexed: boolean, at: Span): Term {
  const { terms } = run;
  const isNamespace = sortOf(object) === "global" || sortOf(object) === "constant";
  if (isNamespace && !indexed && /^[A-Z]/.test(String(key.value))) return terms.make(`constant ${key.value}`, object);
  if (object.op === "variant " && typeof key.value === "number") return partOf(terms, object, "", key.value);
  const [op, args] = placeIn(object, key, indexed && run.world.semantics.deepOperators);
  const entry = terms.make(op, ...args);
  need(run, object, at);
  if (indexed && run.world.semantics.missingEntry !== "undefined") need(run, entry, at);
  if (!/^((made|new) pointer|global variables)/.test(object.op))
    mayFail(run, entry, at, indexed && run.world.semantics.missingEntry === "throws");
  return recall(run, op, args);
}

/** A pointer to a field is the variant "&" of the object and the key. */
const isAddress = (term: Term): boolean => term.op === "variant &";

export const isPointer = ({ term, thing }: Form): boolean =>
  thing ? thing.shape === "pointer" : isAddress(term) || /^(made|new) pointer\b/.test(term.op);

/** What a pointer leads to. Any other value stands for itself. */
export const pointee = (run: Run, value: Term, at: Span): Term =>
  run.each(formsOf(run, value), (form) =>
    isPointer(form) ? readField(run, form.term, run.terms.literal("*"), false, at) : form.term,
  );

export function readField(run: Run, object: Term, key: Term, indexed: boolean, at: Span): Term {
  return run.each(formsOf(run, object), (form) => {
    const { term, thing } = form;
    if (thing) return readThing(run, thing, key, indexed, at);
    if (isPointer(form) && key.value !== "*") return readField(run, pointee(run, term, at), key, indexed, at);
    if (isAddress(term)) return readField(run, term.args[0]!, term.args[1]!, false, at);
    return readShared(run, term, peek(run, key, at), indexed, at);
  });
}

/** A thing keeps a store to itself if the key is known, and no region would have to know of a new one. */
function ownEntry(run: Run, thing: Thing, key: Term): Cell | undefined {
  if (thing.source || thing.closure || thing.lasting || !isLiteral(key)) return undefined;
  if ([...thing.entries.keys()].some((other) => !isLiteral(other))) return undefined;
  const isOpen = thing.shape !== "list" && run.regions.every(({ age }) => age < thing.identity.age);
  return thing.entries.get(key) ?? (isOpen && key.value !== "*" ? addEntry(run, thing, key, unbound(run)) : undefined);
}

export function writeField(run: Run, object: Term, key: Term, value: Term, at: Span, indexed = false): void {
  const shared: Form[] = [];
  for (const form of formsOf(run, object)) {
    const pointed = isPointer(form) && key.value !== "*";
    const [holder, place] = isAddress(form.term) ? form.term.args : [];
    const cell = form.thing && !pointed ? ownEntry(run, form.thing, key) : undefined;
    if (pointed) run.on(form.guard, () => writeField(run, pointee(run, form.term, at), key, value, at));
    else if (holder) run.on(form.guard, () => writeField(run, holder, place!, value, at));
    else if (cell) run.on(form.guard, () => writeCell(run, cell, value));
    else shared.push(form);
  }
  run.on(run.guards.any(shared.map(({ guard }) => guard)), () => {
    const [op, args] = placeIn(run.terms.choice(shared), key, indexed && run.world.semantics.deepOperators);
    for (const { guard, term } of shared) run.on(guard, () => (term.hasLocal ? undefined : need(run, term, at)));
    perform(run, `store ${op}`, [...args, value], at, new Set([op === "length" || key.value === "*" ? "index" : op]));
    const [stored, ...place] = [value, ...args].map((term) => describe(run, term, "", []));
    remember(run, op, place, stored!);
  });
}

/** A name in capitals is a named constant. */
export function globalTerm(run: Run, { name, origin }: Global): Term {
  return run.terms.make(`${/^[A-Z][A-Z\d_]+$/.test(name) ? "constant" : "global"} ${name} ${origin}`);
}

export function closureOf({ module, definition }: Member): Closure {
  const fn = definition.value as FlowOf<"function">;
  return { fn, scope: null, module, owner: definition.owner, receiver: undefined };
}

/** The value of a definition that is inlined, or else its name. */
export function valueOf(run: Run, global: Global, node: object): Term {
  const { member } = global;
  if (!member || !run.version.inlines(member.definition)) return globalTerm(run, global);
  const { module, definition } = member;
  run.inlined.add(definition);
  // What leads back to itself is only a name, and one that the other version lacks.
  const named = (): Term => globalTerm(run, { ...global, origin: run.version.side });
  if (definition.value.kind === "function") {
    const closure = closureOf(member);
    return isRunning(run.frame, closure) ? named() : newThing(run, run.keyOf(node), "function", { closure }).term;
  }
  const { frame, scope, site } = run;
  if (site.includes(run.keyOf(node).slice(site.length) + "/")) return named();
  const closure = { ...frame.closure, module, owner: definition.owner };
  Object.assign(run, { frame: { ...frame, closure }, scope: null, site: run.keyOf(node) });
  const value = defaultOf(run, () => run.evaluate(definition.value));
  Object.assign(run, { frame, scope, site });
  return value;
}

/** Where a name keeps its value: in a cell, in a field of something, or nowhere, since it never changes. */
type Home = { cell: Cell } | { object: Term; key: Term } | { global: Global };

function homeOf(run: Run, name: string): Home {
  const { terms, frame } = run;
  const cell = cellIn(run.scope, name);
  const variable = (term: Term): Home => ({ object: terms.make("global variables"), key: terms.literal(term.op) });
  if (cell?.global) return variable(cell.global);
  if (cell) return cell.holder ? { object: cell.holder.term, key: terms.literal("*") } : { cell };
  const global = run.version.program.global(frame.closure.module, name, frame.closure.owner);
  const isField = run.world.semantics.implicitReceiver && !global.member && !global.origin && !/^[A-Z]/.test(name);
  if (isField) return { object: frame.receiver ?? terms.make("this"), key: terms.literal(name) };
  return global.mutable ? variable(globalTerm(run, global)) : { global };
}

export function readName(run: Run, node: FlowOf<"name">): Term {
  const home = homeOf(run, node.name);
  if ("cell" in home) return readCell(run, home.cell);
  return "global" in home ? valueOf(run, home.global, node) : readField(run, home.object, home.key, false, node.at);
}

/** A constant of a class or of another module is known like one of this file. */
export function readMember(run: Run, node: FlowOf<"field">): Term {
  const [object, key] = [run.evaluate(node.object), run.evaluate(node.key)];
  const { closure, receiver } = run.frame;
  const { program } = run.version;
  const isStatic = node.object.kind === "name" && sortOf(object) === "global";
  const name = node.indexed ? "" : String(key.value);
  const member = isStatic
    ? program.memberOf(closure.module, (node.object as FlowOf<"name">).name, name)
    : object === receiver && closure.owner && program.method(name, closure.owner);
  const isKnown = member && (member.definition.owner === null || member.definition.kind === "constant");
  return isKnown ? valueOf(run, program.globalOf(member), node) : readField(run, object, key, !!node.indexed, node.at);
}

export function writeName(run: Run, name: string, value: Term, at: Span): void {
  const home = homeOf(run, name);
  christen(run, value, name);
  if ("cell" in home) writeCell(run, home.cell, value);
  else if ("object" in home) writeField(run, home.object, home.key, value, at);
  else
    writeField(run, run.terms.make("global variables"), run.terms.literal(globalTerm(run, home.global).op), value, at);
}

export function pointerTo(run: Run, node: FlowOf<"pointer">): Term {
  const cell = cellIn(run.scope, node.name);
  if (cell && !cell.global) return holderOf(run, cell).term;
  const home = homeOf(run, node.name);
  return run.terms.make(
    "operator &",
    "global" in home ? globalTerm(run, home.global) : "key" in home ? home.key : run.nothing,
  );
}
