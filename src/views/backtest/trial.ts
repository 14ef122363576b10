import type { Commit } from "../../model/history.js";

/** A production file, with all that was known of it at a cut-off. */
export interface Candidate {
  path: string;
  lines: number;
  complexity: number;
  /** Those that changed it before the cut-off. */
  commits: Commit[];
}

/** All that a ranking may see. */
export interface Past {
  commit: string;
  /** That commit's date, from which windows count back. */
  time: number;
  /** In path order. */
  files: Candidate[];
}

/** One cut-off, and what followed it. */
export interface Trial {
  /** The cut-off, in seconds. */
  time: number;
  past: Past;
  /** For each fix, the candidates that it changed. */
  fixes: string[][];
  /** The fixes that changed none. */
  elsewhere: number;
}
