// From the places where two runs fell out of step to what can be said: this differs, or these lines were not compared.
import { bothSides, type Sides } from "../../model/versions.js";
import { causesOf, isChangedTest, isPlainCause, isPresenceTest, isReworded, type Causes } from "./causes.js";
import { IS_TRUE, type Condition, type Side } from "./conditions.js";
import { contrastLists, pathsLike, type Contrast, type Lens } from "./contrast.js";
import { ALWAYS, bounded, NEVER, not, TooLarge, type Assignment, type Guard } from "./guards.js";
import type { Pass } from "./pass.js";
import { isPlainOrder, isPlainStep, isPlainValue } from "./plain.js";
import { Rewrites } from "./rewrites.js";
import { contains, isLiteral, sortOf, type Place, type Term } from "./terms.js";
import { isExit, type Mismatch, type Step } from "./trace.js";
import { guardOf, isShared, Witnesses, type Answer } from "./witness.js";

/** A path on which the versions plainly differ. */
export interface Fault extends Sides<Place | undefined> {
  kind: Mismatch["kind"] | "unguarded";
  answers: Answer[];
  contrast?: Contrast | undefined;
}

export interface Triage {
  faults: Fault[];
  gaps: Sides<Place[]>[];
}

/** More say nothing new, and each costs a search. */
const MAX_FAULTS = 6;
const MAX_WITNESSES = 6;

const placesOf = (causes: Causes): Sides<Place[]> => ({
  before: causes.before.map(({ condition }) => condition.asked.before!),
  after: causes.after.map(({ condition }) => condition.asked.after!),
});

/** The lines of a mismatch. The end of a turn has none of its own, so its loop stands for it. */
function gapOf(mismatch: Mismatch, causes: Causes = { before: [], after: [] }): Sides<Place[]> {
  const lines = (side: Side): Place[] => {
    const step = mismatch.kind === (side === "before" ? "extra" : "missing") ? undefined : mismatch[side];
    return [...(step && !step.op.startsWith("again") ? [step] : []), ...placesOf(causes)[side]];
  };
  const gap = { before: lines("before"), after: lines("after") };
  return gap.before.length + gap.after.length > 0 ? gap : bothSides(mismatch, (step) => step?.within.slice(-1) ?? []);
}

const holdersOf = (term: Term): Term[] => [
  term,
  ...(term.from ?? term.args).flatMap((part) => (isLiteral(part) ? [] : holdersOf(part))),
];

class Judge {
  readonly faults: Fault[] = [];
  readonly gaps: Triage["gaps"] = [];
  private readonly rewrites: Rewrites;
  private readonly witnesses: Witnesses;
  /** The paths on which what was rewritten is taken to agree. */
  private known: Guard;
  /** Those of them that no rewrite has yet been blamed for. */
  private care: Guard;
  private readonly settled = new Set<Condition>();
  private readonly blamed = new Set<Guard>();

  constructor(private readonly pass: Pass) {
    this.rewrites = new Rewrites(pass);
    this.witnesses = new Witnesses(pass);
    this.care = this.known = this.rewrites.outside;
    for (const { side, head } of this.rewrites.lost) this.gaps.push({ before: [], after: [], [side]: [head] });
  }

  /** Looks at one path of a mismatch after another, until one shows a plain difference. */
  judge(mismatch: Mismatch): void {
    const { guards } = this.pass.world;
    for (let open = mismatch.guard, tries = 0; guards.meet(open, this.care); tries++) {
      const usual = tries < MAX_WITNESSES ? this.witnesses.usual(guards.and(open, this.care)) : NEVER;
      if (usual === NEVER) return void this.gaps.push(gapOf(mismatch));
      open = guards.without(open, this.judgePath(mismatch, guards.example(usual)));
    }
  }

  /** Gives the paths that need no further look. */
  private judgePath(mismatch: Mismatch, path: Assignment): Guard {
    const { guards, lenient } = this.pass.world;
    const lens: Lens = { pass: this.pass, path, isUnmatched: (symbol) => this.rewrites.isUnmatched(symbol) };
    const alike = mismatch.kind === "value" && lenient ? pathsLike(lens, ...mismatch.terms) : ALWAYS;
    // Why a step is missing does not depend on what comes in its place.
    const paths = mismatch.kind === "missing" ? mismatch.before.unmatched : guards.and(mismatch.guard, alike);
    const answers = this.witnesses.answersOn(path, paths, this.known);
    const causes = causesOf(
      this.pass,
      answers.filter(({ condition }) => !this.settled.has(condition)),
    );
    const contrast = mismatch.kind === "value" ? contrastLists(lens, ...mismatch.terms) : undefined;
    const isOfBoth = causes.before.length > 0 && causes.after.length > 0;
    const isPlain =
      lenient && (isOfBoth ? isChangedTest(lens, causes) : isPlainCause(lens, this.rewrites, causes, mismatch.guard));
    // Where conditions were reworded, only a changed test shows that a step or an exit is taken on other paths.
    const isElsewhere = mismatch.kind === "extra" || (mismatch.kind === "missing" && isExit(mismatch.before));
    const isUnproven = isElsewhere && !isOfBoth && isReworded(this.pass);
    if (isPlain && !isUnproven && this.isFault(lens, mismatch, answers, contrast)) {
      this.faults.push({ kind: mismatch.kind, before: mismatch.before, after: mismatch.after, answers, contrast });
      return ALWAYS;
    }
    // Values in new words say nothing of which way round the conditions go.
    if (isOfBoth && !isPlain && contrast?.plain !== false) return this.settle(causes);
    this.gaps.push(gapOf(mismatch, causes));
    return lenient ? this.allOf(answers) : ALWAYS;
  }

