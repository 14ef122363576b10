import { Option, type Command } from "commander";
import {
  applyToSkills,
  installedTargets,
  SKILL_ACTIONS,
  TARGETS,
  usualTargets,
  type SkillAction,
  type Target,
} from "../../install/skills.js";
import { skillLines } from "../../render/install.js";
import { repositoryOf, type CommandDefinition } from "../command.js";
import { print, printJson } from "../output.js";

interface Options {
  target?: Target | "all";
  force?: boolean;
  json?: boolean;
}

function targetsFor(root: string, action: SkillAction, named: Options["target"]): Target[] {
  const asked = TARGETS.filter((target) => !named || named === "all" || named === target);
  if (action === "install") return named ? asked : usualTargets(root);
  if (action === "status" && named) return asked;
  return installedTargets(root).filter((target) => asked.includes(target));
}

function run(action: SkillAction, options: Options, self: Command): void {
  const { root } = repositoryOf(self);
  const skills = applyToSkills(root, action, targetsFor(root, action, options.target), options.force);
  if (options.json) printJson({ version: 1, skills });
  else print(skills.length > 0 ? skillLines(skills) : "No skills are installed. heal skills install adds them.");
}

export const command: CommandDefinition = {
  summary: "install, update or remove the skills for Claude Code and Codex",
  examples: [
    ["heal skills install --target all", "for both agents"],
    ["heal skills update", "after upgrading heal; your edits are kept"],
    ["heal skills status", "which are out of date or edited"],
  ],
  define(command) {
    command
      .addArgument(command.createArgument("[action]", "what to do").choices(SKILL_ACTIONS).default("status"))
      .addOption(
        new Option("--target <agent>", "whose skills (default: the agents in use)").choices([...TARGETS, "all"]),
      )
      .option("--force", "replace or remove edited skills too")
      .option("--json", "print JSON")
      .action(run);
  },
};
