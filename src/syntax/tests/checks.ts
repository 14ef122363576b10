import { hashRange, mix } from "../../model/hash.js";
import type { SyntaxNode } from "../node.js";
import { chainOf, isName, operandsOf, startsChain, type Chain } from "./chain.js";
import { isFunction, isLambda } from "./declarations.js";
import type { TestFrameworks } from "./frameworks.js";

const BRANCH =
  /^(if|unless|else|elif|switch|match|case|when|try|catch|except|rescue|for|select|conditional|ternary)(_|$)|_(case|arm)$/;
const THROW = /^(throw_(statement|expression)|raise_statement)$/;
const CONSTANT = /^(true|false|null|nil|none|undefined|nullptr)$/i;
const CATCH_ALL =
  /^(catch\s*(\(\s*(\w+|(Throwable|AssertionError) \w+)\s*\))?\s*\{\s*\}|except( (Base)?Exception| AssertionError)?:\s*pass)$/;
const LAYOUT = new Set([",", ";"]);

export const isCallable = (node: SyntaxNode): boolean => isFunction(node) || isLambda(node);

const isString = (node: SyntaxNode): boolean =>
  node.type.includes("string") && !node.children.some(({ type }) => /interpolation|substitution/.test(type));

const tokensOf = (node: SyntaxNode): SyntaxNode[] =>
  node
    .collect((part) => part.children.length === 0 || part.isComment || isString(part))
    .filter((token) => !token.isComment && !LAYOUT.has(token.type));

/** The same whatever the layout and the kind of quotes. */
export function hashOfCheck(nodes: readonly SyntaxNode[]): number {
  return nodes.flatMap(tokensOf).reduce((hash, token) => {
    const text = isString(token) ? token.text.replace(/["'\\]/g, "") : token.text;
    return mix(hash, hashRange(text, 0, text.length));
  }, 0);
}

/** The nearest branch around a node, inside its own function. */
export function branchAround(node: SyntaxNode): SyntaxNode | undefined {
  const found = node.closest((above) => BRANCH.test(above.type) || isCallable(above));
  return found && !isCallable(found) ? found : undefined;
}

/** `ok` after `const ok = true`, if nothing else in its function names it. */
function isFixedLocal(name: SyntaxNode): boolean {
  const scope = name.closest(isCallable);
  if (!scope || scope.end - scope.start > 5000) return false;
  const uses = scope.collect((node) => isName(node) && node.is(name.text));
  if (uses.length !== 2 || uses[1] !== name) return false;
  const binding = /^\s*:?=\s*(true|false|\d+|"[^"$]*"|'[^']*')\s*(;|\n|\})/i;
  return (
    binding.test(name.source.slice(uses[0]!.end, uses[0]!.end + 80)) && /^[^.>]/.test(name.source[uses[0]!.start - 1]!)
  );
}

const isVariable = (token: SyntaxNode): boolean =>
  (isName(token) || /variable|identifier/.test(token.type)) && !CONSTANT.test(token.text) && !isFixedLocal(token);

/** `x, x` and `x == x`. With a call in it, the two sides can differ. */
function comparesWithItself(operands: readonly SyntaxNode[]): boolean {
  const text = operands.map((operand) => operand.text.slice(0, 200)).join(",");
  return /^\(?([\w.$]+)(,|===?|is)\1\)?$/.test(text.replace(/\s+/g, ""));
}

/** `assert x or True`. */
const endsInTruth = (operand: SyntaxNode): boolean => /(\|\||\bor)\s*[tT]rue$/.test(operand.text.slice(-20));

/** `assert(false)` in a branch is a way to write "fail". */
const isFailure = (node: SyntaxNode, operands: readonly SyntaxNode[]): boolean =>
  branchAround(node) !== undefined && operands.some((operand) => /^\(?(false|0)\b/i.test(operand.text));

function canFail(node: SyntaxNode, operands: readonly SyntaxNode[]): boolean {
  if (comparesWithItself(operands) || operands.some(endsInTruth)) return false;
  return operands.some((operand) => tokensOf(operand).some(isVariable)) || isFailure(node, operands);
}

function isSwallowed(node: SyntaxNode): boolean {
  const attempt = node.closest((above) => above.field === "body" && above.parent!.type === "try_statement");
  return attempt?.parent!.parts.some((part) => part.end - part.start < 80 && CATCH_ALL.test(part.text)) ?? false;
}

/** A failure counts with the condition that leads to it, which is where it would be weakened. */
function guardedFailure(node: SyntaxNode): SyntaxNode[] | null {
  const branch = branchAround(node);
  const condition = branch?.get("condition");
  if (!condition) return branch || node.closest(isCallable)?.parent?.closest(isCallable) ? [node] : null;
  return tokensOf(condition).some(isVariable) ? [condition] : null;
}

const OWN_ASSERTION = /(?:^|\.)(?:_?[aA]ssert_?([A-Za-z]\w*)|expected_\w+|compare\w*Expected\w*|require_\w+_\w+)\(\)/;
const COMPARISON =
  /^(true|false|eq|ne$|not|nil|null|same|that|in$|is|ok|greater|less|almost|array|instance|include|contains|match|empty|int|str|ions)/i;

/** A project's own assertion, such as `assertRedirect("/a", "/b")`, checks something whatever its arguments are. */
function isOwnAssertion(signature: string): boolean {
  const found = OWN_ASSERTION.exec(signature);
  return found !== null && !COMPARISON.test(found[1] ?? "");
}

function checkedBy(node: SyntaxNode, chain: Chain | null, frameworks: TestFrameworks): SyntaxNode[] | null {
  const signature = chain?.signature ?? "";
  if (frameworks.failure?.test(signature)) return guardedFailure(node);
  if (frameworks.stateCheck?.test(signature) || isOwnAssertion(signature)) return [node];
  const operands = chain && frameworks.check.test(signature) ? valuesOf(chain) : frameworks.operands?.(node, chain);
  return operands && canFail(node, operands) ? [node] : null;
}

/** In `expect(a).to eq(1)`, `eq` is no value. */
const withoutMatcher = (operand: SyntaxNode, at: number): SyntaxNode[] =>
  at > 0 && startsChain(operand) ? operandsOf(chainOf(operand)) : [operand];

/** Go's assertion libraries take the test itself first. */
function valuesOf(chain: Chain): SyntaxNode[] {
  if (chain.subject) return [chain.subject, ...operandsOf(chain).filter((operand) => operand !== chain.subject)];
  const operands = operandsOf(chain);
  if (/^expect\(\)\.(to|not_to|to_not)\(\)$/i.test(chain.signature)) return operands.flatMap(withoutMatcher);
  return operands[0]?.is("t") && /^(assert|require)\.[A-Z]/.test(chain.signature) ? operands.slice(1) : operands;
}

/** The nodes that make up a check that can fail, or null if this is none. `body` is that of the test it is in. */
export function checkAt(
  node: SyntaxNode,
  chain: Chain | null,
  frameworks: TestFrameworks,
  body?: SyntaxNode,
): SyntaxNode[] | null {
  const nodes = THROW.test(node.type) ? guardedThrow(node, body) : checkedBy(node, chain, frameworks);
  return nodes && !isSwallowed(node) ? nodes : null;
}

/** A throw in a function inside the test is a stub's behaviour, not a check. */
function guardedThrow(node: SyntaxNode, body: SyntaxNode | undefined): SyntaxNode[] | null {
  const owner = node.closest(isCallable);
  const isOwn = !body || owner === body || owner === body.parent;
  return isOwn && branchAround(node)?.get("condition") ? guardedFailure(node) : null;
}
