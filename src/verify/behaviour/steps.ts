// Steps that give values to other code. A function that is given away is run once, on paths of its own.
import type { Span } from "../../model/flow.js";
import { pairCarried } from "./carried.js";
import { cellAt, holderOf, readCell, unbound, writeCell } from "./cells.js";
import { IS_TRUE } from "./conditions.js";
import { runBody, withDefaults, type Activation } from "./frames.js";
import { NEVER } from "./guards.js";
import { ask, UNSAID } from "./questions.js";
import {
  NO_REACH,
  reachOf,
  type Cell,
  type Closure,
  type Lessons,
  type OpenRegion,
  type Run,
  type Thing,
} from "./run.js";
import { isScalar, type Term } from "./terms.js";
import { describe, formsOf, type Gift } from "./things.js";
import type { Carried, Match, Reach, Step } from "./trace.js";

/** From now on each gift is named after the step that it was given to. A lenient run names it by its first contents. */
function name(run: Run, gifts: readonly Gift[], anchor: Term): void {
  for (const { thing, guard, position, contents } of gifts) {
    run.shown.add(contents);
    const identity = run.world.lenient ? contents : run.terms.make(`made ${thing.shape} ${position}`, anchor);
    run.on(run.guards.and(guard, run.path), () => writeCell(run, thing.identity, identity));
  }
}

function runGiven(run: Run, gifts: readonly Gift[], taker: string): void {
  for (const { thing, guard } of gifts)
    if (thing.closure) run.on(run.guards.and(guard, run.path), () => runCallback(run, thing, taker));
}

/** Gives values away. `take` is told what they hold, and says what comes of it. */
export function give(run: Run, op: string, args: readonly Term[], take: (shown: Term[]) => Term): Term {
  if (run.path === NEVER) return run.nothing;
  const gifts: Gift[] = [];
  const result = take(args.map((arg, at) => describe(run, arg, `${at}`, gifts)));
  name(run, gifts, result);
  runGiven(run, gifts, op);
  return result;
}

export function perform(run: Run, op: string, args: readonly Term[], at: Span, reach: Reach): Term {
  return give(run, op, args, (shown) => run.record(op, shown, at, reach).result);
}

/** A value as something that keeps no hold of it sees it. What lies deeper in it may come back out, so that is shared. */
export function peek(run: Run, value: Term, at: Span): Term {
  const gifts: Gift[] = [];
  const shown = describe(run, value, "", gifts);
  const isSafe = ({ position, thing }: Gift): boolean => !thing.closure && (position === "" || !!run.world.lenient);
  if (gifts.every(isSafe)) return shown;
  perform(run, "share", [value], at, NO_REACH);
  return describe(run, value, "", []);
}

/** The region that a step opens, with the variables that it carries and the earlier steps that it lines up with. */
export interface Entered {
  region: OpenRegion;
  result: Term;
  variables: { cell: Cell; carried: Carried }[];
  partners: { match: Match; pairs: Map<Carried, Carried> }[];
}

interface Incoming {
  cell: Cell;
  carried: Carried;
  gifts: Gift[];
}

function incoming(run: Run, cell: Cell, value: Term): Incoming {
  const gifts: Gift[] = [];
  const first = describe(run, value, "0", gifts);
  const carried = {
    name: cell.name,
    first,
    symbol: Object.assign(run.terms.symbol("carried"), { scalar: isScalar(first) }),
    isVariable: cell.holder?.identity !== cell,
  };
  // They are named at once, so that the next variable does not describe them again.
  name(run, gifts, run.terms.make(`incoming ${cell.name}`));
  return { cell, carried, gifts };
}

const isUnshared = (run: Run, { term }: Thing): boolean => formsOf(run, term).some(({ thing }) => thing);

