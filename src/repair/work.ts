import type { Outcome, Repair, Strategy } from "../model/repair.js";
import { atCommit, type Scan } from "../model/scan.js";
import { scanTree } from "../scan/scan.js";
import { perform } from "./action.js";
import { measuring, type Bench } from "./bench.js";
import { programOf } from "./environment.js";
import { actionsOf } from "./queue.js";

/** Filled in as the work goes, so that a run which is cut short can still say what it did. */
type Progress = Pick<Repair, "actions" | "notices">;

const spent = (actions: readonly Outcome[]): number => actions.filter(({ result }) => result !== "unchanged").length;

/** The queue is read again after each action, because one fix may move or resolve other findings. */
async function performNext(bench: Bench, strategy: Strategy, done: readonly Outcome[]): Promise<Outcome | null> {
  const tried = new Set(done.filter((one) => one.strategy === strategy).map(({ finding }) => finding?.id));
  bench.worktree.restore();
  // A scan reads from its session's cache, so the session stays open while the work order is drawn from it.
  return measuring(bench, async (session) => {
    const scan: Scan = await scanTree(session, atCommit(bench.worktree.tip));
    const action = actionsOf(strategy, scan).find(({ finding }) => !tried.has(finding?.id));
    return action ? perform(bench, scan, action) : null;
  });
}

async function apply(bench: Bench, strategy: Strategy, actions: Outcome[], maxActions: number): Promise<void> {
  while (spent(actions) < maxActions) {
    const outcome = await performNext(bench, strategy, actions);
    if (outcome) actions.push(outcome);
    if (!outcome?.finding) return;
  }
}

export async function work(bench: Bench, { actions, notices }: Progress, maxActions: number): Promise<void> {
  for (const strategy of bench.plan.strategies) {
    const isOwn = strategy.kind === "command" || strategy.kind === "agent";
    if (isOwn || programOf(strategy.run, bench.shell.env)) await apply(bench, strategy, actions, maxActions);
    else notices.push(`${strategy.name} was skipped: the project uses it, but it is not installed.`);
  }
  if (spent(actions) >= maxActions) notices.push(`The run reached its limit of actions (--max-actions ${maxActions}).`);
}
