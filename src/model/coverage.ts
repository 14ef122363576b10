import type { FunctionScore } from "./facts.js";

export type ReportFormat = "lcov" | "Go cover profile" | "Cobertura" | "JaCoCo";

/** A coverage report on disk. */
export interface ReportFile {
  path: string;
  /** When it was written, in epoch milliseconds. */
  time: number;
  /** Changes whenever the file does. */
  stamp: string;
}

/** What a tool counts: a line, or a block of statements. */
export interface Probe {
  /** Equal for the same probe in two reports. */
  id: string;
  line: number;
  endLine: number;
  /** 1 for a line; a block's statements. */
  weight: number;
  hit: boolean;
}

export interface Tally {
  hit: number;
  total: number;
}

/** What one report says of one source file. */
export interface ReportEntry {
  /** As the report spells it. */
  path: string;
  /** The build module it belongs to, where the report names one. */
  module: string;
  /** The probes that ran and those that did not, packed by `packProbes`. */
  hit: string;
  missed: string;
  /** Where some of its functions start. They show whether a version of the file is the one that was measured. */
  starts: [line: number, name: string][];
  /** The tool's own totals, where they cannot be worked out from the probes. */
  tally: Tally | null;
}

export interface ParsedReport {
  /** null if the file is no report that heal knows. */
  format: ReportFormat | null;
  entries: ReportEntry[];
  /** The folders that its relative paths start from, where it names any. */
  sources: string[];
  /** What is wrong with it, worded to follow its path. With a problem, a file's absence from it means nothing. */
  problem: string | null;
}

export interface FileCoverage extends Tally {
  /** From 0 to 1. */
  share: number;
  /** What `hit` and `total` count. Go's tool counts statements. */
  unit: "line" | "statement";
  /** The file is not as it was when it was measured. The figures are those of that version. */
  stale: boolean;
  /** No report lists it, though one covers the code around it: `total` is its lines of code. */
  absent: boolean;
}

export interface FunctionCoverage extends Tally {
  unit: FunctionScore;
  /** The same function as it was measured. */
  measured: FunctionScore;
  share: number;
  /** Its body changed since. */
  stale: boolean;
  /** The first and last line of each run that no test reaches; none if its lines have changed. */
  uncovered: [first: number, last: number][];
}

/** A file's instrumented lines, in order. */
export interface LineHits {
  covered: number[];
  uncovered: number[];
}

/** What the reports in the checkout say of one tree's production code. */
export interface Coverage {
  /** The reports that were found, usable or not. */
  reports: ReportFile[];
  /** Over the production files that the reports list; null if there are none. */
  overall: number | null;
  /** null is unknown. */
  file(path: string): FileCoverage | null;
  share(path: string): number | null;
  /** The functions with a notable score whose coverage is known. */
  functions(path: string): FunctionCoverage[];
  /** null unless the reports describe the file as it is. */
  lines(path: string): Promise<LineHits | null>;
}
