// From the places where two runs fell out of step to what can be said: this differs, or these lines were not compared.
import type { Sides } from "../../model/versions.js";
import { IS_NULL, IS_TRUE, type Condition, type Side } from "./conditions.js";
import { contrast, contrastLists, isDoubtful, isNovel, pathsLike, type Contrast, type Lens } from "./contrast.js";
import { ALWAYS, NEVER, not, type Guard } from "./guards.js";
import type { Pass } from "./pass.js";
import { actsIn, isIdle, isOwn, isVague, Rewrites } from "./rewrites.js";
import { contains, isLiteral, sortOf, type Place, type Term } from "./terms.js";
import { isExit, type Mismatch, type Step } from "./trace.js";
import { guardOf, isShared, Witnesses, type Answer, type Witness } from "./witness.js";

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

const isNullTest = ({ question }: Condition): boolean =>
  /^(null|is (object null|undefined undefined))$/.test(question.key);

const isPresenceTest = (condition: Condition): boolean => isNullTest(condition) || condition.question === IS_TRUE;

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

  private lens({ path }: Witness): Lens {
    return { pass: this.pass, path, isUnmatched: (symbol) => this.rewrites.isUnmatched(symbol) };
  }

  private own({ answers }: Witness, side: Side): Answer[] {
    const isOrdinary = ({ condition, holds }: Answer): boolean => {
      const sort = sortOf(condition.subject.term);
      const isThere =
        isPresenceTest(condition) && !this.isBoolean(condition) && holds === (condition.question === IS_TRUE);
      // That a call succeeds, or that a result which is handed on is there, is no cause of anything.
      return sort === "fails"
        ? !holds
        : side === "after" &&
            isThere &&
            this.pass.before.places.has(condition.subject.term) &&
            condition.subject.conditions.size === 1;
    };
    const isCause = (answer: Answer): boolean =>
      !isShared(answer.condition) && !this.settled.has(answer.condition) && !isOrdinary(answer);
    return answers.filter((answer) => answer.condition.asked[side] && isCause(answer));
  }

  judge(mismatch: Mismatch): void {
    const { guards, lenient } = this.pass.world;
    for (let open = mismatch.guard, tries = 0; guards.meet(open, this.care); tries++) {
      const usual = tries < MAX_WITNESSES ? this.witnesses.usual(guards.and(open, this.care)) : NEVER;
      if (usual === NEVER) return this.leaveOpen(mismatch);
      const witness = this.witnessOf(mismatch, usual);
      const [earlier, later] = [this.own(witness, "before"), this.own(witness, "after")];
      const isRewritten = earlier.length > 0 && later.length > 0;
      const changed = isRewritten && lenient ? this.changedCondition(witness, earlier, later) : undefined;
      if (isRewritten && !changed) {
        // Values in new words say nothing of which way round the conditions go.
        const isReworded = mismatch.kind === "value" && !contrastLists(this.lens(witness), ...mismatch.terms)?.plain;
        if (isReworded) return this.leaveOpen(mismatch, [...earlier, ...later]);
        this.settle(earlier, later);
        continue;
      }
      const fault = lenient ? this.faultOf(mismatch, witness, changed) : undefined;
      if (fault) return void this.faults.push(fault);
      if (!lenient) return this.leaveOpen(mismatch, [...earlier, ...later]);
      this.leaveOpen(mismatch);
      open = witness.answers.reduce((rest, answer) => guards.or(rest, guards.without(open, guardOf(answer))), NEVER);
    }
  }

  private witnessOf(mismatch: Mismatch, among: Guard): Witness {
    const { guards, lenient } = this.pass.world;
    const lens = this.lens({ path: guards.example(among), answers: [] });
    const alike = mismatch.kind === "value" && lenient ? pathsLike(lens, ...mismatch.terms) : ALWAYS;
    return this.witnesses.of(among, guards.and(mismatch.guard, alike), this.known);
  }

  private leaveOpen({ kind, before, after }: Mismatch, answers: Answer[] = []): void {
    const lines = (side: Side, step: Step | undefined, isThere: boolean): Place[] => [
      ...(step && isThere && !step.op.startsWith("again") ? [step] : []),
      ...answers.flatMap(({ condition }) => condition.asked[side] ?? []),
    ];
    const gap = { before: lines("before", before, kind !== "extra"), after: lines("after", after, kind !== "missing") };
    const isEmpty = gap.before.length + gap.after.length === 0;
    this.gaps.push(isEmpty ? { before: before?.within.slice(-1) ?? [], after: after?.within.slice(-1) ?? [] } : gap);
  }

  /** A mismatch needs both sets of conditions, so one is a rewrite of the other. From here on they are taken to agree. */
  private settle(earlier: Answer[], later: Answer[]): void {
    const { guards } = this.pass.world;
    const [was, now] = [earlier, later].map((answers) => not(guards.any(answers.map((one) => not(guardOf(one)))))) as [
      Guard,
      Guard,
    ];
    this.care = guards.without(this.care, guards.and(was, now));
    // Once the other way round is ruled out too, they are one condition.
    this.blamed.add(guards.and(was, now));
    if (this.blamed.has(not(guards.or(was, now)))) {
      this.known = guards.and(guards.without(this.known, guards.and(was, now)), guards.or(was, now));
      for (const { condition } of [...earlier, ...later]) this.settled.add(condition);
    }
    const placesOf = (answers: Answer[], side: Side): Place[] => answers.map(({ condition }) => condition.asked[side]!);
    this.gaps.push({ before: placesOf(earlier, "before"), after: placesOf(later, "after") });
  }

  /** The pair of conditions that shows that they ask different things, and not the same in other words. */
  private changedCondition(witness: Witness, earlier: Answer[], later: Answer[]): Sides<Condition> | undefined {
    const pairs = earlier.flatMap((a) => later.map((b) => ({ before: a.condition, after: b.condition })));
    const plain = pairs.filter((pair) => this.asksOtherwise(witness, pair));
    const covers = (answers: Answer[], side: Side): boolean =>
      answers.every(({ condition }) => plain.some((pair) => pair[side] === condition));
    return covers(earlier, "before") || covers(later, "after") ? plain[0] : undefined;
  }

  private asksOtherwise(witness: Witness, { before, after }: Sides<Condition>): boolean {
    if (before.subject !== after.subject) {
      const isSameQuestion = before.question.key === after.question.key;
      const [a, b] = [before.subject.term, after.subject.term];
      // Two conditions with nothing in common may well be one.
      const isAkin =
        a.op === b.op ||
        (sortOf(a) === sortOf(b) && sortOf(a) !== "call") ||
        [a, b].every(({ args }) => args.length === 0);
      return isSameQuestion && isAkin && contrast(this.lens(witness), a, b)?.plain === true;
    }
    const questions = [before.question, after.question];
    if (!questions.includes(IS_TRUE)) return !questions.includes(IS_NULL) || ![before, after].every(isNullTest);
    const isObject = this.pass.before.needs.has(before.subject.term);
    return [before, after].some(isNullTest) && !isObject;
  }

  /** Whether conditions that only one side asks are a real change, and no part of a rewrite. */
  private isPlainCause(witness: Witness, paths: Guard): boolean {
    const { rewrites } = this;
    const lens = this.lens(witness);
    const isSure = ({ condition: { subject } }: Answer): boolean =>
      !isDoubtful(lens, subject.term) &&
      !contains(subject.term, (part) => rewrites.dropped.has(part) || part.op === "since");
    const [earlier, later] = [this.own(witness, "before"), this.own(witness, "after")];
    if (![...earlier, ...later].every(isSure)) return false;
    if (earlier.length > 0 && (rewrites.hasLostLoop("after", paths) || rewrites.callsStranger("after"))) return false;
    // A new question may be an old one in new words, and what a loop carries may never get the new answer.
    const isOpen = ({ condition: { subject } }: Answer): boolean =>
      subject.term.op === "carried" || contains(subject.term, (part) => isNovel(lens, part));
    if (earlier.length === 0 && later.some(isOpen)) return false;
    // A helper's result is often tested for whether there is one, which types make sure of.
    if (
      later.length > 0 &&
      earlier.length === 0 &&
      later.every(({ condition }) => isPresenceTest(condition) && !this.isBoolean(condition))
    )
      return false;
    return later.length === 0 || !(rewrites.hasLostLoop("before", paths) || rewrites.callsStranger("before"));
  }

  private isBoolean({ question, subject }: Condition): boolean {
    return (
      question === IS_TRUE && (this.pass.world.semantics.strictBooleans === true || sortOf(subject.term) === "fails")
    );
  }

  private faultOf(mismatch: Mismatch, witness: Witness, changed: Sides<Condition> | undefined): Fault | undefined {
    const { kind, before, after, guard } = mismatch;
    const { answers } = witness;
    if (!changed && !this.isPlainCause(witness, guard)) return undefined;
    const isRegrouped = (step: Step | undefined): boolean =>
      step !== undefined && (kind === "value" || step.within.length > 0) && this.rewrites.isRegrouped(step);
    if (isRegrouped(before) || isRegrouped(after)) return undefined;
    if (mismatch.kind === "value") {
      const found = contrastLists(this.lens(witness), ...mismatch.terms);
      if (found && this.isCrossed(mismatch, witness)) return { kind, before, after, answers, contrast: found };
      return found && this.isPlainValue(mismatch, found)
        ? { kind, before, after, answers, contrast: found }
        : undefined;
    }
    const isPlain = mismatch.kind === "order" ? isPlainOrder(this.pass, mismatch) : this.isPlainStep(mismatch, witness);
    return isPlain ? { kind, before, after, answers } : undefined;
  }

  /** Each version takes the other's step too, but on other paths. */
  private isCrossed({ before, after, guard }: Mismatch & { kind: "value" }, witness: Witness): boolean {
    const { guards, terms } = this.pass.world;
    const wordsOf = ({ op, args, at }: Step): string => `${op} ${args.length} ${at.text.replace(/[\s,]/g, "")}`;
    const valuesOf = ({ args }: Step): Term[] => args.map((arg) => terms.on(arg, witness.path));
    const hasTwin = (side: Side, step: Step): boolean =>
      this.pass[side].steps.some(
        (twin) =>
          wordsOf(twin) === wordsOf(step) &&
          !guards.meet(twin.guard, guard) &&
          twin.args.every((arg, at) => arg === valuesOf(step)[at]),
      );
    return !isExit(before) && !before.region && hasTwin("before", after) && hasTwin("after", before);
  }

  private isPlainValue(
    { before: step, guard, terms }: Mismatch & { kind: "value" },
    { plain, before, after }: Contrast,
  ): boolean {
    if (isVague(step) || !plain) return false;
    if (before && this.rewrites.dropped.has(before) && !this.rewrites.isUnmatched(before))
      return after !== undefined && (isLiteral(after) || step.op.startsWith("again"));
    const isStart = step.region?.carried.some(({ first, paired }) => first === terms[0][0] && paired === "perhaps");
    if (isStart || ((!before || !after) && this.rewrites.fillsOtherwise(guard))) return false;
    const isVoid = (term: Term | undefined): boolean =>
      term !== undefined && isLiteral(term) && term.value === undefined;
    // Nothing may be looking at what a callback returns, or at the result of a function that had none.
    const isUnseen =
      (isVoid(before) && after?.op !== "literal") ||
      (step.within.at(-1)?.op === "callback" && (isVoid(before) || isVoid(after)));
    return !(step.op === "return" && isUnseen);
  }

  private isPlainStep({ kind, before, after, guard }: Mismatch, witness: Witness): boolean {
    const side = kind === "missing" ? "before" : "after";
    const step = kind === "missing" ? before! : after!;
    if (isVague(step) || (step.op === "await" && side === "after")) return false;
    if (
      step.op === "await" &&
      this.pass.after.steps.some(({ op, unmatched }) => op === "start" && this.pass.world.guards.meet(unmatched, guard))
    )
      return true;
    if (step.op === "await")
      return !isDoubtful(this.lens(witness), step.args[0]!) && !this.rewrites.callsStranger("after");
    if (this.rewrites.isReplaced(step, side, guard)) return false;
    if (!step.region) return !isExit(step) || !this.rewrites.hasLostLoop(side, guard);
    // To go through nothing is to do nothing, so a check for that may come and go.
    const isOfItems = ({ condition }: Answer): boolean =>
      !isShared(condition) && contains(condition.subject.term, (part) => part === step.args[0]);
    const count = (version: Side, { op }: Step): number =>
      this.pass[version].steps.filter((one) => one.op === op).length;
    const isGone = (inner: Step): boolean =>
      !this.rewrites.isUnmatched(step.result) ||
      count(side, inner) > count(side === "before" ? "after" : "before", inner);
    const isOnlyCut = side === "before" && this.rewrites.novelties("after").length === 0;
    const inner = isOnlyCut
      ? this.pass[side].steps.filter((one) => one.within.includes(step) && isOwn(one) && !one.region)
      : [];
    return (
      !witness.answers.some(isOfItems) &&
      [...actsIn(this.pass[side].steps, step), ...inner].some(
        (one) => this.pass.world.guards.meet(one.unmatched, guard) && isGone(one),
      )
    );
  }

  /** A value that the later version reads on a path where a test had kept the earlier one from it. */
  judgeNeed(what: Term, place: Place & { guard: Guard }): void {
    const { guards, conditions, lenient } = this.pass.world;
    const earlier = this.pass.before.needs.get(what);
    const exposed = earlier ? guards.and(guards.without(place.guard, earlier.guard), this.care) : NEVER;
    if (exposed === NEVER) return;
    for (const condition of conditions.subjectOf(what)?.conditions.values() ?? []) {
      const answer = { condition, holds: condition.question !== IS_TRUE };
      const isGuard =
        isPresenceTest(condition) && condition.asked.before && !guards.meet(earlier!.guard, guardOf(answer));
      if (lenient && isGuard && isShared(condition) && guards.meet(exposed, guardOf(answer)))
        return void this.faults.push({
          kind: "unguarded",
          before: condition.asked.before,
          after: place,
          answers: [answer],
        });
    }
    const holders = (term: Term): Term[] => [
      term,
      ...(term.from ?? term.args).flatMap((part) => (isLiteral(part) ? [] : holders(part))),
    ];
    const parts = new Set(holders(what));
    const { answers } = this.witnesses.of(exposed, not(earlier!.guard), place.guard);
    const isAbout = ({ condition: { subject } }: Answer): boolean =>
      !/^(runs|fails)$/.test(sortOf(subject.term)) &&
      contains(subject.term, (part) => parts.has(part) && part.op !== "this");
    if (answers.some(isAbout)) this.gaps.push({ before: [earlier!], after: [place] });
  }
}

/** Stores to different fields, and work on the function's own objects, can change places unseen. */
function isPlainOrder(pass: Pass, { before: late, after: early }: Mismatch & { kind: "order" }): boolean {
  const steps = [late, early];
  if (steps.some(isVague) || isIdle(pass.before, late) || isIdle(pass.after, early)) return false;
  if (steps.every(({ op }) => op.startsWith("store"))) return late.op === early.op && late.op !== "store index";
  return !steps.some(isOwn) || (steps.every(isOwn) && late.op === early.op && late.args[0] === early.args[0]);
}

export function triage(pass: Pass): Triage {
  const judge = new Judge(pass);
  const lineOf = ({ before, after }: Mismatch): number =>
    (before ? pass.before.steps.indexOf(before) : pass.before.steps.length) + (after && isExit(after) ? 0.5 : 0);
  for (const mismatch of pass.mismatches.toSorted((a, b) => lineOf(a) - lineOf(b)))
    if (judge.faults.length < MAX_FAULTS) judge.judge(mismatch);
  for (const [what, place] of pass.after.needs) judge.judgeNeed(what, place);
  return judge;
}
