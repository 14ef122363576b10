// What one parse of one file yields: plain data, the same in every language, and independent of the file's path.

export type Construct =
  | "if"
  | "else if"
  | "else"
  | "ternary"
  | "loop"
  | "catch"
  | "switch"
  | "case"
  | "guard"
  | "and"
  | "or"
  | "coalesce"
  | "propagate"
  | "comprehension"
  | "jump";

/** One decision, and what it adds to each score. */
export interface Point {
  construct: Construct;
  line: number;
  endLine: number;
  ccn: number;
  cognitive: number;
  /** How many nesting constructs stand around it in its own function. */
  depth: number;
  /** Its reading cost: what it adds to the effective cognitive. */
  cost: number;
  /** What it adds to the effective ccn. */
  paths: number;
  /** Why those are less than its points, if they are. */
  shape?: Shape;
}

export interface Call {
  name: string;
  /** null for `f()`, "self" for the current object, the dotted name in `a.b.f()`, "?" for any other expression. */
  receiver: string | null;
  line: number;
}

/** A kind of list, whose items cost less to read than their points. */
export type Shape = "error returns" | "flat checks" | "plain switch arms" | "dispatch switch" | "repetition";

/** How much a function's lists take off its raw scores. */
export interface Discount {
  /** The kind that takes off most. Only release 0.1 gives a fluent setter, forwarding call or mapping switch. */
  shape: Shape | "fluent setter" | "forwarding call" | "mapping switch";
  /** The share off ccn; for "repetition", which lowers no ccn, off cognitive. */
  share: number;
  cognitiveShare: number;
}

export type PathScores = { ccn: number; cognitive: number };

/** What ranking needs of a function. */
export interface FunctionScore {
  /** Qualified, as shown: `Cart.total`, `render.<map callback>`. */
  symbol: string;
  /** The symbol, made unique within its file. */
  key: string;
  line: number;
  endLine: number;
  ccn: number;
  cognitive: number;
  nesting: number;
  /** The sums of its decisions' costs. */
  effective: PathScores;
  discount: Discount | null;
  /** In tokens, nested functions included; 0 for the top level. */
  length: number;
  /** A hash of the body's tokens: the same after a move, a new name or a new layout. */
  body: number;
}

export interface FunctionFacts extends FunctionScore {
  name: string;
  /** A callback is anonymous; an initializer is a class field's value or a static block. */
  kind: "function" | "method" | "constructor" | "callback" | "initializer" | "top-level";
  /** The index of the function it is nested in. */
  parent: number | null;
  /** The qualified name of the class or type it is a method of. */
  owner: string | null;
  /** Visible outside its file, or for a method outside its class. */
  exported: boolean;
  documented: boolean;
  /** Declared as fulfilling an interface, trait or base class. */
  overrides: boolean;
  /** Test code inside a production file. */
  test: boolean;
  parameters: string[];
  /** Its own statements, without those of nested functions. */
  statements: number;
  points: Point[];
  calls: Call[];
  /** For a method, the fields and methods of its own object that it, or a function inside it, uses. */
  members: string[];
  /** Its span in the file's tokens, nested functions included; the end is exclusive. Empty for test code. */
  tokens: [start: number, end: number];
  /** Where its body starts among them. */
  bodyStart: number;
  /** A hash of the text in its templates that the tokens leave out; 0 if there is none. */
  looseText: number;
}

/** A class, or a type with methods. Its methods are the functions whose `owner` is its name. */
export interface ClassFacts {
  name: string;
  line: number;
  endLine: number;
  /** False where only methods stand in this file and the type is declared in another. */
  declared: boolean;
  /** An interface, trait, protocol or abstract class. */
  abstract: boolean;
  /** What it extends or implements. */
  bases: string[];
  fields: string[];
  test: boolean;
}

export interface Import {
  /** As written, without quotes: `./cart.js`, `..models`, `crate::io::read`, `a.b.C`. */
  specifier: string;
  line: number;
  /** "type" is erased before the program runs; "lazy" runs only when called; "module" declares a child module. */
  kind: "value" | "type" | "lazy" | "reexport" | "module";
  /** The name there ("default", or "*" for the whole module) and the name here ("*" brings in every name). */
  names: [imported: string, local: string][];
}

export interface Suppression {
  scope: "function" | "next-line" | "range" | "file";
  /** Empty for every metric. */
  metrics: string[];
  reason: string | null;
  /** The comment's line. */
  line: number;
  /** The lines on which a finding must start to be silenced. */
  covers: [first: number, last: number];
  /** Why it silences nothing, if it is malformed. */
  fault: "unclosed" | "unopened" | "malformed" | null;
}

/** A mark is a keyword or punctuation, a member is looked up on something else, and a type stands in an annotation. */
export const TOKEN = { mark: 0, name: 1, declared: 2, member: 3, literal: 4, type: 5 } as const;

/** A file's code without comments, imports and layout. */
export interface Tokens {
  hashes: Int32Array;
  lines: Int32Array;
  /** Values of `TOKEN`. */
  kinds: Uint8Array;
}

export interface FileFacts {
  lines: number;
  /** Lines that hold code, test items left out. */
  codeLines: number;
  /** Where the parser had to skip something. Any entry makes the file partial. */
  errorLines: number[];
  /** The package or namespace it declares. */
  namespace: string | null;
  /** In source order, with the top-level code last if it makes any decision or call. */
  functions: FunctionFacts[];
  classes: ClassFacts[];
  imports: Import[];
  /** The top-level names other files can use. */
  exports: string[];
  suppressions: Suppression[];
}

export interface ClassDigest {
  name: string;
  methods: number;
}

/** The little that every scan reads of every file. The rest of its facts stay on disk until they are asked for. */
export interface Digest {
  lines: number;
  codeLines: number;
  partial: boolean;
  /** The sum of raw ccn, or of indentation depth where there is no grammar. */
  complexity: number;
  functions: number;
  /** ccn and cognitive, in turn, of each function that calibration counts. */
  samples: number[];
  /** The functions with a score of `NOTABLE` or more. */
  notable: FunctionScore[];
  /** Named functions that belong to no class and to no other function. */
  freeFunctions: number;
  /** The name's key and the fingerprint, in turn, of each named function. */
  named: number[];
  classes: ClassDigest[];
  namespace: string | null;
  suppressions: Suppression[];
}

/** Below every preset's floors. */
export const NOTABLE = 6;

export const TOP_LEVEL = "<top level>";

/** Whether a function is scored. Top-level code is a unit only if it makes a decision. */
export function isScored(unit: FunctionFacts): boolean {
  return !unit.test && (unit.ccn > 1 || (unit.kind !== "top-level" && unit.kind !== "initializer"));
}
