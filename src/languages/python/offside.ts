import type { SyntaxNode } from "../../syntax/node.js";

// Python's grammar for tree-sitter accepts indentation that Python refuses.

const CLAUSE = /^(elif|else|except|except_group|finally)_clause$/;

const statementsOf = (node: SyntaxNode): SyntaxNode[] => node.parts.filter(({ type }) => type !== "line_continuation");

/** null for a node that does not begin a logical line. A form feed resets the column. */
function indentOf({ source, start }: SyntaxNode): string | null {
  const lineStart = start === 0 ? 0 : source.lastIndexOf("\n", start - 1) + 1;
  const lead = source.slice(lineStart, start).replace(/^.*[\f\uFEFF]/, "");
  const continued = /[;:]\s*\\\r?\n$/.test(source.slice(Math.max(0, lineStart - 8), lineStart));
  return continued || lead.trim() !== "" ? null : lead;
}

/** The nodes in this one that must begin in the same column. */
function alignedIn(node: SyntaxNode): SyntaxNode[] {
  if (["module", "block", "decorated_definition"].includes(node.type)) return statementsOf(node);
  const clauses = node.children.filter(({ type }) => CLAUSE.test(type));
  return clauses.length > 0 ? [node, ...clauses] : [];
}

function faultsIn(node: SyntaxNode): number[] {
  const aligned = alignedIn(node);
  if (node.type === "block" && aligned.length === 0) return [node.parent!.line];
  const leading = aligned.filter((each) => indentOf(each) !== null);
  if (leading.length === 0) return [];
  const expected = node.type === "module" ? "" : indentOf(leading[0]!);
  return leading.filter((each) => indentOf(each) !== expected).map(({ line }) => line);
}

/** The lines of a Python tree that are indented unlike their neighbours, or that open a block with nothing in it. */
export const offsideLines = (node: SyntaxNode): number[] => [...faultsIn(node), ...node.children.flatMap(offsideLines)];
