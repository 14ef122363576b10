import type { Flow } from "../../../model/flow.js";
import type { Jumps } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";

/** Where a node stands. Statements, expressions and patterns hold each other, and reach each other through this. */
export interface Context {
  lower(node: SyntaxNode): Flow;
  /** Lowers the body of a loop, a switch or a labelled statement. "" is the label of a plain `break`. */
  within(jumps: Record<string, Partial<Jumps>>, node: SyntaxNode): Flow;
  jumps: Record<string, Partial<Jumps>>;
}

export type Rules = Record<string, (node: SyntaxNode, context: Context) => Flow>;

export const FUNCTIONS = new Set([
  "arrow_function",
  "function_expression",
  "function_declaration",
  "generator_function",
  "generator_function_declaration",
  "method_definition",
]);

const WRAPPERS = /^(parenthesized|as|satisfies|non_null|instantiation)_expression$/;

/** Without the brackets and type assertions around it. */
export function bare(node: SyntaxNode): SyntaxNode {
  if (node.type === "type_assertion") return bare(node.parts.at(-1)!);
  return WRAPPERS.test(node.type) && node.parts[0] ? bare(node.parts[0]) : node;
}
