// Objects that the run made itself, as other code sees them.
import { byText } from "../../model/collections.js";
import { readCell, unshared } from "./cells.js";
import { NEVER, type Guard } from "./guards.js";
import type { Run, Thing } from "./run.js";
import type { Case, Term } from "./terms.js";

/** What a value is on some paths: a thing that is still unshared there, or else a term. */
export interface Form extends Case {
  thing?: Thing;
}

export function formsOf(run: Run, value: Term): Form[] {
  return run.terms.cases(value, run.path).flatMap((form): Form[] => {
    const thing = run.things.get(form.term);
    if (!thing) return [form];
    const identity = run.on(form.guard, () => readCell(run, thing.identity));
    const states = run.terms.cases(identity, form.guard);
    return states.map(({ guard, term }) =>
      term === unshared(run) ? { guard, term: thing.term, thing } : { guard, term },
    );
  });
}

/** The one thing that a value is on all present paths, if its entries are known. */
export function tableOf(run: Run, value: Term): Thing | undefined {
  const forms = value.hasLocal ? formsOf(run, value) : [];
  const thing = forms.length === 1 ? forms[0]!.thing : undefined;
  return thing && !thing.source && !thing.closure ? thing : undefined;
}

/** The items of a tuple, or of a list that is written out. */
export function itemsOf(run: Run, value: Term): Term[] | undefined {
  if (value.op === "variant ") return value.args;
  const table = tableOf(run, value);
  return table?.shape === "list" ? [...table.entries.values()].map((cell) => readCell(run, cell)) : undefined;
}

/** A thing that is being given away, and where it stands among the arguments. */
export interface Gift {
  thing: Thing;
  guard: Guard;
  position: string;
  contents: Term;
}

function contentsOf(run: Run, thing: Thing, position: string, gifts: Gift[]): Term {
  const { terms, world } = run;
  const { shape, source, closure, entries, lasting } = thing;
  const op = `new ${shape}${lasting && !world.lenient && !closure && position !== "" ? " lasting" : ""}`;
  if (closure) return terms.make(`${op} ${closure.fn.mode ?? ""} ${closure.fn.header}`);
  if (source) return terms.make(op, source);
  const rows = [...entries];
  const nameOf = ([key]: (typeof rows)[number]): string => String(key.value ?? key.op);
  if (shape.startsWith("value") || (world.lenient && shape !== "list"))
    rows.sort((a, b) => byText(nameOf(a), nameOf(b)));
  const args = rows.map((row) => {
    const value = describe(run, readCell(run, row[1]), `${position}.${nameOf(row)}`, gifts);
    return shape === "list" ? value : terms.make("entry", row[0], value);
  });
  const { name } = thing.identity;
  return terms.make(args.length === 0 && world.lenient?.names.has(name) ? `${op} ${name}` : op, ...args);
}

/** A value with each unshared thing in it written out. It adds those things to `gifts`. */
export function describe(run: Run, value: Term, position: string, gifts: Gift[]): Term {
  if (!value.hasLocal) return value;
  return run.each(formsOf(run, value), ({ term, thing }) => {
    if (!thing) {
      const args = term.args.map((arg, at) => describe(run, arg, `${position}.${at}`, gifts));
      return term.hasLocal ? run.terms.make(term.op, ...args) : term;
    }
    // An object that is given twice is not two objects.
    const repeats = gifts
      .filter((gift) => gift.thing === thing)
      .map((gift) => ({ guard: run.guards.and(gift.guard, run.path), term: aliasOf(run, gift) }));
    const guard = run.guards.without(run.path, run.guards.any(repeats.map((repeat) => repeat.guard)));
    if (guard === NEVER) return run.terms.choice(repeats);
    const gift: Gift = { thing, guard, position, contents: run.terms.make("made cycle") };
    gifts.push(gift);
    gift.contents = run.on(guard, () => contentsOf(run, thing, position, gifts));
    return run.terms.choice([...repeats, { guard, term: gift.contents }]);
  });
}

const aliasOf = (run: Run, { position, contents }: Gift): Term =>
  run.world.lenient ? contents : run.terms.make(`made again ${position}`);

/** Whether it is a collection that this function made, so that to change it changes nothing else. */
export const isOwnCollection = ({ op, cases }: Term): boolean =>
  cases ? cases.every(({ term }) => isOwnCollection(term)) : /^(made|new) (list|set|map|fresh)\b/.test(op);
