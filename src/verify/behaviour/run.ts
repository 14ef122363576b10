// The state of one symbolic run. All paths run at once: `path` says which are here, and a variable holds a choice.
import { obtain, oncePer } from "../../model/collections.js";
import type { Definition, Flow, FunctionFlow, Semantics, Span } from "../../model/flow.js";
import type { Conditions, Side } from "./conditions.js";
import { ALWAYS, NEVER, type Guard, type Guards } from "./guards.js";
import type { Module, Program } from "./program.js";
import type { Place, Term, Terms } from "./terms.js";
import type { Alignment, Match, Reach, Step } from "./trace.js";

/** What the runs of the two versions share. */
export interface World {
  guards: Guards;
  terms: Terms;
  conditions: Conditions;
  semantics: Semantics;
  /**
   * A strict run tells apart all that may differ, and so can show that nothing does. A lenient one takes it that a call
   * only answers a question, unless it is one of the commands, and so finds only differences that are plainly there.
   */
  lenient: Leniency | null;
}

export interface Leniency {
  commands: ReadonlySet<string>;
  /** The names that both versions give to objects of their own. Two empty lists are told apart by these alone. */
  names: ReadonlySet<string>;
}

/** A variable, or an entry of an object that the run made. */
export interface Cell {
  /** The same in every run of this version. */
  key: string;
  name: string;
  value: Term;
  born: Guard;
  /** Its place in the order in which cells and regions were made. */
  age: number;
  /** The object that must be given away for the cell to be shared. */
  holder?: Thing;
  /** For a variable that lives outside the function. */
  global?: Term;
  /** The loops at whose head it got the value that it still has, and on which paths. */
  unchanged: { lessons: Lessons; paths: Guard }[];
  /** The callbacks that read it, and on which paths they exist. */
  readers: { lessons: Lessons; paths: Guard }[];
}

export type Scope = { name: string; cell: Cell; outer: Scope } | null;

export interface Closure {
  fn: FunctionFlow & { at: Span };
  scope: Scope;
  module: Module;
  owner: string | null;
  /** The object that the code around it works on. */
  receiver: Term | undefined;
}

/** An object or function that the run made. Until it is given to other code, the run knows all that it holds. */
export interface Thing {
  term: Term;
  shape: string;
  /** `unshared`, or the name that it has had since it was given away. */
  identity: Cell;
  entries: Map<Term, Cell>;
  /** Where its entries are not known, what it was made from. */
  source?: Term | undefined;
  closure?: Closure | undefined;
  /** It is a constant of its file, so what one call does to it the next would see. */
  lasting: boolean;
}

/** What earlier runs of one version found out about a loop or a callback. */
export interface Lessons {
  /** The cells that change from turn to turn, or that a callback shares with the code around it. */
  changed: Set<string>;
  /** Those of them whose value at the head is read. */
  live: Set<string>;
  reach: Set<string>;
}

export interface OpenRegion {
  head: Step;
  lessons: Lessons;
  age: number;
  /** The older cells that it has written, with their values before that. */
  written: Map<Cell, Term>;
}

export interface Exit extends Place {
  label: string;
  guard: Guard;
  value: Term;
}

export interface Frame {
  closure: Closure;
  receiver: Term | undefined;
  deferred: { guard: Guard; value: Term }[];
  /** How many regions and `try`s were open when it began. */
  regions: number;
  catching: number;
  inlined: boolean;
  caller: Frame | undefined;
}

export interface Reading {
  args: Term[];
  /** How many steps came before it. */
  position: number;
  value: Term;
  guard: Guard;
}

/** One version, and what is kept from one run of it to the next. */
export interface Version {
  side: Side;
  program: Program;
  inlines(definition: Definition): boolean;
  lessons: Map<string, Lessons>;
}

let nodes = 0;
const idOf = oncePer<object, number>(() => nodes++);

