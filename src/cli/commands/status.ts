import { Option, type Command } from "commander";
import { hookWarning } from "../../install/hook-warning.js";
import { filterReport, type Filter } from "../../judge/filter.js";
import { ruleOf } from "../../model/annotation.js";
import { FAMILIES } from "../../model/finding.js";
import { WORKTREE } from "../../model/scan.js";
import { renderStatus } from "../../render/status.js";
import { scanTree } from "../../scan/scan.js";
import type { Session } from "../../scan/session.js";
import { repositoryPath, startFolder, commaList, wholeNumber, type CommandDefinition } from "../command.js";
import { withFormats, type FormatOptions } from "../format.js";
import { familyHints } from "../hints.js";
import { print, screen, warn } from "../output.js";
import { inSession } from "../session.js";
import { isSetUp, writeTodo } from "../todo.js";

type Options = Filter & FormatOptions & { all?: boolean; top?: number; refresh?: boolean };

async function status(session: Session, paths: string[], options: Options): Promise<void> {
  const scan = await scanTree(session, WORKTREE);
  if (isSetUp(session)) writeTodo(session, scan);
  const report = await filterReport(scan, { ...options, paths });
  print(renderStatus(report, options, scan.observers.map(ruleOf), screen()));
  report.notices.forEach(warn);
  if (options.format !== "terminal") return;
  for (const hint of [hookWarning(session.repository), ...familyHints(session, scan.project)]) if (hint) warn(hint);
}

function run(self: Command, typed: string[], options: Options): Promise<void> {
  const pathsIn = ({ repository }: Session): string[] =>
    typed.map((path) => repositoryPath(repository, startFolder(self), path));
  return inSession(self, (session) => status(session, pathsIn(session), options), { refresh: options.refresh });
}

export const command: CommandDefinition = {
  summary: "the TODO list: what to fix first, and why (the default command)",
  examples: [
    ["heal", "the top of the list"],
    ["heal status src/api --all", "every finding in one folder"],
    ["heal status --severity high --format sarif", "High and Critical, for code scanning"],
  ],
  define(self) {
    self
      .argument("[paths...]", "only findings in these files or folders")
      .option("--all", "every finding, the accepted ones too")
      .option("--top <n>", "only the first n (default: 10 in a terminal, else all)", wholeNumber)
      .addOption(
        new Option("--severity <least>", "only this severity and worse").choices(["medium", "high", "critical"]),
      )
      .option("--metric <names>", "only these metrics, separated by commas", commaList)
      .addOption(new Option("--feature <family>", "only this family").choices(FAMILIES))
      .option("--workspace <folder>", "only this workspace")
      .option("--refresh", "ignore the cache, and measure everything again");
    withFormats(self).action((typed: string[], options: Options) => run(self, typed, options));
  },
};
