// The only git calls that write. All are plumbing, or run with hooks off, and none names the user's checkout or index.
import { devNull, homedir } from "node:os";
import { join } from "node:path";
import { HealError } from "../../model/error.js";
import { splitNul, tryGit, type GitPlace, type GitResult } from "./run.js";

const SETTINGS = [`core.hooksPath=${devNull}`, "core.sparseCheckout=false", "submodule.recurse=false"];

// A checkout of a partial clone has to fetch the files that it lacks.
const MAY_FETCH = {
  GIT_NO_LAZY_FETCH: "0",
  GIT_ALLOW_PROTOCOL: process.env.GIT_ALLOW_PROTOCOL ?? "file:git:http:https:ssh",
};

function tryWriting({ root, env }: GitPlace, args: readonly string[], input?: string): GitResult {
  const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
  return tryGit({ root, env: { ...env, ...MAY_FETCH } }, [...settings, ...args], input);
}

function writing(place: GitPlace, args: readonly string[], input?: string): string {
  const { status, stdout, stderr } = tryWriting(place, args, input);
  if (status !== 0) throw new HealError(`git ${args[0]} failed: ${stderr.trim() || "it was stopped"}`);
  return stdout;
}

export function addWorktree(repository: GitPlace, folder: string, commit: string): void {
  writing(repository, ["worktree", "add", "--quiet", "--detach", folder, commit]);
}

/** Unlike `git worktree prune`, this leaves alone a worktree of the user's that is on an absent disk. */
export function forgetWorktree(repository: GitPlace, folder: string): void {
  tryWriting(repository, ["worktree", "remove", "--force", "--force", folder]);
}

/** Where the user's own ignore patterns are, whether or not the file exists. */
export function userIgnoreFile(place: GitPlace): string {
  const named = tryGit(place, ["config", "--path", "core.excludesFile"]).stdout.trim();
  return named || join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git", "ignore");
}

/** The variables that make git read its user-level ignore patterns from this file. */
export function ignoringWith(file: string): Record<string, string> {
  const at = Number(process.env.GIT_CONFIG_COUNT) || 0;
  return {
    GIT_CONFIG_COUNT: String(at + 1),
    [`GIT_CONFIG_KEY_${at}`]: "core.excludesFile",
    [`GIT_CONFIG_VALUE_${at}`]: file,
  };
}

/** Ignored or not. A folder with nothing tracked in it is one entry, which ends in a slash. */
export const untrackedPaths = (place: GitPlace): string[] =>
  splitNul(writing(place, ["ls-files", "-z", "--others", "--directory"]));

/** The files as they are now, as a tree. The index is made afresh, so that no flag or forced addition in it counts. */
export function snapshotTree(place: GitPlace, parent: string): string {
  writing(place, ["read-tree", parent]);
  writing(place, ["add", "--all"]);
  return writing(place, ["write-tree"]).trim();
}

/** The index's tree, with these paths as they are in `parent`. */
export function treeWithout(place: GitPlace, parent: string, paths: readonly string[]): string {
  const args = ["reset", "--quiet", parent, "--pathspec-from-file=-", "--pathspec-file-nul"];
  if (paths.length > 0) writing(place, args, paths.join("\0"));
  return writing(place, ["write-tree"]).trim();
}

export const pathsBetween = (place: GitPlace, from: string, to: string): string[] =>
  splitNul(writing(place, ["diff-tree", "-r", "-z", "--name-only", "--no-renames", from, to, "--"]));

/** Makes the files those of a tree or commit. Only what is ignored stays besides. */
export function checkOutTree(place: GitPlace, tree: string): void {
  writing(place, ["read-tree", tree]);
  // Without this, every file would be written again, and every build would start from nothing.
  tryWriting(place, ["update-index", "-q", "--refresh"]);
  writing(place, ["read-tree", "--reset", "-u", tree]);
  writing(place, ["clean", "-ffdq"]);
}

export function detachAt(place: GitPlace, commit: string): void {
  writing(place, ["update-ref", "--no-deref", "HEAD", commit]);
}

export const currentBranch = (place: GitPlace): string | null =>
  tryGit(place, ["symbolic-ref", "--quiet", "HEAD"])
    .stdout.trim()
    .replace(/^refs\/heads\//, "") || null;

/** The commit of each branch, by name. */
export function branchTips(place: GitPlace): Map<string, string> {
  const rows = writing(place, ["for-each-ref", "--format=%(refname:lstrip=2) %(objectname)", "refs/heads"]);
  return new Map(rows.split("\n").flatMap((row) => (row ? [row.split(" ") as [string, string]] : [])));
}

/** False if the name is taken. */
export const createBranch = (place: GitPlace, name: string, commit: string): boolean =>
  tryWriting(place, ["branch", "--no-track", "--", name, commit]).status === 0;

/** With no commit, deletes it. False if git refuses, as it does for a branch that is checked out anywhere. */
export function moveBranch(place: GitPlace, name: string, commit: string | undefined): boolean {
  const args = commit ? ["--force", "--no-track", "--", name, commit] : ["-D", "--", name];
  return tryWriting(place, ["branch", ...args]).status === 0;
}

/** A scheduled job often has no identity of its own. */
function identityFor(place: GitPlace, role: "AUTHOR" | "COMMITTER"): Record<string, string> {
  if (tryGit(place, ["var", `GIT_${role}_IDENT`]).status === 0) return {};
  return { [`GIT_${role}_NAME`]: "heal-repair", [`GIT_${role}_EMAIL`]: "heal-repair@localhost" };
}

export function commitTree(place: GitPlace, tree: string, parent: string, message: string): string {
  const env = { ...place.env, ...identityFor(place, "AUTHOR"), ...identityFor(place, "COMMITTER") };
  return writing({ ...place, env }, ["commit-tree", tree, "-p", parent], message).trim();
}
