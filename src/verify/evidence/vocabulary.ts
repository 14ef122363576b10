import { familyOf, type Split } from "../../model/attempt.js";
import { amountOf, bagOf, minus, type Bag } from "../../model/bags.js";
import type { Point } from "../../model/facts.js";
import type { Pairing } from "../../model/pairing.js";
import {
  bothSides,
  isMeasured,
  withNested,
  type Code,
  type FunctionVersion,
  type Lexeme,
  type Sides,
} from "../../model/versions.js";
import { wordsIn } from "../../model/words.js";
import { functionsOfFile } from "./functions.js";

// However logic is rearranged, it goes on naming the same calls, fields and values. Logic that is deleted does not.

/** A string is cut into words, so that `"gold"` is still found in `{ gold: 2 }`. */
const wordsOf = (lexemes: readonly Lexeme[]): string[] =>
  lexemes.filter(({ kind }) => kind !== "mark" && kind !== "imported").flatMap(({ text }) => wordsIn(text));

export const lexemesWithin = (fn: FunctionVersion): Lexeme[] => withNested(fn).flatMap(({ lexemes }) => lexemes);

function productionWords(file: Code): string[] {
  const inTests = new Set(functionsOfFile(file).flatMap((fn) => (isMeasured(fn) ? [] : fn.lexemes)));
  return wordsOf(file.outline.lexemes.filter((lexeme) => !inTests.has(lexeme)));
}

/** The words of the changed production code, on each side. */
export interface Vocabulary extends Sides<Bag<string>> {
  /** Those that a function has gained. */
  arrivals: Set<string>;
}

export function vocabularyOf(files: Sides<Code[]>, { after, previous }: Pairing<FunctionVersion>): Vocabulary {
  const gains = (fn: FunctionVersion): string[] => minus(wordsOf(fn.lexemes), wordsOf(previous.get(fn)?.lexemes ?? []));
  return {
    ...bothSides(files, (side) => bagOf(side.flatMap(productionWords))),
    arrivals: new Set(after.filter(isMeasured).flatMap(gains)),
  };
}

const NEVER = /^(\} )?(else )?(if|elif|while) (\( )?(false|False|0) (\)|:|\{|&&|and)/;

/** Whether a branch could never run, or hung on a flag or parameter that the change retires. */
function isDead({ construct, line }: Point, lexemes: readonly Lexeme[], retired: ReadonlySet<string>): boolean {
  if (!["if", "else if", "loop", "case"].includes(construct)) return false;
  const head = lexemes.filter((lexeme) => lexeme.line === line).map(({ text }) => text);
  return NEVER.test(head.join(" ")) || head.some((word) => retired.has(word));
}

/** The line after which nothing runs, if the function returns outside any branch. */
function lastLiveLine({ unit, lexemes }: FunctionVersion): number {
  const inBranch = (at: number): boolean => unit.points.some(({ line, endLine }) => line <= at && at <= endLine);
  const exit = lexemes.findIndex(({ text, kind, line }) => kind === "mark" && text === "return" && !inBranch(line));
  const ends = lexemes[exit + 2]?.line !== lexemes[exit]?.line || lexemes[exit + 2]?.text === ";";
  return exit >= 0 && ends ? lexemes[exit]!.line : Infinity;
}

function liveLexemes(original: FunctionVersion, retired: ReadonlySet<string>): Lexeme[] {
  const lexemes = lexemesWithin(original);
  const dead = original.unit.points.filter((point) => isDead(point, lexemes, retired));
  const last = lastLiveLine(original);
  return lexemes.filter(({ line: at }) => at <= last && !dead.some(({ line, endLine }) => line <= at && at <= endLine));
}

export interface Loss {
  /** In source order. */
  words: string[];
  /** Of all the words that the function's live code had. */
  share: number;
}

/** The one parameter that a function no longer takes, and the outer values that it tested and that are gone. */
function retiredBy({ original, successor }: Split, locals: ReadonlySet<string>, after: Bag<string>): Set<string> {
  if (!successor) return new Set();
  const [earlier, later] = [original.unit.parameters, successor.unit.parameters];
  const dropped = later.length === earlier.length - 1 ? minus(earlier, later) : [];
  const called = new Set(original.unit.calls.map(({ name }) => name));
  const outer = original.file.outline.lexemes.filter(({ kind, unit }) => unit === null && kind === "declared");
  const flags = outer
    .map(({ text }) => text)
    .filter((name) => !after.has(name) && !locals.has(name) && !called.has(name));
  return new Set([...flags, ...dropped]);
}

/** The calls, fields and values that one function named, and that no changed production code has taken over. */
export function lossOf(split: Split, { before, after, arrivals }: Vocabulary): Loss {
  const lexemes = lexemesWithin(split.original);
  const own = bagOf(wordsOf(lexemes));
  const locals = new Set(lexemes.filter(({ kind }) => kind === "declared").map(({ text }) => text));
  const running = liveLexemes(split.original, retiredBy(split, locals, after));
  const live = [...new Set(wordsOf(running))].filter((word) => !locals.has(word));
  const kept = new Set([...arrivals, ...wordsOf(familyOf(split).flatMap(lexemesWithin))]);
  const words = live.filter(
    (word) => !kept.has(word) && amountOf(after, word) <= amountOf(before, word) - amountOf(own, word),
  );
  return { words, share: words.length / Math.max(1, live.length) };
}
