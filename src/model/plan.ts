import type { Finding, Severity, Tier } from "./finding.js";
import { count } from "./words.js";

/** The findings that one piece of work removes. */
export interface Task {
  title: string;
  /** These three are those of its first finding. */
  severity: Severity;
  hotspot: boolean;
  tier: Tier;
  files: string[];
  /** Their ids, the most pressing first. */
  findings: string[];
  /** What it removes from `totals.debt`. */
  debt: number;
  /** The lines that its findings cover, each counted once. */
  lines_to_read: number;
}

/** `heal plan --json`. */
export interface Plan {
  version: 1;
  /** Best first. Each open finding is in exactly one. */
  tasks: Task[];
}

/** What `heal plan` needs to know of a metric. */
export interface TaskRules {
  /** The work on some of its findings, to stand before "in <file>": "simplify Cart.total". */
  action(findings: readonly Finding[]): string;
  /** The other work on the same code is part of this, so it heads the title. */
  leads?: boolean;
  /**
   * What its places are to each other, where there are several. Copies are merged along with whatever lies in them.
   * Partners are mended along with copies between the same files, or with their other partners. A group is a task
   * to itself. Any other finding is part of the work on its file.
   */
  places?: "copies" | "partners" | "group";
}

/** "Cart.total", "Cart.total and 2 more functions", or "the function" where there is no name. */
export function namesOfFindings(findings: readonly Finding[], noun: string, plural = `${noun}s`): string {
  const name = findings[0]!.location.symbol;
  if (name === null) return findings.length === 1 ? `the ${noun}` : count(findings.length, noun, plural);
  return findings.length === 1 ? name : `${name} and ${count(findings.length - 1, `more ${noun}`, `more ${plural}`)}`;
}
