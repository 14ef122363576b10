// Whether two values that are not built alike plainly differ, or one may be the other in new words.
import { IS_NULL, IS_TRUE } from "./conditions.js";
import { ALWAYS, type Assignment, type Guard } from "./guards.js";
import type { Pass } from "./pass.js";
import type { Run } from "./run.js";
import { isJoined, isText } from "./texts.js";
import { contains, isLiteral, sortOf, type Term } from "./terms.js";

/** The innermost parts in which two values differ. One is missing where an argument or an entry is. */
export interface Contrast {
  plain: boolean;
  before: Term | undefined;
  after: Term | undefined;
}

export interface Lens {
  pass: Pass;
  path: Assignment;
  /** Whether a symbol stands for something that has no known counterpart. */
  isUnmatched(symbol: Term): boolean;
}

const COMMUTATIVE = /^(operator [+*&|^]|order|call Math\.(min|max)|call (min|max))$/;

const isNullish = (term: Term): boolean => term.op === "unbound" || (isLiteral(term) && (term.value ?? null) === null);

const isEmpty = (term: Term): boolean =>
  isNullish(term) || term.op === "operator zero" || (isLiteral(term) && !term.value);

function areEqual({ pass, path }: Lens, a: Term, b: Term): boolean {
  return pass.world.guards.holds(pass.alignment.equal([a], [b]), path);
}

/** Whether a term, as it is on this path, has such a part. */
function has(lens: Lens, term: Term, test: (part: Term) => boolean): boolean {
  const parts = new Set([lens.pass.world.terms.on(term, lens.path)]);
  for (const part of parts)
    for (const inner of part.from ?? part.args) parts.add(lens.pass.world.terms.on(inner, lens.path));
  return [...parts].some(test);
}

export const isDoubtful = (lens: Lens, term: Term): boolean => has(lens, term, (part) => lens.isUnmatched(part));

/** An operation or a name that only the later version uses. */
function isNovel({ pass }: Lens, term: Term): boolean {
  const sort = sortOf(term);
  if (/^(global|constant|outer|count)$/.test(sort)) return !pass.before.places.has(term);
  if (pass.after.unresolved.has(term.op)) return true;
  return pass.after.vocabulary.has(term.op) && !pass.before.vocabulary.has(term.op);
}

/** Leaves out what two lists share at their start and their end. */
function middles(lens: Lens, a: readonly Term[], b: readonly Term[]): [Term[], Term[]] {
  const [left, right] = [[...a], [...b]];
  while (left[0] && right[0] && areEqual(lens, left[0], right[0])) [left, right].forEach((list) => list.shift());
  while (left[0] && right[0] && areEqual(lens, left.at(-1)!, right.at(-1)!))
    [left, right].forEach((list) => list.pop());
  return [left, right];
}

/** Arguments, items or entries. They plainly differ if one is missing, they are swapped, or each that differs does. */
export function contrastLists(lens: Lens, a: readonly Term[], b: readonly Term[]): Contrast | undefined {
  const [left, right] = middles(lens, a, b);
  const [before, after] = [left[0], right[0]].map((term) => term && lens.pass.world.terms.on(term, lens.path));
  if (!before && !after) return undefined;
  if (left.length !== right.length) {
    const [few, many] = left.length < right.length ? [left, right] : [right, left];
    const others = many.filter((term) => !few.some((one) => areEqual(lens, one, term)));
    const matters = (term: Term): boolean => {
      const own = lens.pass.world.terms.on(term, lens.path);
      const value = /^(entry|named)$/.test(sortOf(own)) ? lens.pass.world.terms.on(own.args.at(-1)!, lens.path) : own;
      const isUnset = own.op === "entry" && lens.pass.world.semantics.missingEntry === "zero" ? isEmpty : isNullish;
      return !isUnset(value) && value.op !== "count" && !/^(named \.\.\.|built)/.test(own.op) && !isDoubtful(lens, own);
    };
    const odd = others.find(matters) ?? others[0] ?? many[0];
    const plain = others.length <= many.length - few.length && (others.length === 0 || others.some(matters));
    return many === left ? { plain, before: odd, after: undefined } : { plain, before: undefined, after: odd };
  }
  // An argument that was given by place may now be given by name.
  const countNamed = (list: Term[]): number => list.filter((term) => sortOf(term) === "named").length;
  if (countNamed(left) !== countNamed(right)) return { plain: false, before, after };
  const odd = [...left.keys()].filter((at) => !areEqual(lens, left[at]!, right[at]!));
  const moved = odd.filter((at) =>
    odd.some((other) => areEqual(lens, left[at]!, right[other]!) && areEqual(lens, left[other]!, right[at]!)),
  );
  const isShuffled = left.length > 1 && left.every((term) => right.some((other) => areEqual(lens, term, other)));
  if (isShuffled || moved.length > 0)
    return {
      plain: true,
      before: lens.pass.world.terms.on(left[moved[0] ?? 0]!, lens.path),
      after: lens.pass.world.terms.on(right[moved[0] ?? 0]!, lens.path),
    };
  const parts = odd.flatMap((at) => contrast(lens, left[at]!, right[at]!) ?? []);
  // Which object of its own, or which reading of a place, one of them is makes up for no other.
  const isAside = (part: Contrast): boolean =>
    !part.plain && [part.before, part.after].some((term) => term?.op === "since");
  const telling = parts.filter((part) => !isAside(part));
  return telling.find(({ plain }) => !plain) ?? telling[0] ?? parts[0];
}

