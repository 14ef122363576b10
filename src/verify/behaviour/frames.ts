// Running the body of a function.
import type { Flow, FlowOf, Span } from "../../model/flow.js";
import { declare, unbound } from "./cells.js";
import { NEVER, TooLarge } from "./guards.js";
import type { Closure, Exit, Frame, Run } from "./run.js";
import type { Term } from "./terms.js";

const MAX_DEPTH = 40;

export interface Activation {
  /** One for each parameter; undefined where its own default applies. */
  args: (Term | undefined)[];
  receiver: Term | undefined;
  site: string;
  inlined: boolean;
}

const depthOf = (frame: Frame | undefined): number => (frame ? 1 + depthOf(frame.caller) : 0);

export function isRunning(frame: Frame | undefined, { fn }: Closure): boolean {
  return frame !== undefined && (frame.closure.fn === fn || isRunning(frame.caller, { fn } as Closure));
}

/** Runs `act` on every path that has left since `from`, and then lets each go on its way. */
export function onTheWayOut(run: Run, from: number, act: () => void): void {
  const leaving = run.exits.splice(from);
  const staying = run.path;
  run.path = run.guards.any([staying, ...leaving.map(({ guard }) => guard)]);
  act();
  const resumed = leaving.map((exit) => ({ ...exit, guard: run.guards.and(exit.guard, run.path) }));
  run.exits.push(...resumed.filter(({ guard }) => guard !== NEVER));
  run.path = run.guards.and(staying, run.path);
}

function runDeferred(run: Run, from: number): void {
  for (const [at, { guard, value }] of [...run.frame.deferred.entries()].reverse()) {
    const activation = { args: [], receiver: undefined, site: `${run.site}/deferred ${at}`, inlined: true };
    const call = (): Term => run.join(runBody(run, run.things.get(value)!.closure!, activation), run.nothing);
    onTheWayOut(run, from, () => run.on(run.guards.and(guard, run.path), call));
  }
}

/** Where the caller is not known, each default is a step. */
export function withDefaults(fn: FlowOf<"function">, label: (name: string, at: number) => string): FlowOf<"function"> {
  const steps = fn.parameters.flatMap(({ name, fallback }, at): Flow[] =>
    fallback ? [{ kind: "effect", op: `default ${label(name, at)}`, args: [fallback], at: fallback.at }] : [],
  );
  return steps.length === 0 ? fn : { ...fn, body: { kind: "sequence", steps: [...steps, fn.body], at: fn.at } };
}

const endOf = ({ endLine }: Span): Span => ({ line: endLine, endLine, text: "the function ends" });

/** Gives the ways in which it returns. What it throws stays among the run's exits, and no path is left running. */
export function runBody(run: Run, closure: Closure, { args, receiver, site, inlined }: Activation): Exit[] {
  const { fn } = closure;
  const { scope, frame: caller, site: outerSite, exits, catching, lasting } = run;
  if (depthOf(caller) > MAX_DEPTH) throw new TooLarge();
  const from = exits.length;
  const own = fn.receiver === undefined ? closure.receiver : (receiver ?? run.nothing);
  run.frame = { closure, receiver: own, deferred: [], regions: run.regions.length, catching, inlined, caller };
  Object.assign(run, { scope: closure.scope, site, lasting: false });
  if (fn.receiver !== undefined) declare(run, run.keyOf(fn), fn.receiver, own!);
  for (const [at, parameter] of fn.parameters.entries()) {
    const value =
      args[at] ?? (parameter.fallback ? defaultOf(run, () => run.evaluate(parameter.fallback!)) : unbound(run));
    declare(run, run.keyOf(parameter), parameter.name, value);
  }
  run.entered.set(fn.body, closure.module.path);
  run.evaluate(fn.body);
  run.leave("return", run.nothing, endOf(fn.at));
  runDeferred(run, from);
  const returns = run.take("return", from).map((exit) => {
    run.path = exit.guard;
    return fn.result ? { ...exit, value: run.evaluate(fn.result) } : exit;
  });
  Object.assign(run, { scope, frame: caller, site: outerSite, path: NEVER, lasting });
  return returns;
}

/** Works out a value that is made once and kept, such as a default or a file's constant. */
export function defaultOf(run: Run, make: () => Term): Term {
  const { lasting } = run;
  run.lasting = true;
  const value = make();
  run.lasting = lasting;
  return value;
}
