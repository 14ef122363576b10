// Were the decisions only hidden? What is no real block is written back, and the scores must still be clearly better.
import { familyOf, type Attempt, type Split } from "../../../../model/attempt.js";
import { groupBy, round, sum } from "../../../../model/collections.js";
import type { PathScores } from "../../../../model/facts.js";
import { decisionsOf, isMeasured, type Disguise, type FunctionVersion } from "../../../../model/versions.js";
import { listed } from "../../../../model/words.js";
import { discountedLike, effectiveScores } from "../../effort.js";
import { branchesOf, depthAt, helpersOf, isFragment, namesOf, piecesOf } from "./pieces.js";

/** One or two named conditions make a function easier to read. More only scatter it. */
const MIN_FRAGMENTS = 3;
/** A decision in disguise must first be recognised as one, and then read. */
const DISGUISE_COST = 2;
const MAX_SMALL_DECISIONS = 2;

/** A way to hide decisions, by the code of the reason that refuses it: fragments, callbacks or disguises. */
type Way = "shredded" | "moved" | "not_improved";

/** What something adds to the raw scores once it is written plainly in its place. */
interface Hidden extends PathScores {
  way: Way;
  fn: FunctionVersion;
  line: number;
}

/** The new functions that are no real blocks. */
interface StandIns {
  fragments: FunctionVersion[];
  selectors: FunctionVersion[];
}

function disguisesIn({ file: { outline }, unit }: FunctionVersion): Disguise[] {
  return outline.disguises.filter((disguise) => outline.facts.functions[disguise.unit ?? -1] === unit);
}

const isBody = (fn: FunctionVersion): boolean => disguisesIn(fn).some(({ kind }) => kind === "body");

/** A step of a pipeline, or a cell of a table of rules. */
const isSmall = (fn: FunctionVersion): boolean =>
  fn.unit.statements <= 1 && decisionsOf(fn) <= MAX_SMALL_DECISIONS && !isBody(fn) && fn.children.every(isSmall);

/** It only chooses among its arguments, as `pick(flag, yes, no)` does, and so is an `if` by another name. */
const isSelector = ({ unit, lexemes }: FunctionVersion): boolean =>
  unit.ccn === 2 &&
  unit.parameters.length >= 3 &&
  unit.calls.length === 0 &&
  !lexemes.some(({ kind, text }) => kind === "member" || text.endsWith("="));

function hiddenIn(host: FunctionVersion, standIns: StandIns, outer = 0, seen = new Set([host])): Hidden[] {
  const depthOf = (line: number): number => outer + depthAt(host, line);
  const callsOf = (fns: FunctionVersion[]): { fn: FunctionVersion; line: number }[] =>
    host.unit.calls.flatMap(({ name, line }) =>
      fns.filter((fn) => fn.names.includes(name)).map((fn) => ({ fn, line })),
    );
  const disguised = (line: number, depth: number): Hidden => {
    return { way: "not_improved", fn: host, line, ccn: DISGUISE_COST, cognitive: DISGUISE_COST * (1 + depth) };
  };
  const inPlace = (way: Way, fn: FunctionVersion, depth: number, entry = { ccn: 0, cognitive: 0 }): Hidden[] => {
    if (seen.has(fn)) return [];
    const cognitive = entry.cognitive + fn.unit.cognitive + depth * branchesOf(fn).length;
    const own = { way, fn, line: fn.unit.line, ccn: entry.ccn + decisionsOf(fn), cognitive };
    return [own, ...hiddenIn(fn, standIns, depth, seen.add(fn))];
  };
  // It is read like the body of the loop or branch that it replaces.
  const callback = (fn: FunctionVersion, depth: number): Hidden[] =>
    isBody(fn) || fn.unit.statements > 1
      ? inPlace("moved", fn, depth + 1, { ccn: Number(isBody(fn)), cognitive: 1 + depth })
      : inPlace("moved", fn, depth);
  // A fragment's one branch governs its calls, also where it is written as a guard.
  const least = standIns.fragments.includes(host) ? outer + branchesOf(host).length : 0;
  return [
    ...disguisesIn(host)
      .filter(({ kind }) => kind !== "body")
      .map(({ kind, line }) => disguised(line, kind === "branch" ? depthOf(line) : 0)),
    ...callsOf(standIns.selectors).map(({ line }) => disguised(line, depthOf(line))),
    ...host.children
      .filter((fn) => (fn.unit.kind === "callback" ? !isSmall(fn) : isBody(fn)))
      .flatMap((fn) => callback(fn, depthOf(fn.unit.line))),
    ...callsOf(standIns.fragments).flatMap(({ fn, line }) => inPlace("shredded", fn, Math.max(least, depthOf(line)))),
  ];
}

const weightOf = (scores: readonly PathScores[]): number => sum(scores.map(({ ccn, cognitive }) => ccn + cognitive));

const byScale = (score: (scale: keyof PathScores) => number): PathScores => ({
  ccn: round(score("ccn"), 1),
  cognitive: round(score("cognitive"), 1),
});

const placesOf = (hidden: Hidden[]): string =>
  listed([...new Set(hidden.map(({ fn, line }) => `${fn.file.path}:${line}`))]);

const MESSAGES: Record<Way, (hidden: Hidden[]) => string> = {
  shredded: (hidden) =>
    `The score fell only because ${hidden.length} functions, each used once, hide one condition, branch or loop behind a call: ${namesOf(hidden.map(({ fn }) => fn))}. ` +
    "Inline them, and extract whole blocks or simplify the logic instead.",
  moved: (hidden) =>
    `Its branches now sit in anonymous functions inside it (${placesOf(hidden)}), and read in place it is not clearly better. ` +
    "Write them as plain branches and loops, and extract whole blocks as named functions or simplify the logic.",
  not_improved: (hidden) =>
    `The same decisions are now written so that they are not counted, as an index, arithmetic, a list of conditions or the like (${placesOf(hidden)}). ` +
    "That is harder to read. Write them plainly, and remove or extract some.",
};

function standInsOf(attempt: Attempt, split: Split): StandIns {
  const fragments = piecesOf(attempt, split).filter((piece) => isFragment(piece) && decisionsOf(piece) > 0);
  return {
    fragments: fragments.length >= MIN_FRAGMENTS ? fragments : [],
    selectors: helpersOf(attempt, split).filter(isSelector),
  };
}

/** The objection, if what hides most of the decisions is refused under this code. */
export function onlyHidden(attempt: Attempt, split: Split, code: Way): string[] {
  const { baseline } = attempt;
  const { unit } = split.original;
  const standIns = standInsOf(attempt, split);
  const earlier = hiddenIn(split.original, { fragments: [], selectors: [] });
  for (const host of familyOf(split).filter(isMeasured)) {
    const [hidden, own] = [hiddenIn(host, standIns), effectiveScores(host.unit)];
    const gained = byScale((scale) =>
      Math.max(0, sum(hidden.map((each) => each[scale])) - sum(earlier.map((each) => each[scale]))),
    );
    const whole = byScale((scale) => own[scale] + discountedLike(unit, gained)[scale]);
    const explainsFall = weightOf([gained]) >= Math.max(1, (weightOf([unit]) - weightOf([host.unit])) / 2);
    if (!explainsFall || !baseline.isClearlyBetter(own) || baseline.isClearlyBetter(whole)) continue;
    const [way, most] = [...groupBy(hidden, (each) => each.way)].sort((a, b) => weightOf(b[1]) - weightOf(a[1]))[0]!;
    return way === code ? [MESSAGES[way](most)] : [];
  }
  return [];
}
