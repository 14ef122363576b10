import { groupBy } from "../../model/collections.js";
import { isPartialClone, type Repository } from "./repository.js";
import { splitNul, tryGit } from "./run.js";

export interface FileStory {
  /** The date of its first commit, in seconds. */
  created: number;
  /** Over its whole life, joined by `.mailmap`; those with the most commits first. */
  authors: { name: string; commits: number }[];
}

/** null for a file that no commit holds. */
export function storyOf(repository: Repository, path: string): FileStory | null {
  if (!repository.head) return null;
  const renames = isPartialClone(repository) ? "-M100%" : "-M";
  const query = ["log", "-z", "--follow", renames, "--no-merges", "--no-notes", "--no-textconv", "--encoding=UTF-8"];
  const { stdout } = tryGit(repository, [...query, "--format=%ct%n%aN", repository.head, "--", path]);
  const rows = splitNul(stdout).map((row) => row.split("\n"));
  if (rows.length === 0) return null;
  const authors = [...groupBy(rows, ([, name = ""]) => name)].map(([name, own]) => ({ name, commits: own.length }));
  return { created: Number(rows.at(-1)![0]), authors: authors.sort((a, b) => b.commits - a.commits) };
}
