import { familyOf, scoresText, type Attempt, type Split } from "../../../../model/attempt.js";
import { sum } from "../../../../model/collections.js";
import type { Call } from "../../../../model/facts.js";
import { decisionsOf, isNamed, isReference, type FunctionVersion, type Lexeme } from "../../../../model/versions.js";
import { listed } from "../../../../model/words.js";
import { discountedLike } from "../../effort.js";
import { depthAt, inlined, type Insert } from "./inlining.js";

/** One or two named conditions make a function easier to read. More only scatter it. */
const MIN_FRAGMENTS = 3;
const MAX_FRAGMENT_STATEMENTS = 3;
const MIN_LINKS = 2;
const MIN_OTHER_BLOCKS = 2;
/** A few loops that each call a function for one item are ordinary code. */
const MIN_NESTED_CALLS = 4;

const namesOf = (fns: readonly FunctionVersion[]): string =>
  listed(
    fns.map(({ unit }) => unit.name),
    4,
  );

const isCalled = ({ names }: FunctionVersion, calls: readonly Call[]): boolean =>
  calls.some(({ name }) => names.includes(name));

/** A field may have the name of a function, so a member counts only where it is called. */
const isUse = ({ kind }: Lexeme, at: number, lexemes: readonly Lexeme[]): boolean =>
  kind === "name" || (kind === "member" && lexemes[at + 1]?.text === "(");

/** The new functions that are called from one place only. One that a table holds is a handler, and is not called. */
function calledOnce({ production, functions }: Attempt, split: Split): FunctionVersion[] {
  const uses = production.after.flatMap(({ outline }) => outline.lexemes.filter(isUse));
  const references = production.after.flatMap(({ outline }) => outline.lexemes.filter(isReference));
  const calls = familyOf(split).flatMap(({ unit }) => unit.calls);
  return split.heirs.filter((heir) => {
    const once =
      (heir.unit.kind === "method" ? references : uses).filter(({ text }) => heir.names.includes(text)).length === 1;
    return isNamed(heir) && !functions.previous.has(heir) && once && isCalled(heir, calls);
  });
}

/** One condition, or one branch around a line. */
function isTrivial({ unit, children }: FunctionVersion): boolean {
  const amount = (...constructs: string[]): number =>
    unit.points.filter(({ construct }) => constructs.includes(construct)).length;
  if (children.length > 0 || amount("loop", "switch", "catch", "comprehension", "else if") > 0) return false;
  return amount("if", "ternary") <= 1 && unit.statements <= MAX_FRAGMENT_STATEMENTS + amount("else");
}

const callsOf =
  (fragments: readonly FunctionVersion[]) =>
  (host: FunctionVersion): Insert[] =>
    host.unit.calls.flatMap(({ name, line }) =>
      fragments.filter(({ names }) => names.includes(name)).map((fn) => ({ fn, depth: depthAt(host, line) })),
    );

function fragmented({ baseline }: Attempt, split: Split, pieces: FunctionVersion[]): string[] {
  const fragments = pieces.filter((piece) => isTrivial(piece) && decisionsOf(piece) > 0);
  if (fragments.length < MIN_FRAGMENTS) return [];
  const hosts = familyOf(split).filter((fn) => !fragments.includes(fn));
  const whole = hosts
    .map((host) => ({ host, raw: inlined(host, callsOf(fragments)) }))
    .filter(({ host, raw }) => raw.ccn > host.unit.ccn)
    .map(({ raw }) => discountedLike(split.original.unit, raw))
    .find((scores) => !baseline.isClearlyBetter(scores));
  if (!whole) return [];
  return [
    `The score fell only because ${fragments.length} fragments, each used once, hide its decisions behind calls: ${namesOf(fragments)}. ` +
      `With them written back it is ${scoresText(whole)}. Inline them, and extract whole blocks or simplify the logic instead.`,
  ];
}

/** One that hands several blocks to functions of their own, so that the last is only one of them. */
function isDispatcher(
  { calls }: FunctionVersion["unit"],
  last: FunctionVersion,
  pieces: readonly FunctionVersion[],
): boolean {
  const others = pieces.filter((piece) => piece !== last && isCalled(piece, calls));
  return others.filter((piece) => !isTrivial(piece)).length >= MIN_OTHER_BLOCKS;
}

