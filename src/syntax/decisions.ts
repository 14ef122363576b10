import type { Construct } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";
import type { Kind, KindOf, LanguageTable } from "./table.js";
import type { Unit } from "./unit.js";

/** The part of the walk that the counting rules drive. */
export interface Walker {
  readonly table: LanguageTable;
  readonly kindOf: KindOf;
  readonly unit: Unit;
  visit(node: SyntaxNode, depth: number): void;
  visitChildren(node: SyntaxNode, depth: number): void;
  /** Visits the body of a construct, which is a statement even without braces. */
  visitBody(node: SyntaxNode, depth: number): void;
}

export type Visitor<W = Walker> = (walk: W, node: SyntaxNode, depth: number, kind: Kind) => void;

/** What decides a construct is read before it is entered, so it stands at the construct's own depth. */
const HEAD_FIELDS = new Set(["condition", "initializer", "value", "subject", "right"]);
const BODY_FIELDS = new Set(["consequence", "body"]);

function visitInside(walk: Walker, child: SyntaxNode, depth: number): void {
  if (child.field === null) walk.visit(child, depth + 1);
  else if (BODY_FIELDS.has(child.field)) walk.visitBody(child, depth + 1);
  else walk.visit(child, HEAD_FIELDS.has(child.field) ? depth : depth + 1);
}

function previousCode(node: SyntaxNode): SyntaxNode | undefined {
  let previous = node.previous;
  while (previous?.isComment) previous = previous.previous;
  return previous;
}

/** In a grammar with no else clause, the branch is whatever follows the keyword. */
function followsElse(node: SyntaxNode): boolean {
  const previous = node.named && !node.isComment ? previousCode(node) : undefined;
  return previous?.type === "else" && !previous.named;
}

function visitElseIf(walk: Walker, node: SyntaxNode, depth: number): void {
  walk.unit.nest(node, "else if", depth, 1, 1);
  visitBranches(walk, node, depth);
}

function visitAlternative(walk: Walker, branch: SyntaxNode, clause: SyntaxNode, depth: number): void {
  const inner = through(walk, branch, (outer) => outer.parts[0]);
  if (inner && walk.kindOf(inner) === "if") return visitElseIf(walk, inner, depth);
  walk.unit.nest(clause, "else", depth, 0, 1);
  walk.visitBody(branch, depth + 1);
}

function visitElseBlock(walk: Walker, clause: SyntaxNode, depth: number): void {
  walk.unit.nest(clause, "else", depth, 0, 1);
  for (const child of clause.children) walk.visitBody(child, depth + 1);
}

function visitElse(walk: Walker, clause: SyntaxNode, depth: number): void {
  const { parts } = clause;
  if (parts.length !== 1) return visitElseBlock(walk, clause, depth);
  for (const child of clause.children) {
    if (child === parts[0]) visitAlternative(walk, child, clause, depth);
    else walk.visit(child, depth + 1);
  }
}

const CLAUSES = new Set<Kind | null>(["else", "else if", "else block"]);

function visitBranches(walk: Walker, node: SyntaxNode, depth: number): void {
  for (const child of node.children) {
    if (CLAUSES.has(walk.kindOf(child))) walk.visit(child, depth);
    else if (followsElse(child)) visitAlternative(walk, child, child, depth);
    else visitInside(walk, child, depth);
  }
}

const visitBranching: Visitor = (walk, node, depth, kind) => {
  walk.unit.nest(node, kind as Construct, depth, 1, 1 + depth);
  visitBranches(walk, node, depth);
};

const visitNesting: Visitor = (walk, node, depth, kind) => {
  walk.unit.nest(node, kind as Construct, depth, kind === "switch" ? 0 : 1, 1 + depth);
  for (const child of node.children) visitInside(walk, child, depth);
};

/** Its branches are expressions, whatever the grammar calls their fields. */
const visitTernary: Visitor = (walk, node, depth) => {
  walk.unit.nest(node, "ternary", depth, 1, 1 + depth);
  for (const child of node.children) walk.visit(child, child.field === "condition" ? depth : depth + 1);
};

/** In every grammar, what an arm does follows one of these. */
const ARM_OPENERS = new Set([":", "=>", "->", "else"]);

const visitArm: Visitor = (walk, node, depth, kind) => {
  if (kind === "case") walk.unit.score(node, "case", depth, 1, 0);
  let opened = false;
  for (const child of node.children) {
    if (opened || child.field === "body") walk.visitBody(child, depth);
    else walk.visit(child, depth);
    opened ||= ARM_OPENERS.has(child.type);
  }
};

const isLogical = (kind: Kind | null): boolean => kind === "and" || kind === "or";

/** The ancestor or descendant that is reached by stepping through parentheses. */
function through(
  walk: Walker,
  start: SyntaxNode | null | undefined,
  step: (node: SyntaxNode) => SyntaxNode | null | undefined,
): SyntaxNode | undefined {
  let node = start;
  while (node && walk.kindOf(node) === "parentheses") node = step(node);
  return node ?? undefined;
}

function logicalParent(walk: Walker, node: SyntaxNode): SyntaxNode | undefined {
  const parent = through(walk, node.parent, (outer) => outer.parent);
  return parent && isLogical(walk.kindOf(parent)) ? parent : undefined;
}

/** The operators of a chain, in reading order. */
function chainOf(walk: Walker, start: SyntaxNode, links: [SyntaxNode, Kind][] = []): [SyntaxNode, Kind][] {
  const node = through(walk, start, (outer) => outer.parts[0]);
  const kind = node ? walk.kindOf(node) : null;
  for (const child of isLogical(kind) ? node!.children : []) {
    if (child.named && child.field !== "operator") chainOf(walk, child, links);
    else links.push([child, kind!]);
  }
  return links;
}

function scoreChain(walk: Walker, chain: SyntaxNode, depth: number): void {
  const counts = !walk.table.isRendering?.(chain);
  let last: Kind | null = null;
  for (const [operator, kind] of chainOf(walk, chain)) {
    walk.unit.score(operator, kind as Construct, depth, 1, Number(counts && kind !== last));
    last = kind;
  }
}

const visitLogical: Visitor = (walk, node, depth) => {
  if (!logicalParent(walk, node)) scoreChain(walk, node, depth);
  walk.visitChildren(node, depth);
};

const flat =
  (ccn: number, cognitive: number): Visitor =>
  (walk, node, depth, kind) => {
    // `a.b().c()?` is decided on its last line.
    walk.unit.score(kind === "propagate" ? node.children.at(-1)! : node, kind as Construct, depth, ccn, cognitive);
    walk.visitChildren(node, depth);
  };

/** The counting rules of docs/metrics.md. */
export const DECISIONS: Record<Construct | "default" | "let else" | "else block", Visitor> = {
  "let else": (walk, node, depth) => visitNesting(walk, node, depth, "if"),
  if: visitBranching,
  loop: visitBranching,
  "else if": visitElseIf,
  else: visitElse,
  "else block": visitElseBlock,
  ternary: visitTernary,
  catch: visitNesting,
  switch: visitNesting,
  case: visitArm,
  default: visitArm,
  and: visitLogical,
  or: visitLogical,
  guard: flat(1, 0),
  coalesce: flat(1, 0),
  propagate: flat(1, 0),
  comprehension: flat(1, 1),
  jump: flat(0, 1),
};
