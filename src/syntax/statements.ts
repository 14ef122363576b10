import { groupBy } from "../model/collections.js";
import type { SyntaxNode } from "./node.js";
import type { Unit } from "./unit.js";

/** An exit may log or clean up before it leaves. */
export const MAX_SHORT_BRANCH = 3;
const OPENING_TOKENS = 8;
const EXITS = new Set(["return", "throw", "raise", "continue", "break", "goto", "panic", "bail", "next"]);

function firstFrom(nodes: readonly SyntaxNode[], offset: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle]!.start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those of the nodes, which are in source order, that start inside another. */
function inside(nodes: readonly SyntaxNode[], outer: SyntaxNode): SyntaxNode[] {
  return nodes.slice(firstFrom(nodes, outer.start), firstFrom(nodes, outer.end)).filter((node) => node !== outer);
}

/** A node's first few tokens, which no comment or layout changes. */
export function openingOf(node: SyntaxNode, tokens: string[] = []): string[] {
  if (node.isComment) return tokens;
  if (node.children.length === 0) tokens.push(node.text);
  for (let at = 0; at < node.children.length && tokens.length < OPENING_TOKENS; at++) {
    openingOf(node.children[at]!, tokens);
  }
  return tokens;
}

/** A statement and the expression that is all of it count once. */
function statementsIn({ statements }: Unit, branch: SyntaxNode): SyntaxNode[] {
  return inside(statements, branch).filter((node, at, all) => node.start !== (all[at - 1] ?? branch).start);
}

const IDLE = new Set(["break", ";"]);

/** What an arm or an `if` does, without the `break` that ends it. */
export const workIn = (unit: Unit, branch: SyntaxNode): SyntaxNode[] =>
  statementsIn(unit, branch).filter((statement) => !IDLE.has(openingOf(statement)[0] ?? ""));

export function endsInExit(unit: Unit, branch: SyntaxNode): boolean {
  const body = statementsIn(unit, branch);
  return body.length > 0 && body.length <= MAX_SHORT_BRANCH && EXITS.has(openingOf(body.at(-1)!)[0] ?? "");
}

const ASSIGNS = /^(([-+*/%|&^.]|<<|>>|\|\||&&|\?\?)?=|\+\+|--)$/;
/** Adding to a text, a list, a set of flags or of errors depends on nothing that came before. */
const APPENDS = [
  /^\|=/,
  /^[+.]=\w?["'`]/,
  /^\+=&?(\w+\.)?(Sprintf|[fF]ormat)!?\(/,
  /^=(append|errors\.Join)\(/,
  /^=\$?\w+[+.]\w?["'`]/,
];

function isAppending(statement: SyntaxNode, tokens: readonly string[], operator: number): boolean {
  // The opening tokens of a statement with a long target stop short of its value.
  const value = (statement.get("right") ? statement : statement.parts[0])?.get("right");
  const assigned = [tokens[operator], ...(value ? openingOf(value) : tokens.slice(operator + 1))].join("");
  return tokens.slice(0, operator).join("").endsWith("[]") || APPENDS.some((pattern) => pattern.test(assigned));
}

/** What a statement assigns to, if it opens by doing so. */
function targetOf(statement: SyntaxNode): string | null {
  const tokens = openingOf(statement);
  const at = tokens.findIndex((token) => token === "(" || ASSIGNS.test(token));
  if (at < 0 || tokens[at] === "(" || isAppending(statement, tokens, at)) return null;
  return (at === 0 ? tokens.slice(1) : tokens.slice(0, at)).join("").replace(/;$/, "");
}

/** Those of the branches that assign what another of them does. Their order matters, so none can be read alone. */
export function sharingState(unit: Unit, branches: readonly SyntaxNode[]): Set<SyntaxNode> {
  const byTarget = groupBy(branches, (branch) => {
    const work = workIn(unit, branch);
    return work.length === 1 ? targetOf(work[0]!) : null;
  });
  return new Set([...byTarget].flatMap(([target, own]) => (target !== null && own.length > 1 ? own : [])));
}
