import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Waiver } from "../../model/comparison.js";
import { HealError } from "../../model/error.js";
import { findCommit, shallowBoundary, type Repository } from "./repository.js";
import { git, splitNul, tryGit } from "./run.js";

const FETCH =
  "Fetch it with git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*', or clone in full " +
  "(fetch-depth: 0 in GitHub Actions, GIT_DEPTH: 0 in GitLab CI)";

const USUAL_BASES = ["origin/HEAD", "origin/main", "origin/master", "main", "master"];

/** The branch that a pull or merge request is aimed at. */
function requestedBase(): string | undefined {
  const { GITHUB_BASE_REF, CI_MERGE_REQUEST_DIFF_BASE_SHA } = process.env;
  return GITHUB_BASE_REF ? `origin/${GITHUB_BASE_REF}` : CI_MERGE_REQUEST_DIFF_BASE_SHA || undefined;
}

/** The commit that is being merged into HEAD, while a merge waits to be committed. */
export const mergeHead = (repository: Repository): string | null =>
  existsSync(join(repository.gitDir, "MERGE_HEAD")) ? findCommit(repository, "MERGE_HEAD") : null;

function mergeBase(repository: Repository, ref: string): string {
  const commit = findCommit(repository, ref);
  const parents = [repository.head ?? commit, mergeHead(repository)].filter((parent) => parent !== null);
  const base = commit && tryGit(repository, ["merge-base", commit, ...parents]).stdout.trim();
  if (base) return base;
  if (shallowBoundary(repository).length > 0) {
    throw new HealError(`this clone is shallow, and lacks the commit where HEAD left ${ref}. ${FETCH}`);
  }
  throw new HealError(commit ? `"${ref}" shares no history with HEAD` : `"${ref}" is not a commit in this repository`);
}

/** Where the change under review starts: the merge base with the ref named, a request's target, or the main branch. */
export function findBase(repository: Repository, named?: string): { ref: string; commit: string | null } {
  const asked = named ?? requestedBase();
  if (asked !== undefined) return { ref: asked, commit: mergeBase(repository, asked) };
  if (!repository.head) return { ref: "HEAD", commit: null };
  const ref = USUAL_BASES.find((usual) => findCommit(repository, usual)) ?? "HEAD";
  const commit = mergeBase(repository, ref);
  // With one commit and no other branch, a gate that compared HEAD with itself would pass anything.
  if (commit === repository.head && shallowBoundary(repository).includes(commit)) {
    throw new HealError(`this clone is shallow, and has no base to compare with. ${FETCH}, then pass --base <ref>`);
  }
  return { ref, commit };
}

/** How far back HEAD got here by commits alone, with no pull, checkout or reset between; no further than `start`. */
export function startOfOwnCommits(repository: Repository, start: string): string | null {
  const { stdout } = tryGit(repository, ["log", "--walk-reflogs", "--max-count=500", "--format=%H %gs", "HEAD", "--"]);
  const moves = stdout.split("\n").map((line) => line.split(" "));
  const isOwn = ([, verb, kind]: string[]): boolean => verb === "commit:" || (verb === "commit" && kind === "(amend):");
  return moves.find((move) => move[0] === start || !isOwn(move))?.[0] || repository.head;
}

/** The `Heal-Waive: <id> <reason>` lines of the commits that HEAD has and the base has not. */
export function waiversSince(repository: Repository, base: string): Waiver[] {
  return splitNul(
    git(repository, ["log", "-z", "--no-show-signature", "--format=%H%n%B", `${base}..HEAD`, "--"]),
  ).flatMap((entry) =>
    [...entry.matchAll(/^Heal-Waive:[ \t]*([\w-]*\w)[ \t:–—-]*(.*)$/gim)].map(([, id, reason]) => ({
      id: id!,
      reason: reason!.trim(),
      commit: entry.slice(0, entry.indexOf("\n")),
    })),
  );
}
