import { obtain } from "../../model/collections.js";
import type { SyntaxNode } from "../node.js";
import { kindOfCall } from "./effects.js";
import type { IndexedFile } from "./file.js";
import { brief, isHole, isString, unwrapped } from "./reading.js";
import { sighting, type Spotter } from "./rules.js";
import { declarationsOf } from "./variables.js";

const STATEMENT = /^\W*(select\s[^]*\bfrom\s|insert\s+(or\s+\w+\s+)?into\s|update\s+\S+\s+set\s|delete\s+from\s)/i;
const KEYWORD = /^\w{0,2}\W+(select|insert|update|delete)\s/i;

/** `a` is also a column or a table, and then a keyword follows it. */
const DETERMINER = String.raw`(an?|the|your|my|our|their|this|that|these|those|which|each|every|one|some|any)\s+(?!(from|where|as|join|left|right|inner|cross|set|values|is|in|like|and)\b)[a-z]{2}`;
/** English that opens as a statement does. Quotes and comments end the search, since a query may hold any words there. */
const PROSE = new RegExp(
  String.raw`^\W*([Ss]elect|([Ss]elect|[Dd]elete)\b[^'"/-]*?\sfrom|[Ii]nsert\s+into)\s+${DETERMINER}`,
);
const SENTENCE = /^\w{0,2}\W+[A-Z][a-z]/;
const ASKS = /(^|\.)(input|alert|prompt|confirm|echo)$/;

