import type { Flow } from "../../../model/flow.js";
import { bare, operator, wordsOf, type Jumps } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { described } from "../../shared/flow.js";

/** Statements, expressions and patterns hold each other, and reach each other through this. */
export interface Context {
  lower(node: SyntaxNode): Flow;
  /** The labels that lead out of a loop or a labelled block. */
  jumpsOf(node: SyntaxNode): Jumps;
}

export type Rules = Record<string, (node: SyntaxNode, context: Context) => Flow>;

export const itemsOf = (list: SyntaxNode | undefined): SyntaxNode[] =>
  list?.parts.filter(({ type }) => !type.endsWith("attribute_item")) ?? [];

export const argumentsOf = (call: SyntaxNode): SyntaxNode[] => itemsOf(call.get("arguments"));

/** What a call calls, without its type arguments. */
export function calleeOf(call: SyntaxNode): SyntaxNode | undefined {
  const callee = call.type === "call_expression" ? call.get("function") : undefined;
  return callee?.type === "generic_function" ? callee.get("function") : callee;
}

/** "" for all but a call of a method. */
export const methodOf = (node: SyntaxNode): string => calleeOf(node)?.get("field")?.text ?? "";

export const receiverOf = (call: SyntaxNode): SyntaxNode => bare(calleeOf(call)!.get("value")!);

/** The call of a method on a value. */
export function callOn(node: SyntaxNode): SyntaxNode | undefined {
  const member = node.parent?.type === "field_expression" ? node.parent : undefined;
  const callee = member?.parent?.type === "generic_function" ? member.parent : member;
  return callee?.field === "function" ? callee.parent! : undefined;
}

export const isFunction = ({ type }: SyntaxNode): boolean =>
  /^(function_item|closure_expression|async_block)$/.test(type);

export const variant = (at: SyntaxNode, tag: string, ...args: Flow[]): Flow => ({ kind: "variant", tag, args, at });

export const is = (at: SyntaxNode, tag: string, value: Flow): Flow => ({ kind: "is", tag, value, at });

export function part(at: SyntaxNode, tag: string, value: Flow, index = 0): Flow {
  return {
    kind: "part",
    tag,
    index,
    value,
    at: described(at, tag ? `the ${tag} of ${value.at.text}` : `${value.at.text}.${index}`),
  };
}

export const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const FOR_TOOLS = /^#!?\[(allow|expect|warn|deny|forbid|doc|inline|cold|must_use|deprecated|rustfmt|clippy)\b/;

/** The attributes above a node that may bear on what it does. */
export function attributesOf(node: SyntaxNode): SyntaxNode[] {
  const found = /^match_arm$|field_initializer$/.test(node.type) ? node.all("attribute_item") : [];
  for (let above = node.previous; above?.type === "attribute_item" || above?.isComment; above = above.previous)
    if (!above.isComment) found.push(above);
  return found.filter(isActive);
}

/** What must hold for the compiler to keep a node. */
export const conditionsOf = (node: SyntaxNode): Flow[] => attributesOf(node).map((one) => operator(one, wordsOf(one)));

export const isActive = ({ text }: SyntaxNode): boolean => !FOR_TOOLS.test(text);
