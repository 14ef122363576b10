// A function's control-flow graph, whose steps read and write its variables.
import type { Body, Extent } from "../../model/body.js";
import { obtain } from "../../model/collections.js";
import { childrenOf, type Flow, type FlowOf } from "../../model/flow.js";
import type { Exit } from "../../model/moves.js";

export interface Variable {
  name: string;
  /** Its place in a set of variables. */
  bit: bigint;
  /** null for one from outside the function. */
  declared: Extent | null;
  uses: Step[];
}

/** "create" gives a new variable its first value, and "change" may or may not write. */
export type Access = "read" | "create" | "write" | "change";

export interface Step extends Extent {
  next: Step[];
  previous: Step[];
  /** Where an exception goes from here. */
  handler?: Step;
  variable?: Variable;
  access?: Access;
  /** A closure or a pointer does the access, at any later time. */
  captured?: boolean;
  /** "pinned" work means something else in another function: a `yield`, a `defer`, a jump that is not understood. */
  work?: "plain" | "store" | "await" | "pinned";
  /** "value" is a return that has one. */
  jump?: Exit | "value";
}

export interface Graph {
  /** The first is the entry. */
  steps: Step[];
  end: Step;
  /** Each loop, and where a `continue` in it goes. Inner loops come last. */
  loops: { extent: Extent; turnEnd: Step }[];
  /** The expressions that end a block and are its value. */
  values: Extent[];
}

/** Where the jumps from some code go. */
interface Targets {
  handler: Step | undefined;
  of(label: string, jump: Step["jump"]): Step;
}

const FAILURE = /^return\b[^]*(\berr|Err)|^([\w:]+::)?(bail|ensure)!|\?$/;

const JUMP = /\b(return|break|continue|goto|yield|defer|bail|ensure|await)\b|\?/;

const isNothing = (flow: Flow): boolean => flow.kind === "literal" && (flow.value ?? null) === null;

class Builder {
  readonly graph: Graph;
  readonly outer = new Map<string, Variable>();
  private scopes = [new Map<string, Variable>()];
  private variables = 0n;
  /** The steps that the next one follows. */
  private open: Step[] = [];
  /** The labels of the blocks whose value nothing takes. */
  private readonly discarded = new Set<string>();
  private here: Extent;
  private loop: Extent | undefined;
  private targets: Targets;

  constructor(
    flow: FlowOf<"function">,
    private readonly body: Body,
  ) {
    this.here = body.extent;
    const [result, end] = [this.join(), this.join()];
    this.graph = { steps: [], end, loops: [], values: [] };
    this.targets = { handler: undefined, of: () => result };
    this.add({});
    for (const name of [flow.receiver ?? [], flow.parameters.map((one) => one.name)].flat()) {
      this.declare(name);
      this.use(name, "create");
    }
    this.visit(flow.body);
    this.enter(result);
    if (flow.result) this.visit(flow.result);
    this.enter(end);
  }

  private join(fields: Partial<Step> = {}): Step {
    return { start: this.here.start, end: this.here.end, next: [], previous: [], ...fields };
  }

  private goTo(step: Step): void {
    for (const from of this.open) {
      from.next.push(step);
      step.previous.push(from);
    }
    this.open = [];
  }

  private enter(step: Step): Step {
    this.goTo(step);
    this.graph.steps.push(step);
    this.open = [step];
    return step;
  }

  private add(fields: Partial<Step>): Step {
    return this.enter(this.join(fields));
  }

  private work(work: Step["work"] = "plain"): Step {
    return this.add({ work, handler: this.targets.handler });
  }

  private variable(name: string, declared: Extent | null): Variable {
    return { name, bit: 1n << this.variables++, declared, uses: [] };
  }

  private declare(name: string): void {
    if (!name.startsWith("%")) this.scopes.at(-1)!.set(name, this.variable(name, this.here));
  }

  private use(name: string, access: Access, captured = false): void {
    if (name.startsWith("%")) return;
    const own = this.scopes.findLast((scope) => scope.has(name))?.get(name);
    const variable = own ?? obtain(this.outer, name, () => this.variable(name, null));
    variable.uses.push(this.add({ variable, access, captured }));
  }

