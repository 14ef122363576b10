import { holds, type Body, type Conditional, type Rescored, type Rewrite, type Statement } from "../model/body.js";
import { groupBy, once } from "../model/collections.js";
import type { Construct, Point } from "../model/facts.js";
import { setCosts } from "./cost.js";
import { SyntaxNode, type SyntaxTree } from "./node.js";
import type { KindOf, LanguageTable } from "./table.js";
import { Unit } from "./unit.js";
import { Walk } from "./walk.js";

/** The decisions that cost a point more for each level around them. */
const NESTING = new Set<Construct>(["if", "loop", "ternary", "catch", "switch"]);

function rescore(unit: Unit, table: LanguageTable, { only, without = [], lifted = [] }: Rewrite): Rescored {
  const isKept = (node: SyntaxNode): boolean =>
    (!only || holds(only, node)) && !without.some((run) => holds(run, node));
  const isLostElse = (point: Point, node: SyntaxNode): boolean =>
    point.construct === "else" && lifted.some(({ of }) => of.otherwise === node);
  const kept = unit.facts.points
    .map((point, at) => ({ point, node: unit.pointNodes[at]! }))
    .filter(({ point, node }) => isKept(node) && !isLostElse(point, node));
  const base = only ? Math.min(...kept.map(({ point }) => point.depth)) : 0;
  const made = new Unit(unit.node, { symbol: "", name: "", kind: "function" });
  for (const { point, node } of kept) {
    const { construct, depth, ccn, cognitive } = point;
    const levels = base + lifted.filter(({ branch }) => holds(branch, node)).length;
    made.score(node, construct, depth - levels, ccn, cognitive - (NESTING.has(construct) ? levels : 0));
  }
  // The first statement of a run stands for the call that replaces it.
  for (const node of unit.statements)
    if (isKept(node) || without.some(({ start }) => start === node.start)) made.statements.push(node);
  setCosts(made, table);
  const { ccn, cognitive, effective } = made.facts;
  return { raw: { ccn, cognitive }, effective };
}

const startsLine = ({ source, start }: SyntaxNode): boolean =>
  source.slice(source.lastIndexOf("\n", start - 1) + 1, start).trim() === "";

function endsLine({ source, end }: SyntaxNode): boolean {
  return source[end - 1] === "\n" || /^[;,]?[ \t]*(\r?\n|\/\/|#|$)/.test(source.slice(end, end + 200));
}

function statementOf(node: SyntaxNode, kindOf: KindOf): Statement {
  let first = node;
  while (first.previous?.isComment && first.previous.endLine >= first.line - 1 && startsLine(first.previous))
    first = first.previous;
  const isWord = (inner: SyntaxNode): boolean =>
    inner.children.length === 0 || inner.isComment || kindOf(inner) === "string";
  const { start, end, line, endLine, source, text } = node;
  return {
    start,
    end,
    line,
    endLine,
    text,
    firstLine: first.line,
    ownsLines: startsLine(node) && endsLine(node),
    opensParagraph: first !== node || /\n[ \t]*\r?\n[ \t]*$/.test(source.slice(Math.max(0, start - 200), start)),
    words: once(() =>
      node.collect(isWord).flatMap((word) => (word.isComment ? [] : { text: word.text, isFixed: !word.named })),
    ),
  };
}

function blocksOf({ statements }: Unit, kindOf: KindOf): Statement[][] {
  return [...groupBy(statements, ({ parent }) => parent!)]
    .filter(([parent]) => ["block", "case", "default"].includes(kindOf(parent) ?? ""))
    .map(([, nodes]) => nodes.map((node) => statementOf(node, kindOf)));
}

function conditionalsOf({ facts, pointNodes, statements }: Unit): Conditional[] {
  const starts = new Set(statements.map(({ start }) => start));
  return pointNodes.flatMap((node, at) => {
    const [{ construct, depth }, then] = [facts.points[at]!, node.get("consequence")];
    if (construct !== "if" || !then || !starts.has(node.start)) return [];
    const isClause = (point: Point, other: number): boolean =>
      point.depth === depth && point.construct.startsWith("else") && holds(node, pointNodes[other]!);
    const clause = facts.points.findIndex(isClause);
    if (facts.points[clause]?.construct === "else if") return [];
    const { start, end, line, endLine, text } = node;
    return { start, end, line, endLine, text, then, otherwise: pointNodes[clause] };
  });
}

/** The body of the function at an index of the file's facts. */
export function bodyAt(table: LanguageTable, tree: SyntaxTree, index: number): Body | undefined {
  // A walk of its own, because the scan's has sorted the points out of step with their nodes.
  const { units, kindOf, imports } = new Walk(table, tree);
  const unit = units[index];
  if (!unit) return undefined;
  const { facts, node, pointNodes } = unit;
  return {
    facts,
    extent: node,
    blocks: blocksOf(unit, kindOf),
    blocksNearby: units.flatMap((other) => (other === unit || other.facts.test ? [] : blocksOf(other, kindOf))),
    decisions: facts.points
      .map((point, at) => ({ ...point, start: pointNodes[at]!.start, end: pointNodes[at]!.end }))
      .sort((a, b) => a.start - b.start),
    conditionals: conditionalsOf(unit),
    self: [...unit.self, ...table.self],
    errors: table.errorCheck ? "tested" : Object.values(table.nodes).includes("propagate") ? "propagated" : null,
    imports: imports
      .filter(({ line }) => line > node.line && line <= node.endLine)
      .map(({ line, names }) => ({ line, names: names.map(([, local]) => local.split(".")[0]!) })),
    // The arguments of a macro are parsed as a text of their own.
    extentOf: (span) => (span instanceof SyntaxNode && span.source === node.source ? span : undefined),
    rescore: (rewrite) => rescore(unit, table, rewrite),
  };
}
