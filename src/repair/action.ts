import { join } from "node:path";
import { writeAtomically } from "../inputs/files.js";
import { HealError } from "../model/error.js";
import type { Action, Objection, Outcome, Try } from "../model/repair.js";
import type { Scan } from "../model/scan.js";
import { commitMessage, renderPrompt } from "../render/repair-texts.js";
import { workOrder } from "../views/next.js";
import { agentPath } from "./agent-tools.js";
import { runTests, type Bench } from "./bench.js";
import { scopeOf, trespasses } from "./bounds.js";
import { judge } from "./referee.js";
import { failureOf, neverStarted, runJob, type Ending, type Job } from "./shell.js";
import type { Change } from "./worktree.js";

const AGENT_TRIES = 2;

const NO_CHANGE: Objection = { code: "no_change", message: "It changed no file that would be committed." };

/** The work order goes by standard input and by file. Only the configured command line ever reaches a shell. */
async function jobFor(bench: Bench, scan: Scan, { strategy, finding }: Action, earlier: readonly Try[]): Promise<Job> {
  const job = { purpose: strategy.name, command: strategy.run };
  if (!finding) return job;
  const input = renderPrompt(await workOrder(scan, { id: finding.id }), bench.test, earlier.at(-1)?.reasons ?? []);
  const file = join(bench.scratch, "work-order.md");
  writeAtomically(file, input, { durable: false });
  const env = { HEAL_WORK_ORDER: file, HEAL_FINDING: finding.id, HEAL_ATTEMPT: String(earlier.length + 1) };
  return { ...job, input, env: { ...env, PATH: agentPath(bench) } };
}

/** A formatter that cannot parse one file says so by its status, and has still done the rest. */
function commandFailures({ shell }: Bench, { strategy }: Action, ending: Ending, { files }: Change): Objection[] {
  const isFormatter = strategy.kind === "format" || strategy.kind === "imports";
  if (isFormatter && ending.status !== null && files.length > 0) return [];
  return failureOf(shell, "The command", ending, "command_failed");
}

/** The tests and the verdict are both on exactly the tree that would be committed. */
async function examine(bench: Bench, { finding }: Action, { tree, files }: Change): Promise<Objection[]> {
  if (files.length === 0) return finding ? [NO_CHANGE] : [];
  bench.worktree.restore(tree);
  const red = await runTests(bench);
  bench.worktree.checkOut(tree);
  return [...red, ...(await judge(bench, finding))];
}

/** Git refuses some things that a command can leave, such as a nested repository with no commit. */
function captured({ worktree }: Bench, scan: Scan, action: Action): [Change, Objection[]] {
  try {
    return [worktree.capture(scopeOf(action, scan.project, worktree.volatile)), []];
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    return [{ tree: worktree.tip, files: [] }, [{ code: "not_judged", message: error.message }]];
  }
}

async function attempt(bench: Bench, scan: Scan, action: Action, job: Job): Promise<Change & Try> {
  const [ending, branch] = await bench.worktree.guardingBranches(() => runJob(bench.shell, job));
  if (action.finding && neverStarted(ending)) throw new HealError(`the agent could not be started: ${ending.output}`);
  const [change, refusals] = captured(bench, scan, action);
  const plain: Objection[] = [
    ...commandFailures(bench, action, ending, change),
    ...refusals,
    ...(branch
      ? [{ code: "off_limits" as const, message: `It switched to the branch ${branch}. Only edit files.` }]
      : []),
    ...trespasses(action, change.files, bench),
  ];
  return { ...change, reasons: plain.length > 0 ? plain : await examine(bench, action, change) };
}

function conclude({ worktree, shell, test }: Bench, action: Action, { tree, files }: Change, tries: Try[]): Outcome {
  const made = files.length > 0 ? worktree.commit(tree, commitMessage(action, test)) : null;
  shell.record(made ? { event: "commit", ...made } : { event: "unchanged" });
  return { ...action, result: made ? "committed" : "unchanged", commit: made?.commit ?? null, tries };
}

/** Runs an action from a clean worktree, and commits it only if it passes. */
export async function perform(bench: Bench, scan: Scan, action: Action): Promise<Outcome> {
  const { worktree, shell } = bench;
  const allowed = action.finding ? AGENT_TRIES : 1;
  const tries: Try[] = [];
  shell.record({ event: "action", ...action });
  while (tries.length < allowed) {
    const { tree, ...tried } = await attempt(bench, scan, action, await jobFor(bench, scan, action, tries));
    tries.push(tried);
    shell.record({ event: "try", ...tried });
    if (tried.reasons.length === 0) return conclude(bench, action, { tree, ...tried }, tries);
    worktree.restore();
    shell.record({ event: "rollback" });
  }
  return { ...action, result: "rolled_back", commit: null, tries };
}