  /** `isUsed` says that something takes its value. */
  private visit(flow: Flow, isUsed = false): void {
    const { here } = this;
    this.here = this.body.extentOf(flow.at) ?? here;
    this.lower(flow, isUsed);
    this.here = here;
  }

  private operands(flow: Flow): void {
    for (const child of childrenOf(flow)) this.visit(child, true);
  }

  private lower(flow: Flow, isUsed: boolean): void {
    switch (flow.kind) {
      case "name":
        return this.use(flow.name, "read");
      case "let":
      case "set":
        return this.assignment(flow);
      case "pointer":
        return this.use(flow.name, "change", true);
      case "if":
        return this.branch(flow, isUsed);
      case "block":
      case "sequence":
        return this.block(flow, isUsed);
      case "loop":
        return this.repeat(flow);
      case "try":
        return this.attempt(flow, isUsed);
      case "leave":
        return this.leave(flow);
      case "function":
        return this.closure(flow, true);
      case "call":
        return this.call(flow);
      case "opaque":
        return this.opaque(flow);
      default:
        this.operands(flow);
        if (flow.kind !== "literal") this.work(workOf(flow));
    }
  }

  private assignment(flow: FlowOf<"let" | "set">): void {
    this.operands(flow);
    if (flow.kind === "let") this.declare(flow.name);
    if (flow.value) this.use(flow.name, flow.kind === "let" || flow.first ? "create" : "write");
  }

