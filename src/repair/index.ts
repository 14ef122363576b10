import { setTimeout as sleep } from "node:timers/promises";
import { diffAgainst } from "../change/diff.js";
import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import { HealError, messageOf } from "../model/error.js";
import { restsOnHistory } from "../model/observer.js";
import type { Action, Outcome, Preview, Repair, RepairEvent, Strategy } from "../model/repair.js";
import { atCommit, type Scan } from "../model/scan.js";
import { scanTree } from "../scan/scan.js";
import { withSession } from "../scan/session.js";
import { perform } from "./action.js";
import { programOf } from "./environment.js";
import { Evidence } from "./evidence.js";
import { NO_TESTS, planOf } from "./plan.js";
import { startWatchdog } from "./processes.js";
import { audit, auditLogOf, clearAbandoned, registerRun, releaseRun } from "./records.js";
import { measuring, prepare, startRun, type PlannedRun, type Run } from "./run.js";

export interface RepairOptions {
  maxActions: number;
  timeoutSeconds: number;
  /** Its reason is given as the reason why the run stopped. */
  signal: AbortSignal;
  onEvent(event: RepairEvent): void;
}

/** Works out what there is to run. `wanted` are names or kinds of strategies; none means all. */
export async function planRun(repository: Repository, wanted: readonly string[], strict = false): Promise<PlannedRun> {
  const { head } = repository;
  if (!head) throw new HealError("this repository has no commit yet, so there is nothing to branch from");
  const settings = loadSettings(repository.root);
  const project = await Evidence.at(repository, head);
  const config = { ...settings.config.repair, ...(strict && { strict }) };
  const plan = planOf({ ...repository, head }, project, config, wanted);
  return { repository, project, settings, plan };
}

export async function preview({ repository, settings, plan }: PlannedRun, maxActions: number): Promise<Preview> {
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

async function carryOut(run: Run, result: Repair, { maxActions, signal }: RepairOptions): Promise<void> {
  try {
    await prepare(run);
    await applyAll(run, result, maxActions);
  } catch (error) {
    result.stopped = await whyStopped(error, signal);
  }
  const { repository, settings, plan, worktree } = run;
  result.branch = worktree.branch;
  if (!worktree.branch) return;
  const source = atCommit(worktree.tip);
  const { diff } = await withSession(repository, { settings }, (session) => diffAgainst(session, plan.base, source));
  result.diff = diff;
}

async function inWorktree(planned: PlannedRun, test: string, result: Repair, options: RepairOptions): Promise<void> {
  const { repository, plan } = planned;
  const { signal, timeoutSeconds } = options;
  const entry = registerRun(repository);
  const watchdog = startWatchdog(entry.id);
  const record = (event: RepairEvent): void => {
    audit(repository, entry, event);
    options.onEvent(event);
  };
  try {
    record({ event: "start", worktree: entry.worktree, plan });
    const shell = { run: entry.id, cwd: entry.worktree, timeoutSeconds, signal, watchdog, record };
    await carryOut(startRun(planned, test, shell), result, options);
  } catch (error) {
    result.stopped ??= await whyStopped(error, signal);
  } finally {
    releaseRun(repository, entry);
    await watchdog.dismiss();
  }
  record({ event: "end", branch: result.branch, stopped: result.stopped });
}

/** Carries a plan out in a temporary worktree. What it committed is kept and reported, however the run ends. */
export async function repair(planned: PlannedRun, options: RepairOptions): Promise<Repair> {
  const { repository, plan } = planned;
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
  if (plan.strategies.length > 0) await inWorktree(planned, plan.test, result, options);
  else
    result.notices.push("There was no strategy to run: no formatter that heal knows, and no allowed command or agent.");
  return result;
}

/** A strategy's actions in order. No edit can undo the history that a Code finding such as change coupling rests on. */
function actionsOf(strategy: Strategy, { report, observers }: Scan): Action[] {
  if (strategy.kind !== "agent") return [{ strategy, finding: null }];
  const past = observers.filter((one) => restsOnHistory(one) && one.family === "code").map(({ metric }) => metric);
  return report.findings
    .filter(({ accepted, metric }) => !accepted && !past.includes(metric))
    .map((finding) => ({ strategy, finding }));
}

const spent = (actions: readonly Outcome[]): number => actions.filter(({ result }) => result !== "unchanged").length;

/** The queue is read again after each action, because one fix may move or resolve other findings. */
async function performNext(run: Run, strategy: Strategy, done: readonly Outcome[]): Promise<Outcome | null> {
  const tried = new Set(done.filter((one) => one.strategy === strategy).map(({ finding }) => finding?.id));
  run.worktree.restore();
  // A scan reads from its session's cache, so the session stays open while the work order is drawn from it.
  return measuring(run, async (session) => {
    const scan = await scanTree(session, atCommit(run.worktree.tip));
    const action = actionsOf(strategy, scan).find(({ finding }) => !tried.has(finding?.id));
    return action ? perform(run, scan, action) : null;
  });
}

async function apply(run: Run, strategy: Strategy, actions: Outcome[], maxActions: number): Promise<void> {
  while (spent(actions) < maxActions) {
    const outcome = await performNext(run, strategy, actions);
    if (outcome) actions.push(outcome);
    if (!outcome?.finding) return;
  }
}

/** Fills the result in as it goes, so that a run which is cut short can still say what it did. */
async function applyAll(run: Run, { actions, notices }: Repair, maxActions: number): Promise<void> {
  for (const strategy of run.plan.strategies) {
    const isOwn = strategy.kind === "command" || strategy.kind === "agent";
    if (isOwn || programOf(strategy.run, run.shell.env)) await apply(run, strategy, actions, maxActions);
    else notices.push(`${strategy.name} was skipped: the project uses it, but it is not installed.`);
  }
  if (spent(actions) >= maxActions) notices.push(`The run reached its limit of actions (--max-actions ${maxActions}).`);
}
