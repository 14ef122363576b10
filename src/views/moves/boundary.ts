// What a run of statements would take, give and jump to as a function of its own.
import { holds, type Body, type Extent, type Statement } from "../../model/body.js";
import { firstWhere, obtain } from "../../model/collections.js";
import type { Boundary, Exit } from "../../model/moves.js";
import { wordsIn } from "../../model/words.js";
import { destinationOf, type Graph, type Step, type Variable } from "./graph.js";

const isWrite = ({ access }: Step): boolean => access !== undefined && access !== "read";

const surelySets = ({ variable, access }: Step): bigint =>
  access === "create" || access === "write" ? variable!.bit : 0n;

/** Before each step, the variables whose values may still be read. */
function liveness({ steps }: Graph): Map<Step, bigint> {
  const live = new Map<Step, bigint>();
  for (let changed = true; changed;) {
    changed = false;
    for (const step of steps.toReversed()) {
      const [sets, ahead] = [surelySets(step), step.handler ? [...step.next, step.handler] : step.next];
      const after = ahead.reduce((all, next) => all | (live.get(next) ?? 0n), 0n);
      const before = sets ? after & ~sets : after | (step.variable?.bit ?? 0n);
      changed ||= before !== live.get(step);
      live.set(step, before);
    }
  }
  return live;
}

/** Before each step that can be reached, the variables that have a value on every path. */
function definiteAssignment({ steps }: Graph): Map<Step, bigint> {
  const bound = new Map([[steps[0]!, 0n]]);
  for (let changed = true; changed;) {
    changed = false;
    for (const step of steps) {
      if (!bound.has(step)) continue;
      const after = bound.get(step)! | surelySets(step);
      for (const next of step.handler ? [...step.next, step.handler] : step.next) {
        const met = (bound.get(next) ?? after) & after;
        changed ||= met !== bound.get(next);
        bound.set(next, met);
      }
    }
  }
  return bound;
}

/** A way from inside a run to a step outside it. */
interface Edge {
  jump: Step["jump"];
  to: Step;
}

const exitOf = ({ jump }: Edge): Exit[] => (jump === undefined ? [] : [jump === "value" ? "return" : jump]);

const isReturn = ({ jump }: Edge): boolean => jump !== undefined && jump !== "break" && jump !== "continue";

const namesOf = (variables: readonly Variable[]): string[] => [...new Set(variables.map(({ name }) => name))];

export class DataFlow {
  private readonly live: Map<Step, bigint>;
  private readonly bound: Map<Step, bigint>;
  private readonly inOrder: Step[];
  private readonly laterWrites = new Map<Step, Step[]>();

  constructor(
    readonly graph: Graph,
    private readonly body: Body,
  ) {
    this.live = liveness(graph);
    this.bound = definiteAssignment(graph);
    this.inOrder = graph.steps.filter((step) => this.bound.has(step)).sort((a, b) => a.start - b.start);
  }

  stepsIn(run: Extent): Step[] {
    const from = (offset: number): number => firstWhere(this.inOrder.length, (at) => this.inOrder[at]!.start >= offset);
    return this.inOrder.slice(from(run.start), from(run.end)).filter(({ end }) => end <= run.end);
  }

  edgesFrom(run: Extent, steps = this.stepsIn(run)): Edge[] {
    const edges: Edge[] = [];
    for (const { jump, next } of steps) for (const to of next) if (!holds(run, to)) edges.push({ jump, to });
    return edges;
  }

  hasValue(run: Extent): boolean {
    return this.graph.values.some((value) => value.end === run.end && holds(run, value));
  }

  /** Nothing if to move the statements could change what the function does, or would take more than one test. */
  boundaryOf(statements: readonly Statement[]): Boundary | undefined {
    const run = { start: statements[0]!.start, end: statements.at(-1)!.end };
    const steps = this.stepsIn(run);
    const [entry, other] = steps.filter(({ previous }) => previous.some((from) => !holds(run, from)));
    if (!entry || other || steps.some(({ work }) => work === "pinned")) return undefined;
    const edges = this.edgesFrom(run, steps);
    const call = this.callFor(run, edges);
    const variables = this.variablesOf(run, steps, entry, edges, call === "checked");
    const imports = variables && this.importsFor(statements, [...variables.takes, ...variables.gives]);
    if (!call || !imports) return undefined;
    return {
      ...variables,
      imports,
      has_value: this.hasValue(run),
      awaits: steps.some(({ work }) => work === "await"),
      exits: [...new Set(edges.flatMap(exitOf))],
      call,
    };
  }

  private callFor(run: Extent, edges: readonly Edge[]): Boundary["call"] | undefined {
    const onward = edges.find(({ jump }) => jump === undefined);
    if (!onward) return edges.length > 0 && edges.every(isReturn) ? "returned" : undefined;
    if (this.hasValue(run) && destinationOf(onward.to).jump === "value")
      return edges.every((edge) => !edge.jump || isReturn(edge)) ? "returned" : undefined;
    const early = edges.filter(({ to }) => destinationOf(to) !== destinationOf(onward.to));
    const hasValue = edges.some(({ jump }) => jump === "value" || jump === "error");
    if (early.length === 0) return hasValue ? "returned" : "plain";
    const jumps = edges.filter(({ jump }) => jump !== undefined);
    return jumps.every(isReturn) || new Set(jumps.map(({ to }) => to)).size === 1 ? "checked" : undefined;
  }

