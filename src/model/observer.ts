import type { VerifyRules } from "./attempt.js";
import type { CompareRules } from "./change.js";
import type { FunctionScore, Suppression } from "./facts.js";
import type { Family, Finding, Hotspot, Location, Measurement, Severity, Values } from "./finding.js";
import type { TaskRules } from "./plan.js";
import type { CodeFile, Project } from "./project.js";
import type { Acceptance, Config, Floors, Scale } from "./settings.js";

/** A titled list in `heal explain` and `heal next`. */
export interface Section {
  title: string;
  rows: { text: string; location?: Location }[];
  /** It helps to understand the finding, and changes nothing about the fix. The text of a work order leaves it out. */
  background?: boolean;
}

/** Values to calibrate one scale on, and the workspace they come from. */
export interface Samples {
  scale: string;
  workspace: string;
  values: number[];
}

/** What a metric's result follows from, besides the config. What is cached and what an edit can affect follow from it. */
export type Input =
  /** The production file that it measures, and no other. */
  | "file"
  /** All production code. */
  | "code"
  /** Where imports lead, which a manifest can change with none of a finding's files edited. */
  | "manifests"
  /** Which files change together, as one score beside those of the code. */
  | "co-changes"
  /** Commits, as the very thing measured: no edit causes or cures it, and half a history cannot calibrate it. */
  | "history"
  /** Any file, whether or not git tracks it, and anything in git: tests, docs, coverage reports. */
  | "checkout";

/** A production file at HEAD, and as it is now. */
export type FileEdit = Record<"before" | "after", CodeFile>;

/** One metric: what it means, and how it is measured. */
export interface Observer {
  metric: string;
  family: Family;
  reads: readonly Input[];
  /** The rule, in a sentence. */
  what: string;
  why: string;
  remedy: string;
  task: TaskRules;
  maxSeverity?: Severity;
  /** Why a measurement with a `maxSeverity` of its own is held there. It reads after "because". */
  held?: string;
  /** Its name is an amount, which a fix is said to reduce. */
  reducible?: boolean;
  /** The ladders that its measurements' scores are judged on. A metric with fixed thresholds has none. */
  scales?: Record<string, Scale>;
  /** The scale that shows whether the code has left its calibration behind, and what its samples are. */
  drift?: { scale: string; counts: string };
  /** It judges the whole file, so a suppression comment anywhere in the file must be `heal-ignore-file`. */
  wholeFile?: boolean;
  /** A finding's locations are equals, like copies: a suppression or a hotspot at any of them counts. */
  peers?: boolean;
  /** It may leave out what is below `floorsOf(scale).ok` only if it has `samples`. */
  observe(project: Project, floorsOf: (scale: string) => Floors): Measurement[] | Promise<Measurement[]>;
  /** A quick test for the agent's hook. False promises that the edit made none of its findings in that file worse. */
  mayWorsen?(edit: FileEdit, project: Project): boolean;
  /** What its ladders are taken over. By default, the scores of its measurements. */
  samples?(project: Project): Samples[];
  /** For its debt, where its scores do not show all progress: how far it is over, with 1 for Critical. */
  excess?(values: Values, config: Config): number;
  /** The suppression comments, by file, of what it judges besides source code. */
  comments?(project: Project): Promise<Map<string, Suppression[]>>;
  /** Measures any function, however far below the floors. */
  measureFunction?(file: string, unit: FunctionScore): Measurement;
  /** Set where scores are worked out otherwise than in release 0.1: the ceiling of an acceptance of then, in today's. */
  restate?(
    acceptance: Acceptance,
    finding: Finding,
    project: Project,
  ): Acceptance["ceiling"] | Promise<Acceptance["ceiling"]>;
  compare?: CompareRules;
  /** Loaded only by `heal verify`. Without them, a fix must make its scores clearly better. */
  verify?(): Promise<VerifyRules>;
  /** Its own part of `heal explain` and `heal next`. */
  explain?(finding: Finding, project: Project): Section[] | Promise<Section[]>;
}

export const readsOnly = ({ reads }: Observer, input: Input): boolean => reads.every((one) => one === input);

export const restsOnHistory = ({ reads }: Observer): boolean => reads.includes("history");

export interface HotspotCandidates {
  /** Every file that could be one, whatever its score: the top tenth is taken of these. */
  files: Hotspot[];
  minScore: number;
}

export interface FamilyDefinition {
  family: Family;
  observers: Observer[];
  hotspots(project: Project): HotspotCandidates | Promise<HotspotCandidates>;
}
