import type { Hunk, Removal } from "../../model/docs.js";
import { declarationIn, labelIn, type Definition } from "./definitions.js";

interface Defined {
  name: string;
  /** The line without the name. */
  shape: string;
}

function definedBy(lines: readonly string[], definition: Definition): Defined[] {
  return lines.flatMap((line) => {
    const name = definition(line);
    return name ? [{ name, shape: line.replace(name, "").trim() }] : [];
  });
}

const onlyName = (defined: readonly Defined[]): string | null =>
  new Set(defined.map(({ name }) => name)).size === 1 ? defined[0]!.name : null;

/** The names whose definition one change to one file took out. A new name on the same line is the successor. */
function undefinedBy(hunks: readonly Hunk[], definition: Definition): Removal[] {
  if (hunks.every(({ removed }) => removed.length === 0)) return [];
  const sides = hunks.map((hunk) => [definedBy(hunk.removed, definition), definedBy(hunk.added, definition)] as const);
  const [before, after] = [0, 1].map((side) => new Set(sides.flatMap((hunk) => hunk[side]!.map(({ name }) => name))));
  return sides.flatMap(([removed, added]) => {
    const gone = removed.filter(({ name }) => !after!.has(name));
    const born = added.filter(({ name }) => !before!.has(name));
    const alike = (defined: Defined[], shape: string): Defined[] => defined.filter((one) => one.shape === shape);
    return gone.map(({ name, shape }): Removal => [name, onlyName(alike(gone, shape)) && onlyName(alike(born, shape))]);
  });
}

const WORD = /([\w$]+)/;
// Not a type's name: a type that a line only uses may be another library's.
const COMPOUND = /^[_$]*(?:[a-z][a-z\d]*(?:[A-Z]|_[a-z])|[A-Z][A-Z\d]*_[A-Z])[\w$]*$/;
const NOT_CODE = /^\s*(?:\/[/*]|[*#]|--|import\b|from\b|use\b|$)/;

/** The one compound name in which two lines differ, such as a parameter's or an option's. */
function swapIn(before: string, after: string): Removal[] {
  if (NOT_CODE.test(before) || before.length > 300) return [];
  const [old, now] = [before.split(WORD), after.split(WORD)];
  const swapped = old.length === now.length ? old.flatMap((part, at) => (part === now[at] ? [] : at)) : [];
  const [at = 0] = swapped;
  // What is called or looked up on something else may be another library's.
  const isOwn = !old[at - 1]?.endsWith(".") && !old[at + 1]?.startsWith("(");
  const isOne = swapped.length > 0 && swapped.every((other) => old[other] === old[at]);
  return isOne && isOwn && COMPOUND.test(old[at]!) ? [[old[at]!, now[at]!]] : [];
}

function swapsIn({ removed, added }: Hunk): Removal[] {
  return removed.length === added.length ? removed.flatMap((line, at) => swapIn(line, added[at]!)) : [];
}

export const removedIdentifiers = (hunks: readonly Hunk[]): Removal[] => [
  ...undefinedBy(hunks, declarationIn),
  ...hunks.flatMap(swapsIn),
];

export const removedLabels = (hunks: readonly Hunk[]): Removal[] => undefinedBy(hunks, labelIn);
