// Is the new boundary narrow? A function that needs most of its caller's variables is still a part of it.
import { familyOf, type Attempt, type Split } from "../../../../model/attempt.js";
import { sum } from "../../../../model/collections.js";
import { decisionsOf, titleOf, type FunctionVersion } from "../../../../model/versions.js";
import { listed } from "../../../../model/words.js";
import { branchesOf, calls, depthAt, helpersOf, isFragment, namesOf, piecesOf } from "./pieces.js";
import { Boundaries, widthOf, type Crossing } from "./width.js";

const TOO_WIDE = 9;
/** For the rest of a function that was cut in two: one block, several, and several that take all of its parameters. */
const TOO_WIDE_FOR_REST = { block: 5, blocks: 4, carryingOn: 3 };
/** The share of the extracted decisions that wide helpers must hold. One among many good ones is let pass. */
const WIDE_SHARE = 1 / 3;
/** The share of the decisions that makes a half. A flat last step, which mostly builds the result, needs more. */
const HALF = { nested: 0.25, flat: 0.4 };
const MIN_OTHER_BLOCKS = 2;
const MIN_CHAIN = 3;
/** As in `return result`, or `return nil`. */
const MAX_WORDS_AFTER_CALL = 2;

const ADVICE = "Extract blocks that each do one job, take a few values and return their result.";

function whatCrosses(crossings: Crossing[]): string {
  const named = (way: Crossing["way"]): string[] => crossings.flatMap((each) => (each.way === way ? each.name : []));
  const [inputs, outs, bags] = [named("input"), named("out"), named("bag")];
  if (named("locals").length > 0) return "all of its caller's variables";
  return listed([
    ...(inputs.length > 0 ? [`${inputs.length} ${inputs.length === 1 ? "input" : "inputs"}`] : []),
    ...(outs.length > 0 ? [`out-parameters (${outs.join(", ")})`] : []),
    ...(bags.length > 0 ? [`${bags.length} of the function's variables in ${bags[0]}`] : []),
  ]);
}

function tooWide({ original }: Split, helpers: FunctionVersion[], boundaries: Boundaries): string[] {
  // A function that takes many parameters itself must be able to hand them on.
  const limit = Math.max(TOO_WIDE, original.unit.parameters.length + 2);
  const wide = helpers.filter((fn) => decisionsOf(fn) > 0 && widthOf(boundaries.crossings(fn)) >= limit);
  if (wide.length === 0 || sum(wide.map(decisionsOf)) < sum(helpers.map(decisionsOf)) * WIDE_SHARE) return [];
  const [first, ...others] = wide as [FunctionVersion, ...FunctionVersion[]];
  return [
    `${titleOf(first)} takes ${whatCrosses(boundaries.crossings(first))}, so it cannot be read apart from its caller` +
      `${others.length > 0 ? `; nor can ${namesOf(others)}` : ""}. ${ADVICE} Give values that belong together a type of their own.`,
  ];
}

/** The line of a function's call of another, if nothing is decided or done after it. */
function lastCallOf({ unit, lexemes }: FunctionVersion, { names }: FunctionVersion): number | undefined {
  const start = lexemes.findLastIndex(({ text }, at) => names.includes(text) && lexemes[at + 1]?.text === "(");
  if (start < 0) return undefined;
  let depth = 0;
  const after = lexemes.slice(start + 1).filter(({ text, kind }) => {
    if (kind === "mark") depth += Number(text === "(") - Number(text === ")");
    return kind !== "mark" && depth <= 0;
  });
  const { line } = lexemes[start]!;
  const goesOn = unit.points.some(
    (point) => point.line > line || (point.construct === "loop" && point.endLine >= line),
  );
  return goesOn || after.length > MAX_WORDS_AFTER_CALL ? undefined : line;
}

/** The function that one ends by calling, unless that is only one of several blocks that it hands out. */
function restOf(fn: FunctionVersion, pieces: readonly FunctionVersion[]): FunctionVersion | undefined {
  const called = pieces.filter((piece) => calls(fn, piece) && decisionsOf(piece) > 0);
  const rest = called.find((piece) => lastCallOf(fn, piece) !== undefined);
  const blocks = called.filter((piece) => piece !== rest && !isFragment(piece));
  return decisionsOf(fn) > 0 && blocks.length < MIN_OTHER_BLOCKS ? rest : undefined;
}

