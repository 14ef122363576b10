// Symbolic values. Two terms that are built alike are one object.
import { obtain } from "../../model/collections.js";
import type { Literal, Span } from "../../model/flow.js";
import { ALWAYS, NEVER, not, type Assignment, type Guard, type Guards } from "./guards.js";

export interface Place {
  file: string;
  at: Span;
}

/** What a value is on some paths. The term is no choice itself. */
export interface Case {
  guard: Guard;
  term: Term;
}

export interface Term {
  id: number;
  /** Its first word says what sort of term it is: "literal", "choice", "operator +", "global name". */
  op: string;
  args: Term[];
  value?: Literal;
  cases?: Case[];
  /** For a symbol, which equals nothing else, the terms that it was read or made from. */
  from?: Term[];
  /** A symbol for a variable that was a number or a text when its loop began, and is taken to stay one. */
  scalar?: boolean;
  hasChoice: boolean;
  /** It holds an object or function that the run itself made. */
  hasLocal: boolean;
}

export const isLiteral = (term: Term): boolean => term.op === "literal";

export const sortOf = ({ op }: Term): string => op.split(" ", 1)[0]!;

/** Whether it is plainly a number or a text. */
export function isScalar({ op, value, cases, args, scalar }: Term): boolean {
  if (cases) return cases.every(({ term }) => isScalar(term));
  if (/^operator [-+]$/.test(op)) return args.some(isScalar);
  return scalar ?? (/^(number|string)$/.test(typeof value) || /^(length|count|operator (concat|float))$/.test(op));
}

/** Whether a term, or anything that it is made of, passes a test. */
export function contains(term: Term, test: (part: Term) => boolean): boolean {
  const parts = new Set([term]);
  for (const part of parts) {
    if (test(part)) return true;
    for (const inner of part.cases?.map((one) => one.term) ?? part.from ?? part.args) parts.add(inner);
  }
  return false;
}

/** What else is known of two terms that are not built alike: the paths on which they are equal all the same. */
export type Knowledge = (a: Term, b: Term, equal: (a: Term, b: Term) => Guard) => Guard;

export class Terms {
  private readonly known = new Map<string, Term>();
  private readonly compared = new Map<Knowledge | undefined, Map<string, Guard>>();
  private count = 0;

  constructor(private readonly guards: Guards) {}

  private create(op: string, args: Term[], more: Partial<Term> = {}): Term {
    this.guards.spend(4);
    const hasChoice = args.some((arg) => arg.hasChoice);
    return { id: this.count++, op, args, hasChoice, hasLocal: args.some((arg) => arg.hasLocal), ...more };
  }

  make(op: string, ...args: Term[]): Term {
    return obtain(this.known, `${args.map(({ id }) => id).join()}(${op}`, () => this.create(op, args));
  }

  literal(value: Literal): Term {
    return obtain(this.known, `${typeof value}:${value}`, () => this.create("literal", [], { value }));
  }

  symbol(op: string, from: Term[] = []): Term {
    return this.create(op, [], { from, hasLocal: op === "local" });
  }

  boolean(guard: Guard): Term {
    return this.either(guard, this.literal(true), this.literal(false));
  }

  either(guard: Guard, then: Term, otherwise: Term): Term {
    return this.choice([
      { guard, term: then },
      { guard: not(guard), term: otherwise },
    ]);
  }

  /** The guards must not overlap. A value is only used on paths that one of them covers. */
  choice(options: readonly Case[]): Term {
    if (options.every(({ term }) => term === options[0]!.term)) return options[0]?.term ?? this.literal(undefined);
    const merged = new Map<Term, Guard>();
    for (const { guard, term } of options.flatMap((option) => this.cases(option.term, option.guard)))
      merged.set(term, this.guards.or(merged.get(term) ?? NEVER, guard));
    return this.ofCases([...merged].map(([term, guard]) => ({ guard, term })).sort((a, b) => a.term.id - b.term.id));
  }

  private ofCases(cases: Case[]): Term {
    if (cases.length < 2) return cases[0]?.term ?? this.literal(undefined);
    this.guards.spend(cases.length);
    const more = { cases, hasChoice: true, hasLocal: cases.some(({ term }) => term.hasLocal) };
    const key = cases.map(({ guard, term }) => `${guard}?${term.id}`).join();
    return obtain(this.known, key, () => this.create("choice", [], more));
  }

  /** What a term can be on some paths. */
  cases(term: Term, paths: Guard): Case[] {
    const all = term.cases ?? [{ guard: ALWAYS, term }];
    return all
      .map((one) => ({ guard: this.guards.and(one.guard, paths), term: one.term }))
      .filter(({ guard }) => guard !== NEVER);
  }

  /** The term without the cases that cannot be on these paths. */
  under(term: Term, paths: Guard): Term {
    const possible = term.cases?.filter(({ guard }) => this.guards.meet(guard, paths));
    return !possible || possible.length === term.cases!.length ? term : this.ofCases(possible);
  }

  /** What a term is on one path, at its top. */
  on(term: Term, path: Assignment): Term {
    return term.cases ? (term.cases.find(({ guard }) => this.guards.holds(guard, path)) ?? term.cases[0]!).term : term;
  }

  /** The paths on which two terms are the same value. */
  equal(a: Term, b: Term, knowledge?: Knowledge): Guard {
    if (a === b) return ALWAYS;
    if (!knowledge && !a.hasChoice && !b.hasChoice) return NEVER;
    const memo = obtain(this.compared, knowledge, () => new Map<string, Guard>());
    return obtain(memo, `${a.id},${b.id}`, () => this.compare(a, b, knowledge));
  }

  allEqual(a: readonly Term[], b: readonly Term[], knowledge?: Knowledge): Guard {
    // What holds no choice is quick to tell apart.
    const differs = (term: Term, at: number): boolean =>
      !term.hasChoice && !b[at]!.hasChoice && this.equal(term, b[at]!, knowledge) === NEVER;
    let paths = a.length === b.length && !a.some(differs) ? ALWAYS : NEVER;
    for (let at = 0; at < a.length && paths !== NEVER; at++)
      paths = this.guards.and(paths, this.equal(a[at]!, b[at]!, knowledge));
    return paths;
  }

  private compare(a: Term, b: Term, knowledge?: Knowledge): Guard {
    const { guards } = this;
    guards.spend(4);
    if (a.cases || b.cases) {
      const pairs = this.cases(a, ALWAYS).flatMap((left) =>
        this.cases(b, left.guard).map((right) => guards.and(right.guard, this.equal(left.term, right.term, knowledge))),
      );
      return guards.any(pairs);
    }
    const alike = a.op === b.op && a.args.length > 0 ? this.allEqual(a.args, b.args, knowledge) : NEVER;
    if (alike === ALWAYS || !knowledge) return alike;
    return guards.or(
      alike,
      knowledge(a, b, (left, right) => this.equal(left, right, knowledge)),
    );
  }
}
