// From values to the paths on which something is true of them.
import type { Span } from "../../model/flow.js";
import { readCell } from "./cells.js";
import { beyond, equalTo, IS_NULL, IS_TRUE, type Question } from "./conditions.js";
import { ALWAYS, NEVER, not, type Guard } from "./guards.js";
import { contentsOf } from "./memory.js";
import type { Run, Thing, World } from "./run.js";
import { isLiteral, sortOf, type Knowledge, type Term } from "./terms.js";
import { equalTexts, isText } from "./texts.js";
import { describe, formsOf, type Form } from "./things.js";

/** How a condition reads when it is true, and when it is false. */
export interface Wording {
  at: Span;
  words(subject: Term): [yes: string, no: string];
}

export const UNSAID: Wording["words"] = () => ["", ""];

const when = (holds: boolean): Guard => (holds ? ALWAYS : NEVER);

function across(run: Run, forms: readonly Form[], answer: (form: Form) => Guard): Guard {
  const { guards, path } = run;
  const answers = forms.map((form) => guards.and((run.path = form.guard), answer(form)));
  run.path = path;
  return guards.any(answers);
}

export function ask(run: Run, value: Term, question: Question, { at, words }: Wording): Guard {
  const { conditions } = run.world;
  return across(run, run.terms.cases(value, run.path), (form) => {
    if (form.term.op === "operator zero" && question.samples.every((sample) => typeof sample !== "object" || !sample))
      return when(question.key.startsWith("beyond") ? question.of(0)! : question !== IS_TRUE && !question.samples[0]);
    if (isLiteral(form.term) && question.of(form.term.value) !== undefined) return when(question.of(form.term.value)!);
    const answers = conditions.subjectsOf(form).map(({ subject, guard }) => {
      const condition = conditions.ask(subject, question);
      condition.asked[run.version.side] ??= { ...run.placeOf(at), words: words(form.term) };
      return run.guards.and(guard, condition.guard);
    });
    return run.guards.any(answers);
  });
}

const isObject = (term: Term): boolean => /^(local|made|new|object|variant)$/.test(sortOf(term));

/** An entry may have been stored on only some paths. */
function isFilled(run: Run, { entries }: Thing): Guard {
  const cases = [...entries.values()].flatMap((cell) => run.terms.cases(readCell(run, cell), run.path));
  return run.guards.any(cases.flatMap(({ guard, term }) => (term.op === "unbound" ? [] : guard)));
}

export function isTrue(run: Run, value: Term, wording: Wording): Guard {
  const { deepOperators } = run.world.semantics;
  return across(run, formsOf(run, value), ({ term, thing }) => {
    if (term.op === "unbound") return NEVER;
    if (!deepOperators) return isObject(term) ? ALWAYS : ask(run, term, IS_TRUE, wording);
    if (term.op === "variant ") return when(term.args.length > 0);
    if (thing && !thing.source) return thing.closure ? ALWAYS : isFilled(run, thing);
    // In a lenient run a collection keeps the name of its first contents, which says nothing of what it holds now.
    return ask(run, contentsOf(run, thing?.source ?? term), IS_TRUE, wording);
  });
}

export function isNull(run: Run, value: Term, wording: Wording): Guard {
  return across(run, formsOf(run, value), ({ term }) => {
    const isValue = isObject(term) || term.op === "operator concat" || term.op === "length";
    return isValue ? NEVER : term.op === "unbound" ? ALWAYS : ask(run, term, IS_NULL, wording);
  });
}

const isNamedConstant = (term: Term): boolean => sortOf(term) === "constant";

/** Some switches name a constant without its enum, which is lowered as a constant of "Enum". */
const isUnqualified = ({ args }: Term): boolean => args[0]?.op === "global Enum ";

const areOneConstant = (a: Term, b: Term): boolean =>
  a === b || (a.op === b.op && (isUnqualified(a) || isUnqualified(b)));

/** The spelling under which a value was first compared with a constant. */
function spellingOf(run: Run, term: Term, known: Term): Term {
  const samples = [...(run.world.conditions.subjectOf(term)?.samples.keys() ?? [])];
  const isIt = (sample: unknown): sample is Term =>
    typeof sample === "object" && sample !== null && areOneConstant(sample as Term, known);
  return samples.find(isIt) ?? known;
}

function equalToKnown(run: Run, term: Term, known: Term, wording: Wording): Guard {
  const { strictBooleans, deepOperators } = run.world.semantics;
  if (isNamedConstant(known))
    return isNamedConstant(term)
      ? when(areOneConstant(term, known))
      : ask(run, term, equalTo(spellingOf(run, term, known)), wording);
  if (isObject(term) && (!deepOperators || known.value === null)) return NEVER;
  if (!strictBooleans || typeof known.value !== "boolean")
    return ask(run, describe(run, term, "", []), equalTo(known.value), wording);
  return known.value ? ask(run, term, IS_TRUE, wording) : not(ask(run, term, IS_TRUE, flipped(wording)));
}

const flipped = ({ at, words }: Wording): Wording => ({
  at,
  words: (term) => words(term).reverse() as [string, string],
});

/** Two values are less, equal or greater: so `a <= b` is taken to be `!(b < a)`. */
function ordered(run: Run, a: Term, b: Term, sign: -1 | 0, wording: Wording): Guard {
  const [left, right] = [a, b].map((term) => contentsOf(run, describe(run, term, "", []))) as [Term, Term];
  const swap = left.hasChoice || right.hasChoice ? left.op > right.op : left.id > right.id;
  const order = swap ? run.terms.make("order", right, left) : run.terms.make("order", left, right);
  return ask(run, order, equalTo(swap ? 0 - sign : sign), wording);
}

