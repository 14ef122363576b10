/** The two equal budgets that rankings are compared on: the top tenth of files, and the top fifth of lines. */
export const BUDGETS = ["files", "lines"] as const;
export type Budget = (typeof BUDGETS)[number];

/** The share of the fixes that landed inside each budget. */
export type Shares = Record<Budget, number>;

export interface RankingResult extends Shares {
  name: string;
  label: string;
  /** A "window" is heal's score over another span of history; a "bound" is chance or hindsight. */
  kind: "heal" | "baseline" | "window" | "bound";
}

export interface CutoffResult {
  /** YYYY-MM-DD, in UTC. */
  date: string;
  /** The last commit on the main line by that date. */
  commit: string;
  files: number;
  lines: number;
  /** The fix commits that followed, in files that were ranked. */
  fixes: number;
  /** Those that changed only other files: new ones, tests, or no code at all. */
  fixes_elsewhere: number;
  /** heal's top tenth, under the names of that day. */
  top: { file: string; score: number; commits: number; complexity: number; fixes: number }[];
  /** Empty where no fix followed. */
  rankings: RankingResult[];
}

/** heal against one rival, on one budget. */
export interface Comparison {
  budget: Budget;
  rival: string;
  /** heal's share less the rival's. */
  lead: number;
  /** Whether the gap is over two standard errors. */
  clear: boolean;
}

/** `heal backtest --json`. */
export interface Backtest {
  version: 1;
  head: string | null;
  /** Why no cut-off could be tested. It is null exactly when there is one. */
  explanation: string | null;
  /** How long fixes are counted after each cut-off. */
  days: number;
  fixes: number;
  verdict: "heal_wins" | "baseline_wins" | "too_close" | "too_few_fixes" | null;
  /** Over the fixes of all cut-offs together. */
  rankings: RankingResult[];
  /** Empty where there are too few fixes to tell. */
  comparisons: Comparison[];
  /** Oldest first. */
  cutoffs: CutoffResult[];
  notices: string[];
}

/** With fewer, one fix moves a share by over three points. */
export const MIN_FIXES = 30;

/** A larger commit is a sweep, whatever its subject says. */
export const MAX_FIX_FILES = 30;
