import type { Finding, Location } from "./finding.js";
import type { Axis, Position, Scores } from "./ljpw.js";
import type { Trend } from "./trend.js";

export const INPUTS = ["coverage", "coverage_gini", "pass_rate", "documented", "mean_ccn"] as const;
export type InputName = (typeof INPUTS)[number];

/** A place where an input can be improved. */
export interface Lead {
  location: Location | null;
  summary: string;
  /** Set where heal has a finding for it. */
  finding: Pick<Finding, "id" | "severity"> | null;
}

export interface Input {
  /** null where it is unknown. */
  value: number | null;
  /** What it was measured on; or why it is unknown, and how to supply it. */
  detail: string;
  leads: Lead[];
}

export type Inputs = Record<InputName, Input>;

export interface AxisResult {
  meaning: string;
  inputs: InputName[];
  /** null if any of its inputs is unknown. */
  value: number | null;
  band: string | null;
}

/** Where the model's equations lead. Nothing in it is measured. */
export interface Projection {
  end: Position;
  distance_to_equilibrium: number;
  course: "converging" | "stable" | "diverging";
  /** The axis to raise; null if raising none brings the end nearer to the equilibrium. */
  suggested: Axis | null;
}

/** `heal profile --json`. */
export interface Profile {
  version: 1;
  heuristic: true;
  head: string | null;
  /** Why there is no profile at all, or null. */
  explanation: string | null;
  inputs: Inputs;
  axes: Record<Axis, AxisResult>;
  /** It and the projection need all four axes. */
  scores: (Scores & { composite_band: string; distance_band: string }) | null;
  projection: Projection | null;
  /** What git history shows. */
  trend: Pick<Trend, "explanation" | "points">;
  notices: string[];
}
