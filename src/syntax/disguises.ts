import type { SyntaxNode } from "./node.js";
import type { KindOf } from "./table.js";

// Ways to write a decision that the counting rules do not see, or see as less than it is.

const COMPARISONS = /^(===?|!==?|<=?|>=?|in|not in|is|is not|instanceof|!|not)$/;
const CASTS = /^(Number|Boolean|int|bool)$/;

const operatorOf = (node: SyntaxNode): string => node.children.find((child) => !child.named)?.type ?? "";

/** What is inside brackets, a sign or a cast to a number. */
function unwrapped(node: SyntaxNode): SyntaxNode | undefined {
  if (/parenthesized|cast_expression|^as_expression/.test(node.type) || node.children[0]?.is("+")) return node.parts[0];
  return CASTS.test(node.get("function")?.text ?? "") ? node.get("arguments")?.parts[0] : undefined;
}

function isCondition(node: SyntaxNode): boolean {
  const inner = unwrapped(node);
  if (inner) return /^(Boolean|bool)\(/.test(node.text) || isCondition(inner);
  return /binary|unary|comparison|not_operator/.test(node.type) && COMPARISONS.test(operatorOf(node));
}

/** `(a > 1) & (b < 2)`, `price * (count > 9)`. */
const arithmetic = (node: SyntaxNode): number =>
  Number(node.type.includes("binary") && /^[&|*]$/.test(operatorOf(node)) && node.parts.some(isCondition));

const FOLD_AFTER =
  /^\s*\.\s*((every|some)\(\s*(Boolean|\(?(\w+)\)?\s*=>\s*\4\s*\))|(into_)?iter\(\)\s*\.\s*(all|any)\(\|&?(\w+)\|\s*\*?\7\))/;

/** `[a, b].every(Boolean)`, `all([a, b])`. */
function folded(node: SyntaxNode, kindOf: KindOf): number {
  if (kindOf(node) !== "collection") return 0;
  const before = node.source.slice(Math.max(0, node.start - 30), node.start);
  const folds = /(?<![\w.])(all|any)\(\s*$/.test(before) || FOLD_AFTER.test(node.source.slice(node.end, node.end + 80));
  return folds ? Math.max(0, node.parts.length - 1) : 0;
}

/** `[no, yes][+(a > 1)]`. */
function indexed(node: SyntaxNode, kindOf: KindOf): number {
  const [table, index] = /subscript|index_expression/.test(node.type) ? node.parts : [];
  if (!table || !index) return 0;
  return Number((kindOf(table) === "collection" || table.type === "composite_literal") && isCondition(index));
}

/** `ready && send()` as a statement. */
function shortCircuit(node: SyntaxNode, kindOf: KindOf): number {
  const kind = node.parent?.type === "expression_statement" ? kindOf(node) : null;
  return Number(kind === "and" || kind === "or");
}

/** `when(a > 1, () => …)`. */
function deferred(node: SyntaxNode, kindOf: KindOf): number {
  const [first, second] = kindOf(node) === "call" ? (node.get("arguments")?.parts ?? []) : [];
  return Number(first !== undefined && second !== undefined && kindOf(second) === "function" && isCondition(first));
}

const DISGUISES = [arithmetic, folded, indexed, shortCircuit, deferred];

/** The line of each disguised decision. */
export function disguisesOf(node: SyntaxNode, kindOf: KindOf, lines: number[] = []): number[] {
  if (node.children.length === 0) return lines;
  for (const disguise of DISGUISES) lines.push(...Array<number>(disguise(node, kindOf)).fill(node.line));
  for (const child of node.children) disguisesOf(child, kindOf, lines);
  return lines;
}