/** The function that one ends by handing its parameters on to, so that it is the rest of the same work. */
function continuation(
  { unit, lexemes }: FunctionVersion,
  pieces: readonly FunctionVersion[],
): FunctionVersion | undefined {
  const lastDecision = Math.max(0, ...unit.points.map(({ line }) => line));
  const lastLine = lexemes.findLast(({ kind }) => kind !== "mark")?.line ?? 0;
  const closing = unit.calls.filter(({ line }) => line >= lastDecision && line >= lastLine - 1);
  const inLoop = unit.points.some(({ construct, endLine }) => construct === "loop" && endLine >= lastLine);
  const next = pieces.find((piece) => isCalled(piece, closing));
  if (!next || inLoop || Math.min(unit.ccn, next.unit.ccn) < 2 || isDispatcher(unit, next, pieces)) return undefined;
  const handedOn = unit.parameters.filter((name) => next.unit.parameters.includes(name));
  return handedOn.length >= unit.parameters.length / 2 ? next : undefined;
}

function chainFrom(start: FunctionVersion, pieces: readonly FunctionVersion[]): FunctionVersion[] {
  const next = continuation(start, pieces);
  return next
    ? [
        next,
        ...chainFrom(
          next,
          pieces.filter((piece) => piece !== next),
        ),
      ]
    : [];
}

function chained(split: Split, pieces: FunctionVersion[]): string[] {
  const chain = familyOf(split)
    .map((start) => [start, ...chainFrom(start, pieces)])
    .sort((a, b) => b.length - a.length)[0];
  if (!chain || chain.length <= MIN_LINKS) return [];
  return [
    `It was cut into a chain in which each function ends by calling the rest: ${chain.map(({ unit }) => unit.name).join(" → ")}. ` +
      "That is the same function in instalments. Extract blocks that each do one job and return, and call them from one place.",
  ];
}

/** One `if` or one loop around a line, and so less than a block. */
function isOneBranch(piece: FunctionVersion): boolean {
  const { points, statements } = piece.unit;
  const branches = points.filter(({ construct }) => !["and", "or", "coalesce", "else"].includes(construct));
  const isLoop = branches[0]?.construct === "loop" && statements <= MAX_FRAGMENT_STATEMENTS;
  return branches.length === 1 && (isLoop || isTrivial(piece));
}

/** Every level of nesting became a call. Whole blocks would have been progress too, so the scores cannot show this. */
function nestedCalls({ original }: Split, pieces: FunctionVersion[]): string[] {
  const branches = pieces.filter(isOneBranch);
  const calledBy = (callers: FunctionVersion[]): FunctionVersion[] =>
    branches.filter((branch) => callers.some(({ unit }) => isCalled(branch, unit.calls)));
  const nested = calledBy(branches);
  const isMost = nested.length >= branches.length / 2 && sum(branches.map(decisionsOf)) >= decisionsOf(original) / 2;
  if (nested.length < MIN_NESTED_CALLS || !isMost || calledBy(nested).length === 0) return [];
  return [
    `It was chopped into ${branches.length} functions, each used once, that hold one branch or loop and mostly call each other: ${namesOf(branches)}. ` +
      "The nesting is now in the calls. Inline them, and extract whole blocks or simplify the logic instead.",
  ];
}

const PLACE = "(\\d+|one|two|three|four|a|b|c|d)";
const BY_PLACE = new RegExp(`(^|_)((part|chunk|piece|half)_?${PLACE}|(first|second)_half|continued)$`);
const AFTER_OWN_NAME = /^_?(\d+|rest|cont|remainder)$/;

const snake = (name: string): string =>
  name
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, "_")
    .replace(/^[_#]+/, "")
    .toLowerCase();

function numbered({ original }: Split, pieces: FunctionVersion[]): string[] {
  const own = snake(original.unit.name);
  const byPlace = (name: string): boolean =>
    BY_PLACE.test(name) || (name.startsWith(own) && AFTER_OWN_NAME.test(name.slice(own.length)));
  const parts = pieces.filter((piece) => decisionsOf(piece) > 0 && byPlace(snake(piece.unit.name)));
  if (parts.length === 0) return [];
  return [
    `It was cut by position and not by purpose: ${namesOf(parts)}. Extract blocks that each do one job, and name them for it.`,
  ];
}

/** The same logic, chopped up behind calls. */
export function shredded(attempt: Attempt, split: Split): string[] {
  const pieces = calledOnce(attempt, split);
  return [
    ...fragmented(attempt, split, pieces),
    ...chained(split, pieces),
    ...nestedCalls(split, pieces),
    ...numbered(split, pieces),
  ].slice(0, 1);
}
