import type { Rule } from "./annotation.js";
import type { FunctionView, Standing } from "./explanation.js";
import type { Counts, Finding, Report, Severity } from "./finding.js";
import type { Trend } from "./trend.js";

/** One file of production code. */
export interface FileSummary {
  file: string;
  /** Lines of code. */
  lines: number;
  /** In the history window; null where the clone has none of it. */
  commits: number | null;
  complexity: number;
  /** Of the worst open finding in it. */
  severity: Severity;
  /** A Code hotspot. */
  hotspot: boolean;
  /** From 0 to 1; null is unknown. */
  coverage: number | null;
}

/** The source of a finding from its first line, with secrets masked. */
export interface Excerpt {
  lines: string[];
  /** How many more lines the finding has. */
  omitted: number;
  points: FunctionView["points"];
}

export interface QueueItem extends Omit<Finding, "key" | "scores" | "fingerprint" | "values"> {
  /** Why it was accepted. */
  acceptance: string | null;
  ladders: Pick<Standing, "scale" | "value" | "steps" | "max_severity">[];
  /** null if it is about a whole file, or its source was left out. */
  excerpt: Excerpt | null;
}

/** Two files that change together. */
export interface CoupledPair {
  files: [string, string];
  shared: number;
  /** For each of the two, the share of its commits that changed the other. */
  shares: [number, number];
}

/** `heal report --json`: all that the page shows. */
export interface Overview {
  version: 1;
  title: string;
  head: string | null;
  /** HEAD's commit date: YYYY-MM-DD, in UTC. */
  date: string | null;
  /** `explanation` says why commit counts show nothing, if they do not. */
  history: { complete: boolean; commits: number; days: number; explanation: string | null };
  counts: Counts;
  totals: Report["totals"];
  files: FileSummary[];
  /** In queue order. */
  findings: QueueItem[];
  /** The findings that have source to show, and those of them whose source is here. */
  excerpts: { wanted: number; held: number };
  rules: Rule[];
  trend: Trend;
  /** The closest pairs, of `total`. */
  coupling: { pairs: CoupledPair[]; total: number };
  /** null without a usable coverage report. */
  coverage: { overall: number } | null;
  skipped: Report["skipped"];
  notices: string[];
}