function sameOperation(lens: Lens, before: Term, after: Term): Contrast | undefined {
  const inner = contrastLists(lens, before.args, after.args);
  const [left, right] = middles(lens, before.args, after.args);
  const isSwap =
    left.length === 2 &&
    right.length === 2 &&
    areEqual(lens, left[0]!, right[1]!) &&
    areEqual(lens, left[1]!, right[0]!);
  if (isSwap) return { plain: !COMMUTATIVE.test(before.op), before, after };
  const isRegrouped = sortOf(before) === "operator" && before.op !== "operator concat" && left.length > 1;
  return inner && isRegrouped ? { plain: false, before, after } : inner;
}

/** A value that was found true or false, where the other version has what it must then have been. */
function isWhatWasTested({ pass, path }: Lens, term: Term, known: Term): boolean {
  const conditions = pass.world.conditions.subjectOf(term)?.conditions;
  if (!conditions || !(conditions.has(IS_TRUE.key) || conditions.has(IS_NULL.key))) return false;
  const isPossible = [...conditions.values()].every(
    ({ question, guard }) => question.of(known.value) !== !pass.world.guards.holds(guard, path),
  );
  return isLiteral(known) && isPossible && (known.value === true || !known.value);
}

/** A loop's item, and an entry at the loop's count. */
const isItem = (lens: Lens, item: Term, entry: Term): boolean =>
  item.op === "item" && entry.op === "index" && has(lens, entry, ({ op }) => op === "count");

const isMade = (term: Term): boolean => /^(new|made|built|since|any)$/.test(sortOf(term));

const NEUTRAL: Record<string, number> = { "operator +": 0, "operator -": 0, "operator |": 0, "operator *": 1 };

/** `x + 0` for `x`. */
function addsNothing(lens: Lens, { op, args }: Term, other: Term): boolean {
  const rest = args.filter((arg) => lens.pass.world.terms.on(arg, lens.path).value !== NEUTRAL[op]);
  return op in NEUTRAL && args.length === 2 && rest.length === 1 && contrast(lens, rest[0]!, other)?.plain !== true;
}

const isWithin = (part: Term, whole: Term): boolean => contains(whole, (one) => one === part);

/** Sums of literals, a truth that is added, and a pick from a written list are not worked out, and may be anything. */
function isUnworked(lens: Lens, term: Term): boolean {
  const valueOf = (part: Term): unknown => lens.pass.world.terms.on(part, lens.path).value;
  const isOpen = (part: Term): boolean =>
    part.op === "index"
      ? /^(new list|variant )/.test(part.args[0]?.op ?? "")
      : sortOf(part) === "operator" && part.args.some((arg) => typeof valueOf(arg) === "boolean");
  const isSum = sortOf(term) === "operator" && !has(lens, term, (part) => !/^(operator|literal)$/.test(sortOf(part)));
  return isSum || has(lens, term, isOpen);
}

/** One of the ways in which a value may be the other, for all that can be seen. Each is tried both ways round. */
const MAY_BE: ((lens: Lens, a: Term, b: Term) => boolean)[] = [
  isDoubtful,
  isUnworked,
  isItem,
  isWhatWasTested,
  addsNothing,
  // `a, b = pair` and `pair[1]`.
  (lens, a, b) => sortOf(a) === "part" && b.op === "index" && has(lens, a, (part) => part === b.args[0]),
  (_, a, b) => (isEmpty(a) && isEmpty(b)) || (a.op === "error" && b.op === "error"),
  // Where a missing entry is zero, a list that is null is an empty one.
  ({ pass }, a, b) =>
    pass.world.semantics.missingEntry === "zero" && isNullish(a) && b.op === "new list" && b.args.length === 0,
];

/** Each version has the other's value too, but on other paths. */
function areCrossed({ pass }: Lens, before: Term, after: Term): boolean {
  const isKnownTo = (run: Run, term: Term): boolean =>
    term.op !== "since" && (run.places.has(term) || run.shown.has(term));
  return isKnownTo(pass.before, after) && isKnownTo(pass.after, before);
}

