import type { ChangedFinding, Changes, Counts, Finding, Location, Severity } from "./finding.js";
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

/** A finding or a note that fails the gate, and the way out. */
export interface Failure {
  id: string;
  /** The lines that the change added to it. */
  added: Location[];
  /** The scores that it had, for one that grew. */
  back_to: Record<string, number>;
  /** The scores from which it fails, for a new one. */
  under: Record<string, number>;
}

/** A function's values at the calibration's commit, which small steps have since taken it well past. */
export type Creep = Pick<Finding, "id" | "values" | "scores">;

/** A `Heal-Waive` trailer. */
export interface Waiver {
  id: string;
  reason: string;
  commit: string;
}

/** `heal check --json`. Of `new` and `worse`, it lists only those that fail the gate. */
export interface Check extends Diff {
  verdict: "pass" | "fail";
  fail_on: Severity;
  /** The ref whose merge base it is. */
  against: string;
  limits: Limit[];
  failures: Failure[];
  /** New or worse at `fail_on` or above, and let through: a small step, old debt in a new shape, or waived. */
  tolerated: (Finding | ChangedFinding)[];
  crept: Creep[];
  waived: Waiver[];
}
