import type { Rule } from "./annotation.js";
import type { Construct, Discount, Point } from "./facts.js";
import { isAtLeast, type Finding, type Location, type Severity } from "./finding.js";
import type { Moves } from "./moves.js";
import type { Section } from "./observer.js";
import type { Ladder } from "./scan.js";
import type { Role } from "./settings.js";

/** Where one value sits on its ladder. */
export interface Standing {
  scale: string;
  value: number | null;
  severity: Severity | null;
  /** The value from which each severity starts. Those above `max_severity` are never taken. */
  steps: { medium: number; high: number; critical: number };
  /** The worst that this scale can make the finding. */
  max_severity: Severity;
  ladder: Ladder;
}

/** The steps that hold any value, mildest first. */
export function stepsTaken({ steps, max_severity }: Pick<Standing, "steps" | "max_severity">): [string, number][] {
  return Object.entries(steps)
    .filter(([name]) => isAtLeast(max_severity, name as Severity))
    .filter(([, from], at, all) => from !== all[at + 1]?.[1]);
}

/** Lines that are one decision with all that it holds, and what they add to each score. */
export interface Block {
  construct: Construct;
  line: number;
  end_line: number;
  ccn: number;
  cognitive: number;
}

export interface FunctionView {
  symbol: string;
  line: number;
  end_line: number;
  ccn: number;
  cognitive: number;
  nesting: number;
  effective: { ccn: number; cognitive: number };
  discount: Discount | null;
  /** Its lines, by what they are spent on. */
  size: { lines: number; statements: number; logic: number; patterns: number; layout: number; nested: number };
  points: Omit<Point, "endLine">[];
  /** The costliest first. */
  blocks: Block[];
}

export interface FileView {
  file: string;
  language: string | null;
  role: Role;
  workspace: string;
  /** Why it was not measured, if it was not. */
  skipped: string | null;
  partial: boolean;
  complexity: number | null;
  /** In the history window. */
  commits: number | null;
  fixes: number | null;
  fix_share: number | null;
  window_days: number;
  /** From its first commit to HEAD's. */
  age_days: number | null;
  authors: { name: string; commits: number }[];
  hotspot: boolean;
}

/** `heal explain --json`. What does not apply is null or empty. */
export interface Explanation {
  version: 1;
  kind: "finding" | "function" | "file" | "metric";
  finding: Finding | null;
  /** Why the finding was accepted. */
  acceptance: string | null;
  rule: Rule | null;
  location: Location | null;
  function: FunctionView | null;
  source: { line: number; text: string }[];
  ladders: Standing[];
  /** The worst that a finding of the metric can be, whatever its ladder says. null for a file or a function. */
  max_severity: Severity | null;
  /** Why a finding of the metric may be milder than its ladder says. */
  held: string | null;
  file: FileView | null;
  /** The other findings in the file, or of the metric. */
  findings: Finding[];
  sections: Section[];
}

/** `heal next --json`. */
export interface WorkOrder extends Moves {
  version: 1;
  /** null if nothing is open, or all that is open was skipped. */
  finding: Finding | null;
  /** How many findings are open. */
  open: number;
  read: Location[];
  blocks: Block[];
  /** By scale, the value below which the finding is gone. */
  goal: Record<string, number>;
  why: string | null;
  remedy: string | null;
  sections: Section[];
  verify: string | null;
  trailer: string | null;
}
