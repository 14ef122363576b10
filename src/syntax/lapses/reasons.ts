import { groupBy, oncePer } from "../../model/collections.js";
import type { SyntaxNode } from "../node.js";
import type { IndexedFile } from "../notes/file.js";

/** Words that only say again what the code does, or promise to come back to it. */
const FILLER = new Set(
  `a an the any all it its this that these them here there and or but to of on in for if is are be we just simply now
  ignore ignored ignores ignoring swallow swallowed suppress suppressed silence silent silently quiet quietly discard drop
  error errors err e exception exceptions failure failures fail fails failed problem issue issues warning warnings
  no op noop nop nothing do empty pass skip continue keep going carry move proceed anyway whatever intentionally
  intentional left blank ok okay fine not don t care should shouldn never happen something went wrong return null nil none
  todo fixme xxx hack fix later temporary temp handle properly type types lint linter explanation reason
  eslint disable next line noqa nosec nolint pragma cover ble001 s110 s112 e722 pylint broad except errcheck nilerr`.split(
    /\s+/,
  ),
);

/** A promise to come back is no reason, unless it says where the matter is followed. */
const PUTS_OFF = /^\W*(TODO|FIXME|XXX)\b(?![^]*(https?:|#\d|[A-Z]-\d))/;

export const givesReason = (comment: string): boolean =>
  !comment.includes("heal-ignore") &&
  !PUTS_OFF.test(comment) &&
  (/[^\0-\u2fff]/.test(comment) ||
    (comment.toLowerCase().match(/[a-z\u00c0-\u1fff][\w\u00c0-\u1fff]*/g) ?? []).some((word) => !FILLER.has(word)));

export const commentsOf = oncePer((file: IndexedFile): SyntaxNode[] =>
  file.ofTypeLike(/comment$/).filter((comment) => !comment.parent?.isComment),
);

const byLine = oncePer((file: IndexedFile) => groupBy(commentsOf(file), ({ line }) => line));

/** The text of the comments that start on these lines. */
export function commentsOn(file: IndexedFile, first: number, last: number): string {
  const found: SyntaxNode[] = [];
  for (let line = first; line <= last; line++) found.push(...(byLine(file).get(line) ?? []));
  return found.map(({ text }) => text).join("\n");
}

export const linesOf = oncePer(({ root }: IndexedFile): string[] => root.source.split("\n"));

/** The comment that stands on lines of its own just above a line. One that documents a declaration is not about it. */
export function commentAbove(file: IndexedFile, line: number): string {
  const isRemark = (at: number): boolean =>
    byLine(file).has(at) && /^\s*(\/\/(?![/!])|#|\/\*(?!\*))/.test(linesOf(file)[at - 1]!);
  let first = line;
  while (isRemark(first - 1)) first--;
  return commentsOn(file, first, line - 1);
}

/** The comment above a node, or above the statement that it is part of. */
export function commentAboveStatement(file: IndexedFile, node: SyntaxNode): string {
  const statement = node.closest((outer) => /_(statement|declaration)$/.test(outer.type) && !outer.get("parameters"));
  const isOwn = statement !== undefined && file.kindOf(node.parent!) !== "block" && node.type !== "if_statement";
  return `${isOwn && statement.line < node.line ? commentAbove(file, statement.line) : ""} ${commentAbove(file, node.line)}`;
}

/** The comments above the function that a node stands in, and its docstring. */
export function documentationOf(file: IndexedFile, inner: SyntaxNode): string {
  const { node } = file.hostsOf(file.unitOf(inner)).at(-1)!;
  const isComment = (at: number): boolean => /^\s*(\/[/*]|\*|#|@)/.test(linesOf(file)[at - 1] ?? "");
  let first = node.line;
  while (isComment(first - 1)) first--;
  const opening = node.get("body")?.parts[0];
  const docstring = opening && file.kindOf(opening) === "comment" ? opening.text : "";
  return `${commentsOn(file, first, node.line - 1)} ${docstring}`;
}
