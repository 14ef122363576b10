import { Argument } from "commander";
import { startFolder, type CommandDefinition } from "../command.js";
import { HOOK_EVENTS, runHook } from "../hook.js";

export const command: CommandDefinition = {
  summary: "what git and Claude Code call; it always exits 0",
  examples: [
    ["heal hook commit", "what the last commit did, and the head of the queue"],
    ["heal hook stop < event.json", "the Critical findings that an agent's changes introduced"],
  ],
  define(hook) {
    hook
      .addArgument(new Argument("<event>", "what has just happened").choices(HOOK_EVENTS))
      .argument("[details...]", "git's arguments to the hook")
      .action((event: string, [detail]: string[]) => runHook(startFolder(hook), event, detail));
  },
};
