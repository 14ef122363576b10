import { Option, type Command } from "commander";
import { scanWithRegressions } from "../../change/regressions.js";
import { FAMILIES } from "../../model/finding.js";
import { WORKTREE } from "../../model/scan.js";
import { planMarkdown, renderPlan } from "../../render/plan.js";
import { filterReport, type Filter } from "../../views/filter.js";
import { planJson, tasksOf } from "../../views/plan/index.js";
import { filterText, inSession, typedPaths, wholeNumber, withFormats, type CommandDefinition } from "../command.js";
import { print, printJson, screen, warnOfUnknowns } from "../output.js";

type Options = Filter & { format: "terminal" | "json" | "markdown"; all?: boolean; top?: number };

async function run(typed: string[], options: Options, self: Command): Promise<void> {
  const { tasks, report, mild } = await inSession(self, async (session) => {
    const scan = await scanWithRegressions(session, WORKTREE);
    const report = await filterReport(scan, { ...options, paths: typedPaths(self, session, typed) });
    return { tasks: tasksOf({ ...scan, report }), report, mild: session.settings.config.status.severity === "medium" };
  });
  const filter = filterText({ ...options, paths: typed });
  const view = { ...options, filter, mild: mild || filter !== "" };
  if (options.format === "json") printJson(planJson(tasks.slice(0, options.top)));
  else print(options.format === "markdown" ? planMarkdown(tasks, view) : renderPlan(tasks, view, screen()));
  warnOfUnknowns(report);
}

export const command: CommandDefinition = {
  summary: "the findings grouped into pieces of work, best first",
  examples: [
    ["heal plan", "the first ten tasks"],
    ["heal plan --workspace web --top 5 --format markdown", "five tickets for one workspace"],
    ["heal plan src/api --json", "every task that touches one folder"],
  ],
  define(self) {
    self
      .argument("[paths...]", "only findings in these files or folders")
      .option("--all", "every task, with all its findings")
      .option("--top <n>", "only the first n (default: 10; all in JSON)", wholeNumber)
      .addOption(new Option("--feature <family>", "only this family").choices(FAMILIES))
      .option("--workspace <folder>", "only this workspace");
    withFormats(self, ["terminal", "json", "markdown"]).action(run);
  },
};
