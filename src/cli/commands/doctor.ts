import { diagnose } from "../../install/doctor.js";
import { repositoryOf, type CommandDefinition } from "../command.js";
import { reportSteps } from "../steps.js";

export const command: CommandDefinition = {
  summary: "prove that the hooks fire, and check the config, history and skills",
  examples: [
    ["heal doctor", "exits 1 if something does not work"],
    ["heal doctor --json", "the same, for a script"],
  ],
  define(command) {
    command.option("--json", "print JSON").action(async ({ json }: { json?: boolean }) => {
      reportSteps(await diagnose(repositoryOf(command)), json, 1);
    });
  },
};
