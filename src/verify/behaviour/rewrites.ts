// What the later version does in a new way, and so what its mismatches may only be the shadow of.
import { obtain } from "../../model/collections.js";
import { IS_TRUE, type Side } from "./conditions.js";
import { ALWAYS, NEVER, not, type Guard } from "./guards.js";
import type { Pass } from "./pass.js";
import type { Run } from "./run.js";
import { contains, sortOf, type Term } from "./terms.js";
import { isOwnCollection } from "./things.js";
import { isExit, type Mismatch, type Step } from "./trace.js";

const SIDES = ["before", "after"] as const;

export const other = (side: Side): Side => (side === "before" ? "after" : "before");

/** It works on an object that the function made itself. */
export const isOwn = ({ args: [object] }: Step): boolean =>
  object !== undefined &&
  (object.cases?.map(({ term }) => term) ?? [object]).every((term) => /^(new|made)$/.test(sortOf(term)));

/** It stands for code that was not looked into, or for no more than bookkeeping. */
export const isVague = ({ op }: Step): boolean => /^(opaque|share|callback|start)\b/.test(op);

/** The steps of a loop that can be seen from outside. */
export const actsIn = (steps: readonly Step[], head: Step): Step[] =>
  steps.filter((step) => step.within.includes(head) && /^(call|store|await|effect)\b/.test(step.op) && !isOwn(step));

/** A callback, or a loop that only works out a value: either can move unseen. */
export const isIdle = ({ steps }: Run, step: Step): boolean =>
  step.region !== undefined && (step.op === "callback" || actsIn(steps, step).length === 0);

const isLoop = ({ op }: Step): boolean => /^(each|loop)\b/.test(op);

const outermostLoop = (step: Step): Step | undefined => [...step.within, step].find(isLoop);

export class Rewrites {
  /** The loops and callbacks that have no counterpart. */
  readonly lost: { side: Side; head: Step }[] = [];
  /** The paths that do not go through those. */
  outside: Guard = ALWAYS;
  private readonly unmatched = new Set<Term>();
  private readonly regrouped = new Map<Step, boolean>();
  /** The symbols of variables that only the earlier version carries round a loop that both have. */
  readonly dropped = new Set<Term>();

  constructor(private readonly pass: Pass) {
    const { guards } = pass.world;
    const moved = new Set(
      pass.mismatches.flatMap((one) => (one.kind === "order" ? [one.before, one.after, one.late] : [])),
    );
    for (const side of SIDES) for (const step of pass[side].steps) this.note(step, side, moved.has(step));
    for (const step of SIDES.flatMap((side) => pass[side].steps)) {
      if (this.isRegrouped(step)) for (const { symbol } of step.region?.carried ?? []) this.unmatched.add(symbol);
      if (step.op.startsWith("each")) this.outside = guards.without(this.outside, this.turnsOverNothing(step));
    }
  }

  private note(step: Step, side: Side, isMoved: boolean): void {
    const { guards } = this.pass.world;
    const isLost = step.unmatched !== NEVER && !this.hasTwin(step, side);
    if (isLost || (isVague(step) && (step.unmatched !== NEVER || isMoved))) this.unmatched.add(step.result);
    if (step.region && (isLost || (isMoved && isIdle(this.pass[side], step)))) {
      this.lost.push({ side, head: step });
      this.outside = guards.without(this.outside, guards.and(isLost ? step.unmatched : ALWAYS, step.region.inside));
    }
    // A generator takes its turns between those of the loop over it, so neither is like a loop of the other side.
    const generator = step.op === "effect yield" ? step.within.findLast(({ op }) => op === "callback") : undefined;
    if (generator) this.outside = guards.without(this.outside, generator.unmatched);
    this.noteCarried(step, side, isLost);
  }

  /** The paths on which a loop takes a turn, though a test has found that there is nothing to go through. */
  private turnsOverNothing({ args, guard, region }: Step): Guard {
    const { guards, terms, conditions } = this.pass.world;
    const empty = terms.cases(args[0]!, guard).map((over) => {
      const isFalse = conditions.subjectOf(over.term)?.conditions.get(IS_TRUE.key)?.guard;
      const isZero = conditions.subjectOf(terms.make("length", over.term))?.samples.get(0);
      return guards.and(over.guard, guards.or(isFalse === undefined ? NEVER : not(isFalse), isZero ?? NEVER));
    });
    return guards.and(region!.inside, guards.any(empty));
  }

  /** Whether a step is in a callback without a counterpart, or in a loop whose work such a loop may share. */
  isRegrouped(step: Step): boolean {
    const loop = outermostLoop(step);
    if (this.lost.some(({ head }) => head.op === "callback" && step.within.includes(head))) return true;
    if (!loop) return false;
    return obtain(this.regrouped, loop, () => {
      const isLike = (other: Step): boolean =>
        other === loop || (other.op === loop.op && other.args[0] === loop.args[0]);
      const fills = SIDES.some((side) =>
        this.pass[side].steps.some((inner) => inner.unmatched !== NEVER && isOwn(inner) && inner.within.some(isLike)),
      );
      return this.lost.some(({ head }) => head.op !== "callback" && (fills || isLike(outermostLoop(head)!)));
    });
  }

