import { Option } from "commander";
import { scanWithRegressions } from "../../change/regressions.js";
import { FAMILIES, type Family } from "../../model/finding.js";
import { WORKTREE } from "../../model/scan.js";
import { renderWorkOrder } from "../../render/next.js";
import { workOrder } from "../../views/next.js";
import { inSession, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

export const command: CommandDefinition = {
  summary: "the top item as a work order: what to read, the costliest blocks and the remedy",
  examples: [
    ["heal next", "the top of the queue"],
    ["heal next --feature docs --json", "the top Docs finding, for a program"],
    ["heal next complexity-3fa9", "one finding, by the start of its id"],
  ],
  define(self) {
    self
      .argument("[id]", "this finding, in place of the top one")
      .addOption(new Option("--feature <family>", "only this family").choices(FAMILIES))
      .option("--json", "print JSON")
      .action(async (id: string | undefined, { feature, json }: { feature?: Family; json?: boolean }) => {
        const order = await inSession(self, async (session) =>
          workOrder(await scanWithRegressions(session, WORKTREE), { id, feature }),
        );
        printResult(order, json, renderWorkOrder);
      });
  },
};
