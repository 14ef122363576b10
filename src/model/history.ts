/** A non-merge commit in the history window. */
export interface Commit {
  sha: string;
  /** The committer date, in seconds. */
  time: number;
  fix: boolean;
  /** The files whose content it changed, under the names they have now. */
  files: string[];
}

/** The files of every commit as numbers, for work that would be slow on objects. */
export interface ChangeTable {
  /** Two may be the same. */
  names: readonly string[];
  /** Indexes into `names`, one commit's after another's. */
  files: Int32Array;
  /** Where each commit's end. */
  ends: Int32Array;
}

export interface History {
  /** False where the clone lacks commits or objects of the window. */
  complete: boolean;
  /** Why it is incomplete, and how to mend that. */
  gap: string | null;
  /** HEAD's commit date, in seconds: where the window ends. */
  until: number;
  /** The first parent of the commit that it ends at, where that was read. */
  parent?: string;
  /** How many commits there are. */
  size: number;
  table: ChangeTable;
  /** How many of them changed a file. */
  countOf(path: string): number;
  /** Ancestors before descendants. Made on first use, which a hook avoids. */
  commits: Commit[];
  /** The commits that changed a file, in the same order. */
  commitsOf(path: string): Commit[];
  /** The name that a path of the past has now. */
  currentPath(path: string): string;
  /** Each id in a `Heal-Fixes` trailer, with the last commit that carried it. */
  fixes: Map<string, string>;
}
