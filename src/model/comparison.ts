import type { Changes, Counts, Severity } from "./finding.js";
import type { ChangeNote } from "./notes.js";

export interface Balance {
  debt: number;
  counts: Counts;
  debt_density: number | null;
}

/** `heal diff --json`. */
export interface Diff extends Changes {
  version: 1;
  /** null before the first commit. */
  base: string | null;
  /** On the lines that the change added and removed. */
  notes: ChangeNote[];
  progress: {
    before: Balance;
    after: Balance;
    /** How many findings left the list by a suppression or an acceptance. Neither side counts them. */
    set_aside: number;
  };
}

export interface Limit {
  name: "debt_density" | "mean_ccn" | "coverage";
  value: number | null;
  limit: number;
  bound: "max" | "min";
  /** null where the value is unknown. */
  met: boolean | null;
}

/** `heal check --json`. Of `new` and `worse`, it lists only those that fail the gate. */
export interface Check extends Diff {
  verdict: "pass" | "fail";
  fail_on: Severity;
  /** The ref whose merge base it is. */
  against: string;
  limits: Limit[];
}