  private opaque({ reads, writes, leaves, at }: FlowOf<"opaque">): void {
    for (const name of reads) this.use(name, writes.includes(name) ? "change" : "read");
    // A macro could hide a jump, but few do, and the compiler refuses one that no longer fits.
    this.work(leaves && JUMP.test(at.text.replace(/"(\\.|[^"\\])*"/g, "")) ? "pinned" : "plain");
  }

  private closure(flow: FlowOf<"function">, escapes: boolean): void {
    for (const { name, uses } of new Builder(flow, this.body).outer.values())
      this.use(name, uses.every(({ access }) => access === "read") ? "read" : "change", escapes);
  }

  /** A function that is called where it is written is over with the call, and so, as a rule, is a pointer that is passed. */
  private call({ target, args, mode }: FlowOf<"call">): void {
    for (const part of [
      target,
      ...args.flatMap(({ key, value }) => (typeof key === "object" ? [key, value] : value)),
    ]) {
      if (part.kind === "pointer") this.use(part.name, "change");
      else if (part.kind === "function" && part === target && !part.mode) this.closure(part, false);
      else this.visit(part, true);
    }
    const isSuper = target.kind === "name" && target.name === "super" && this.body.facts.kind === "constructor";
    this.work(mode === "delegate" || isSuper ? "pinned" : mode);
  }

  private branch({ test, then, otherwise }: FlowOf<"if">, isUsed: boolean): void {
    this.visit(test, true);
    const fork = this.work();
    this.visit(then, isUsed);
    const { open } = this;
    this.open = test.kind === "literal" && test.value === true ? [] : [fork];
    this.visit(otherwise, isUsed);
    this.open = [...open, ...this.open];
    if (this.open.length > 0) this.add({});
  }

  private labelled(label: string | undefined, build: (end: Step) => void): void {
    const [end, { targets }] = [this.join(), this];
    if (label) this.targets = { ...targets, of: (name, jump) => (name === label ? end : targets.of(name, jump)) };
    build(end);
    this.targets = targets;
    if (end.previous.length > 0) this.enter(end);
  }

  private block({ kind, steps, label }: FlowOf<"block" | "sequence">, isUsed: boolean): void {
    if (kind === "block") this.scopes.push(new Map());
    if (label && !isUsed) this.discarded.add(label);
    const last = steps.at(-1);
    this.labelled(label, (end) => {
      for (const step of steps) this.visit(step, isUsed && step === last);
      if (!label || this.here !== this.loop) return;
      this.goTo(end);
      this.graph.loops.unshift({ extent: this.here, turnEnd: end });
    });
    if (kind === "block") this.scopes.pop();
    const value = isUsed && last && last.kind !== "leave" && !isNothing(last) && this.body.extentOf(last.at);
    if (value && kind === "block") this.graph.values.push(value);
    if (value && last.kind === "literal") this.work();
  }

  private repeat({ label, each, body }: FlowOf<"loop">): void {
    const { loop } = this;
    if (each) this.visit(each.over, true);
    this.loop = this.here;
    this.labelled(label, (end) => {
      const head = this.work();
      if (each) this.goTo(end);
      this.open = [head];
      this.visit(body);
      this.goTo(head);
    });
    this.loop = loop;
  }

  private leave({ label, value, at }: FlowOf<"leave">): void {
    this.visit(value, !this.discarded.has(label));
    if (label === "throw") this.work();
    else this.jump(label, this.kindOfJump(label, at.text, value));
    this.open = [];
  }

  /** Nothing for a jump that only the lowering makes, as from the end of an arm. */
  private kindOfJump(label: string, text: string, value: Flow): Step["jump"] {
    const word = /^(break|continue)\b/.exec(text)?.[1];
    if (word) return word as Exit;
    if (label !== "return" && !/^return\b/.test(text)) return undefined;
    if (this.body.errors && FAILURE.test(text)) return "error";
    return isNothing(value) && !/^return\s*[^\s;]/.test(text) ? "return" : "value";
  }

  private jump(label: string, jump: Step["jump"]): void {
    this.add({ jump });
    this.goTo(this.targets.of(label, jump));
  }

  private attempt(flow: FlowOf<"try">, isUsed: boolean): void {
    const { cleanup } = flow;
    if (!cleanup) return this.handled(flow, isUsed);
    // Each way out gets its own copy of the cleanup, so that no path goes in by one and out by another.
    const [outside, failed, extent] = [this.targets, this.join(), this.join()];
    const ways = new Map<string, { label: string; jump: Step["jump"]; start: Step }>();
    const of: Targets["of"] = (label, jump) =>
      obtain(ways, `${label} ${jump}`, () => ({ label, jump, start: { ...extent, next: [], previous: [] } })).start;
    this.targets = { handler: failed, of };
    this.handled(flow, isUsed);
    this.targets = outside;
    const { open } = this;
    for (const way of [{ start: failed, label: null, jump: undefined }, ...ways.values()]) {
      this.open = [];
      this.enter(way.start);
      this.visit(cleanup);
      if (way.label === null) this.work();
      else this.jump(way.label, way.jump);
    }
    this.open = open;
    if (open.length > 0) this.visit(cleanup);
  }

  private handled({ body, handler }: FlowOf<"try">, isUsed: boolean): void {
    if (!handler) return this.visit(body, isUsed);
    const [{ targets }, caught] = [this, this.join()];
    this.targets = { ...targets, handler: caught };
    this.visit(body, isUsed);
    this.targets = targets;
    const { open } = this;
    this.open = [];
    this.enter(caught);
    this.visit(handler.body, isUsed);
    this.open = [...open, ...this.open];
    if (this.open.length > 0) this.add({});
  }
}

function workOf(flow: Flow): Step["work"] {
  if (flow.kind === "store") return "store";
  if (flow.kind === "defer") return "pinned";
  if (flow.kind !== "effect") return "plain";
  if (/^(yield|delegate|recovers)$/.test(flow.op)) return "pinned";
  return /^(await$|next$|async )/.test(flow.op) ? "await" : "plain";
}

export const graphOf = (flow: FlowOf<"function">, body: Body): Graph => new Builder(flow, body).graph;

/** The first step from this one on that does anything. Two jumps with one destination are the same jump. */
export function destinationOf(step: Step): Step {
  let at = step;
  while (at.next.length === 1 && !at.work && !at.variable && at.jump !== "value" && at.jump !== "error")
    at = at.next[0]!;
  return at;
}
