// A function as it is written: its blocks of statements, and where its decisions stand among them.
import type { FunctionFacts, PathScores, Point } from "./facts.js";
import type { Span } from "./flow.js";

/** Offsets into the file. The end is exclusive. */
export interface Extent {
  start: number;
  end: number;
}

export const holds = (outer: Extent, inner: Extent): boolean => outer.start <= inner.start && inner.end <= outer.end;

export const overlap = (a: Extent, b: Extent): boolean => a.start < b.end && b.start < a.end;

export interface Statement extends Extent, Span {
  /** The first line of the comments that stand right above it, or else its own. */
  firstLine: number;
  /** No other code shares its first line or its last. */
  ownsLines: boolean;
  /** A blank line or a comment stands before it. */
  opensParagraph: boolean;
  /** Its tokens. `isFixed` is false of a name or a literal. */
  words(): { text: string; isFixed: boolean }[];
}

/** An `if` statement with no `else if`. */
export interface Conditional extends Extent, Span {
  then: Extent & Span;
  otherwise: (Extent & Span) | undefined;
}

export interface Rewrite {
  /** Only these statements are scored, as a function of their own. */
  only?: Extent;
  /** Runs of statements that each become one call. */
  without?: readonly Extent[];
  /** Branches that lose a level of nesting, and the `if` of each, which loses its `else`. */
  lifted?: readonly { branch: Extent; of: Conditional }[];
}

export interface Rescored {
  raw: PathScores;
  effective: PathScores;
}

export interface Body {
  facts: FunctionFacts;
  extent: Extent;
  /** Each list of statements that follow each other. The function's own comes first. */
  blocks: Statement[][];
  /** Those of the file's other functions. */
  blocksNearby: Statement[][];
  /** In source order. */
  decisions: (Point & Extent)[];
  conditionals: Conditional[];
  /** What its object is called. */
  self: readonly string[];
  /** How an error is passed on in a language that returns it: by an `if`, or by an operator. */
  errors: "tested" | "propagated" | null;
  /** The imports that stand inside it, and the names that each binds. */
  imports: { line: number; names: string[] }[];
  /** Where a node of its flow stands, unless the lowering made that up. */
  extentOf(span: Span): Extent | undefined;
  rescore(rewrite: Rewrite): Rescored;
}