  private noteCarried({ region, unmatched }: Step, side: Side, isLost: boolean): void {
    const isAdded = (): boolean =>
      this.pass.after.steps.some((step) => step.region?.carried.some(({ paired }) => !paired));
    for (const { symbol, paired } of region?.carried ?? []) {
      if (paired === "surely" && !isLost) continue;
      if (!isLost && unmatched !== NEVER) continue;
      (!paired && !isLost && side === "before" && !isAdded() ? this.dropped : this.unmatched).add(symbol);
    }
  }

  /** The other version takes the same step, but on other paths. */
  private hasTwin(step: Step, side: Side): boolean {
    const { world, alignment } = this.pass;
    const isTwin = (twin: Step): boolean =>
      twin.op === step.op &&
      !world.guards.meet(twin.guard, step.unmatched) &&
      alignment.equal(twin.args, step.args) !== NEVER;
    // Where loops were split or joined, one over the same items is no twin.
    const [earlier, later] = SIDES.map((one) => this.pass[one].steps.filter(isLoop).length);
    return step.op !== "callback" && (!isLoop(step) || earlier === later) && this.pass[other(side)].steps.some(isTwin);
  }

  isUnmatched(symbol: Term): boolean {
    return this.unmatched.has(symbol);
  }

  /** Whether a side has a loop without a counterpart on these paths. */
  hasLostLoop(side: Side, paths: Guard): boolean {
    return this.lost.some(
      (one) => one.side === side && one.head.op !== "callback" && this.pass.world.guards.meet(one.head.guard, paths),
    );
  }

  /** The operations that only one side uses. */
  novelties(side: Side): string[] {
    const known = this.pass[other(side)].vocabulary;
    return [...this.pass[side].vocabulary].filter((op) => !known.has(op) && !/^(return|throw|again|await)\b/.test(op));
  }

  /** Whether a side calls a function that the other does not, and that may do anything at all. */
  callsStranger(side: Side): boolean {
    const { library } = this.pass.world.semantics;
    return this.novelties(side).some((op) => /^(call|opaque) /.test(op) && !library.has(op.split(" ")[1]!));
  }

  /** Whether the other side does something new in place of a step that only one side takes. */
  isReplaced(step: Step, side: Side, paths: Guard): boolean {
    const { guards } = this.pass.world;
    const novel = new Set(this.novelties(other(side)));
    const isInstead = (one: Step): boolean =>
      novel.has(one.op) && !isExit(one) && !isLoop(one) && guards.meet(one.unmatched, paths);
    // It may be done in a loop or a callback that was not compared.
    const lost = new Set(this.lost.map(({ head }) => head));
    const isInside = (one: Step): boolean =>
      (one.op === step.op || isOwn(step)) && one.within.some((head) => lost.has(head));
    if (this.pass[other(side)].steps.some((one) => isInstead(one) || isInside(one))) return true;
    if ((step.region || isExit(step)) && this.hasLostLoop(other(side), paths)) return true;
    // A list that a helper filled is joined to another.
    const joins = side === "after" && !this.pass.before.vocabulary.has(step.op);
    if (joins && step.args.slice(1).some((arg) => contains(arg, isOwnCollection))) return true;
    // What a new function or class made may be the function's own.
    const isMadeAnew = (part: Term): boolean => sortOf(part) === "call" && !this.pass.before.vocabulary.has(part.op);
    if (side === "after" && step.args[0] && contains(step.args[0], isMadeAnew)) return true;
    if (isOwn(step) && ([...novel].some((op) => !op.startsWith("field ")) || this.isRebuilt(paths, side))) return true;
    return this.callsStranger(other(side)) && !isExit(step) && !this.pass[other(side)].vocabulary.has(step.op);
  }

  /** Whether the other side fills a collection of its own in another way. */
  private isRebuilt(paths: Guard, side: Side): boolean {
    const fills = (one: Mismatch): boolean =>
      one.kind === "value"
        ? one.terms.flat().some((term) => this.holdsOwn(term)) && !isOwn(one.before)
        : one.kind === (side === "before" ? "extra" : "missing") &&
          isOwn(one[other(side)]!) &&
          !this.hasTwin(one[other(side)]!, other(side));
    return this.pass.mismatches.some((one) => this.pass.world.guards.meet(one.guard, paths) && fills(one));
  }

  private holdsOwn(term: Term): boolean {
    return (
      sortOf(term) === "new" || (term.cases?.map((one) => one.term) ?? term.args).some((part) => sortOf(part) === "new")
    );
  }

  /** Whether a step on the function's own objects is without a partner on these paths. */
  fillsOtherwise(paths: Guard): boolean {
    const fills = (step: Step): boolean =>
      /^(call|store) /.test(step.op) && isOwn(step) && this.pass.world.guards.meet(step.unmatched, paths);
    return SIDES.some((side) => this.pass[side].steps.some(fills));
  }
}
