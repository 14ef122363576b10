// The conditions that both versions branch on, and what each says of the others.
import { append, obtain } from "../../model/collections.js";
import type { Literal } from "../../model/flow.js";
import { ALWAYS, NEVER, not, type Guard, type Guards } from "./guards.js";
import { type Case, type Place, type Term, type Terms } from "./terms.js";

export type Side = "before" | "after";

/** A value that stands for all those that the conditions so far cannot tell from it. */
type Sample = Literal | Term | typeof TRUTHY | typeof FALSY;

const TRUTHY = Symbol("any other true value");
export const FALSY = Symbol("any other false value");

/** Something that can be asked of a value. */
export interface Question {
  key: string;
  /** undefined if it could go either way. */
  of(sample: Sample): boolean | undefined;
  /** The values at which its answer changes. */
  samples: Sample[];
}

export interface Condition {
  subject: Subject;
  question: Question;
  guard: Guard;
  /** Where each version first asks it, and in what words. */
  asked: Partial<Record<Side, Place & { words: [yes: string, no: string] }>>;
}

export interface Subject {
  term: Term;
  conditions: Map<string, Condition>;
  /** The paths on which it may be each sample. */
  samples: Map<Sample, Guard>;
}

/** A named constant, whose value is not known. Two with different names are taken to differ. */
const isNamed = (sample: Sample): sample is Term => typeof sample === "object" && sample !== null;

const NEAR = 2 ** -20;

const around = (value: Sample): Sample[] =>
  typeof value === "number" ? [value, value - 1, value + 1, value - NEAR, value + NEAR] : [value];

export const IS_TRUE: Question = {
  key: "true",
  of: (sample) => (isNamed(sample) ? undefined : sample !== FALSY && Boolean(sample)),
  samples: [FALSY, ...around(0)],
};

export const IS_NULL: Question = {
  key: "null",
  of: (sample) => (isNamed(sample) ? undefined : sample === null || sample === undefined),
  samples: [null, undefined],
};

export const equalTo = (value: Literal | Term): Question => ({
  key: isNamed(value) ? `is ${value.id}` : `is ${typeof value} ${value}`,
  of: (sample) => (typeof sample !== "symbol" && isNamed(sample) !== isNamed(value) ? undefined : sample === value),
  samples: around(value),
});

export const beyond = (direction: 1 | -1, bound: number): Question => ({
  key: `beyond ${direction} ${bound}`,
  of: (sample) => {
    if (sample === TRUTHY) return direction === 1;
    return typeof sample === "number" ? Math.sign(sample - bound) === direction : undefined;
  },
  samples: around(bound),
});

/** Some terms can only be a few things: a count, or the order of two values as -1, 0 or 1. */
function canBe({ op }: Term, sample: Sample): boolean {
  if (op === "order") return sample === -1 || sample === 0 || sample === 1;
  return op !== "length" || sample === TRUTHY || (Number.isInteger(sample) && (sample as number) >= 0);
}

export class Conditions {
  readonly all: Condition[] = [];
  private readonly subjects = new Map<Term, Subject>();
  private readonly byOp = new Map<string, Term[]>();

  constructor(
    private readonly guards: Guards,
    private readonly terms: Terms,
  ) {}

  subjectOf(term: Term): Subject | undefined {
    return this.subjects.get(term);
  }

  /** The subjects that a term is on some paths. Terms that hold choices can be equal on some paths and not on others. */
  subjectsOf({ term, guard }: Case): { subject: Subject; guard: Guard }[] {
    const found: { subject: Subject; guard: Guard }[] = [];
    let open = guard;
    for (const other of term.args.length > 0 ? (this.byOp.get(term.op) ?? []) : []) {
      const same = this.guards.and(open, this.terms.equal(term, other));
      if (same !== NEVER) found.push({ subject: this.subjects.get(other)!, guard: same });
      if ((open = this.guards.without(open, same)) === NEVER) return found;
    }
    const subject = obtain(this.subjects, term, (): Subject => {
      append(this.byOp, term.op, term);
      return {
        term,
        conditions: new Map(),
        samples: new Map<Sample, Guard>(canBe(term, TRUTHY) ? [[TRUTHY, ALWAYS]] : []),
      };
    });
    return [...found, { subject, guard: open }];
  }

  /** A new condition is free only on the paths where the earlier ones leave its answer open. */
  ask(subject: Subject, question: Question): Condition {
    return obtain(subject.conditions, question.key, () => {
      const { guards } = this;
      for (const sample of question.samples) this.addSample(subject, sample);
      const where = (answer: boolean): Guard =>
        guards.any([...subject.samples].flatMap(([sample, paths]) => (question.of(sample) === !answer ? [] : paths)));
      const guard = guards.and(where(true), guards.or(guards.fresh(), not(where(false))));
      const condition = { subject, question, guard, asked: {} };
      for (const [sample, paths] of subject.samples) subject.samples.set(sample, this.given(paths, condition, sample));
      this.all.push(condition);
      return condition;
    });
  }

  private addSample(subject: Subject, sample: Sample): void {
    if (subject.samples.has(sample) || !canBe(subject.term, sample)) return;
    const earlier = [...subject.conditions.values()];
    subject.samples.set(
      sample,
      earlier.reduce((paths, condition) => this.given(paths, condition, sample), ALWAYS),
    );
  }

  private given(paths: Guard, { question, guard }: Condition, sample: Sample): Guard {
    const answer = question.of(sample);
    return answer === undefined ? paths : this.guards.and(paths, answer ? guard : not(guard));
  }
}
