// Variables, and what loops and callbacks need to know of their use.
import { NEVER } from "./guards.js";
import type { Cell, Run, Scope, Thing } from "./run.js";
import type { Term } from "./terms.js";

/** The value of a variable that has none yet, or of an entry that an object lacks. */
export const unbound = (run: Run): Term => run.terms.make("unbound");

/** The identity of a thing that no other code has seen. */
export const unshared = (run: Run): Term => run.terms.make("unshared");

export function newCell(run: Run, key: string, name: string, value: Term): Cell {
  const cell = { key, name, value, born: run.path, age: run.nextAge(), unchanged: [], readers: [] };
  run.cells.set(key, cell);
  return cell;
}

export function declare(run: Run, key: string, name: string, value: Term): Cell {
  const cell = newCell(run, key, name, value);
  run.scope = { name, cell, outer: run.scope };
  christen(run, value, name);
  return cell;
}

/** A thing is known by the first variable that holds it. */
export function christen(run: Run, value: Term, name: string): void {
  const identity = run.things.get(value)?.identity;
  if (identity?.name === "" && !name.startsWith("%")) identity.name = name;
}

export function cellIn(scope: Scope, name: string): Cell | undefined {
  let inner = scope;
  while (inner && inner.name !== name) inner = inner.outer;
  return inner?.cell;
}

export function readCell(run: Run, cell: Cell): Term {
  for (const { lessons, paths } of cell.unchanged)
    if (!lessons.live.has(cell.key) && run.guards.meet(paths, run.path)) run.learn(lessons.live, cell.key);
  for (const { head, lessons, age } of run.regions) {
    const isNew = head.op === "callback" && age > cell.age && cell.readers.at(-1)?.paths !== head.guard;
    if (isNew) cell.readers.push({ lessons, paths: head.guard });
  }
  return run.terms.under(cell.value, run.path);
}

/** A callback may run at any time, so it must share a variable that it writes, or that it reads and other code writes. */
export function shareWithReaders(run: Run, cell: Cell): void {
  for (const { lessons, paths } of cell.readers)
    if (run.guards.meet(paths, run.path)) run.learn(lessons.changed, cell.key);
}

export function writeCell(run: Run, cell: Cell, value: Term): void {
  if (run.path === NEVER) return;
  shareWithReaders(run, cell);
  for (const { head, lessons, written } of run.regions.filter(({ age }) => age > cell.age)) {
    if (head.op === "callback") run.learn(lessons.changed, cell.key);
    else if (!written.has(cell)) written.set(cell, cell.value);
  }
  for (const entry of cell.unchanged) entry.paths = run.guards.without(entry.paths, run.path);
  cell.value = run.path === cell.born ? value : run.terms.either(run.path, value, cell.value);
}

export function newThing(run: Run, key: string, shape: string, more: Partial<Thing> = {}): Thing {
  const term = run.terms.symbol("local");
  const identity = newCell(run, key, "", unshared(run));
  const thing: Thing = { term, shape, identity, entries: new Map(), lasting: run.lasting, ...more };
  identity.holder = thing;
  run.things.set(term, thing);
  return thing;
}

export function addEntry(run: Run, thing: Thing, key: Term, value: Term): Cell {
  const name = String(key.value ?? key.op);
  const cell = newCell(run, `${thing.identity.key}.${name}`, name, value);
  thing.entries.set(key, Object.assign(cell, { holder: thing, born: thing.identity.born }));
  return cell;
}

/** The object through which a cell is shared: for a variable, a pointer to it. */
export function holderOf(run: Run, cell: Cell): Thing {
  if (cell.holder) return cell.holder;
  const pointer = newThing(run, `${cell.key}&`, "pointer");
  Object.assign(pointer.identity, { name: cell.name, age: cell.age, born: cell.born });
  pointer.entries.set(run.terms.literal("*"), cell);
  return (cell.holder = pointer);
}

/** The cell that an earlier run knew by this key. A pointer is made only when it is needed. */
export function cellAt(run: Run, key: string): Cell | undefined {
  const variable = key.endsWith("&") ? run.cells.get(key.slice(0, -1)) : undefined;
  return variable ? holderOf(run, variable).identity : run.cells.get(key);
}
