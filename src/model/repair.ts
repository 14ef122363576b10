import type { Diff } from "./comparison.js";
import type { Finding } from "./finding.js";
import type { RepairCommand } from "./settings.js";
import type { Behaviour, ReasonCode } from "./verdict.js";

/** Safest first. */
export const SAFETIES = ["safe", "moderate", "risky"] as const;

export const STRATEGY_KINDS = ["format", "imports", "command", "agent"] as const;

export interface Strategy extends RepairCommand {
  kind: (typeof STRATEGY_KINDS)[number];
}

/** What a run will do, worked out from HEAD and the checkout's config. */
export interface Plan {
  base: string;
  /** What the worktree gets from the checkout, because git does not track it. */
  copy: string[];
  /** The checkout's Python environment, where it stands in for a set-up. */
  virtualenv: string | null;
  setup: string[];
  /** null if none is configured or detected. */
  test: string | null;
  /** A fix of a finding is kept only if its behaviour is `same`. */
  strict: boolean;
  strategies: Strategy[];
  notices: string[];
}

/** One run of a strategy: for the agent, on one finding. */
export interface Action {
  strategy: Strategy;
  finding: Finding | null;
}

export interface Objection {
  code: ReasonCode | "command_failed" | "timed_out" | "no_change" | "off_limits" | "tests_failed" | "not_judged";
  message: string;
  /** The end of what the command printed. */
  output?: string;
}

export interface Try {
  files: string[];
  /** Empty if it passed. */
  reasons: Objection[];
}

export interface Outcome extends Action {
  result: "committed" | "rolled_back" | "unchanged";
  commit: string | null;
  /** What `heal verify` made of the last try. null for a formatter or command, and for a try that it did not judge. */
  behaviour: Behaviour | null;
  tries: Try[];
}

/** `heal-repair --dry-run --json`. */
export interface Preview extends Plan {
  version: 1;
  dry_run: true;
  actions: Action[];
}

/** `heal-repair --json`. */
export interface Repair extends Plan {
  version: 1;
  dry_run: false;
  /** null if nothing was committed. */
  branch: string | null;
  actions: Outcome[];
  /** The branch against the base; null if nothing was committed. */
  diff: Diff | null;
  /** Why the run ended before its work did. */
  stopped: string | null;
  audit_log: string;
}

/** A line of the audit log, less its time and its run. */
export type RepairEvent =
  | { event: "cleared"; worktree: string }
  | { event: "start"; worktree: string; plan: Plan }
  | { event: "copy"; path: string }
  | { event: "run"; purpose: string; command: string }
  | { event: "ran"; purpose: string; status: number | null; timed_out: boolean; output: string }
  | ({ event: "action" } & Action)
  | ({ event: "try" } & Try)
  | { event: "commit"; commit: string; branch: string }
  | { event: "unchanged" | "rollback" }
  | { event: "end"; branch: string | null; stopped: string | null };
