import type { SyntaxNode } from "../node.js";

/** One step of `expect(a).not.toBe(1)`. */
export interface Link {
  name: string;
  /** Its arguments and trailing blocks; null if it is not called. */
  args: SyntaxNode[] | null;
}

/** Calls and member accesses in a row, in the same shape for every grammar. */
export interface Chain {
  links: Link[];
  /** What it starts from, if that is not a name. */
  base: SyntaxNode | undefined;
  /** The name it starts from, where a later link asserts something of it: `total.should.equal(3)`. */
  subject?: SyntaxNode;
  /** `expect().not.toBe()`; a base is written `?`. */
  signature: string;
}

const NAME = /^(\w*identifier|name|bare_call|constant|variable_name|relative_scope|this|self)$/;
const MEMBER =
  /^((member|member_access|selector|field|navigation)_expression|attribute|field_access|(scoped|qualified)_identifier)$/;
const CALL = /^(call|(\w+_)?call_expression|invocation_expression|(method|macro)_invocation)$/;
const TRANSPARENT = /^(generic_(function|name)|non_null_expression|template_function)$/;
const ARGUMENTS = /^(arguments|argument_list|value_arguments|annotated_lambda)$/;
const WRAPPED_ARGUMENT = /^(value_)?argument$/;

export const isName = (node: SyntaxNode): boolean => NAME.test(node.type);

export const startsChain = (node: SyntaxNode): boolean => CALL.test(node.type) || MEMBER.test(node.type);

const unwrapped = (argument: SyntaxNode): SyntaxNode =>
  WRAPPED_ARGUMENT.test(argument.type) && argument.parts.length === 1 ? argument.parts[0]! : argument;

const argumentsIn = (part: SyntaxNode): SyntaxNode[] =>
  ARGUMENTS.test(part.type) ? part.parts.map(unwrapped) : [part];

function extendByCall(call: SyntaxNode, chain: Chain): void {
  const parts = call.parts.filter((part) => part.type !== "type_arguments" && part.type !== "optional_chain");
  const callee = (call.get("name") ?? call.get("method") ?? parts[0])!;
  const at = parts.indexOf(callee);
  if (at > 0) extend(parts[0]!, chain);
  extend(callee, chain);
  const link = chain.links.at(-1)!;
  link.args = [...(link.args ?? []), ...parts.slice(at + 1).flatMap(argumentsIn)];
}

function extend(node: SyntaxNode, chain: Chain): void {
  const { parts } = node;
  if (isName(node) || parts.length === 0) return addName(node, chain);
  if (CALL.test(node.type)) return extendByCall(node, chain);
  if (TRANSPARENT.test(node.type)) return extend(parts[0]!, chain);
  if (!MEMBER.test(node.type)) return addName(node, chain);
  extend(parts[0]!, chain);
  if (parts.length > 1) extend(parts.at(-1)!, chain);
}

function addName(node: SyntaxNode, chain: Chain): void {
  if (!isName(node)) chain.base ??= node;
  chain.links.push({ name: isName(node) ? node.text.replace("$", "") : "?", args: null });
}

const leftmost = (node: SyntaxNode): SyntaxNode =>
  startsChain(node) && node.parts[0] ? leftmost(node.parts[0]) : node;

export function chainOf(node: SyntaxNode): Chain {
  const chain: Chain = { links: [], base: undefined, signature: "" };
  extend(node, chain);
  const brackets = node.type === "macro_invocation" ? "!" : "()";
  if (chain.links.slice(1).some(({ name }) => /^(should|must_|wont_)/i.test(name))) chain.subject = leftmost(node);
  chain.signature = chain.links.map(({ name, args }) => (args ? name + brackets : name)).join(".");
  return chain;
}

/** Everything in a chain but its names. */
export function operandsOf({ base, links }: Chain): SyntaxNode[] {
  return [...(base ? [base] : []), ...links.flatMap((link) => link.args ?? [])];
}
