import { dirname, join } from "node:path";
import type { Repository } from "../inputs/git/repository.js";
import { HealError } from "../model/error.js";
import type { Objection, Plan } from "../model/repair.js";
import type { Settings } from "../model/settings.js";
import { withSession, type Session } from "../scan/session.js";
import { copyUntracked } from "./dependencies.js";
import { environmentFor } from "./environment.js";
import type { Evidence } from "./evidence.js";
import { wordsOfTests } from "./scope.js";
import { failureOf, runJob, type Shell } from "./shell.js";
import { Worktree } from "./worktree.js";

/** What is known before a run starts. */
export interface PlannedRun {
  repository: Repository;
  project: Evidence;
  plan: Plan;
  /** The checkout's, committed or not. */
  settings: Settings;
}

/** Where actions are tried: the worktree, and the means to run and measure things in it. */
export interface Run extends PlannedRun {
  worktree: Worktree;
  shell: Shell;
  /** A folder beside the worktree, for what must not be in it. */
  scratch: string;
  test: string;
  testWords: Set<string>;
}

export function startRun(planned: PlannedRun, test: string, shell: Omit<Shell, "env">): Run {
  const { repository, project, plan } = planned;
  const worktree = new Worktree(repository, shell.cwd, plan.base);
  const scratch = join(dirname(worktree.root), ".heal-repair");
  const env = environmentFor(project, worktree.root, plan);
  return { ...planned, worktree, shell: { ...shell, env }, scratch, test, testWords: wordsOfTests(test, project) };
}

/** Each call has a session of its own, because a session reads the working tree only once. */
export function measuring<T>(run: Run, work: (session: Session) => Promise<T>, settings = run.settings): Promise<T> {
  return withSession(run.worktree.repository, { settings }, work);
}

export async function runTests({ shell, test }: Run): Promise<Objection[]> {
  return failureOf(shell, "The test command", await runJob(shell, { purpose: "test", command: test }), "tests_failed");
}

function stopOn([failure]: Objection[], headline: string, advice: string): void {
  if (failure) throw new HealError([`${headline}. ${failure.message} ${advice}`, failure.output].join("\n").trim());
}

/** Sets the project up, and makes sure that its tests pass before anything is changed. */
export async function prepare(run: Run): Promise<void> {
  const { repository, plan, worktree, shell } = run;
  for (const path of plan.copy) {
    shell.record({ event: "copy", path });
    await copyUntracked(path, { checkout: repository.root, worktree: worktree.root, signal: shell.signal });
  }
  for (const command of plan.setup) {
    const failures = failureOf(shell, command, await runJob(shell, { purpose: "setup", command }), "command_failed");
    stopOn(failures, "set-up failed, so nothing was tried", "To use another command, set setup under [repair].");
  }
  worktree.settle();
  const advice =
    "If they pass in your checkout, the fresh worktree lacks something: see setup and copy under [repair].";
  stopOn(await runTests(run), "the tests fail before any change, so nothing was tried", advice);
  worktree.settle();
}