export class Run {
  /** The paths on which a variable without a value has been read. */
  doomed: Guard = NEVER;
  readonly guards: Guards;
  readonly terms: Terms;
  path: Guard = ALWAYS;
  /** The paths that the compiler has ruled out: those that pass every case of a match. */
  impossible: Guard = NEVER;
  scope: Scope = null;
  frame!: Frame;
  /** The calls and unrolled turns that led here. */
  site = "";
  exits: Exit[] = [];
  catching = 0;
  /** How many handlers it has met that nothing is known to lead to. */
  unreached = 0;
  /** Whether the value of a file's constant is being worked out. */
  lasting = false;
  /** Whether this run has learned something, and so was not yet right. */
  learned = false;
  readonly regions: OpenRegion[] = [];
  readonly steps: Step[] = [];
  readonly cells = new Map<string, Cell>();
  readonly things = new Map<Term, Thing>();
  readonly readings = new Map<string, Reading[]>();
  /** The objects and entries that it reads, which fails if they are not there. */
  readonly needs = new Map<Term, Place & { guard: Guard }>();
  /** What it does inside a `try`, and on which paths. */
  readonly watched = new Map<Term, Guard>();
  /** Where each of its values was first worked out. */
  readonly places = new Map<Term, Place>();
  /** What its own objects held when it gave them away. */
  readonly shown = new Set<Term>();
  /** The operations that it uses, and the calls that it makes for their effect. */
  readonly vocabulary = new Set<string>();
  readonly commands = new Set<string>();
  /** Its calls that may be of a method that only this version has. */
  readonly unresolved = new Set<string>();
  readonly inlined = new Set<Definition>();
  /** The functions that it ran, with their files, and the nodes that some path came to. */
  readonly entered = new Map<Flow, string>();
  readonly reached = new Set<Flow>();
  private age = 0;

  constructor(
    readonly world: World,
    readonly version: Version,
    readonly evaluate: (flow: Flow) => Term,
    /** For the later version, the run of the earlier one. */
    readonly earlier?: { run: Run; alignment: Alignment },
  ) {
    ({ guards: this.guards, terms: this.terms } = world);
  }

  get nothing(): Term {
    return this.terms.literal(undefined);
  }

  placeOf(at: Span): Place {
    return { file: this.frame.closure.module.path, at };
  }

  keyOf(node: object): string {
    return `${this.site}/${idOf(node)}`;
  }

  nextAge(): number {
    return this.age++;
  }

  lessonsOf(key: string): Lessons {
    return obtain(this.version.lessons, key, () => ({ changed: new Set(), live: new Set(), reach: new Set() }));
  }

  learn(known: Set<string>, key: string): void {
    this.learned ||= !known.has(key);
    known.add(key);
  }

  /** Does something on some of the present paths only. */
  on(paths: Guard, act: () => Term | void): Term {
    if (paths === NEVER) return this.nothing;
    const others = this.guards.without(this.path, paths);
    this.path = paths;
    const value = act() ?? this.nothing;
    this.path = this.guards.or(others, this.path);
    return value;
  }

  /** Does something for each of several parts of the present paths, and joins the results. */
  each<Part extends { guard: Guard }>(parts: readonly Part[], act: (part: Part) => Term): Term {
    const results = parts.map((part) => ({ guard: part.guard, term: this.on(part.guard, () => act(part)) }));
    return this.terms.choice(results.filter(({ guard }) => this.guards.meet(guard, this.path)));
  }

  leave(label: string, value: Term, at: Span): Term {
    if (this.path !== NEVER) this.exits.push({ label, guard: this.path, value, ...this.placeOf(at) });
    this.path = NEVER;
    return value;
  }

  /** Takes the exits to a label that were made since `from`. */
  take(label: string, from: number): Exit[] {
    const since = this.exits.splice(from);
    this.exits.push(...since.filter((exit) => exit.label !== label));
    return since.filter((exit) => exit.label === label);
  }

  /** Brings paths that left back in, and gives the value that each has. */
  join(exits: readonly Exit[], value: Term): Term {
    const cases = exits.map(({ guard, value: term }) => ({ guard, term }));
    if (this.path !== NEVER) cases.push({ guard: this.path, term: value });
    this.path = this.guards.any(cases.map(({ guard }) => guard));
    return this.terms.choice(cases);
  }

  /** Notes a step on the present paths, and lines it up with the earlier version. */
  record(op: string, args: Term[], at: Span, reach: Reach): { step: Step; result: Term; partners: Match[] } {
    const step: Step = {
      ...this.placeOf(at),
      op,
      args: args.map((arg) => this.terms.under(arg, this.path)),
      guard: this.path,
      reach,
      result: this.terms.symbol(op === "call .new" ? "object" : "result"),
      within: this.regions.map(({ head }) => head),
      unmatched: this.path,
      passed: NEVER,
      passedBy: [],
    };
    this.guards.spend(20 + this.steps.length / 4);
    this.steps.push(step);
    this.vocabulary.add(op);
    for (const { lessons } of this.regions.filter(({ head }) => head.op !== "callback"))
      for (const key of reach === "all" ? [""] : reach) this.learn(lessons.reach, key);
    const partners = this.earlier?.alignment.follow(step) ?? [];
    return { step, partners, result: this.earlier?.alignment.resultOf(step, partners) ?? step.result };
  }
}

export const NO_REACH: Reach = new Set();

/** A loop reaches what its turns do. Among its lessons, "" stands for everything. */
export const reachOf = ({ reach }: Lessons): Reach => (reach.has("") ? "all" : new Set(reach));
