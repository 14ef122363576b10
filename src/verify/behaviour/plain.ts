// Whether a mismatch of steps plainly changes what is done.
import type { Side } from "./conditions.js";
import { isDoubtful, type Contrast, type Lens } from "./contrast.js";
import type { Guard } from "./guards.js";
import type { Pass } from "./pass.js";
import { actsIn, isIdle, isOwn, isVague, other, type Rewrites } from "./rewrites.js";
import { contains, isLiteral, type Term } from "./terms.js";
import { isExit, type Mismatch, type Step } from "./trace.js";
import { isShared, type Answer } from "./witness.js";

type Of<Kind> = Mismatch & { kind: Kind };

/** Each version takes the other's step too, but on other paths. */
function isCrossed({ pass, path }: Lens, { before, after, guard }: Of<"value">): boolean {
  const { guards, terms } = pass.world;
  const wordsOf = ({ op, args, at }: Step): string => `${op} ${args.length} ${at.text.replace(/[\s,]/g, "")}`;
  const isTwin = (twin: Step, step: Step): boolean =>
    wordsOf(twin) === wordsOf(step) &&
    !guards.meet(twin.guard, guard) &&
    twin.args.every((arg, at) => arg === terms.on(step.args[at]!, path));
  const hasTwin = (side: Side, step: Step): boolean => pass[side].steps.some((twin) => isTwin(twin, step));
  return !isExit(before) && !before.region && hasTwin("before", after) && hasTwin("after", before);
}

const isVoid = (term: Term | undefined): boolean => term !== undefined && isLiteral(term) && term.value === undefined;

/** Nothing may be looking at what a callback returns, or at the result of a function that had none. */
function isUnseen({ op, within }: Step, { before, after }: Contrast): boolean {
  const isCallback = within.at(-1)?.op === "callback";
  return op === "return" && (isCallback ? isVoid(before) || isVoid(after) : isVoid(before) && after?.op !== "literal");
}

export function isPlainValue(lens: Lens, rewrites: Rewrites, mismatch: Of<"value">, found: Contrast): boolean {
  const { before: step, guard, terms } = mismatch;
  const { plain, before, after } = found;
  if (isCrossed(lens, mismatch)) return true;
  // A helper may fill a list of its own, in place of one that it was not given.
  if (step.op.startsWith("call .") && isOwn(step) !== isOwn(mismatch.after)) return false;
  if (isVague(step) || !plain || isUnseen(step, found)) return false;
  if (before && rewrites.dropped.has(before) && !rewrites.isUnmatched(before))
    return after !== undefined && (isLiteral(after) || step.op.startsWith("again"));
  const isStart = step.region?.carried.some(({ first, paired }) => first === terms[0][0] && paired === "perhaps");
  return !isStart && ((!!before && !!after) || !rewrites.fillsOtherwise(guard));
}

/** Stores to different fields, and work on the function's own objects, can change places unseen. */
export function isPlainOrder(pass: Pass, { before: late, after: early }: Of<"order">): boolean {
  const steps = [late, early];
  if (steps.some(isVague) || isIdle(pass.before, late) || isIdle(pass.after, early)) return false;
  if (steps.every(({ op }) => op.startsWith("store"))) return late.op === early.op && late.op !== "store index";
  return !steps.some(isOwn) || (steps.every(isOwn) && late.op === early.op && late.args[0] === early.args[0]);
}

/** A loop that only one side runs matters if it does something that the other side does less often. */
function isPlainLoop(pass: Pass, rewrites: Rewrites, side: Side, head: Step, paths: Guard): boolean {
  const count = (version: Side, { op }: Step): number => pass[version].steps.filter((one) => one.op === op).length;
  const isGone = (step: Step): boolean =>
    !rewrites.isUnmatched(head.result) || count(side, step) > count(other(side), step);
  const isOnlyCut = side === "before" && rewrites.novelties("after").length === 0;
  const fills = pass[side].steps.filter(
    (step) => isOnlyCut && step.within.includes(head) && isOwn(step) && !step.region,
  );
  return [...actsIn(pass[side].steps, head), ...fills].some(
    (step) => pass.world.guards.meet(step.unmatched, paths) && isGone(step),
  );
}

function isLostAwait(lens: Lens, rewrites: Rewrites, { args }: Step, paths: Guard): boolean {
  const { after, world } = lens.pass;
  const isOnlyStarted = after.steps.some(({ op, unmatched }) => op === "start" && world.guards.meet(unmatched, paths));
  return isOnlyStarted || !(isDoubtful(lens, args[0]!) || rewrites.callsStranger("after"));
}

/** A step that only one version takes. */
export function isPlainStep(
  lens: Lens,
  rewrites: Rewrites,
  mismatch: Of<"missing" | "extra">,
  answers: readonly Answer[],
): boolean {
  const side = mismatch.kind === "missing" ? "before" : "after";
  const [step, paths] = [mismatch[side]!, mismatch.guard];
  if (step.op === "await") return side === "before" && isLostAwait(lens, rewrites, step, paths);
  // A new kind of step may do the work of one that is gone.
  const isNew =
    side === "after" && rewrites.novelties("after").includes(step.op) && rewrites.novelties("before").length > 0;
  if (isNew || isVague(step) || rewrites.isReplaced(step, side, paths)) return false;
  if (!step.region) return !isExit(step) || !rewrites.hasLostLoop(side, paths);
  // To go through nothing is to do nothing, so a check for that may come and go.
  const isOfItems = ({ condition }: Answer): boolean =>
    !isShared(condition) && contains(condition.subject.term, (part) => part === step.args[0]);
  return !answers.some(isOfItems) && isPlainLoop(lens.pass, rewrites, side, step, paths);
}
