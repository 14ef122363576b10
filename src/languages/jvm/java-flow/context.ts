import type { Flow } from "../../../model/flow.js";
import type { Jumps } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";

/** Statements and expressions hold each other, and reach each other through this. */
export interface Context {
  lower(node: SyntaxNode): Flow;
  /** The labels that lead out of a loop, a switch or a labelled statement. */
  jumpsOf(node: SyntaxNode): Jumps;
}

export type Rules = Record<string, (node: SyntaxNode, context: Context) => Flow>;

export const argumentsOf = (call: SyntaxNode): SyntaxNode[] => call.get("arguments")?.parts ?? [];

export const hasModifier = (node: SyntaxNode, word: string): boolean =>
  node.find("modifiers")?.find(word) !== undefined;
