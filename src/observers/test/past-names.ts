import { logOfCommits, type Change } from "../../inputs/git/log.js";
import { openRepository } from "../../inputs/git/repository.js";
import { once } from "../../model/collections.js";
import type { Commit } from "../../model/history.js";
import type { Project } from "../../model/project.js";

/** A file's names before and after a commit. */
export type PastNames = Pick<Change, "from" | "path">;

async function changesIn(root: string, commits: readonly Commit[]): Promise<Map<string, Change[]>> {
  const shas = commits.map(({ sha }) => sha);
  const changes = new Map<string, Change[]>();
  for await (const entry of logOfCommits(openRepository(root), shas)) changes.set(entry.sha, entry.changes);
  return changes;
}

function changeTo({ history }: Project, file: string, { files }: Commit, changes: Change[]): Change | undefined {
  const edits = changes.filter(({ kind }) => kind !== "moved" && kind !== "deleted");
  const followed =
    edits.find(({ path }) => path === file) ?? edits.find(({ path }) => history.currentPath(path) === file);
  // A name that a later file took over leads to that file, which the commit did not change.
  const strays = edits.filter(({ path }) => !files.includes(history.currentPath(path)));
  return followed ?? (strays.length === 1 ? strays[0] : undefined);
}

/** History lists files under the names they have now, and git's objects know only the names they had then. */
export function pastNames(
  project: Project,
  file: string,
  commits: readonly Commit[],
): (commit: Commit) => Promise<PastNames> {
  const read = once(() => changesIn(project.root, commits));
  const memo = project.memo<Change[]>("commit-changes");
  return async (commit) => {
    const changes = await memo.getAsync(commit.sha, async () => (await read()).get(commit.sha) ?? []);
    return changeTo(project, file, commit, changes) ?? { from: file, path: file };
  };
}
