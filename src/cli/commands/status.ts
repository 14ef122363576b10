import { Option, type Command } from "commander";
import { hookWarning } from "../../install/hook-state.js";
import { ruleOf, type Rule } from "../../model/annotation.js";
import { FAMILIES, type Report } from "../../model/finding.js";
import { isInScope, isWithin } from "../../model/paths.js";
import { WORKTREE } from "../../model/scan.js";
import { FORMATS } from "../../render/formats/index.js";
import { printableStatus, type StatusView } from "../../render/status.js";
import { blindSpotNotices, type LeftOut } from "../../scan/blind-spots.js";
import { lastList, type List } from "../../scan/last-list.js";
import type { Session } from "../../scan/session.js";
import type { Filter } from "../../views/filter.js";
import {
  commaList,
  filterText,
  inSession,
  printAs,
  severityOption,
  typedPaths,
  wholeNumber,
  withFormats,
  type CommandDefinition,
  type FormatOptions,
} from "../command.js";
import { familyHints } from "../hints.js";
import { warn } from "../output.js";
import { reach } from "../startup/bytecode.js";
import { isSetUp, listOf, writeList } from "../todo.js";

type Options = Filter & FormatOptions & Pick<StatusView, "all" | "top"> & { refresh?: boolean };

interface Listed {
  list: List;
  report: Report;
  rules: Rule[];
}

async function scanned(session: Session, filter: Filter): Promise<Listed> {
  const [{ scanWithRegressions }, { filterReport }] = [
    await import("../../change/regressions.js"),
    await import("../../views/filter.js"),
  ];
  const scan = await scanWithRegressions(session, WORKTREE);
  return { list: listOf(session, scan), report: await filterReport(scan, filter), rules: scan.observers.map(ruleOf) };
}

/** The last list will do where no filter and no format needs more than the report. */
function recalled(session: Session, { format, ...filter }: Options): Listed | null {
  const isPlain = filterText(filter) === "" && !filter.paths?.length;
  const list = isPlain && !FORMATS[format].needsRules ? lastList(session) : null;
  if (list) reach("recall");
  return list && { list, report: JSON.parse(list.json.toString()) as Report, rules: [] };
}

/** Those that lie in the paths that were asked for, or around them. */
function blindSpotsIn(
  session: Session,
  { leftOut }: List,
  { totals }: Report,
  { paths = [], workspace }: Filter,
): Promise<string[]> {
  const isAsked = ({ folder }: LeftOut): boolean =>
    isInScope(folder, paths) || paths.some((path) => isWithin(path, folder));
  return blindSpotNotices(session, workspace === undefined ? leftOut.filter(isAsked) : [], totals.lines);
}

async function status(session: Session, options: Options, filter: string): Promise<void> {
  const { list, report: found, rules } = recalled(session, options) ?? (await scanned(session, options));
  if (isSetUp(session)) writeList(session, list);
  const blindSpots = await blindSpotsIn(session, list, found, options);
  const report = { ...found, notices: [...found.notices, ...blindSpots] };
  const mild = session.settings.config.status.severity === "medium";
  printAs(options.format, printableStatus(report, { ...options, filter, mild, partial: blindSpots.length > 0 }, rules));
  report.notices.forEach(warn);
  if (!FORMATS[options.format].interactive) return;
  const hints = familyHints(session, { workspaces: report.workspaces, pages: list.pages });
  for (const hint of [hookWarning(session.repository), ...hints]) if (hint) warn(hint);
}

function run(typed: string[], options: Options, self: Command): Promise<void> {
  const work = (session: Session): Promise<void> =>
    status(session, { ...options, paths: typedPaths(self, session, typed) }, filterText({ ...options, paths: typed }));
  return inSession(self, work, { refresh: options.refresh });
}

export const command: CommandDefinition = {
  summary: "the TODO list: what to fix first, and why (the default command)",
  examples: [
    ["heal", "what is Critical or High"],
    ["heal status src/api --all", "every finding in one folder"],
    ["heal status --severity high --format sarif", "High and Critical, for code scanning"],
  ],
  define(self) {
    self
      .argument("[paths...]", "only findings in these files or folders")
      .option("--all", "every finding, the accepted ones too")
      .option(
        "--top <n>",
        "only the first n (default: 10 of Critical and High; all in a format other than terminal)",
        wholeNumber,
      )
      .addOption(severityOption("--severity <least>", "only this severity and worse"))
      .option("--metric <names>", "only these metrics, separated by commas", commaList)
      .addOption(new Option("--feature <family>", "only this family").choices(FAMILIES))
      .option("--workspace <folder>", "only this workspace")
      .option("--refresh", "ignore the cache, and measure everything again");
    withFormats(self).action(run);
  },
};
