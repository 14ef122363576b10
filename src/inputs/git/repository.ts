import { existsSync, lstatSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { HealError } from "../../model/error.js";
import { hashText } from "../../model/hash.js";
import { namesIn } from "../files.js";
import { tryGit, type GitPlace, type GitResult } from "./run.js";

export interface Repository extends GitPlace {
  /** This worktree's git directory. */
  gitDir: string;
  /** The git directory that all worktrees share. */
  commonDir: string;
  /** null before the first commit. */
  head: string | null;
  hash: "sha1" | "sha256";
}

const QUERY = ["rev-parse", "--show-toplevel", "--absolute-git-dir", "--git-common-dir", "--show-object-format"];

function refusal(folder: string, { stderr }: GitResult): HealError {
  if (stderr.includes("not a git repository")) {
    return new HealError(`${folder} is not in a git repository; run heal inside one, or name one with -C <dir>`);
  }
  if (stderr.includes("work tree")) return new HealError(`${folder} has no working tree; run heal in a checkout`);
  return new HealError(`git cannot open ${folder}: ${stderr.trim().replace(/^fatal: /, "")}`);
}

/** A checkout whose git directory lies elsewhere, and is known only from the environment. */
function placeFromEnvironment(folder: string): GitPlace | null {
  const { GIT_DIR, GIT_WORK_TREE = folder } = process.env;
  return GIT_DIR ? { root: folder, env: { GIT_DIR: resolve(GIT_DIR), GIT_WORK_TREE: resolve(GIT_WORK_TREE) } } : null;
}

function describe(place: GitPlace): Repository | GitResult {
  const result = tryGit(place, [...QUERY, "--verify", "--quiet", "HEAD^{commit}"]);
  const [root, gitDir, commonDir, hash, head] = result.stdout.split("\n");
  if (!root || !gitDir || !commonDir) return result;
  return {
    ...place,
    root: resolve(root),
    gitDir: resolve(gitDir),
    commonDir: resolve(place.root, commonDir),
    head: head || null,
    hash: hash === "sha256" ? hash : "sha1",
  };
}

/** The repository that holds a folder. */
export function openRepository(from: string): Repository {
  const folder = resolve(from);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new HealError(`${folder} is not a folder`);
  const found = plainRepository(folder) ?? describe({ root: folder });
  if ("gitDir" in found) return found;
  const place = placeFromEnvironment(folder);
  const named = place ? describe(place) : found;
  if ("gitDir" in named) return named;
  throw refusal(folder, named);
}

/** The commit that a ref names, or null. The ref is never read as an option. */
export function findCommit(repository: Repository, ref: string): string | null {
  if (ref.startsWith("-") || ref.includes("\0")) return null;
  const { status, stdout } = tryGit(repository, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`]);
  return status === 0 && /^[0-9a-f]+\n$/.test(stdout) ? stdout.trim() : null;
}

export function resolveCommit(repository: Repository, ref: string): string {
  const commit = findCommit(repository, ref);
  if (commit) return commit;
  const hint = shallowBoundary(repository).length > 0 ? "; this clone is shallow, so try git fetch --unshallow" : "";
  throw new HealError(`"${ref}" is not a commit in this repository${hint}`);
}

/** The commits whose parents a shallow clone lacks. */
export function shallowBoundary({ commonDir }: Repository): string[] {
  const path = join(commonDir, "shallow");
  return existsSync(path) ? readFileSync(path, "utf8").split("\n").filter(Boolean) : [];
}

/** Changes whenever a partial clone fetches, and never in any other. */
export function promisorPacks(repository: Repository): string {
  const names = isPartialClone(repository) ? namesIn(join(repository.commonDir, "objects/pack")) : [];
  return hashText(names.sort().join());
}

export function isPartialClone({ commonDir }: Repository): boolean {
  const config = join(commonDir, "config");
  return existsSync(config) && /^\s*(promisor\s*=\s*true|partialclone\s*=)/im.test(readFileSync(config, "utf8"));
}

const UNUSUAL_CONFIG = /worktree|bare\s*=\s*true|^\s*\[(extensions|include)/im;

function gitEntryAbove(folder: string): { root: string; stats: Stats } | null {
  const stats = lstatSync(join(folder, ".git"), { throwIfNoEntry: false });
  if (stats) return { root: folder, stats };
  return dirname(folder) === folder ? null : gitEntryAbove(dirname(folder));
}

function readHead(gitDir: string): string | null {
  const head = readFileSync(join(gitDir, "HEAD"), "utf8");
  const branch = /^ref: (refs\/heads\/(?!.*\.\.).+)\n$/.exec(head)?.[1];
  return /^([0-9a-f]{40})\n$/.exec(branch ? readFileSync(join(gitDir, branch), "utf8") : head)?.[1] ?? null;
}

function readPlain(folder: string): Repository | null {
  const found = gitEntryAbove(folder);
  // Git refuses a repository of another user, unless its settings say otherwise.
  if (!found?.stats.isDirectory() || found.stats.uid !== process.geteuid?.()) return null;
  const gitDir = join(found.root, ".git");
  if (folder.startsWith(gitDir) || UNUSUAL_CONFIG.test(readFileSync(join(gitDir, "config"), "utf8"))) return null;
  const head = readHead(gitDir);
  return head ? { root: found.root, gitDir, commonDir: gitDir, head, hash: "sha1" } : null;
}

/**
 * Starting git only to ask where the repository is and what HEAD names costs a tenth of a hook's time. An ordinary
 * checkout says both in two small files. null for anything unusual, which is left to git.
 */
function plainRepository(folder: string): Repository | null {
  try {
    return process.env.GIT_CEILING_DIRECTORIES ? null : readPlain(realpathSync.native(folder));
  } catch {
    return null;
  }
}
