import type { Counts } from "./finding.js";

/** The code at one commit, scored on today's ladders and settings. */
export interface TrendPoint {
  commit: string;
  /** YYYY-MM-DD, in UTC. */
  date: string;
  debt: number;
  counts: Counts;
  /** Production code, as are the three below. */
  files: number;
  lines: number;
  mean_ccn: number | null;
  debt_density: number | null;
}

export type Direction = "rising" | "steady" | "falling";

export interface HotspotTrend {
  /** The name it has today. */
  file: string;
  /** False for a file that is listed only because no file in scope has 🔥. */
  hotspot: boolean;
  commits: number;
  /** Its summed ccn at each point; null where it did not exist. */
  complexity: (number | null)[];
  /** Present where the language has no grammar, and indentation depth stands in for ccn. */
  basis?: "indentation";
  /** From the first point at which it existed to the last. */
  change: number;
  direction: Direction;
  /** The other names it had at those points, oldest first. */
  former_names: string[];
}

/** `heal trend --json`. */
export interface Trend {
  version: 1;
  head: string | null;
  /** The file or folder it is limited to; "" for the whole repository. */
  path: string;
  /** Why there is nothing to draw. It is null exactly when there are two points or more. */
  explanation: string | null;
  /** Oldest first; the last is HEAD. */
  points: TrendPoint[];
  /** Today's hotspots, highest score first. */
  hotspots: HotspotTrend[];
  notices: string[];
}
