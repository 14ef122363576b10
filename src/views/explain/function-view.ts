import { round, sum } from "../../model/collections.js";
import type { Block, FunctionView } from "../../model/explanation.js";
import type { FunctionFacts, Point } from "../../model/facts.js";
import { effectiveScores } from "../../observers/code/effort.js";

const BLOCKS_SHOWN = 5;
/** Extracting a block that is nearly the whole function would only move it, so its parts are offered instead. */
const MAX_BLOCK_SHARE = 0.6;

const OPENERS = new Set(["if", "else if", "else", "loop", "catch", "switch", "case", "ternary", "comprehension"]);

const costOf = ({ ccn, cognitive }: { ccn: number; cognitive: number }): number => ccn + cognitive;

function blockOf({ construct, line, endLine }: Point, points: readonly Point[]): Block {
  const inside = points.filter((point) => point.line >= line && point.line <= endLine);
  const [ccn, cognitive] = [sum(inside.map((point) => point.ccn)), sum(inside.map((point) => point.cognitive))];
  return { construct, line, end_line: endLine, ccn, cognitive };
}

/** The outermost blocks that are small enough to extract. */
function costliestBlocks(unit: FunctionFacts): Block[] {
  const blocks: Block[] = [];
  const openers = unit.points.filter(({ construct }) => OPENERS.has(construct));
  for (const point of openers.sort((a, b) => a.line - b.line || b.endLine - a.endLine)) {
    if (point.endLine <= (blocks.at(-1)?.end_line ?? 0)) continue;
    const block = blockOf(point, unit.points);
    if (costOf(block) <= MAX_BLOCK_SHARE * costOf(unit)) blocks.push(block);
  }
  return blocks.sort((a, b) => costOf(b) - costOf(a)).slice(0, BLOCKS_SHOWN);
}

/** A statement is worth a line. What is left over is layout: wrapping, braces, blank lines and comments. */
function sizeOf(unit: FunctionFacts, all: readonly FunctionFacts[]): FunctionView["size"] {
  const index = unit.kind === "top-level" ? null : all.indexOf(unit);
  const children = all.filter((other) => other !== unit && other.parent === index);
  const lines = unit.endLine - unit.line + 1;
  const nested = Math.min(lines, sum(children.map(({ line, endLine }) => endLine - line)));
  const code = Math.min(lines - nested, unit.statements + 1);
  const patterns = Math.round(code * (unit.discount?.share ?? 0));
  return {
    lines,
    statements: unit.statements,
    logic: code - patterns,
    patterns,
    layout: lines - nested - code,
    nested,
  };
}

export function functionView(unit: FunctionFacts, all: readonly FunctionFacts[]): FunctionView {
  const { symbol, line, endLine, ccn, cognitive, nesting, discount, points } = unit;
  return {
    symbol,
    line,
    end_line: endLine,
    ccn,
    cognitive,
    nesting,
    effective: effectiveScores(unit),
    discount,
    size: sizeOf(unit, all),
    points: points.map(({ construct, line, ccn, cognitive, depth, cost, paths, shape }) => ({
      construct,
      line,
      ccn,
      cognitive,
      depth,
      cost: round(cost),
      paths: round(paths),
      ...(shape && { shape }),
    })),
    blocks: costliestBlocks(unit),
  };
}
