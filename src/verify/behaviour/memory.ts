// Reading what other code can change. Two readings are one value on the paths where no step between could change it.
import { append } from "../../model/collections.js";
import { ALWAYS, NEVER, type Guard } from "./guards.js";
import type { Reading, Run } from "./run.js";
import { contains, isLiteral, isScalar, sortOf, type Case, type Term } from "./terms.js";
import type { Step } from "./trace.js";

type Changes = (step: Step) => boolean;

/** `op` is "field name", or another word for a reading that any change may affect. */
function changesTo(op: string): Changes {
  const field = op.startsWith("field ") ? op : null;
  return ({ reach }) => reach === "all" || (field ? reach.has(field) || reach.has("index") : reach.size > 0);
}

/** The paths on which one of the run's own readings still holds. */
function stillHolds(run: Run, { position }: Reading, paths: Guard, changes: Changes): Guard {
  let open = paths;
  for (let at = run.steps.length - 1; at >= position && open !== NEVER; at--)
    if (changes(run.steps[at]!)) open = run.guards.without(open, run.steps[at]!.guard);
  return open;
}

/** The paths on which the later version has got as far as a reading of the earlier one, and no further. */
function holdsNow({ guards, earlier }: Run, { position }: Reading, paths: Guard, changes: Changes): Guard {
  const { steps } = earlier!.run;
  let open = paths;
  for (let at = position; at < steps.length && open !== NEVER; at++) {
    const step = steps[at]!;
    if (step.unmatched !== step.guard && changes(step))
      open = guards.without(open, guards.without(step.guard, step.unmatched));
  }
  for (let at = position - 1; at >= 0 && open !== NEVER; at--) {
    const step = steps[at]!;
    if (step.unmatched !== NEVER && changes(step))
      open = guards.without(open, guards.without(step.unmatched, step.passed));
  }
  return open;
}

/** The oldest reading that holds is the one that both versions choose. */
function readStrictly(run: Run, op: string, args: Term[], changes: Changes, first?: Term): Term {
  const { guards, terms } = run;
  const cases: Case[] = [];
  let open = run.path;
  const reuse = (readings: readonly Reading[], holds: typeof stillHolds): void => {
    for (const reading of readings) {
      const same = guards.and(guards.and(terms.allEqual(reading.args, args), reading.guard), open);
      const guard = same === NEVER ? NEVER : holds(run, reading, same, changes);
      if (guard !== NEVER) cases.push({ guard, term: reading.value });
      open = guards.without(open, guard);
    }
  };
  if (first) reuse([{ args, position: 0, value: first, guard: ALWAYS }], stillHolds);
  if (run.earlier) reuse(run.earlier.run.readings.get(op) ?? [], holdsNow);
  reuse(run.readings.get(op) ?? [], stillHolds);
  if (open === NEVER) return terms.choice(cases);
  const value = terms.symbol(op, args);
  append(run.readings, op, { args, position: run.steps.length, value, guard: ALWAYS });
  return terms.choice([...cases, { guard: open, term: value }]);
}

/** Only the run's own stores change anything. After a call, a stored value is "since" it, and may be that or another. */
function readLeniently(run: Run, op: string, args: Term[]): Term {
  const { guards, terms } = run;
  const plain = terms.make(op, ...args);
  return (run.readings.get(op) ?? []).reduce((older, stored) => {
    const guard = guards.and(guards.and(terms.allEqual(stored.args, args), stored.guard), run.path);
    const sure = guard === NEVER ? NEVER : stillHolds(run, stored, guard, changesTo(op));
    const value = terms.either(sure, stored.value, terms.make("since", plain, stored.value));
    return guard === NEVER ? older : terms.under(terms.either(guard, value, older), run.path);
  }, plain);
}

export function recall(run: Run, op: string, args: Term[]): Term {
  run.vocabulary.add(op);
  return run.world.lenient ? readLeniently(run, op, args) : readStrictly(run, op, args, changesTo(op));
}

/** Says that the last step put a value there. */
export function remember(run: Run, op: string, args: Term[], value: Term): void {
  append(run.readings, op, { args, position: run.steps.length, value, guard: run.path });
}

/** A key that is written out names a field, and any other is an index. `apart` if `a["k"]` is not `a.k`. */
export function placeIn(object: Term, key: Term, apart = false): [op: string, args: Term[]] {
  if (!isLiteral(key) || typeof key.value !== "string") return ["index", [object, key]];
  if (apart) return [`field [${key.value}]`, [object]];
  return [key.value === "length" ? "length" : `field ${key.value}`, [object]];
}

/** `a + b` may be a new list. */
const isChangeless = (term: Term): boolean =>
  /^operator [-+*|&^]$/.test(term.op) ? isScalar(term) : /^(literal|operator|constant|length|new)$/.test(sortOf(term));

/**
 * A value as an operator sees it, where that looks into collections. What it holds is taken to change only in a step that
 * is given it, or the object that it was read from.
 */
export function contentsOf(run: Run, term: Term): Term {
  const { deepOperators, mutators } = run.world.semantics;
  if (!(deepOperators ?? mutators) || run.world.lenient) return term;
  return run.each(run.terms.cases(term, run.path), ({ term: one }) => {
    if (isChangeless(one)) return one;
    const mutates: Changes = ({ op, args: [object] }) =>
      op.startsWith("call .") && mutators!.test(op.slice(6)) && run.terms.equal(object!, one) !== NEVER;
    if (mutators) return run.steps.some(mutates) ? readStrictly(run, "contents", [one], mutates, one) : one;
    const isHolder = (arg: Term): boolean => contains(one, (part) => part === arg && !isChangeless(part));
    const isGiven = (arg: Term): boolean =>
      arg.cases?.some((each) => isGiven(each.term)) ??
      (isHolder(arg) || (sortOf(arg) === "named" && arg.args.some(isGiven)));
    const changes: Changes = ({ reach, region, args }) =>
      (reach === "all" || reach.size > 0) && (region !== undefined || args.some(isGiven));
    return readStrictly(run, "contents", [one], changes, one);
  });
}
