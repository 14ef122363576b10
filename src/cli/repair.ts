#!/usr/bin/env node
import { InvalidArgumentError, type Command } from "commander";
import { constants } from "node:os";
import type { Plan, Repair, Strategy } from "../model/repair.js";
import { renderSummary } from "../render/repair-summary.js";
import { progressLines, renderPreview } from "../render/repair.js";
import { safe } from "../render/text.js";
import { planRun, preview, repair } from "../repair/index.js";
import { runWatchdog, WATCHDOG_FLAG } from "../repair/processes.js";
import { commaList, repositoryOf, wholeNumber } from "./command.js";
import { reportFailure } from "./exit.js";
import { print, printJson, warn, write } from "./output.js";
import { baseProgram, withExamples } from "./program.js";
import { asking, canAsk } from "./questions.js";

interface Options {
  dryRun?: boolean;
  all?: boolean;
  json?: boolean;
  strict?: boolean;
  strategy?: string[];
  maxActions: number;
  timeout: number;
}

const SECONDS: Record<string, number> = { "": 1, s: 1, m: 60, h: 3600 };
const LONGEST = 24 * 3600;

function duration(value: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(value) ?? [];
  const seconds = Number(amount) * SECONDS[unit]!;
  if (seconds > 0 && seconds <= LONGEST) return seconds;
  throw new InvalidArgumentError("It must be a time such as 90, 90s or 20m, above 0 and up to 24h.");
}

async function refusedOf(risky: Strategy[]): Promise<Strategy[]> {
  if (risky.length === 0 || !canAsk()) return risky;
  return asking(async (ask) => {
    const refused: Strategy[] = [];
    for (const one of risky) if (!(await ask(safe(`${one.name} is risky. Run ${one.run} ?`), false))) refused.push(one);
    return refused;
  });
}

/** Every question comes before the work, so that the user can walk away. */
async function withConsent(plan: Plan): Promise<Plan> {
  const refused = await refusedOf(plan.strategies.filter(({ safety }) => safety === "risky"));
  const notices = refused.map(
    ({ name }) => `${name} was skipped: it is risky, and needs --all or a yes at the prompt.`,
  );
  const strategies = plan.strategies.filter((one) => !refused.includes(one));
  return { ...plan, strategies, notices: [...plan.notices, ...notices] };
}

/** A signal ends the run in good order, and then gives the exit code that shells expect of it. */
function stopOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => {
      process.exitCode ??= 128 + constants.signals[name];
      controller.abort(new Error(`interrupted by ${name}`));
    });
  }
  return controller.signal;
}

function exitCodeOf({ stopped, actions }: Repair): number {
  return stopped ? 2 : Number(actions.some(({ result }) => result === "rolled_back"));
}

function report(result: Repair, json: boolean | undefined): void {
  if (result.stopped) warn(result.stopped);
  if (result.strategies.length > 0) write(2, `audit log: ${safe(result.audit_log)}\n`);
  if (json) printJson(result);
  else print(renderSummary(result));
  process.exitCode ??= exitCodeOf(result);
}

async function run(
  { dryRun, all = false, json, strict, strategy = [], maxActions, timeout }: Options,
  self: Command,
): Promise<void> {
  const planned = await planRun(repositoryOf(self), strategy, strict);
  if (dryRun) {
    const dry = await preview(planned, maxActions);
    return json ? printJson(dry) : print(renderPreview(dry, all));
  }
  const plan = all ? planned.plan : await withConsent(planned.plan);
  const result = await repair(
    { ...planned, plan },
    {
      maxActions,
      timeoutSeconds: timeout,
      signal: stopOnSignals(),
      onEvent: (event) => progressLines(event).forEach((line) => write(2, `${line}\n`)),
    },
  );
  report(result, json);
}

function program(): Command {
  const self = baseProgram("heal-repair")
    .description(
      "Unattended repair on a new branch, one tested and verified commit at a time. It leaves your checkout alone and never pushes.",
    )
    .option("--dry-run", "list what would be done, and run nothing")
    .option("--all", "run the risky strategies too, such as the agent, without asking")
    .option("--strategy <names>", "only these, by name or by kind: format, imports, command, agent", commaList)
    .option("--strict", "keep an agent's fix only if heal shows that its behaviour is the same")
    .option("--max-actions <n>", "stop after this many actions", wholeNumber, 10)
    .option("--timeout <time>", "the limit for each command, in seconds or as 20m or 1h", duration, 1200)
    .option("--json", "print JSON in place of the Markdown summary")
    .action(run);
  return withExamples(self, [
    ["heal-repair --dry-run", "the commands and actions of a run"],
    ["heal-repair --strategy format,imports", "only the project's formatter and import sorter"],
    ["heal-repair --all --max-actions 5 > pr.md", "with the agent, and a summary for the pull request"],
  ]);
}

const [first, watched] = process.argv.slice(2);
const main: Promise<unknown> = first === WATCHDOG_FLAG && watched ? runWatchdog(watched) : program().parseAsync();
main.then(
  () => process.exit(),
  (error: unknown) => process.exit(reportFailure(error)),
);
