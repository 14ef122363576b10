import { openRepository, type Repository } from "../../inputs/git/repository.js";
import { listTree } from "../../inputs/git/tree.js";
import { perProject, type Project } from "../../model/project.js";
import { atCommit } from "../../model/scan.js";

const opened = perProject(({ root }) => openRepository(root));

export const repositoryOf = (project: Project): Repository => opened(project.basis ?? project);

/** The blob of each file in the commit that a working tree or an index stands on; null if the tree is a commit. */
export const committedBlobs = perProject(async (project): Promise<Map<string, string> | null> => {
  if (project.source.kind === "commit") return null;
  const { entries = [] } = project.head ? await listTree(repositoryOf(project), atCommit(project.head)) : {};
  return new Map(entries.map(({ path, blob }) => [path, blob]));
});
