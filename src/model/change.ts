import type { FunctionFacts } from "./facts.js";
import type { Changes, Finding } from "./finding.js";
import type { LineEdit } from "./line-diff.js";
import type { Pairing } from "./pairing.js";
import type { CodeFile, ProjectFile } from "./project.js";
import type { Scan } from "./scan.js";
import type { Sides } from "./versions.js";

/** One version of a function of production code. */
export interface FunctionIn {
  file: Pick<CodeFile, "path" | "facts" | "tokens">;
  unit: FunctionFacts;
}

/** One side of an edited file. */
export interface FileText {
  file: ProjectFile;
  text: string;
}

/** A file that the change added, removed or edited. A renamed one is one file. */
export interface EditedFile {
  before: FileText | null;
  after: FileText | null;
  edits: LineEdit[];
}

/** All that is known of what happened between two trees. Whatever compares versions reads this. */
export interface Change extends Sides<Scan> {
  /** The paths that only one side has, or that differ in content. */
  edited: ReadonlySet<string>;
  /** A file's path afterwards, and its path before. */
  newPath(path: string): string;
  oldPath(path: string): string;
  /** The files that parsed whole before, and no longer do. */
  broken: string[];
  /** The edited files with their edited lines, apart from pages and what is generated, vendored, binary or too large. */
  files(): Promise<EditedFile[]>;
  /** Which function of the edited files became which. */
  functions(): Pairing<FunctionIn>;
  /** The functions whose code a later one took over: the one it was split off, or those merged into it. */
  originsOf(later: FunctionIn): FunctionIn[];
  /** The same finding on the other side, even if it is Ok or suppressed there. */
  earlier(finding: Finding): Finding | undefined;
  later(finding: Finding): Finding | undefined;
  /** A move is no change, and neither is a silenced finding a resolved one. */
  findings: Changes;
  /** The earlier findings that shrank or went without anything being fixed. They are not among `findings`. */
  unfixed: ReadonlySet<Finding>;
}

export type Trees = Pick<Change, "before" | "after" | "newPath">;

/** How a metric's findings are followed through a change. */
export interface CompareRules {
  /** Its key is a function's, so it goes wherever the function does. */
  ofFunction?: boolean;
  /** The plain counts among its values. A discount or a regrouping must not turn a verdict against them. */
  counts?: string[];
  /** One that shares a file with a later one has grown into that, and is not gone. */
  merges?: boolean;
  /** Whether one that is new or worse is old debt in a new shape, such as a part split off a larger one. */
  isInherited?(finding: Finding, change: Change): boolean;
  /** Whether the hooks tell of one that is new or has grown, however mild: it is easy to undo only at once. */
  isAlwaysTold?(finding: Finding, change: Change): boolean;
  /** Whether one that shrank or went is only harder to see. */
  isUnfixed?(old: Finding, trees: Trees): boolean;
  /** Those of its changed findings that only cancel each other out. */
  cancelled?(changes: Changes): Finding[];
}

export const functionOf = <T extends { file: { path: string }; unit: FunctionFacts }>(
  functions: readonly T[],
  { location, key }: Finding,
): T | undefined => functions.find(({ file, unit }) => file.path === location.file && unit.key === key);
