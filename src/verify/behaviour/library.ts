// Operators, and the well-known functions that have no effect.
import type { Purity, Span } from "../../model/flow.js";
import { newThing } from "./cells.js";
import { lookUp, pointee } from "./fields.js";
import { checkText } from "./dynamic.js";
import { NEVER } from "./guards.js";
import { contentsOf, recall } from "./memory.js";
import { compares, mayFail, UNSAID } from "./questions.js";
import type { Run } from "./run.js";
import { peek } from "./steps.js";
import { isLiteral, isScalar, type Term, type Case } from "./terms.js";
import { isText } from "./texts.js";
import { itemsOf, tableOf } from "./things.js";

/** Text and sums are worked out for each case of a value that has no more than this many. */
const MAX_CASES = 6;

function concat(run: Run, parts: readonly Term[]): Term {
  const { terms } = run;
  const options = parts.map((part) => terms.under(part, run.path));
  const ways = options.reduce((product, part) => product * (part.cases?.length ?? 1), 1);
  const at = options.findIndex((part) => part.cases && isText(part));
  if (at >= 0 && ways <= MAX_CASES)
    return run.each(terms.cases(options[at]!, run.path), ({ term }) => concat(run, options.with(at, term)));
  const joined: Term[] = [];
  for (const part of options.flatMap((one) => (one.op === "operator concat" ? one.args : one))) {
    const last = joined.at(-1)?.value;
    if (typeof last === "string" && typeof part.value === "string")
      joined[joined.length - 1] = terms.literal(last + part.value);
    else if (part.value !== "") joined.push(part);
  }
  return joined.every(isText) && joined.length < 2
    ? (joined[0] ?? terms.literal(""))
    : terms.make("operator concat", ...joined);
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
};

const isWhole = ({ term }: { term: Term }): boolean => Number.isInteger(term.value);

export function operate(run: Run, op: string, values: readonly Term[], at: Span): Term {
  if (op === "typeof") {
    const typeOf = ({ term }: Case): Term =>
      isLiteral(term) ? run.terms.literal(typeof term.value) : run.terms.make("operator typeof", peek(run, term, at));
    return run.each(run.terms.cases(values[0]!, run.path), typeOf);
  }
  if (op === "pointee") return pointee(run, values[0]!, at);
  const args = values.map((value) => contentsOf(run, peek(run, value, at)));
  const joins = op === "concat" || (op === "+" && args.length === 2 && args.some(isText));
  run.vocabulary.add(`operator ${joins ? "concat" : op}`);
  if (joins && op === "+" && run.world.semantics.deepOperators)
    for (const arg of args.filter((one) => !isScalar(one))) checkText(run, arg, at);
  if (joins) return concat(run, args);
  const split = args.findIndex((arg) => arg.cases?.some(isWhole) && arg.cases.length <= MAX_CASES);
  if (split >= 0 && op in ARITHMETIC && args.every((term, at) => at === split || isWhole({ term })))
    return run.each(run.terms.cases(args[split]!, run.path), ({ term }) =>
      operate(run, op, args.with(split, term), at),
    );
  const [a, b] = args.map(({ value }) => value);
  const result = Number.isInteger(a) && Number.isInteger(b) ? ARITHMETIC[op]?.(a as number, b as number) : undefined;
  if (Number.isSafeInteger(result) && Math.abs(result!) < 2 ** 31) return run.terms.literal(result);
  const term = run.terms.make(`operator ${op}`, ...args);
  if (op === "/" || op === "%" || op === "//") mayFail(run, term, at, false);
  return term;
}

/** What `get`, `has` and `length` say of a table that is written out. */
function ofTable(run: Run, purity: Purity, [holder, key, fallback]: readonly Term[], at: Span): Term | undefined {
  const { terms, guards, world } = run;
  const [table, items] = holder ? [tableOf(run, holder), itemsOf(run, holder)] : [];
  if (purity === "length") return items && terms.literal(items.length);
  if (!key) return undefined;
  if (purity === "has" && items) {
    const tests = items.map((item) => {
      const name = isLiteral(item) ? JSON.stringify(item.value) : "one of them";
      return compares(run, "==", key, item, {
        at,
        words: name ? () => [`${at.text} finds ${name}`, `${at.text} does not find ${name}`] : UNSAID,
      });
    });
    return terms.boolean(guards.any(tests));
  }
  if (!table || table.shape === "list" || (purity === "get" && table.shape !== "map")) return undefined;
  const { found, missing } = lookUp(run, table, key, at);
  if (purity === "has") return terms.boolean(guards.without(run.path, missing));
  const absent = fallback ?? terms.literal(world.semantics.missingEntry === "undefined" ? undefined : null);
  return terms.choice(missing === NEVER ? found : [...found, { guard: missing, term: absent }]);
}

/** `key` names the place in the code, for an object that the call makes. */
export function callPure(run: Run, purity: Purity, op: string, values: readonly Term[], at: Span, key: string): Term {
  const [first] = values;
  if (purity === "length" && run.world.semantics.missingEntry === "zero") {
    const isNil = ({ term }: Case): boolean => term.op === "operator zero" || term.value === null || term.value === "";
    const nil = run.guards.any(
      run.terms
        .cases(first!, run.path)
        .filter(isNil)
        .map(({ guard }) => guard),
    );
    const others = (): Term => callPure(run, purity, op, [run.terms.under(first!, run.path)], at, key);
    if (nil !== NEVER)
      return run.terms.either(nil, run.terms.literal(0), run.on(run.guards.without(run.path, nil), others));
  }
  const known = ["get", "has", "length"].includes(purity) ? ofTable(run, purity, values, at) : undefined;
  if (known) return known;
  const args = values.map((value) => peek(run, value, at));
  const name = purity === "length" ? purity : op;
  run.vocabulary.add(name);
  mayFail(run, run.terms.make(name, ...args), at, false);
  if (purity === "value") return run.terms.make(name, ...args.map((arg) => contentsOf(run, arg)));
  const isSettled = args.every((arg) => isLiteral(arg) || arg.op === "operator concat");
  const value = isSettled ? run.terms.make(name, ...args) : recall(run, name, args);
  return purity === "fresh" ? newThing(run, key, "fresh", { source: value }).term : value;
}
