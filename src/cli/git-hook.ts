import { existsSync } from "node:fs";
import { join } from "node:path";
import { reviewCommit } from "../change/commit.js";
import { findCommit, openRepository, type Repository } from "../inputs/git/repository.js";
import { renderCommit } from "../render/hook.js";
import { OutOfTime } from "../scan/session.js";
import { withBudget } from "./budget.js";
import { print, screen } from "./output.js";
import { listedFirst, writeTodo } from "./todo.js";

export type GitEvent = "commit" | "merge" | "rewrite";

const isRebasing = ({ gitDir }: Repository): boolean =>
  ["rebase-merge", "rebase-apply"].some((name) => existsSync(join(gitDir, name)));

/** `detail` is git's first argument to the hook. */
function isCovered(event: GitEvent, detail: string | undefined, repository: Repository): boolean {
  // An amend has run post-commit already, and a squash merge has not moved HEAD.
  if (event === "rewrite") return detail === "amend";
  return (event === "merge" && detail === "1") || isRebasing(repository);
}

export async function runGitHook(folder: string, event: GitEvent, detail?: string): Promise<void> {
  const repository = openRepository(folder);
  if (!repository.head || isCovered(event, detail, repository)) return;
  const base = event === "commit" ? null : findCommit(repository, "ORIG_HEAD");
  try {
    const formerHead = listedFirst(repository.root);
    const review = await withBudget(repository, (session) =>
      reviewCommit(session, base, (scan) => writeTodo(session, scan)),
    );
    print(renderCommit(review, { event: event === "rewrite" ? "rebase" : event, formerHead }, screen()));
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    print(
      `heal  stopped at its time budget (${error.progress}); what it measured is kept, and heal status does the rest`,
    );
  }
}
