// A loop is compared by one turn, from any state in which a turn can start. One over a written list is unrolled.
import type { FlowOf } from "../../model/flow.js";
import { declare, readCell, shareWithReaders } from "./cells.js";
import { IS_TRUE } from "./conditions.js";
import { NEVER, not } from "./guards.js";
import { ask, UNSAID } from "./questions.js";
import { NO_REACH, type Cell, type Run } from "./run.js";
import { enter, peek, perform, type Entered } from "./steps.js";
import type { Term } from "./terms.js";
import { formsOf, itemsOf, tableOf, type Form } from "./things.js";

const MAX_UNROLLED = 64;

function turn(run: Run, loop: FlowOf<"loop">, item: Term, index: Term): void {
  const { scope } = run;
  if (loop.each) {
    declare(run, run.keyOf(loop.each), loop.each.item, item);
    declare(run, `${run.keyOf(loop.each)} index`, loop.each.index, index);
  }
  run.evaluate(loop.body);
  run.scope = scope;
}

/** The items of a collection that is written out, in the way that the loop goes through it. */
function writtenItems(run: Run, over: Term, way: string): Term[] | undefined {
  if (way === "") return itemsOf(run, over);
  const table = tableOf(run, over);
  if (table?.shape !== "record" && table?.shape !== "map") return undefined;
  const rows = [...table.entries].map(([key, cell]) => [key, readCell(run, cell)] as const);
  if (rows.some(([, value]) => value.cases?.some(({ term }) => term.op === "unbound"))) return undefined;
  if (way === "entries") return rows.map((row) => run.terms.make("variant ", ...row));
  return way === "keys" || way === "values" ? rows.map(([key, value]) => (way === "keys" ? key : value)) : undefined;
}

function unroll(run: Run, loop: FlowOf<"loop">, over: Term, items: Term[]): void {
  const { site } = run;
  const identity = tableOf(run, over)?.identity;
  const unshared = identity?.value;
  for (const [at, item] of items.entries()) {
    run.site = `${site}/${at}`;
    turn(run, loop, item, run.terms.literal(at));
  }
  run.site = site;
  // A list that a turn gave away may have grown.
  if (identity?.value !== unshared) run.learn(run.lessonsOf(run.keyOf(loop)).changed, identity!.key);
}

/** The paths that go round again end here, with a step that holds what they carry. */
function again(run: Run, { region, variables, partners }: Entered, loop: FlowOf<"loop">): void {
  const { guards, terms } = run;
  const at = { line: loop.at.endLine, endLine: loop.at.endLine, text: "the loop goes on" };
  for (const [cell, first] of region.written) {
    if (!guards.meet(run.path, not(terms.equal(cell.value, first)))) continue;
    run.learn(region.lessons.changed, cell.key);
    shareWithReaders(run, cell);
  }
  const valueOf = (cell: Cell | undefined): Term => (cell ? readCell(run, cell) : terms.make("any"));
  const emit = (head: Term, values: Term[]): Term => perform(run, `again ${head.id}`, values, at, NO_REACH);
  for (const { match, pairs } of partners) {
    const theirs = match.step.region!.carried.filter(({ isVariable }) => isVariable);
    const cells = theirs.map((other) => variables.find(({ carried }) => pairs.get(carried) === other)?.cell);
    run.on(guards.and(run.path, match.guard), () => emit(match.step.result, cells.map(valueOf)));
  }
  const own = (): Term =>
    emit(
      region.head.result,
      variables.map(({ cell }) => valueOf(cell)),
    );
  run.on(guards.and(run.path, region.head.unmatched), own);
  run.path = NEVER;
}

function testsFirst({ body, label }: FlowOf<"loop">): boolean {
  const first = body.kind === "block" ? body.steps[0] : body;
  return (
    first?.kind === "if" &&
    first.test.kind !== "literal" &&
    first.otherwise.kind === "leave" &&
    first.otherwise.label === label
  );
}

function anyTurn(run: Run, loop: FlowOf<"loop">, over: Term | undefined): void {
  const { guards, terms } = run;
  // A loop that is turned so as to test at another point has other turns, though it does the same.
  const op = loop.each ? `each ${loop.each.way}` : run.world.lenient && !testsFirst(loop) ? "loop turned" : "loop";
  const args = over ? [peek(run, over, loop.at)] : [];
  const entered = enter(run, op, args, loop.at, run.lessonsOf(run.keyOf(loop)));
  const { region, result } = entered;
  const entry = run.path;
  const from = run.exits.length;
  if (over) run.path = ask(run, terms.make("runs", result), IS_TRUE, { at: loop.at, words: UNSAID });
  const done = guards.without(entry, run.path);
  run.regions.push(region);
  turn(run, loop, terms.make("item", result), terms.make("count", result));
  again(run, entered, loop);
  run.regions.pop();
  run.path = guards.any([done, ...run.take(loop.label, from).map(({ guard }) => guard)]);
  region.head.region!.inside = guards.without(entry, run.path);
}

function runOver(run: Run, loop: FlowOf<"loop">, over: Term): Term {
  const identity = tableOf(run, over)?.identity;
  const isGivenAway = identity && run.lessonsOf(run.keyOf(loop)).changed.has(identity.key);
  const items = isGivenAway ? undefined : writtenItems(run, over, loop.each!.way);
  if (items && items.length <= MAX_UNROLLED) unroll(run, loop, over, items);
  else anyTurn(run, loop, over);
  return run.nothing;
}

export function runLoop(run: Run, loop: FlowOf<"loop">): Term {
  if (!loop.each) anyTurn(run, loop, undefined);
  const over = loop.each && run.evaluate(loop.each.over);
  if (!over || run.path === NEVER) return run.nothing;
  // As in `items || []`.
  const isEmpty = ({ term, thing }: Form): boolean =>
    thing
      ? !thing.source && !thing.closure && thing.entries.size === 0
      : term.op === "variant " && term.args.length === 0;
  const others = formsOf(run, over).filter((form) => !isEmpty(form));
  const paths = run.guards.any(others.map(({ guard }) => guard));
  return run.on(paths, () => runOver(run, loop, run.terms.under(over, paths)));
}
