import * as git from "../inputs/git/worktrees.js";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { discard } from "../inputs/files.js";
import { openRepository, type Repository } from "../inputs/git/repository.js";
import { HealError } from "../model/error.js";

const MAX_BRANCHES = 1000;

const asPattern = (path: string): string => `/${path.replace(/[\\*?[ ]/g, "\\$&").replace(/[\r\n]/g, "?")}\n`;

export interface Snapshot {
  tree: string;
  files: string[];
}

/**
 * The temporary worktree. Its HEAD is detached and the branch moves only to commits that passed, so whatever is
 * committed here by a command, and whenever the run is killed, the branch holds nothing unverified.
 */
export class Worktree {
  branch: string | null = null;
  tip: string;
  private readonly place: Repository;
  private readonly gitFile: Buffer;
  private readonly ignoreFile: string;
  private readonly userPatterns: string;
  /** What set-up and the first run of the tests left. It stays, and is never committed. */
  private leftovers = new Set<string>();
  /** The tracked files that those two rewrite. */
  readonly volatile = new Set<string>();

  constructor(
    checkout: Repository,
    readonly root: string,
    private readonly base: string,
  ) {
    git.addWorktree(checkout, root, base);
    const opened = openRepository(root);
    const userFile = git.userIgnoreFile(opened);
    this.tip = base;
    this.gitFile = readFileSync(join(root, ".git"));
    this.ignoreFile = join(opened.gitDir, "heal-repair-ignore");
    this.userPatterns = existsSync(userFile) ? readFileSync(userFile, "utf8") : "";
    const env = { GIT_DIR: opened.gitDir, GIT_WORK_TREE: root, ...git.ignoringWith(this.ignoreFile) };
    this.place = { ...opened, env };
  }

  get repository(): Repository {
    return { ...this.place, head: this.tip };
  }

  /** Mends what a command may have done to git's own files, and returns the branch that it left checked out. */
  private reclaim(): string | null {
    for (const lock of ["index.lock", "HEAD.lock"]) discard(join(this.place.gitDir, lock));
    discard(join(this.root, ".git"));
    writeFileSync(join(this.root, ".git"), this.gitFile);
    const branch = git.currentBranch(this.place);
    git.detachAt(this.place, this.tip);
    return branch;
  }

  /** Runs a command. If it left a branch checked out, that branch is put back as it was, and named. */
  async guardingBranches<T>(work: () => Promise<T>): Promise<[result: T, switchedTo: string | null]> {
    const before = git.branchTips(this.place);
    const putBack = (): string | null => {
      const branch = this.reclaim();
      if (branch) git.moveBranch(this.place, branch, before.get(branch));
      return branch;
    };
    const result = await work().catch((error: unknown) => {
      putBack();
      throw error;
    });
    return [result, putBack()];
  }

  /** Takes what is here now, and is not in the tip, for the doing of set-up or the tests. */
  settle(): void {
    this.reclaim();
    this.leftovers = new Set(git.untrackedPaths(this.place));
    writeFileSync(this.ignoreFile, `${this.userPatterns}\n${[...this.leftovers].map(asPattern).join("")}`);
    for (const file of this.capture(() => true).files) this.volatile.add(file);
    this.restore();
  }

  /** What has changed since the tip, among the paths wanted. */
  capture(isWanted: (path: string) => boolean): Snapshot {
    const files = git.pathsBetween(this.place, this.tip, git.snapshotTree(this.place, this.tip));
    const unwanted = files.filter((path) => !isWanted(path));
    return { tree: git.treeWithout(this.place, this.tip, unwanted), files: files.filter(isWanted) };
  }

  /** Leaves a tree's files, and those that git ignores. */
  checkOut(tree: string): void {
    this.reclaim();
    git.checkOutTree(this.place, tree);
  }

  /** Leaves a tree's files and the leftovers, so that no test can pass on a file that the commit would lack. */
  restore(tree = this.tip): void {
    this.checkOut(tree);
    const holdsLeftovers = (path: string): boolean =>
      this.leftovers.has(path) || (path.endsWith("/") && [...this.leftovers].some((kept) => kept.startsWith(path)));
    const strays = git.untrackedPaths(this.place).filter((path) => !holdsLeftovers(path));
    for (const path of strays) discard(join(this.root, path));
  }

  private newBranch(commit: string): string {
    for (let number = 1; number <= MAX_BRANCHES; number++) {
      const name = `heal-repair-${this.base.slice(0, 7)}${number > 1 ? `-${number}` : ""}`;
      if (git.createBranch(this.place, name, commit)) return name;
      if (!git.branchTips(this.place).has(name)) break;
    }
    throw new HealError(`could not make a branch for the commit ${commit}`);
  }

  /** If the user has taken the branch over meanwhile, it is theirs, and the work goes on under a new name. */
  commit(tree: string, message: string): { commit: string; branch: string } {
    const commit = git.commitTree(this.place, tree, this.tip, message);
    const { branch } = this;
    const isOurs = branch !== null && git.branchTips(this.place).get(branch) === this.tip;
    this.branch = isOurs && git.moveBranch(this.place, branch, commit) ? branch : this.newBranch(commit);
    this.tip = commit;
    return { commit, branch: this.branch };
  }
}
