import { join } from "node:path";
import { check } from "../change/check.js";
import { writeAtomically } from "../inputs/files.js";
import { settingsAt } from "../inputs/settings.js";
import { HealError } from "../model/error.js";
import { setbacksOf, type Finding } from "../model/finding.js";
import type { Action, Objection, Outcome, Try } from "../model/repair.js";
import { atCommit, type Scan } from "../model/scan.js";
import type { Settings } from "../model/settings.js";
import type { Behaviour } from "../model/verdict.js";
import { changeOf } from "../render/changes.js";
import { where } from "../render/findings.js";
import { commitMessage, renderPrompt } from "../render/repair-texts.js";
import { scanTree } from "../scan/scan.js";
import { verifyFix } from "../verify/index.js";
import { sameJson } from "../verify/subject.js";
import { workOrder } from "../views/next.js";
import { agentPath } from "./environment.js";
import { measuring, runTests, type Run } from "./run.js";
import { offLimits, scopeOf } from "./scope.js";
import { failureOf, neverStarted, runJob, type Job, type JobResult } from "./shell.js";
import type { Snapshot } from "./worktree.js";

const AGENT_TRIES = 2;

const NO_CHANGE: Objection = { code: "no_change", message: "It changed no file that would be committed." };

type Judgement = Pick<Try, "reasons"> & { behaviour: Behaviour | null };

const withoutBehaviour = (reasons: Objection[]): Judgement => ({ reasons, behaviour: null });

/** The work order goes by standard input and by file. Only the configured command line ever reaches a shell. */
async function jobFor(run: Run, scan: Scan, { strategy, finding }: Action, earlier: readonly Try[]): Promise<Job> {
  const job = { purpose: strategy.name, command: strategy.run };
  if (!finding) return job;
  const order = await workOrder(scan, { id: finding.id });
  const input = renderPrompt(order, { test: run.test, strict: run.plan.strict }, earlier.at(-1)?.reasons ?? []);
  const file = join(run.scratch, "work-order.md");
  writeAtomically(file, input, { durable: false });
  const env = { HEAL_WORK_ORDER: file, HEAL_FINDING: finding.id, HEAL_ATTEMPT: String(earlier.length + 1) };
  return { ...job, input, env: { ...env, PATH: agentPath(run) } };
}

/** A formatter that cannot parse one file says so by its status, and has still done the rest. */
function commandFailures({ shell }: Run, { strategy }: Action, result: JobResult, { files }: Snapshot): Objection[] {
  const isFormatter = strategy.kind === "format" || strategy.kind === "imports";
  if (isFormatter && result.status !== null && files.length > 0) return [];
  return failureOf(shell, "The command", result, "command_failed");
}

/** The tests and the verdict are both on exactly the tree that would be committed. */
async function examine(run: Run, { finding }: Action, { tree, files }: Snapshot): Promise<Judgement> {
  if (files.length === 0) return withoutBehaviour(finding ? [NO_CHANGE] : []);
  run.worktree.restore(tree);
  const red = await runTests(run);
  run.worktree.checkOut(tree);
  const { reasons, behaviour } = await judge(run, finding);
  return { reasons: [...red, ...reasons], behaviour };
}

/** Git refuses some things that a command can leave, such as a nested repository with no commit. */
function captured({ worktree }: Run, scan: Scan, action: Action): [Snapshot, Objection[]] {
  try {
    return [worktree.capture(scopeOf(action, scan.project, worktree.volatile)), []];
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    return [{ tree: worktree.tip, files: [] }, [{ code: "not_judged", message: error.message }]];
  }
}

async function attempt(run: Run, scan: Scan, action: Action, job: Job): Promise<Snapshot & Judgement> {
  const [result, branch] = await run.worktree.guardingBranches(() => runJob(run.shell, job));
  if (action.finding && neverStarted(result)) throw new HealError(`the agent could not be started: ${result.output}`);
  const [change, refusals] = captured(run, scan, action);
  const plain: Objection[] = [
    ...commandFailures(run, action, result, change),
    ...refusals,
    ...(branch
      ? [{ code: "off_limits" as const, message: `It switched to the branch ${branch}. Only edit files.` }]
      : []),
    ...offLimits(action, change.files, run),
  ];
  return { ...change, ...(plain.length > 0 ? withoutBehaviour(plain) : await examine(run, action, change)) };
}

function conclude({ worktree, shell, test }: Run, action: Action, passed: Snapshot & Judgement, tries: Try[]): Outcome {
  const { tree, files, behaviour } = passed;
  const made = files.length > 0 ? worktree.commit(tree, commitMessage(action, test, behaviour)) : null;
  shell.record(made ? { event: "commit", ...made } : { event: "unchanged" });
  return { ...action, result: made ? "committed" : "unchanged", commit: made?.commit ?? null, behaviour, tries };
}

/** Runs an action from a clean worktree, and commits it only if it passes. */
export async function perform(run: Run, scan: Scan, action: Action): Promise<Outcome> {
  const { worktree, shell } = run;
  const allowed = action.finding ? AGENT_TRIES : 1;
  const tries: Try[] = [];
  let behaviour: Behaviour | null = null;
  shell.record({ event: "action", ...action });
  while (tries.length < allowed) {
    const judged = await attempt(run, scan, action, await jobFor(run, scan, action, tries));
    const tried = { files: judged.files, reasons: judged.reasons };
    tries.push(tried);
    shell.record({ event: "try", ...tried });
    if (tried.reasons.length === 0) return conclude(run, action, judged, tries);
    behaviour = judged.behaviour;
    worktree.restore();
    shell.record({ event: "rollback" });
  }
  return { ...action, result: "rolled_back", commit: null, behaviour, tries };
}

/** `verify` would blame the agent for the user's uncommitted settings, so those serve only a finding that needs them. */
async function settingsFor(run: Run, { id }: Finding): Promise<Settings> {
  const { repository, tip } = run.worktree;
  const committed = settingsAt(repository, tip);
  if (sameJson(committed, run.settings)) return committed;
  const { report } = await measuring(run, (session) => scanTree(session, atCommit(tip)), committed);
  return report.findings.some((known) => known.id === id) ? committed : run.settings;
}

async function verified(run: Run, finding: Finding): Promise<Judgement> {
  const settings = await settingsFor(run, finding);
  const { strict } = run.plan;
  const { reasons, behaviour } = await measuring(
    run,
    (session) => verifyFix(session, finding.id, { strict }),
    settings,
  );
  return { reasons, behaviour };
}

/** The limits of `[check]` are left out: a project that is over one could otherwise never be repaired. */
async function checked(run: Run): Promise<Objection[]> {
  const result = await measuring(run, (session) => check(session, { base: run.worktree.tip }));
  return setbacksOf(result.check).map((finding) => ({
    code: "regressed",
    message: `${finding.metric} at ${where(finding.location)} is ${finding.severity}: ${changeOf(finding)}.`,
  }));
}

/** What heal has against the worktree's change. */
async function judge(run: Run, finding: Finding | null): Promise<Judgement> {
  try {
    return finding ? await verified(run, finding) : withoutBehaviour(await checked(run));
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    return withoutBehaviour([{ code: "not_judged", message: `heal could not judge the change: ${error.message}` }]);
  }
}
