import { uninstall } from "../../install/uninstall.js";
import { repositoryOf, type CommandDefinition } from "../command.js";
import { reportSteps } from "../steps.js";

export const command: CommandDefinition = {
  summary: "take the hooks and skills out again, and restore what was there",
  examples: [
    ["heal uninstall", "keep the team's config, calibration and acceptances"],
    ["heal uninstall --purge", "remove .heal/ as well"],
  ],
  define(command) {
    command
      .option("--purge", "remove all of .heal/, tracked files too")
      .option("--json", "print JSON")
      .action(async ({ purge = false, json }: { purge?: boolean; json?: boolean }) => {
        reportSteps(await uninstall(repositoryOf(command), purge), json, 2);
      });
  },
};
