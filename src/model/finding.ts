import { hashText } from "./hash.js";

export const FAMILIES = ["code", "test", "docs"] as const;
export type Family = (typeof FAMILIES)[number];

/** Mildest first. */
export const SEVERITIES = ["ok", "medium", "high", "critical"] as const;
export type Severity = (typeof SEVERITIES)[number];

export const levelOf = (severity: Severity): number => SEVERITIES.indexOf(severity);

export const isAtLeast = (severity: Severity, least: Severity): boolean => levelOf(severity) >= levelOf(least);

export const TIERS = ["must", "should", "advisory"] as const;
export type Tier = (typeof TIERS)[number];

export interface Location {
  file: string;
  line: number;
  end_line: number;
  symbol: string | null;
}

export type Values = Record<string, number | string | boolean | null>;

/** What an observer saw, before it is ranked. */
export interface Measurement {
  /** With the metric and the file, it makes the id. It holds no line number, count or length; "" for a whole file. */
  key: string;
  location: Location;
  related?: Location[];
  /** One short line that reads after the location: "ccn 31, cognitive 44". */
  summary: string;
  values: Values;
  /** What is judged, by scale name. Higher is always worse. They decide severity, order, "worse" and ceilings. */
  scores: Record<string, number>;
  /** Set by a metric with fixed thresholds, in place of a ladder. */
  severity?: Severity;
  /** Lowers the observer's `maxSeverity` for this one. */
  maxSeverity?: Severity;
  /** Multiplies its size in the queue, for what its scores do not tell. It changes no severity. */
  weight?: number;
  /** Equal for the same thing in another file or under another name, so that a move is no change. */
  fingerprint?: string;
}

export type Placed = Pick<Measurement, "location" | "related">;

export interface Finding {
  id: string;
  family: Family;
  metric: string;
  severity: Severity;
  hotspot: boolean;
  tier: Tier;
  accepted: boolean;
  /** How far it stands above its floors. 100 is a Critical floor's worth, in any metric. */
  debt: number;
  summary: string;
  values: Values;
  location: Location;
  related: Location[];
  /** The commits to its file in the history window; null where there is no history. */
  commits: number | null;
  /** A commit said that it fixed this, and it came back. */
  regressed: boolean;
  /** It was accepted, and has grown past its ceiling. */
  reopened: boolean;
  key: string;
  scores: Record<string, number>;
  fingerprint: string | null;
}

export interface Hotspot {
  family: Family;
  file: string;
  score: number;
  commits: number;
  /** What the commits are multiplied by: summed ccn, the uncovered percentage, or a doc's staleness. */
  complexity: number;
  /** Present where the language has no grammar, and indentation depth stands in for ccn. */
  basis?: "indentation";
}

export interface Skipped {
  file: string;
  reason: string;
}

export interface Counts {
  critical: number;
  high: number;
  medium: number;
}

export interface SuppressionProblem {
  file: string;
  line: number;
  problem: "unused" | "unclosed" | "unopened" | "malformed" | "unknown metric";
}

/** `heal status --json` and `.heal/todo.json`. */
export interface Report {
  version: 1;
  head: string | null;
  calibrated: boolean;
  history: { complete: boolean; commits: number };
  /** Open findings only. */
  counts: Counts;
  /** Every finding above Ok in queue order, the accepted ones last. */
  findings: Finding[];
  hotspots: Hotspot[];
  skipped: Skipped[];
  /** Files with syntax errors, measured as far as they parse. */
  partial: string[];
  /** Production code. */
  totals: {
    files: number;
    lines: number;
    functions: number;
    mean_ccn: number | null;
    /** The sum of the open findings' debt, in every family. */
    debt: number;
    debt_density: number | null;
  };
  suppressions: { silenced: number; problems: SuppressionProblem[] };
  workspaces: string[];
  /** What the reader should know to trust the list: missing history, a stale report, drift. */
  notices: string[];
}

export interface ChangedFinding extends Finding {
  before: Pick<Finding, "id" | "severity" | "values" | "scores" | "location">;
}

export interface Changes {
  new: Finding[];
  worse: ChangedFinding[];
  improved: ChangedFinding[];
  resolved: Finding[];
}

export function countOpen(findings: readonly Finding[]): Counts {
  const counts: Counts = { critical: 0, high: 0, medium: 0 };
  for (const { severity, accepted } of findings) if (!accepted && severity !== "ok") counts[severity]++;
  return counts;
}

/** Critical or High, or put in a tier by the team's own policy. */
export const isUrgent = ({ severity, tier }: Finding): boolean => isAtLeast(severity, "high") || tier !== "advisory";

export const locationsOf = (finding: Finding): Location[] => [finding.location, ...finding.related];

/** Whether it judges one function by the paths through it. */
export const isScoredOnPaths = ({ scores }: Finding): boolean => "ccn" in scores;

export function findingId(metric: string, file: string, key: string): string {
  return `${metric}-${hashText(`${file}\0${key}`).slice(0, 12)}`;
}

export function filterChanges(
  { new: added, worse, improved, resolved }: Changes,
  keep: (finding: Finding) => boolean,
): Changes {
  return {
    new: added.filter(keep),
    worse: worse.filter(keep),
    improved: improved.filter(keep),
    resolved: resolved.filter(keep),
  };
}

/** For sorting: by severity, and within one the hotspots above the rest. */
export const urgencyOf = ({ severity, hotspot }: Finding): number => levelOf(severity) * 2 + Number(hotspot);

/** The new and the worse together, the most severe first. */
export function setbacksOf(changes: Changes): (Finding | ChangedFinding)[] {
  return [...changes.worse, ...changes.new].sort((a, b) => urgencyOf(b) - urgencyOf(a));
}

/** The version of the scores, kept with any that are stored. Release 0.1 wrote none. */
export const SCORING = 2;
