// Questions about a node that read the same in every grammar.
import type { SyntaxNode } from "../node.js";

const NAME_TYPE = /^(identifier|shorthand_property_identifier(_pattern)?|this|self)$/;

const isLabel = ({ field, parent }: SyntaxNode): boolean =>
  field === "attribute" || (field === "name" && parent?.type === "keyword_argument");

const isVariable = (node: SyntaxNode): boolean => NAME_TYPE.test(node.type) && !isLabel(node);

/** The variables that a node uses, without the names of members and of keyword arguments. */
export const variablesIn = (node: SyntaxNode): SyntaxNode[] => node.collect(isVariable);

export const usesOf = (node: SyntaxNode, name: string): SyntaxNode[] => variablesIn(node).filter((use) => use.is(name));

/** Whether a node uses a variable, if only by naming it in a format string. */
export function uses(node: SyntaxNode, name: string): boolean {
  return usesOf(node, name).length > 0 || node.text.includes(`{${name}}`) || node.text.includes(`{${name}:`);
}

const WRAPPER = /^(await(_expression)?|parenthesized_expression|try_expression|non_null_expression|expression_list)$/;

const isWrapper = (node: SyntaxNode): boolean => WRAPPER.test(node.type) && node.parts.length === 1;

export const unwrapped = (node: SyntaxNode): SyntaxNode => (isWrapper(node) ? unwrapped(node.parts[0]!) : node);

/** The outermost node that has the same value. */
export const wrapped = (node: SyntaxNode): SyntaxNode =>
  node.parent && isWrapper(node.parent) ? wrapped(node.parent) : node;

export function statementsOf(block: SyntaxNode | undefined): SyntaxNode[] {
  return block?.parts.flatMap((part) => (part.type === "statement_list" ? part.parts : [part])) ?? [];
}

/** Whether an expression's value is thrown away. */
export const isDiscarded = (node: SyntaxNode): boolean =>
  node.parent?.type === "expression_statement" && node.parent.parts.length === 1;

export const isAsync = (node: SyntaxNode): boolean =>
  node.type === "async_block" || (node.find("function_modifiers") ?? node).find("async") !== undefined;

const LITERAL = /^((raw_|interpreted_)?string(_literal)?|template_string|concatenated_string)$/;

export const isString = (node: SyntaxNode): boolean => node.named && LITERAL.test(node.type);

export const isHole = (node: SyntaxNode): boolean =>
  node.type === "template_substitution" || node.type === "interpolation";

export const isFixedString = (node: SyntaxNode): boolean => isString(node) && node.collect(isHole).length === 0;

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

/** What closes the brackets that a text leaves open. */
function closersOf(text: string): string {
  const open: string[] = [];
  for (const character of text) {
    if (CLOSERS.has(character)) open.unshift(CLOSERS.get(character)!);
    else if (character === open[0]) open.shift();
  }
  return open.join("");
}

/** A node's text on one short line, for a message. Strings are left out: one may hold a secret. */
export function brief(node: Pick<SyntaxNode, "text">): string {
  const text = node.text
    .slice(0, 200)
    .replace(/(\b[bfru]{1,2})?["'`][^]*/, "…")
    .replace(/\s+/g, " ");
  const short = text.length > 40 ? `${text.slice(0, 39)}…` : text;
  return short + closersOf(short);
}