  private liveAt(steps: Iterable<Step>): bigint {
    let all = 0n;
    for (const step of steps) all |= this.live.get(step) ?? 0n;
    return all;
  }

  private variablesOf(
    run: Extent,
    steps: readonly Step[],
    entry: Step,
    edges: readonly Edge[],
    isChecked: boolean,
  ): Pick<Boundary, "takes" | "gives" | "declares" | "locals" | "sets_outer"> | undefined {
    const variablesIn = (some: readonly Step[]): Variable[] => [
      ...new Set(some.flatMap((step) => step.variable ?? [])),
    ];
    const [used, set] = [variablesIn(steps), variablesIn(steps.filter(isWrite))];
    const isInner = ({ declared }: Variable): boolean => declared !== null && holds(run, declared);
    const written = set.filter(({ declared }) => declared);
    // What the new function set is lost if it throws, or if it hands back only how it left.
    const handlers = new Set(steps.flatMap(({ handler }) => (handler && !holds(run, handler) ? handler : [])));
    const early = edges.filter((edge) => isReturn(edge) || (isChecked && edge.jump)).map(({ to }) => to);
    const lost = this.liveAt([...handlers, ...early]);
    if (written.some(({ bit }) => bit & lost) || used.some((one) => this.isShared(one, run))) return undefined;
    const [before, after] = [this.live.get(entry)!, this.liveAt(edges.map(({ to }) => to))];
    const takes = used.filter((one) =>
      one.declared ? !isInner(one) && one.bit & before : this.body.self.includes(one.name),
    );
    if (takes.some(({ declared, bit }) => declared && !(bit & this.bound.get(entry)!))) return undefined;
    const isNamedOutside = ({ uses }: Variable): boolean => uses.some((use) => !holds(run, use));
    const gives = written.filter((one) => (isInner(one) ? isNamedOutside(one) : one.bit & after));
    return {
      takes: namesOf(takes).sort((a, b) => Number(this.body.self.includes(b)) - Number(this.body.self.includes(a))),
      gives: namesOf(gives),
      declares: namesOf(gives.filter(isInner)),
      locals: namesOf(written.filter((one) => !isInner(one) && !takes.includes(one))),
      sets_outer: namesOf(set.filter(({ declared }) => !declared)),
    };
  }

  /** Whether a closure on one side of the run's edge must see a write on the other. A copy of the variable would not. */
  private isShared({ declared, uses }: Variable, run: Extent): boolean {
    const isApart = (a: Step, b: Step): boolean => holds(run, a) !== holds(run, b);
    const clashes = (capture: Step): boolean =>
      (isWrite(capture) ? uses : this.writesAfter(capture)).some((use) => isApart(capture, use));
    return declared !== null && uses.some((use) => use.captured && clashes(use));
  }

  private writesAfter(capture: Step): Step[] {
    return obtain(this.laterWrites, capture, () => {
      const { bit, uses } = capture.variable!;
      const isBound = ((this.bound.get(capture) ?? 0n) & bit) !== 0n;
      // The next turn of a loop creates another variable of the name.
      const writes = uses.filter((use) => isWrite(use) && !(isBound && use.access === "create"));
      const reached = new Set(writes.length > 0 ? [capture] : []);
      for (const { next, handler, variable, access } of reached) {
        if (isBound && variable === capture.variable && access === "create") continue;
        for (const step of handler ? [...next, handler] : next) reached.add(step);
      }
      return writes.filter((write) => write.captured || reached.has(write));
    });
  }

  /** The function's own imports that must be repeated. Nothing if the run holds one that the rest needs. */
  private importsFor(statements: readonly Statement[], passed: readonly string[]): number[] | undefined {
    const { imports, blocks } = this.body;
    if (imports.length === 0) return [];
    const [first, last] = [statements[0]!, statements.at(-1)!];
    const inside = imports.filter(({ line }) => line >= first.line && line <= last.endLine);
    const rest = blocks[0]!.map(({ text, start, end }) =>
      end > last.end ? text.slice(Math.max(0, last.end - start)) : "",
    );
    const [words, later] = [statements.map(({ text }) => text), rest].map(
      (texts) => new Set(wordsIn(texts.join("\n"))),
    );
    const own = inside.flatMap(({ names }) => names);
    if (own.some((name) => later!.has(name) && !passed.includes(name))) return undefined;
    const needed = [...words!].filter((word) => !own.includes(word) && !passed.includes(word));
    const lines = needed.flatMap(
      (word) => imports.findLast(({ line, names }) => line < first.line && names.includes(word))?.line ?? [],
    );
    return [...new Set(lines)].sort((a, b) => a - b);
  }
}
