import { posix } from "node:path";
import type { Import } from "../../model/facts.js";
import type { Linking, Reach } from "../../model/linking.js";
import { folderOf } from "../../model/paths.js";
import type { Code } from "../../model/versions.js";
import { wordsIn } from "../../model/words.js";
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

/** A relative import, or one that starts at a package that the importer is in. */
function placeOf({ path, text }: Code, { specifier }: Import): string | null {
  if (/except\b.*(ImportError|ModuleNotFoundError)/.test(text)) return null;
  const dots = /^\.*/.exec(specifier)![0].length;
  const segments = specifier.slice(dots).split(".");
  if (dots > 0) return posix.join(folderOf(path), "../".repeat(dots - 1), ...segments).replace(/\/$/, "");
  const folders = folderOf(path).split("/");
  const top = folders.lastIndexOf(segments[0]!);
  return top < 0 ? null : posix.join(...folders.slice(0, top), ...segments);
}

const OPEN_PYTHON = /import\s+\*|__getattr__|globals\(\)|sys\.modules|exec\(/;

/** A package may also hold a module of that name which heal does not list. */
const withholds = ({ name, home }: Reach): boolean =>
  !home.path.endsWith("__init__.py") &&
  !name.startsWith("__") &&
  !OPEN_PYTHON.test(home.text) &&
  !wordsIn(home.text).includes(name);

export const linking: Linking = {
  placeOf,
  withholds,
  sharesScope: (_, home) => home.text.includes("builtins"),
};
