import type { Language } from "../language.js";
import { blank } from "../shared/idioms.js";
import { javascript } from "./index.js";

const END = String.raw`$(?![^])`;
/** A quoted value may hold a `>`, as `generic="T extends List<U>"` does. */
const ATTRIBUTES = String.raw`((?:"[^"]*"|'[^']*'|[^>"'])*)`;

/** A comment, a block whose content is not markup, or a tag of an element whose scripts belong to the page. */
const MARKUP = new RegExp(
  String.raw`<!--([^]*?)(?:-->|${END})|<(script|style)(?=[\s>])${ATTRIBUTES}(?:(?<=/)>|>([^]*?)(</\2\s*>|${END})|["'][^]*|${END})|<(/?)(?:template|svelte:head)(?=[\s>])[^<>]*>`,
  "g",
);

const GRAMMARS = new Map(
  Object.entries({ js: "javascript", jsx: "javascript", ts: "typescript", typescript: "typescript", tsx: "tsx" }),
);

/** undefined for a block of data, or of a language that is not read. */
function grammarOf(attributes: string): string | undefined {
  const value = (name: string): string | undefined =>
    new RegExp(`(?:^|\\s)${name}\\s*=\\s*["']?([\\w/+-]+)`).exec(attributes)?.[1];
  return /module|script|babel/.test(value("type") ?? "module") ? GRAMMARS.get(value("lang") ?? "js") : undefined;
}

/** Comments in the markup become comments in the script, so that they can suppress. */
const asComment = (text: string): string => `/*  ${text.replaceAll("*/", "  ")}*/ `;

interface Piece {
  start: number;
  text: string;
  grammar?: string;
}

function pieceOf({
  0: whole,
  1: comment,
  2: tag,
  3: attributes,
  4: script,
  5: close,
  index,
}: RegExpExecArray): Piece[] {
  if (comment?.includes("heal-ignore") && whole.endsWith("-->")) return [{ start: index, text: asComment(comment) }];
  const grammar = tag === "script" && script ? grammarOf(attributes!) : undefined;
  return grammar ? [{ start: index + whole.length - close!.length - script!.length, text: script!, grammar }] : [];
}

function piecesOf(text: string): Piece[] {
  let depth = 0;
  return [...text.matchAll(MARKUP)].flatMap((match) => {
    const slash = match[6];
    if (slash !== undefined && !match[0].endsWith("/>")) depth = Math.max(0, depth + (slash ? -1 : 1));
    return depth === 0 ? pieceOf(match) : [];
  });
}

/** The script blocks where they stand, and blanks for the rest. */
function extract(text: string): { source: string; grammar: string } {
  const pieces = piecesOf(text);
  let source = "";
  for (const piece of pieces) source += blank(text.slice(source.length, piece.start)) + piece.text;
  const grammar = ["tsx", "typescript"].find((name) => pieces.some((piece) => piece.grammar === name));
  return { source: source + blank(text.slice(source.length)), grammar: grammar ?? "javascript" };
}

const component = (name: string, title: string): Language => ({
  ...javascript,
  name,
  title,
  grammars: { [name]: "javascript" },
  extract,
  // Its markup can use and bind names, and is not read.
  linking: undefined,
  tests: undefined,
  exportsOf: (root) => [...new Set(["default", ...javascript.exportsOf(root)])],
});

export const vue = component("vue", "Vue");
export const svelte = component("svelte", "Svelte");
