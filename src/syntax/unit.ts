import type { Construct, FunctionFacts } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";

export type UnitHeading = Pick<FunctionFacts, "symbol" | "name" | "kind"> & Partial<FunctionFacts>;

/** A function while it is walked: its facts so far, and the nodes behind them. */
export class Unit {
  readonly facts: FunctionFacts;
  /** In step with `facts.points`. */
  readonly pointNodes: SyntaxNode[] = [];
  /** In source order, like `calls`. */
  readonly statements: SyntaxNode[] = [];
  readonly calls: SyntaxNode[] = [];
  readonly members = new Set<string>();
  /** The bare names it uses, in a language where those can be members. */
  readonly bareNames = new Set<string>();
  /** The method that this is, or is nested in. */
  method: Unit | null = null;
  /** What the current object is called here. */
  self: readonly string[] = [];
  variant = "";
  isSwitch = false;
  /** The line from which its decisions are no longer counted. */
  horizon = Infinity;
  /** Its place in the file's list of functions; null for the top level. */
  index: number | null = null;

  constructor(
    readonly node: SyntaxNode,
    heading: UnitHeading,
  ) {
    this.facts = {
      key: "",
      line: node.line,
      endLine: node.endLine,
      ccn: 1,
      cognitive: 0,
      nesting: 0,
      effective: { ccn: 1, cognitive: 0 },
      discount: null,
      length: 0,
      body: 0,
      parent: null,
      owner: null,
      exported: false,
      documented: false,
      overrides: false,
      test: false,
      parameters: [],
      statements: 0,
      points: [],
      calls: [],
      members: [],
      tokens: [0, 0],
      bodyStart: 0,
      looseText: 0,
      ...heading,
    };
  }

  score(node: SyntaxNode, construct: Construct, depth: number, ccn: number, cognitive: number): void {
    if (node.line >= this.horizon) return;
    const { line, endLine } = node;
    this.facts.points.push({ construct, line, endLine, ccn, cognitive, depth, cost: cognitive, paths: ccn });
    this.pointNodes.push(node);
    this.facts.ccn += ccn;
    this.facts.cognitive += cognitive;
  }

  /** Scores a construct whose body is one level deeper. */
  nest(node: SyntaxNode, construct: Construct, depth: number, ccn: number, cognitive: number): void {
    this.score(node, construct, depth, ccn, cognitive);
    if (node.line < this.horizon) this.facts.nesting = Math.max(this.facts.nesting, depth + 1);
  }
}
