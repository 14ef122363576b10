import type { Plan } from "../model/repair.js";

/** What one commit shows of a project's tools. */
export interface ToolEvidence {
  paths: readonly string[];
  /** The content of each telling file. */
  texts: ReadonlyMap<string, string>;
  has(path: string | RegExp): boolean;
  /** Whether a telling file matches, outside its comment lines. */
  says(pattern: RegExp, files?: RegExp): boolean;
}

export interface Commands {
  /** Left out where the checkout's own dependencies can be used. */
  setup?: string | undefined;
  test?: string | undefined;
}

/** What the checkout lends to the worktree. */
export type Lent = Pick<Plan, "copy" | "virtualenv">;

export interface Formatter {
  name: string;
  kind: "format" | "imports";
  /** Each goes over the whole tree, so that the project's own settings and ignore files apply. */
  run: string;
  isUsed(project: ToolEvidence): boolean;
}

/** How heal-repair sets up, tests and formats a project of one ecosystem. */
export interface Toolchain {
  /** The paths of the files in which a project says which tools it uses. */
  telling?: RegExp;
  /** The names of the files that decide what the tests are and how they run. */
  harness?: RegExp;
  /** Nothing for a project of another ecosystem. */
  commands(project: ToolEvidence, lent: Lent): Commands[];
  formatters?: Formatter[];
  /** The scripts behind a test command. */
  testScripts?(project: ToolEvidence): string;
  /** The folders in which the checkout may have dependencies to copy. */
  dependencyFolders?(project: ToolEvidence): string[];
  /** An installed environment that can stand in for a set-up. */
  virtualenv?(project: ToolEvidence, root: string): string | undefined;
  /** The folders to put first on the path. */
  programFolders?(worktree: string, lent: Lent): string[];
  variables?(project: ToolEvidence, worktree: string): NodeJS.ProcessEnv;
}

/** The commands of each build tool all of whose marks a project has. */
export const byMarks =
  (...tools: [marks: RegExp[], commands: Commands][]): Toolchain["commands"] =>
  (project) =>
    tools.filter(([marks]) => marks.every((mark) => project.has(mark))).map(([, commands]) => commands);

export type Choices = [file: string | RegExp, command: string][];

export const choose = (project: ToolEvidence, choices: Choices): string | undefined =>
  choices.find(([file]) => project.has(file))?.[1];
