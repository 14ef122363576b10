import { openRepository, type Repository } from "../inputs/git/repository.js";
import { listCommit, type Listing } from "../inputs/git/tree.js";
import { perProject, type Project } from "../model/project.js";

const opened = perProject(({ root }) => openRepository(root));

export const repositoryOf = (project: Project): Repository => opened(project.basis ?? project);

/** The blob of each file in the commit that a working tree or an index stands on; null if the tree is a commit. */
export const committedBlobs = perProject(async (project): Promise<Listing | null> => {
  if (project.source.kind === "commit") return null;
  return project.head ? listCommit(repositoryOf(project), project.head) : new Map();
});
