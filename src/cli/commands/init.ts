import type { Command } from "commander";
import { realpathSync } from "node:fs";
import { relative } from "node:path";
import { addCommand, initialise, pathsToCommit, type Choices } from "../../install/init.js";
import { HealError } from "../../model/error.js";
import { closingLines } from "../../render/install.js";
import { safe } from "../../render/text.js";
import { repositoryOf, type CommandDefinition } from "../command.js";
import { print, screen, showProgress } from "../output.js";
import { asking, canAsk, cancel } from "../questions.js";
import { reportSteps } from "../steps.js";
import { writeTodo } from "../todo.js";

interface Options {
  yes?: boolean;
  skills: boolean;
  agentHooks?: boolean;
  json?: boolean;
}

async function choose(root: string, { yes, skills, agentHooks = false }: Options): Promise<Choices> {
  if (yes) return { skills, agentHooks };
  if (!canAsk()) {
    throw new HealError(
      "init has questions, and there is no terminal to ask them on. Run heal init --yes to write .heal/ and install " +
        "the git hooks and skills; --no-skills and --agent-hooks change that",
    );
  }
  return asking(async (ask) => {
    const agreed = await ask(`Write .heal/ and install git hooks in ${safe(root)}?`, true);
    if (!agreed) cancel();
    return {
      skills: skills && (await ask("Install the skills that let a coding agent work down the list?", true)),
      agentHooks: agentHooks || (await ask("Tell Claude Code when its edits make a function worse?", false)),
    };
  });
}

async function run(options: Options, self: Command): Promise<void> {
  const repository = repositoryOf(self);
  const choices = await choose(repository.root, options);
  const { steps, report } = await initialise(repository, choices, { progress: showProgress(), publish: writeTodo });
  const paths = pathsToCommit(repository, choices);
  reportSteps(steps, options.json, 2, { counts: report?.counts ?? null, to_commit: paths });
  if (options.json) return;
  const add = addCommand(paths, relative(realpathSync.native("."), repository.root));
  print(closingLines(report, add, screen()));
}

export const command: CommandDefinition = {
  summary: "set up a repository: config, calibration, git hooks and skills",
  examples: [
    ["heal init", "asks before it writes"],
    ["heal init --yes --agent-hooks", "no questions, and Claude Code hears what its edits did"],
  ],
  define(command) {
    command
      .option("-y, --yes", "ask nothing")
      .option("--no-skills", "do not install the agents' skills")
      .option("--agent-hooks", "add hooks to .claude/settings.json")
      .option("--json", "print JSON")
      .action(run);
  },
};
