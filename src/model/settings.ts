import type { ChangeNoteName } from "./notes.js";

export const PRESETS = ["strictest", "strict", "default", "lenient"] as const;
export type Preset = (typeof PRESETS)[number];

export interface FloorOverrides {
  floor_ok?: number | undefined;
  floor_critical?: number | undefined;
}

export interface RepairCommand {
  name: string;
  run: string;
  safety: "safe" | "moderate" | "risky";
}

/** The config with its defaults filled in. Keys are spelled as in the file. */
export interface Config {
  preset: Preset;
  git: { since_days: number; exclude_paths: string[] };
  metrics: { disabled: string[]; floors: Record<string, FloorOverrides> };
  policy: { drain: { must: string[]; should: string[] } };
  project: {
    workspaces: { path: string }[];
    /** Patterns in gitignore syntax that give files a role, ahead of every convention. */
    roles: Partial<Record<Role, string[]>>;
  };
  features: {
    test: { enabled: boolean; test_paths: string[]; coverage: { lcov_paths: string[] } };
    docs: { enabled: boolean; exclude_paths: string[] };
    notes: { enabled: boolean };
  };
  status: { severity: "medium" | "high" };
  hook: { budget_ms: number; queue: "changed" | "always" };
  check: {
    fail_on: "medium" | "high" | "critical";
    strict: boolean;
    notes: ChangeNoteName[];
    max_debt_density?: number;
    max_mean_ccn?: number;
    min_coverage?: number;
  };
  verify: { behaviour: "fail" | "report" };
  repair: {
    copy?: string[];
    setup?: string;
    test?: string;
    agent?: string;
    strict: boolean;
    commands: RepairCommand[];
  };
}

export const ROLES = ["production", "test", "example", "docs", "generated", "vendored"] as const;
export type Role = (typeof ROLES)[number];

export interface Percentiles {
  p75: number;
  p90: number;
  p95: number;
}

/** Below `ok` a value is Ok, and from `critical` it is as severe as its scale goes, whatever the percentiles say. */
export interface Floors {
  ok: number;
  critical: number;
}

/** The least value for each severity, however low the percentiles are. null for one that the scale does not reach. */
export interface Minimums {
  medium: number;
  high: number | null;
  critical: number | null;
}

/** A quantity that is judged on a ladder. */
export interface Scale {
  /** Without `least`, the percentiles alone decide between the floors. */
  floors: Record<Preset, Floors & { least?: Minimums }>;
  /** Stands in for a repository with too few samples of its own. */
  reference: Percentiles;
}

export type Ladders = Record<string, Percentiles & { samples: number }>;

export interface Calibration {
  commit: string | null;
  /** By scale. A scale with too few samples has none. */
  ladders: Ladders;
  /** The same, for each workspace that is large enough. */
  workspaces: Record<string, Ladders>;
}

export interface Acceptance {
  id: string;
  metric: string;
  file: string;
  /** The finding's key. */
  symbol: string;
  reason: string;
  /** The scores up to which it stays accepted. */
  ceiling: Record<string, number>;
  /** The finding's fingerprint, by which it is known after a move. */
  fingerprint?: string;
  /** The version of the scores in its ceiling, for a metric that has had more than one. */
  scoring?: number;
}

/** Everything a team has decided, as read from `.heal/`. */
export interface Settings {
  config: Config;
  /** The file the config came from; null if there is none. */
  configFile: string | null;
  calibration: Calibration | null;
  acceptances: Acceptance[];
}