/** A function, and those that each end by handing most of their parameters to the next. */
function chainFrom(fn: FunctionVersion, pieces: readonly FunctionVersion[]): FunctionVersion[] {
  const others = pieces.filter((piece) => piece !== fn);
  const rest = restOf(fn, others);
  const handedOn = fn.unit.parameters.filter((name) => rest?.unit.parameters.includes(name));
  return rest && handedOn.length >= fn.unit.parameters.length / 2 ? [fn, ...chainFrom(rest, others)] : [fn];
}

/** Whether both hold a good part of the original, and every path that goes on takes its live variables to the second. */
function isCutInTwo({ original }: Split, first: FunctionVersion, rest: FunctionVersion, width: number): boolean {
  const branches = branchesOf(rest);
  const isFlat = branches.every(({ construct, depth }) => construct !== "loop" && depth === 0);
  const several = first.unit.parameters.every((name) => rest.unit.parameters.includes(name)) ? "carryingOn" : "blocks";
  const share = (fn: FunctionVersion): number => decisionsOf(fn) / decisionsOf(original);
  return (
    depthAt(first, lastCallOf(first, rest)!) === 0 &&
    share(first) >= HALF.nested &&
    share(rest) >= HALF[isFlat ? "flat" : "nested"] &&
    width >= TOO_WIDE_FOR_REST[branches.filter(({ depth }) => depth === 0).length > 1 ? several : "block"]
  );
}

function inInstalments(split: Split, pieces: FunctionVersion[], boundaries: Boundaries): string[] {
  return familyOf(split).flatMap((first) => {
    const rest = restOf(first, pieces);
    if (!rest) return [];
    const chain = chainFrom(first, pieces);
    if (chain.length >= MIN_CHAIN && sum(chain.map(decisionsOf)) >= decisionsOf(split.original) / 2)
      return `It was cut into a chain in which each function ends by calling the rest: ${chain.map(({ unit }) => unit.name).join(" → ")}. That is the same function in instalments. ${ADVICE}`;
    const crossings = boundaries.crossings(rest);
    return isCutInTwo(split, first, rest, widthOf(crossings))
      ? `It was cut in two: ${first.unit.name} ends by calling the rest, ${titleOf(rest)}, which takes ${whatCrosses(crossings)}. That is the same function in instalments. ${ADVICE}`
      : [];
  });
}

const PLACE = "(\\d+|one|two|three|four|a|b|c|d)";
const BY_PLACE = new RegExp(`(^|_)((part|chunk|piece|half)_?${PLACE}|(first|second)_half|continued)$`);
const BESIDE_OWN_NAME = /^_?(\d+|rest(_of)?|cont(inue)?|remainder|tail)_?$/;

const snake = (name: string): string =>
  name
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, "_")
    .replace(/^[_#]+/, "")
    .toLowerCase();

function numbered({ original }: Split, pieces: FunctionVersion[]): string[] {
  const own = snake(original.unit.name);
  const byPlace = (name: string): boolean =>
    BY_PLACE.test(name) || (name.includes(own) && BESIDE_OWN_NAME.test(name.replace(own, "")));
  const parts = pieces.filter((piece) => decisionsOf(piece) > 0 && byPlace(snake(piece.unit.name)));
  if (parts.length === 0) return [];
  return [
    `It was cut by position and not by purpose: ${namesOf(parts)}. Extract blocks that each do one job, and name them for it.`,
  ];
}

/** The objections to where the function was cut. */
export function badCuts(attempt: Attempt, split: Split): string[] {
  const [pieces, boundaries] = [piecesOf(attempt, split), new Boundaries(attempt, split)];
  return [
    ...inInstalments(split, pieces, boundaries),
    ...tooWide(split, helpersOf(attempt, split), boundaries),
    ...numbered(split, pieces),
  ];
}