/** Starts any turn of a loop or call of a callback: what earlier runs saw it change may now hold anything. */
export function enter(run: Run, op: string, args: Term[], at: Span, lessons: Lessons): Entered {
  const cells = [...lessons.changed].flatMap((key) => cellAt(run, key) ?? []);
  const isShared = (cell: Cell): boolean => op === "callback" || cell.holder?.identity === cell;
  // An object is most often younger than what it holds, and so takes that in with it.
  const shared = [...new Set(cells.filter(isShared).map((cell) => holderOf(run, cell)))]
    .sort((a, b) => b.identity.age - a.identity.age)
    .flatMap((thing) => (isUnshared(run, thing) ? incoming(run, thing.identity, thing.term) : []));
  const changing = cells.filter((cell) => !isShared(cell));
  const live = changing
    .filter(({ key }) => lessons.live.has(key))
    .map((cell) => incoming(run, cell, readCell(run, cell)));
  const all = run.world.lenient ? live : [...shared, ...live];
  const { step, result, partners } = run.record(op, args, at, op === "callback" ? "all" : reachOf(lessons));
  step.region = { carried: all.map(({ carried }) => carried), inside: NEVER };
  const paired = partners.map((match) => ({ match, pairs: pairCarried(run.earlier!.alignment, match, step) }));
  const symbols = new Map(all.map(({ cell, carried }) => [cell, symbolOf(run, carried, step, paired)]));
  for (const { cell, gifts } of all) name(run, gifts, symbols.get(cell)!);
  runGiven(
    run,
    [...shared, ...live].flatMap(({ gifts }) => gifts),
    op,
  );
  for (const cell of changing) {
    const symbol = symbols.get(cell);
    writeCell(run, cell, symbol ? perhapsUnbound(run, cell, symbol, at) : run.terms.symbol("carried"));
    cell.unchanged.push({ lessons, paths: run.path });
  }
  const region = { head: step, lessons, age: run.nextAge(), written: new Map<Cell, Term>() };
  return { region, result, variables: live, partners: paired };
}

/** A variable that has no value when a loop begins may have none in any turn, or after the last. */
function perhapsUnbound(run: Run, { value }: Cell, symbol: Term, at: Span): Term {
  const { terms, world } = run;
  const cases = world.semantics.unboundThrows && !world.lenient ? terms.cases(value, run.path) : [];
  const paths = cases.find(({ term }) => term === unbound(run))?.guard;
  if (paths === undefined) return symbol;
  const still = ask(run, terms.make("unset", symbol), IS_TRUE, { at, words: UNSAID });
  return terms.either(run.guards.and(paths, still), unbound(run), symbol);
}

function symbolOf(run: Run, carried: Carried, head: Step, partners: Entered["partners"]): Term {
  const cases = partners.map(({ match, pairs }) => ({
    guard: match.guard,
    term: (pairs.get(carried) ?? carried).symbol,
  }));
  return run.terms.choice(
    [...cases, { guard: head.unmatched, term: carried.symbol }].filter(({ guard }) => guard !== NEVER),
  );
}

/**
 * What an async function returns is waited for, if it is a promise. That is taken to be so exactly where the earlier
 * version waited for it.
 */
export function settled(run: Run, value: Term, at: Span): Term {
  const alignment = run.world.semantics.awaitsResult ? run.earlier?.alignment : undefined;
  if (!alignment || value.hasLocal) return value;
  const waits = alignment.next(run.path).filter(({ step }) => step.op === "await");
  const paths = run.guards.any(
    waits.map(({ guard, step }) => run.guards.and(guard, alignment.equal(step.args, [value]))),
  );
  const result = run.on(paths, () => perform(run, "await", [value], at, "all"));
  return paths === NEVER ? value : run.terms.either(paths, result, value);
}

/** Runs a function whose caller is not known. Each way in which it ends is a step. */
export function runToEnd(run: Run, closure: Closure, activation: Activation): void {
  const { exits, catching, frame } = run;
  Object.assign(run, { exits: [], catching: 0 });
  for (const { label, guard, value, file, at } of [...runBody(run, closure, activation), ...run.exits]) {
    run.path = guard;
    run.frame = { ...frame, closure: { ...closure, module: { ...closure.module, path: file } } };
    perform(
      run,
      label,
      [label === "return" && closure.fn.mode === "await" ? settled(run, value, at) : value],
      at,
      NO_REACH,
    );
  }
  Object.assign(run, { exits, catching, frame, path: NEVER });
}

/** `given` are its arguments, if they are known. */
export function runCallback(
  run: Run,
  thing: Thing,
  taker: string,
  given?: Pick<Activation, "args" | "receiver">,
): void {
  const { terms } = run;
  const closure = thing.closure!;
  const label = run.world.lenient || given ? terms.literal(taker) : readCell(run, thing.identity);
  const { frame } = run;
  run.frame = { ...frame, closure };
  const { region, result } = enter(run, "callback", [label], closure.fn.at, run.lessonsOf(thing.identity.key));
  const runs = ask(run, terms.make("runs", result), IS_TRUE, { at: closure.fn.at, words: UNSAID });
  run.frame = frame;
  const args = closure.fn.parameters.map(({ rest }, at) => terms.make(`parameter ${rest ?? ""}${at}`, result));
  const unknown = { args, receiver: terms.make("parameter this", result) };
  region.head.region!.inside = runs;
  run.regions.push(region);
  const called = given ? closure : { ...closure, fn: withDefaults(closure.fn, (_, at) => `${at}`) };
  run.on(runs, () => runToEnd(run, called, { ...(given ?? unknown), site: thing.identity.key, inlined: false }));
  run.regions.pop();
}
