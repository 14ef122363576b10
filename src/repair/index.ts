import { setTimeout as sleep } from "node:timers/promises";
import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import { diffAgainst } from "../change/diff.js";
import { HealError, messageOf } from "../model/error.js";
import type { Preview, Repair, RepairEvent } from "../model/repair.js";
import { atCommit } from "../model/scan.js";
import { scanTree } from "../scan/scan.js";
import { withSession } from "../scan/session.js";
import { openBench, prepare, type Bench, type Brief } from "./bench.js";
import { Evidence } from "./evidence.js";
import { NO_TESTS, planOf } from "./plan.js";
import { actionsOf } from "./queue.js";
import { audit, auditLogOf, claimRun, clearAbandoned, releaseRun } from "./runs.js";
import { startWatchdog } from "./watchdog.js";
import { work } from "./work.js";

export interface RepairOptions {
  maxActions: number;
  timeoutSeconds: number;
  /** Its reason is given as the reason why the run stopped. */
  signal: AbortSignal;
  onEvent(event: RepairEvent): void;
}

/** Works out what there is to run. `wanted` are names or kinds of strategies; none means all. */
export async function briefFor(repository: Repository, wanted: readonly string[]): Promise<Brief> {
  const { head } = repository;
  if (!head) throw new HealError("this repository has no commit yet, so there is nothing to branch from");
  const settings = loadSettings(repository.root);
  const project = await Evidence.at(repository, head);
  return {
    repository,
    project,
    settings,
    plan: planOf({ ...repository, head }, project, settings.config.repair, wanted),
  };
}

export async function preview({ repository, settings, plan }: Brief, maxActions: number): Promise<Preview> {
  const scan = await withSession(repository, { settings }, (session) => scanTree(session, atCommit(plan.base)));
  const actions = plan.strategies.flatMap((strategy) => actionsOf(strategy, scan)).slice(0, maxActions);
  const notices = [...plan.notices, ...(plan.test ? [] : [`A run would stop at once: ${NO_TESTS}.`])];
  return { version: 1, dry_run: true, ...plan, notices, actions };
}

/** Ctrl-C also reaches a git that is running, whose failure is seen a moment before the signal is. */
async function whyStopped(error: unknown, signal: AbortSignal): Promise<string> {
  await sleep(20);
  return messageOf(signal.aborted ? signal.reason : error);
}

async function useBench(bench: Bench, result: Repair, { maxActions, signal }: RepairOptions): Promise<void> {
  try {
    await prepare(bench);
    await work(bench, result, maxActions);
  } catch (error) {
    result.stopped = await whyStopped(error, signal);
  }
  const { repository, settings, plan, worktree } = bench;
  result.branch = worktree.branch;
  if (!worktree.branch) return;
  const source = atCommit(worktree.tip);
  result.diff = (
    await withSession(repository, { settings }, (session) => diffAgainst(session, plan.base, source))
  ).diff;
}

async function inWorktree(brief: Brief, test: string, result: Repair, options: RepairOptions): Promise<void> {
  const { repository, plan } = brief;
  const { signal, timeoutSeconds } = options;
  const claim = claimRun(repository);
  const watchdog = startWatchdog(claim.id);
  const record = (event: RepairEvent): void => {
    audit(repository, claim, event);
    options.onEvent(event);
  };
  try {
    record({ event: "start", worktree: claim.worktree, plan });
    const shell = { run: claim.id, cwd: claim.worktree, timeoutSeconds, signal, watchdog, record };
    await useBench(openBench(brief, test, shell), result, options);
  } catch (error) {
    result.stopped ??= await whyStopped(error, signal);
  } finally {
    releaseRun(repository, claim);
    await watchdog.dismiss();
  }
  record({ event: "end", branch: result.branch, stopped: result.stopped });
}

/** Carries a plan out in a temporary worktree. What it committed is kept and reported, however the run ends. */
export async function repair(brief: Brief, options: RepairOptions): Promise<Repair> {
  const { repository, plan } = brief;
  for (const worktree of await clearAbandoned(repository)) options.onEvent({ event: "cleared", worktree });
  if (!plan.test) throw new HealError(NO_TESTS);
  const result: Repair = {
    version: 1,
    dry_run: false,
    ...plan,
    notices: [...plan.notices],
    branch: null,
    actions: [],
    diff: null,
    stopped: null,
    audit_log: auditLogOf(repository),
  };
  if (plan.strategies.length > 0) await inWorktree(brief, plan.test, result, options);
  else
    result.notices.push("There was no strategy to run: no formatter that heal knows, and no allowed command or agent.");
  return result;
}
