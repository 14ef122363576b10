// What a version does that can be seen from outside, and how the later version's steps line up with the earlier one's.
import { NEVER, type Guard, type Guards } from "./guards.js";
import type { Case, Knowledge, Place, Term, Terms } from "./terms.js";

/** What a step may change: fields by name, or anything. */
export type Reach = ReadonlySet<string> | "all";

/** A variable or object as it comes into a loop or a callback. */
export interface Carried {
  name: string;
  first: Term;
  /** Its value at the start of any turn. */
  symbol: Term;
  /** Otherwise it is an object, which stays the same one. */
  isVariable: boolean;
  paired?: "surely" | "perhaps";
}

/** A loop or a callback: code that runs any number of times, of which one turn is compared. */
export interface Region {
  carried: Carried[];
  /** The paths that stay inside it, or leave it early. */
  inside: Guard;
}

export interface Step extends Place {
  /** "call name", "store", "await", "return", "each" and so on. */
  op: string;
  args: Term[];
  guard: Guard;
  reach: Reach;
  result: Term;
  region?: Region;
  /** The first steps of the regions that it is in. */
  within: Step[];
  /** The paths on which it has no partner in the other version. */
  unmatched: Guard;
  /** The paths on which the later version has gone past it, and the steps that did. */
  passed: Guard;
  passedBy: { guard: Guard; step: Step }[];
}

/** A place where the versions are out of step. For "missing" and "extra", the other step is what happens instead. */
export type Mismatch = { guard: Guard } & (
  | { kind: "value"; before: Step; after: Step; terms: [Term[], Term[]] }
  | { kind: "order"; before: Step; after: Step; late: Step }
  | { kind: "missing"; before: Step; after: Step | undefined }
  | { kind: "extra"; before: Step | undefined; after: Step }
);

export interface Match {
  guard: Guard;
  step: Step;
}

export const isExit = ({ op }: Step): boolean => /^(return|throw|again)\b/.test(op);

/** Follows the earlier version's steps while the later version runs. Without a mismatch, every path takes the same steps. */
export class Alignment {
  readonly mismatches: Mismatch[] = [];

  constructor(
    readonly guards: Guards,
    private readonly terms: Terms,
    private readonly knowledge: Knowledge,
    readonly earlier: readonly Step[],
  ) {}

  equal(a: readonly Term[], b: readonly Term[]): Guard {
    return this.terms.allEqual(a, b, this.knowledge);
  }

  /** The steps that come next in the earlier version, on some paths. */
  next(paths: Guard): Match[] {
    const found: Match[] = [];
    let open = paths;
    for (const step of this.earlier) {
      const guard = this.guards.without(this.guards.and(open, step.unmatched), step.passed);
      if (guard !== NEVER) found.push({ guard, step });
      if ((open = this.guards.without(open, guard)) === NEVER) break;
    }
    return found;
  }

  /** Its partner is the first equal step, however far ahead, or else the next one if that differs only in its values. */
  follow(step: Step): Match[] {
    const { guards } = this;
    const matches: Match[] = [];
    const alike = this.earlier.filter((old) => old.op === step.op && old.unmatched !== NEVER);
    for (const old of alike) {
      const shared = guards.and(step.unmatched, old.unmatched);
      if (shared !== NEVER) this.pair(old, step, guards.and(shared, this.equal(old.args, step.args)), matches);
    }
    if (step.unmatched === NEVER) return matches;
    const next = this.next(step.unmatched);
    const near = isExit(step) ? alike.map((old) => ({ step: old, guard: old.unmatched })) : next;
    for (const { step: old, guard: paths } of near.filter((one) => one.step.op === step.op)) {
      const guard = guards.and(paths, step.unmatched);
      this.differ(guard, old, step, [old.args, step.args]);
      this.pair(old, step, guard, matches);
    }
    if (step.unmatched !== NEVER) this.extra(step, next);
    return matches;
  }

  differ(guard: Guard, before: Step, after: Step, terms: [Term[], Term[]]): void {
    if (guard !== NEVER) this.mismatches.push({ kind: "value", guard, before, after, terms });
  }

  private extra(after: Step, next: Match[]): void {
    for (const { guard, other } of this.split(after.unmatched, next))
      this.mismatches.push({ kind: "extra", guard, before: other, after });
  }

  private split(paths: Guard, among: readonly Match[]): { guard: Guard; other: Step | undefined }[] {
    const parts = among.map(({ guard, step }) => ({ guard: this.guards.and(guard, paths), other: step }));
    const rest = this.guards.without(paths, this.guards.any(parts.map(({ guard }) => guard)));
    return [...parts, { guard: rest, other: undefined }].filter(({ guard }) => guard !== NEVER);
  }

  private pair(old: Step, step: Step, guard: Guard, matches: Match[]): void {
    const { guards } = this;
    if (guard === NEVER) return;
    for (const first of old.passedBy) {
      const late = guards.and(guard, first.guard);
      if (late !== NEVER)
        this.mismatches.push({ kind: "order", guard: late, before: old, after: first.step, late: step });
    }
    old.unmatched = guards.without(old.unmatched, guard);
    step.unmatched = guards.without(step.unmatched, guard);
    matches.push({ guard, step: old });
    for (const skipped of this.earlier) {
      if (skipped === old) break;
      const paths = guards.without(guards.and(skipped.unmatched, guard), skipped.passed);
      if (paths === NEVER) continue;
      skipped.passed = guards.or(skipped.passed, paths);
      skipped.passedBy.push({ guard: paths, step });
    }
  }

  /** The result of a step is that of its partners, and its own where it has none. */
  resultOf(step: Step, matches: readonly Match[]): Term {
    const cases: Case[] = matches.map(({ guard, step: { result } }) => ({ guard, term: result }));
    return this.terms.choice(
      step.unmatched === NEVER ? cases : [...cases, { guard: step.unmatched, term: step.result }],
    );
  }

  /** To be called when the later version has ended. */
  finish(): Mismatch[] {
    const missing = this.earlier.flatMap((before) =>
      this.split(before.unmatched, before.passedBy).map(({ guard, other }): Mismatch => ({
        kind: "missing",
        guard,
        before,
        after: other,
      })),
    );
    return [...this.mismatches, ...missing];
  }
}
