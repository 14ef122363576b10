import { InvalidArgumentError } from "commander";
import { resolve } from "node:path";
import { renderProfile } from "../../render/profile.js";
import { profileOf } from "../../views/profile/index.js";
import { inSession, startFolder, type CommandDefinition } from "../command.js";
import { printResult } from "../output.js";

function coefficient(value: string): number {
  if (!/^\d*\.?\d+$/.test(value) || Number(value) > 1) throw new InvalidArgumentError("It must be from 0 to 1.");
  return Number(value);
}

export const command: CommandDefinition = {
  summary: "a heuristic summary on four axes: care, evenness, working and design",
  examples: [
    ["heal profile", "from the lcov and JUnit reports that heal finds"],
    ["heal profile --junit out/unit.xml out/e2e/", "with test results from a file and a folder"],
  ],
  define(command) {
    command
      .option("--junit <paths...>", "JUnit XML reports, or folders of them")
      .option("--burnout <b>", "how fast Power wears down without Wisdom in the projection, 0 to 1", coefficient)
      .option("--json", "print JSON")
      .action(async (options: { junit?: string[]; burnout?: number; json?: boolean }) => {
        const junit = options.junit?.map((path) => resolve(startFolder(command), path));
        const profile = await inSession(command, (session) => profileOf(session, { ...options, junit }));
        printResult(profile, options.json, renderProfile);
      });
  },
};