/** The text before a hole that takes a value. A table's or column's name cannot be a bound parameter. */
const BEFORE_VALUE = /([=<>]|\blike|\bvalues\s*\(([^()]*,)?)\s*(['"]%?)?$|\bin\s*\(\s*['"]$/i;

/** What fills a hole safely: constants, numbers, and text that was escaped or is itself a placeholder. */
const HARMLESS =
  /^[A-Z\d_.]+$|\.[A-Z][A-Z_]+$|escape|quote|sanitiz|placeholder|param(?!s\b)|bind|["']\?|^(int|len|Number|parseInt)\(|Itoa|FormatInt/;

/** Outside quotes, these name a piece of SQL and not a value. */
const FRAGMENT = /sql|query|clause|condition|expr|column|table|select|field|alias|func/i;

/** Fixed text, and the expressions between it. */
type Piece = string | Value;
type Value = Pick<SyntaxNode, "text">;

const contentOf = (literal: SyntaxNode): string =>
  literal.text.replace(/^\w{0,2}#*("""|'''|["'`])|("""|'''|["'`])#*$/g, "");

const isJoin = (node: SyntaxNode): boolean =>
  node.type === "concatenated_string" || (node.type.startsWith("binary_") && node.children[1]?.is("+") === true);

function piecesOf(node: SyntaxNode): Piece[] {
  if (isJoin(node)) return node.parts.flatMap((part) => piecesOf(unwrapped(part)));
  if (!isString(node)) return [node];
  if (!node.parts.some(isHole)) return [contentOf(node)];
  const inner = node.parts.filter((part) => !/^string_(start|end)$/.test(part.type));
  return inner.map((part) => (isHole(part) ? (part.parts[0] ?? "") : part.text));
}

/** The values that a format string is filled with, if it is. */
function fillingOf(file: IndexedFile, text: SyntaxNode): SyntaxNode[] | undefined {
  const parent = text.parent!;
  const right = text.next?.is("%") ? parent.get("right") : undefined;
  if (right) return right.type === "tuple" ? right.parts : [right];
  const call = file.callAt(parent.parent);
  if (!call || !file.rules.calls.formats?.test(call.path)) return undefined;
  return call.object === text ? call.args : call.args.slice(1);
}

/** A `%d` takes its value, and lets nothing but a number through. */
function filled(pieces: Piece[], values: SyntaxNode[]): Piece[] {
  let next = 0;
  const fill = (part: string, at: number): Piece => {
    if (at % 2 === 0) return part;
    const value = /^\{[a-z_]/i.test(part) ? { text: part.slice(1, -1) } : values[next++];
    return part === "%d" || !value ? "0" : value;
  };
  return pieces.flatMap((piece) => (typeof piece === "string" ? piece.split(/(%[sdv]|\{\w*\})/).map(fill) : [piece]));
}

const REQUEST = /\b(req|request|params|query|body|form|args|argv|kwargs|input)\b|\.(Query|Param|FormValue|GetString)\(/;

const globals = new WeakMap<IndexedFile, Map<string, SyntaxNode[]>>();

/** Kept for the file, since every query of thousands may name the same variable. */
function globalsNamed(file: IndexedFile, variable: string): SyntaxNode[] {
  if (!globals.has(file)) globals.set(file, new Map());
  const find = (): SyntaxNode[] =>
    declarationsOf(file, file.root, variable).filter((name) => file.unitOf(name) === file.walk.top);
  return obtain(globals.get(file)!, variable, find);
}

/** A variable that the program works out for itself is no way in, unless it is read from a request. */
function comesFromOutside(file: IndexedFile, query: SyntaxNode, { text }: Value): boolean {
  const root = /^[&*]?(?:str\()?([\w$]+)/.exec(text)?.[1] ?? "";
  const scope = file.unitOf(query);
  if (scope.facts.parameters.includes(root)) return true;
  const own = declarationsOf(file, (file.parentOf(scope) ?? scope).node, root);
  const declarations = own.length > 0 ? own : globalsNamed(file, root);
  return declarations.length === 0 || declarations.some((name) => REQUEST.test(name.text.slice(0, 300)));
}

function splicedValues(pieces: Piece[]): Value[] {
  const textUpTo = (end: number): string =>
    pieces
      .slice(0, end)
      .map((piece) => (typeof piece === "string" ? piece : "x"))
      .join("");
  const whole = textUpTo(pieces.length).slice(0, 4000);
  if (!STATEMENT.test(whole) || PROSE.test(whole)) return [];
  const isValue = ({ text }: Value, before: string): boolean =>
    BEFORE_VALUE.test(before) && !HARMLESS.test(text) && (/['"]%?$/.test(before) || !FRAGMENT.test(text));
  const isTable = (at: number): boolean => textUpTo(at + 2).startsWith(".", textUpTo(at + 1).length);
  return pieces.filter(
    (piece, at): piece is Value =>
      typeof piece !== "string" && isValue(piece, textUpTo(at).slice(-300)) && !isTable(at),
  );
}

function wholeText(literal: SyntaxNode): SyntaxNode {
  const { parent } = literal;
  return parent && (isJoin(parent) || parent.type === "parenthesized_expression") ? wholeText(parent) : literal;
}

/** A sentence that goes straight to a person, even if a database could parse it. */
function isMessage(file: IndexedFile, text: SyntaxNode): boolean {
  const call = file.callAt(text.parent?.parent);
  return (
    call !== undefined && SENTENCE.test(text.text) && (kindOfCall(file, call) === "console" || ASKS.test(call.path))
  );
}

export const sqlFromStrings: Spotter = (file) => {
  // A template with a tag hands its values over apart from its text.
  const starts = file
    .ofTypeLike(/string(_literal)?$/)
    .filter((node) => node.field !== "arguments" && KEYWORD.test(node.text));
  const queries = [...new Set(starts.map(wholeText))].filter((text) => !isMessage(file, text));
  return queries.flatMap((text) => {
    const values = fillingOf(file, text);
    const pieces = piecesOf(unwrapped(text));
    const value = splicedValues(values ? filled(pieces, values) : pieces).find((one) =>
      comesFromOutside(file, text, one),
    );
    return value
      ? [sighting("sql_string", text, `${brief(value)} is pasted into the query instead of being bound`)]
      : [];
  });
};
