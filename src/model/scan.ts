import type { Family, Finding, Hotspot, Placed, Report } from "./finding.js";
import type { Observer } from "./observer.js";
import type { Project, Source } from "./project.js";
import type { Floors, Minimums, Percentiles, Settings } from "./settings.js";

export type { Source };

export const WORKTREE: Source = { kind: "worktree" };

export const atCommit = (commit: string): Source => ({ kind: "commit", commit });

/** The steps that one scale is judged on, in one workspace. */
export interface Ladder extends Percentiles {
  floors: Floors;
  least: Minimums;
  origin: "workspace" | "repository" | "reference";
}

/** What turns measurements into findings. Two scans that share one can be compared. */
export interface Thresholds {
  ladder(scale: string, workspace: string): Ladder;
  isHot(family: Family, file: string): boolean;
  hotspots: Hotspot[];
}

/** One tree, measured and ranked. */
export interface Scan {
  project: Project;
  settings: Settings;
  /** The metrics that ran. */
  observers: Observer[];
  thresholds: Thresholds;
  report: Report;
  /** What was measured and found Ok. Observers leave out most of what is far below their floors. */
  okFindings(wanted?: (observer: Observer, placed: Placed) => boolean): Finding[];
  /** What would be a finding but for a suppression comment. */
  silenced: Finding[];
  /** False if something was missing that may be there next time, such as an object of a partial clone. */
  settled: boolean;
}

export const everyFinding = ({ report, silenced, okFindings }: Scan): Finding[] =>
  report.findings.concat(silenced, okFindings());

export const observerOf = ({ observers }: Scan, { metric }: Finding): Observer =>
  observers.find((observer) => observer.metric === metric)!;