  private allOf(answers: readonly Answer[]): Guard {
    return answers.reduce((paths, answer) => this.pass.world.guards.and(paths, guardOf(answer)), ALWAYS);
  }

  /** A mismatch needs conditions of both sides, so one set is a rewrite of the other, and is taken to agree with it. */
  private settle(causes: Causes): Guard {
    const { guards } = this.pass.world;
    const { before: was, after: now } = bothSides(causes, (answers) => this.allOf(answers));
    const disagreeing = guards.and(was, now);
    this.care = guards.without(this.care, disagreeing);
    this.blamed.add(disagreeing);
    // Once the other way round is blamed too, they are one condition.
    if (this.blamed.has(not(guards.or(was, now)))) {
      this.known = guards.and(guards.without(this.known, disagreeing), guards.or(was, now));
      for (const { condition } of [...causes.before, ...causes.after]) this.settled.add(condition);
    }
    this.gaps.push(placesOf(causes));
    return disagreeing;
  }

  private isFault(lens: Lens, mismatch: Mismatch, answers: Answer[], contrast: Contrast | undefined): boolean {
    const { rewrites } = this;
    const isAstray = (step: Step | undefined): boolean =>
      step !== undefined && (mismatch.kind === "value" || step.within.length > 0) && rewrites.isRegrouped(step);
    if (isAstray(mismatch.before) || isAstray(mismatch.after)) return false;
    if (mismatch.kind === "value") return contrast !== undefined && isPlainValue(lens, rewrites, mismatch, contrast);
    return mismatch.kind === "order"
      ? isPlainOrder(this.pass, mismatch)
      : isPlainStep(lens, rewrites, mismatch, answers);
  }

  /** A value that the later version reads on a path where a test had kept the earlier one from it. */
  judgeNeed(what: Term, place: Place & { guard: Guard }): void {
    const { guards, conditions, lenient } = this.pass.world;
    const earlier = this.pass.before.needs.get(what);
    if (!earlier && sortOf(what) === "parameter") this.gaps.push({ before: [], after: [place] });
    const exposed = earlier ? guards.and(guards.without(place.guard, earlier.guard), this.care) : NEVER;
    if (!earlier || exposed === NEVER) return;
    const subject = conditions.subjectOf(what);
    const nulls = [null, undefined].flatMap((sample) => subject?.samples.get(sample) ?? []);
    const failing = nulls.length > 0 ? guards.and(exposed, guards.any(nulls)) : exposed;
    const check = [...(subject?.conditions.values() ?? [])]
      .filter((condition) => isPresenceTest(condition) && isShared(condition))
      .map((condition) => ({ condition, holds: condition.question !== IS_TRUE }))
      .find((absent) => !guards.meet(earlier.guard, guardOf(absent)) && guards.meet(failing, guardOf(absent)));
    if (check && lenient)
      this.faults.push({ kind: "unguarded", before: check.condition.asked.before, after: place, answers: [check] });
    const holders = new Set(holdersOf(what).filter(({ op }) => op !== "this"));
    const isAbout = ({ condition: { subject: asked } }: Answer): boolean =>
      !/^(runs|fails)$/.test(sortOf(asked.term)) && contains(asked.term, (part) => holders.has(part));
    const answers = this.witnesses.answersOn(guards.example(exposed), not(earlier.guard), place.guard);
    if (answers.some(isAbout)) this.gaps.push({ before: [earlier], after: [place] });
  }
}

export function triage(pass: Pass): Triage {
  const judge = new Judge(pass);
  const { steps } = pass.before;
  const turnOf = ({ before, after }: Mismatch): number =>
    (before ? steps.indexOf(before) : steps.length) + (after && isExit(after) ? 0.5 : 0);
  const judged = bounded(() => {
    for (const mismatch of pass.mismatches.toSorted((a, b) => turnOf(a) - turnOf(b)))
      if (judge.faults.length < MAX_FAULTS) judge.judge(mismatch);
    for (const [what, place] of pass.after.needs) judge.judgeNeed(what, place);
    return judge;
  });
  // A fault stands without the rest, and a list of gaps does not.
  if (!judged && judge.faults.length === 0) throw new TooLarge();
  return judge;
}