/** Another operator, field or constant on the same operands; arithmetic on a text; or an offset. */
function isMisspelt(lens: Lens, before: Term, after: Term): boolean {
  const sort = sortOf(before);
  const isRespelled = sort === sortOf(after) && before.args.length > 0 && !contrastLists(lens, before.args, after.args);
  if (isRespelled && /^(operator|field|constant|variant)$/.test(sort)) return true;
  if (/^operator [-*/]$/.test(after.op) && after.args.some(isText)) return true;
  return /^operator [-+]$/.test(after.op) && isWithin(before, after) && after.args.some(isLiteral);
}

function differsPlainly(lens: Lens, before: Term, after: Term): boolean {
  if (isLiteral(before) && isLiteral(after)) return !(isNullish(before) && isNullish(after));
  if (MAY_BE.some((mayBe) => mayBe(lens, before, after) || mayBe(lens, after, before))) return false;
  if (areCrossed(lens, before, after)) return true;
  if (isMade(before) || isMade(after)) return isNullish(before) || isNullish(after);
  if (isMisspelt(lens, before, after)) return true;
  if (has(lens, after, (part) => isNovel(lens, part))) return false;
  const areOperators = sortOf(before) === "operator" && sortOf(after) === "operator";
  // One name may be reached by two ways.
  const isOneName =
    /^(global|constant)$/.test(sortOf(before)) && before.op.split(" ", 2).join() === after.op.split(" ", 2).join();
  return !isOneName && (!areOperators || isWithin(before, after) || isWithin(after, before));
}

/** The paths on which two values differ in the way that they do on this one. */
export function pathsLike(lens: Lens, a: readonly Term[], b: readonly Term[]): Guard {
  const { guards, terms } = lens.pass.world;
  const chosen = new Set<Term>();
  const follow = (left: readonly Term[], right: readonly Term[]): void => {
    const [x, y] = middles(lens, left, right);
    const [p, q] = [x, y].map((list) => list.map((term) => terms.on(term, lens.path))) as [Term[], Term[]];
    for (const term of [...x, ...y]) chosen.add(term);
    if (p.length === 1 && q.length === 1 && p[0]!.op === q[0]!.op && !isJoined(p[0]!)) follow(p[0]!.args, q[0]!.args);
    else for (const text of [...p, ...q].filter(isJoined)) follow(text.args, []);
  };
  follow(a, b);
  const guardOf = ({ cases }: Term): Guard =>
    cases?.find(({ guard }) => guards.holds(guard, lens.path))?.guard ?? ALWAYS;
  return [...chosen].reduce((paths, term) => guards.and(paths, guardOf(term)), ALWAYS);
}

/** The pieces of a text as it is on this path. */
function piecesOf(lens: Lens, text: Term): Term[] {
  const { terms } = lens.pass.world;
  const own = terms.on(text, lens.path);
  if (!isJoined(own)) return [own];
  const pieces: Term[] = [];
  for (const piece of own.args.flatMap((arg) => piecesOf(lens, arg))) {
    const last = pieces.at(-1)?.value;
    if (typeof last === "string" && typeof piece.value === "string")
      pieces[pieces.length - 1] = terms.literal(last + piece.value);
    else if (piece.value !== "") pieces.push(piece);
  }
  return pieces;
}

/** undefined if they are equal on the path. */
export function contrast(lens: Lens, a: Term, b: Term): Contrast | undefined {
  if (areEqual(lens, a, b)) return undefined;
  const [before, after] = [a, b].map((term) => lens.pass.world.terms.on(term, lens.path)) as [Term, Term];
  if (before.op === after.op && before.args.length + after.args.length > 0 && !isJoined(before))
    return sameOperation(lens, before, after);
  const partsOf = (term: Term): Term[] => piecesOf(lens, term);
  if ((isJoined(before) || isJoined(after)) && !/^operator [-*/]$/.test(after.op)) {
    const [was, now] = [before, after].map((term) => partsOf(term).filter((piece) => !isLiteral(piece))) as [
      Term[],
      Term[],
    ];
    const lost = was.length === now.length ? undefined : contrastLists(lens, was, now);
    const inner = lost?.plain ? lost : contrastLists(lens, partsOf(before), partsOf(after));
    const isNew = partsOf(after).some((part) =>
      has(lens, part, (one) => one.op !== "operator concat" && isNovel(lens, one)),
    );
    return inner ? { ...inner, plain: inner.plain && !isNew } : { plain: false, before, after };
  }
  return { plain: differsPlainly(lens, before, after), before, after };
}