function equalTerms(run: Run, a: Term, b: Term, wording: Wording): Guard {
  if (isLiteral(b)) return equalToKnown(run, a, b, wording);
  if (isLiteral(a)) return equalToKnown(run, b, a, wording);
  if (isNamedConstant(a) || isNamedConstant(b))
    return isNamedConstant(b) ? equalToKnown(run, a, b, wording) : equalToKnown(run, b, a, wording);
  const [variant, other] = sortOf(b) === "variant" ? [b, a] : [a, b];
  if (sortOf(variant) === "variant" && variant.args.length === 0)
    return hasTag(run, other, variant.op.slice(8), wording);
  const { deepOperators, strictBooleans } = run.world.semantics;
  const byIdentity = !deepOperators && !strictBooleans && (a.op === "local" || b.op === "local");
  return byIdentity ? when(a === b) : ordered(run, a, b, 0, wording);
}

function lessTerms(run: Run, a: Term, b: Term, wording: Wording): Guard {
  if (typeof b.value === "number") return ask(run, a, beyond(-1, b.value), wording);
  return typeof a.value === "number" ? ask(run, b, beyond(1, a.value), wording) : ordered(run, a, b, -1, wording);
}

export function compares(run: Run, op: "==" | "<", a: Term, b: Term, wording: Wording): Guard {
  const compare = op === "==" ? equalTerms : lessTerms;
  // What a well-known call made is known by that call, since each run has a name of its own for the object.
  const valueOf = ({ term, thing }: Form): Term => (run.world.semantics.deepOperators && thing?.source) || term;
  return across(run, formsOf(run, a), (left) =>
    across(run, formsOf(run, b), (right) => compare(run, valueOf(left), valueOf(right), wording)),
  );
}

/** Each of these enums has two cases, and `?` treats them alike. */
const SUCCESS = new Set(["Some", "Ok"]);
const FAILURE = new Set(["None", "Err"]);

const tagOf = (terms: World["terms"], value: Term, tag: string): Term =>
  terms.make(SUCCESS.has(tag) || FAILURE.has(tag) ? "succeeded" : "tag", value);

const isAlike = (a: string, b: string): boolean =>
  a === b || (SUCCESS.has(a) && SUCCESS.has(b)) || (FAILURE.has(a) && FAILURE.has(b));

export function hasTag(run: Run, value: Term, tag: string, wording: Wording): Guard {
  return across(run, formsOf(run, value), ({ term }) => {
    if (sortOf(term) === "variant") return when(isAlike(term.op.slice(8), tag));
    const subject = tagOf(run.terms, describe(run, term, "", []), tag);
    if (FAILURE.has(tag)) return not(ask(run, subject, IS_TRUE, flipped(wording)));
    return ask(run, subject, SUCCESS.has(tag) ? IS_TRUE : equalTo(tag), wording);
  });
}

export function partOf(terms: World["terms"], value: Term, tag: string, index: number): Term {
  if (sortOf(value) === "variant" && isAlike(value.op.slice(8), tag) && value.args[index]) return value.args[index];
  return terms.make(`part ${SUCCESS.has(tag) ? "Ok" : tag} ${index}`, value);
}

/** Within a `try`, something that can throw splits the paths. */
export function mayFail(run: Run, what: Term, at: Span, likely: boolean): void {
  if (run.catching === 0 || run.path === NEVER || (!likely && run.world.lenient)) return;
  const wording: Wording = { at, words: () => [`${at.text} throws`, ""] };
  const fails = ask(run, run.terms.make(likely ? "fails" : "fails rarely", what), IS_TRUE, wording);
  run.watched.set(what, run.guards.or(run.watched.get(what) ?? NEVER, run.path));
  run.on(fails, () => run.leave("throw", likely ? run.terms.make("error", what) : run.terms.make("error"), at));
}

/** A value is a literal on the paths where a test found it to be, and is a variant made of its own parts. */
export function knowledgeOf({ conditions, guards, terms, semantics }: World): Knowledge {
  const asked = (term: Term, question: Question): Guard | undefined =>
    conditions.subjectOf(term)?.conditions.get(question.key)?.guard;
  const polar = (guard: Guard | undefined, yes: boolean): Guard =>
    guard === undefined ? NEVER : yes ? guard : not(guard);
  const tagged = (term: Term, tag: string): Guard => {
    const subject = tagOf(terms, term, tag);
    if (subject.op === "succeeded") return polar(asked(subject, IS_TRUE), SUCCESS.has(tag));
    return tag === "" ? when(semantics.strictBooleans === true) : polar(asked(subject, equalTo(tag)), true);
  };
  const oneWay: Knowledge = (term, known, equal) => {
    if (sortOf(known) === "variant" && sortOf(term) !== "variant") {
      const tag = known.op.slice(8);
      const parts = known.args.map((arg, at) => equal(arg, partOf(terms, term, tag, at)));
      return parts.reduce((all, one) => guards.and(all, one), tagged(term, tag));
    }
    if (term.op === "operator zero" && isLiteral(known)) return when(!known.value);
    if (!isLiteral(known)) return isNamedConstant(known) ? polar(asked(term, equalTo(known)), true) : NEVER;
    if (semantics.strictBooleans && typeof known.value === "boolean") return polar(asked(term, IS_TRUE), known.value);
    const hasOneNull = semantics.missingEntry !== "undefined";
    return polar(asked(term, hasOneNull && known.value === null ? IS_NULL : equalTo(known.value)), true);
  };
  return (a, b, equal) => {
    if (a.op === "any" || b.op === "any") return ALWAYS;
    if (isText(a) && isText(b) && (a.hasChoice || b.hasChoice)) return equalTexts(guards, terms, a, b, equal);
    return guards.or(oneWay(a, b, equal), oneWay(b, a, equal));
  };
}
