// What depends on the kind of a value, in a language that finds that out only as it runs.
import type { Span } from "../../model/flow.js";
import { unbound } from "./cells.js";
import { NEVER, type Guard } from "./guards.js";
import { remember } from "./memory.js";
import { mayFail } from "./questions.js";
import { NO_REACH, type Run } from "./run.js";
import { perform } from "./steps.js";
import { isLiteral, isScalar, sortOf, type Term } from "./terms.js";
import { formsOf, itemsOf } from "./things.js";

/** The plain operator. */
type Operate = (op: string, values: readonly Term[]) => Term;

/** Only a strict run takes this step, since the paths that come here may be none that the program can take. */
function doubt(run: Run, paths: Guard, what: string, at: Span): void {
  if (!run.world.lenient) run.on(paths, () => perform(run, `opaque ${what}`, [], at, NO_REACH));
}

/** To read a variable that has no value throws, so only the first such reading on a path counts. */
export function checkBound(run: Run, value: Term, at: Span): void {
  const { guards, terms } = run;
  // A callback may run after its variables are set.
  const isSure = value === unbound(run) && run.regions.length === 0;
  if (isSure && run.world.lenient) return void run.leave("throw", terms.make("error"), at);
  const missing = terms.cases(value, run.path).find(({ term }) => term === unbound(run))?.guard ?? NEVER;
  doubt(run, guards.without(missing, run.doomed), "unbound", at);
  run.doomed = guards.or(run.doomed, missing);
}

/** `+` joins only texts. The later version may give it those that the earlier one gave it. */
export function checkText(run: Run, value: Term, at: Span): void {
  const { guards, terms, earlier } = run;
  if (!earlier) return remember(run, "text", [value], value);
  const known = (earlier.run.readings.get("text") ?? []).map((one) => terms.equal(one.value, value));
  doubt(run, guards.without(run.path, guards.any(known)), "text", at);
}

function unpacked(run: Run, count: number, value: Term, at: Span, operate: Operate): Term {
  return run.each(formsOf(run, value), ({ term }) => {
    const items = itemsOf(run, term);
    if (items?.length === count) return run.terms.make("variant ", ...items);
    if (items || (isLiteral(term) && term.value === null)) return run.leave("throw", run.terms.make("error"), at);
    const result = operate(`unpack ${count}`, [term]);
    mayFail(run, result, at, false);
    return result;
  });
}

/** `+=` and its kin make a new number or text, and may change anything else in place. */
function inPlace(run: Run, op: string, [old, other]: readonly Term[], at: Span, operate: Operate): Term {
  const isPlain = isScalar(old!) || (op !== "*=" && isScalar(other!)) || (run.world.lenient && !old!.hasLocal);
  if (isPlain) return operate(op.slice(0, -1), [old!, other!]);
  const result = perform(run, `effect ${op}`, [old!, other!], at, "all");
  mayFail(run, result, at, false);
  return old!.op === "local" ? old! : result;
}

/** undefined for an operator that is the same for every kind of value. */
export function operateByKind(
  run: Run,
  op: string,
  values: readonly Term[],
  at: Span,
  operate: Operate,
): Term | undefined {
  const [first, second] = values as [Term, Term];
  if (op.startsWith("unpack ")) return unpacked(run, Number(op.slice(7)), first, at, operate);
  if (op === "items") return itemsOf(run, first) ? first : operate(op, values);
  if (/^[-+*|&^]=$/.test(op)) return inPlace(run, op, values, at, operate);
  if (op !== "is") return undefined;
  // It is asked only of equal values, and what equals a constant is seldom another object.
  if (run.world.lenient && (isLiteral(second) || sortOf(second) === "constant")) return run.terms.literal(true);
  return run.each(run.terms.cases(first, run.path), ({ term }) =>
    term === second || (isLiteral(term) && isLiteral(second))
      ? run.terms.literal(term === second)
      : operate(op, [term, second]),
  );
}
