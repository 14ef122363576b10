import { oncePer } from "./collections.js";
import type { Digest, FileFacts, Import, Tokens } from "./facts.js";
import type { History } from "./history.js";
import type { Config, Role } from "./settings.js";

/** Which tree to measure. "worktree" includes untracked files that git does not ignore. */
export type Source = { kind: "worktree" } | { kind: "index" } | { kind: "commit"; commit: string };

export interface TreeEntry {
  path: string;
  /** The id of its content. */
  blob: string;
}

export interface ProjectFile extends TreeEntry {
  /** null for a file that is not source code. */
  language: string | null;
  role: Role;
  /** The folder of its workspace; "" outside any. */
  workspace: string;
}

/** A source file that was measured. */
export interface CodeFile extends ProjectFile {
  language: string;
  digest: Digest;
  /** Pairs of a hash and a token position, chosen so that any two copies share one. */
  prints: Int32Array;
  // These three read the cache. Called for every file on every commit, they would cost the hook its speed.
  imports(): Import[];
  facts(): FileFacts;
  tokens(): Tokens;
}

/** A table of the cache. The key must name every input, and the value must survive JSON. */
export interface Memo<T> {
  get(key: string, compute: () => T): T;
  getAsync(key: string, compute: () => Promise<T>): Promise<T>;
}

/** Something worked out from a file's text alone, and so cached by blob id. The value must survive JSON. */
export interface Derivation<T> {
  kind: string;
  derive(text: string, path: string): T | Promise<T>;
}

/** One tree of one repository, as observers see it. */
export interface Project {
  /** The checkout's folder. Only for what git does not track, such as coverage reports. */
  root: string;
  /** The commit that is scanned, or that the working tree stands on. */
  head: string | null;
  source: Source;
  config: Config;
  /** Set on the older tree of a comparison: the newer one, whose history and coverage it is scored with. */
  basis: Project | null;
  /** Every regular file that the config does not exclude, in path order. */
  files: ProjectFile[];
  file(path: string): ProjectFile | undefined;
  /** Every path of the tree, with excluded files, links and submodules. */
  paths: string[];
  /** The measured production code, in path order. */
  code: CodeFile[];
  codeFile(path: string): CodeFile | undefined;
  workspaces: string[];
  history: History;
  /** The text of each file by path. One that is binary, too large or missing is left out and, unless `quiet`, listed as skipped. */
  read(files: readonly TreeEntry[], options?: { quiet?: boolean }): Promise<Map<string, string>>;
  /** As `read`, but only files that the cache has not seen are read. */
  derive<T>(files: readonly TreeEntry[], derivation: Derivation<T>): Promise<Map<string, T>>;
  /** Measures source files of any role. */
  measure(files: readonly ProjectFile[]): Promise<CodeFile[]>;
  memo<T>(name: string): Memo<T>;
  /** Tells the user something they need in order to trust the result. */
  notice(message: string): void;
}

/** Makes a function of the project that runs once for each project, for work that several observers share. */
export const perProject: <T>(compute: (project: Project) => T) => (project: Project) => T = oncePer;
