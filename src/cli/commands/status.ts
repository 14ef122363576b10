import { Option } from "commander";
import { filterReport, type Filter } from "../../judge/filter.js";
import { FAMILIES } from "../../model/finding.js";
import { WORKTREE } from "../../model/scan.js";
import { renderStatus } from "../../render/status.js";
import { scanTree } from "../../scan/scan.js";
import { commaList, repositoryPath, startFolder, wholeNumber, type CommandDefinition } from "../command.js";
import { print, printJson, screen, warn } from "../output.js";
import { inSession } from "../session.js";
import { isSetUp, writeTodo } from "../todo.js";

export const command: CommandDefinition = {
  summary: "the TODO list: what to fix first, and why",
  examples: [["heal", "the top of the list"]],
  define(status) {
    status
      .argument("[paths...]", "only findings in these files or folders")
      .option("--all", "every finding, the accepted ones too")
      .option("--top <n>", "how many to show (default: 10)", wholeNumber)
      .addOption(
        new Option("--severity <least>", "only this severity and worse").choices(["medium", "high", "critical"]),
      )
      .option("--metric <names>", "only these metrics, separated by commas", commaList)
      .addOption(new Option("--feature <family>", "only this family").choices(FAMILIES))
      .option("--workspace <folder>", "only this workspace")
      .option("--refresh", "ignore the cache, and measure everything again")
      .option("--json", "print JSON")
      .action((typed: string[], options: Filter & { all?: boolean; top?: number; refresh?: boolean; json?: boolean }) =>
        inSession(
          status,
          async (session) => {
            const paths = typed.map((path) => repositoryPath(session.repository, startFolder(status), path));
            const scan = await scanTree(session, WORKTREE);
            if (isSetUp(session)) writeTodo(session, scan);
            const report = await filterReport(scan, { ...options, paths });
            const shown = options.all
              ? report.findings
              : report.findings.filter((one) => !one.accepted).slice(0, options.top ?? 10);
            if (options.json) printJson(report);
            else print(renderStatus(report, shown, !!options.all, screen()));
            report.notices.forEach(warn);
          },
          { refresh: options.refresh },
        ),
      );
  },
};
