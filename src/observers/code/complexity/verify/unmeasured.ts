import { familyOf, type Attempt } from "../../../../model/attempt.js";
import { groupBy, sum } from "../../../../model/collections.js";
import { nameOf } from "../../../../model/paths.js";
import {
  decisionsOf,
  isMeasured,
  resembles,
  sourceAt,
  type Code,
  type FileVersion,
  type FunctionVersion,
  type Lexeme,
} from "../../../../model/versions.js";

/** The share of a function's decisions that must be out of sight. */
const HIDDEN = 0.25;
const MIN_HEAD_LENGTH = 8;

const squeezed = (text: string): string => text.replace(/\\n|[\s"'`\\;{}]/g, "");

const joined = (lexemes: readonly Lexeme[]): string => squeezed(lexemes.map(({ text }) => text).join(""));

const occurrences = (text: string, part: string): number => text.split(part).length - 1;

/** The first line of each branch and loop. */
function headsOf({ unit, lexemes }: FunctionVersion): string[] {
  const lines = groupBy(lexemes, ({ line }) => line);
  const starts = unit.points.filter(({ construct }) => ["if", "else if", "loop", "switch"].includes(construct));
  const heads = starts.map(({ line }) => joined(lines.get(line) ?? []));
  return [...new Set(heads)].filter((head) => head.length >= MIN_HEAD_LENGTH);
}

/** The text of a file in which no decision is counted: strings and macros, or all of one that heal cannot parse. */
function uncounted(source: FileVersion | undefined): string {
  if (!source?.outline) return squeezed(source?.text ?? "");
  const { facts, lexemes } = source.outline;
  const counted = new Set(facts.functions.flatMap(({ points }) => points.map(({ line }) => line)));
  return joined(lexemes.filter(({ line }) => !counted.has(line)));
}

function isReferred({ production }: Attempt, { path, measured }: FileVersion): boolean {
  const stem = nameOf(path).replace(/\.\w+$/, "");
  const mentions = (files: Code[]): number => sum(files.map(({ text }) => occurrences(text, stem)));
  return measured || mentions(production.after) > mentions(production.before);
}

function holdsAsText({ sources }: Attempt, source: FileVersion, heads: string[]): boolean {
  const [then, now] = [uncounted(sourceAt(sources.before, source.path)), uncounted(source)];
  const gained = heads.filter((head) => occurrences(now, head) > occurrences(then, head));
  return gained.length >= Math.max(2, heads.length * HIDDEN);
}

/** The files in which a function's logic now lies where the Code family does not count it. */
export function hidingPlaces(attempt: Attempt): FileVersion[] {
  const { split, sources } = attempt;
  if (!split) return [];
  const unmeasured = familyOf(split).filter((fn) => !isMeasured(fn) && resembles(fn, split.original));
  if (sum(unmeasured.map(decisionsOf)) >= Math.max(1, decisionsOf(split.original) * HIDDEN))
    return [...new Set(unmeasured.map(({ file }) => file))];
  const heads = headsOf(split.original);
  const candidates = sources.after.filter((source) => !split.successor || isReferred(attempt, source));
  return candidates.filter((source) => source.role !== "docs" && holdsAsText(attempt, source, heads));
}
