// What the conditions that lead to a mismatch say of it: a changed test, a deleted one, or one in new words.
import { oncePer } from "../../model/collections.js";
import type { Sides } from "../../model/versions.js";
import { IS_NULL, IS_TRUE, type Condition, type Side } from "./conditions.js";
import { contrast, isDoubtful, type Lens } from "./contrast.js";
import { NEVER, type Guard } from "./guards.js";
import type { Pass } from "./pass.js";
import type { Rewrites } from "./rewrites.js";
import { contains, sortOf, type Term } from "./terms.js";
import { isShared, type Answer } from "./witness.js";

/** The conditions on the way that only one version asks. */
export type Causes = Sides<Answer[]>;

const isNullTest = ({ question }: Condition): boolean =>
  /^(null|is (object null|undefined undefined))$/.test(question.key);

export const isPresenceTest = (condition: Condition): boolean =>
  isNullTest(condition) || condition.question === IS_TRUE;

const asksIfThere = ({ world }: Pass, condition: Condition): boolean =>
  isNullTest(condition) ||
  (condition.question === IS_TRUE && !world.semantics.strictBooleans && sortOf(condition.subject.term) !== "fails");

/** That a call succeeds, or that a result which is handed on is there, is no cause of anything. */
function isOrdinary(pass: Pass, { condition, holds }: Answer): boolean {
  const { subject, question, asked } = condition;
  if (sortOf(subject.term) === "fails") return !holds;
  const isThere = asksIfThere(pass, condition) && holds === (question === IS_TRUE);
  const replacesNone = [...subject.conditions.values()].every((other) => other.asked.after);
  return isThere && !asked.before && pass.before.places.has(subject.term) && replacesNone;
}

/** The later version still makes the call, and asks nothing about its result. */
function isIgnored({ after, world }: Pass, { condition: { subject } }: Answer): boolean {
  const isAbout = (other: Condition): boolean =>
    !!other.asked.after && contains(other.subject.term, (part) => part === subject.term);
  return (
    /^(call|result|part)$/.test(sortOf(subject.term)) &&
    after.places.has(subject.term) &&
    !world.conditions.all.some(isAbout)
  );
}

export function causesOf(pass: Pass, answers: readonly Answer[]): Causes {
  const own = answers.filter((answer) => !isShared(answer.condition) && !isOrdinary(pass, answer));
  const of = (side: Side): Answer[] => own.filter(({ condition }) => condition.asked[side]);
  const isNewOnly = of("after").every(
    ({ condition }) => !of("before").some((one) => one.condition.subject.term.op === condition.subject.term.op),
  );
  const isDeleted =
    pass.world.lenient !== null &&
    isNewOnly &&
    of("before").length > 0 &&
    of("before").every((one) => isNullTest(one.condition) && isIgnored(pass, one));
  return { before: of("before"), after: isDeleted ? [] : of("after") };
}

/** Two conditions with nothing in common may well be one. */
const areAkin = (a: Term, b: Term): boolean =>
  a.op === b.op || (sortOf(a) === sortOf(b) && sortOf(a) !== "call") || a.args.length + b.args.length === 0;

function asksOtherwise(lens: Lens, before: Condition, after: Condition): boolean {
  const [a, b] = [before.subject.term, after.subject.term];
  if (a !== b)
    return before.question.key === after.question.key && areAkin(a, b) && contrast(lens, a, b)?.plain === true;
  const questions = [before.question, after.question];
  // A name may stand for the value that was written out.
  if (questions.filter(({ samples: [first] }) => typeof first === "object" && first !== null).length === 1)
    return false;
  if (!questions.includes(IS_TRUE)) return !questions.includes(IS_NULL) || ![before, after].every(isNullTest);
  // An object is true unless it is null.
  return [before, after].some(isNullTest) && !lens.pass.before.needs.has(a);
}

/** Whether the two sides ask different things, and not the same in other words. */
export function isChangedTest(lens: Lens, { before, after }: Causes): boolean {
  const differ = (a: Answer, b: Answer): boolean => asksOtherwise(lens, a.condition, b.condition);
  return before.every((a) => after.some((b) => differ(a, b))) || after.every((b) => before.some((a) => differ(a, b)));
}

/** Whether each version asks something that the other does not. A path through both may then be one that no run takes. */
export const isReworded = oncePer(({ world, before, after }: Pass): boolean => {
  // What is asked of the result of a step without a partner only follows from that mismatch.
  const strays = new Set(
    [...before.steps, ...after.steps].flatMap((step) => (step.unmatched === NEVER || step.region ? [] : step.result)),
  );
  const isOwn = ({ subject: { term } }: Condition): boolean =>
    !/^(runs|fails)$/.test(sortOf(term)) && !contains(term, (part) => strays.has(part));
  // A value that both compare with literals is the same question with another answer.
  const isOtherLiteral = ({ subject, question }: Condition): boolean =>
    /^is (string|number)/.test(question.key) &&
    !/^(order|length)$/.test(subject.term.op) &&
    (["before", "after"] as const).every((side) => [...subject.conditions.values()].some(({ asked }) => asked[side]));
  const own = world.conditions.all.filter((one) => !isShared(one) && isOwn(one) && !isOtherLiteral(one));
  return own.some(({ asked }) => asked.before) && own.some(({ asked }) => asked.after);
});

/**
 * Whether the conditions on the way are all shared, or were really deleted. One that is only new may never get the new
 * answer, as when a helper's result is tested for whether there is one.
 */
export function isPlainCause(lens: Lens, rewrites: Rewrites, { before, after }: Causes, paths: Guard): boolean {
  if (before.length === 0 || after.length > 0) return after.length === 0;
  const isUnsure = (part: Term): boolean => rewrites.dropped.has(part) || /^(since|new pointer)/.test(part.op);
  const isSure = ({ condition: { subject } }: Answer): boolean =>
    !isDoubtful(lens, subject.term) && !contains(subject.term, isUnsure);
  const mayBeElsewhere =
    isReworded(lens.pass) || rewrites.hasLostLoop("after", paths) || rewrites.callsStranger("after");
  return before.every(isSure) && !mayBeElsewhere;
}
