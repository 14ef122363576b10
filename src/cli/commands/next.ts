import { Option } from "commander";
import { scanWithRegressions } from "../../change/regressions.js";
import { FAMILIES } from "../../model/finding.js";
import { WORKTREE } from "../../model/scan.js";
import { renderWorkOrder } from "../../render/next.js";
import { workOrder, type Choice } from "../../views/next.js";
import { commaList, inSession, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

export const command: CommandDefinition = {
  summary: "the top item as a work order: what to read, the moves that buy most, and its tests",
  examples: [
    ["heal next", "the top of the queue"],
    ["heal next --skip complexity-3fa9,hub-07b2", "the top one that you have not set aside"],
    ["heal next --feature docs --json", "the top Docs finding, for a program"],
    ["heal next complexity-3fa9", "one finding, by the start of its id"],
  ],
  define(self) {
    self
      .argument("[id]", "this finding, in place of the top one")
      .addOption(new Option("--feature <family>", "only this family").choices(FAMILIES))
      .option("--skip <ids>", "pass over these findings, separated by commas", commaList)
      .option("--json", "print JSON")
      .action(async (id: string | undefined, { json, ...choice }: Choice & { json?: boolean }) => {
        const order = await inSession(self, async (session) =>
          workOrder(await scanWithRegressions(session, WORKTREE), { ...choice, id }),
        );
        printResult(order, json, renderWorkOrder);
      });
  },
};
