import { Argument } from "commander";
import type { AgentEvent } from "../agent-hook.js";
import { startFolder, type CommandDefinition } from "../command.js";
import type { GitEvent } from "../git-hook.js";

const GIT_EVENTS = ["commit", "merge", "rewrite"];
const AGENT_EVENTS = ["edit", "stop", "start"];

export const command: CommandDefinition = {
  summary: "what git and Claude Code call; it always exits 0",
  examples: [
    ["heal hook commit", "what the last commit did, and the head of the queue"],
    ["heal hook stop < event.json", "the Critical findings that an agent's changes introduced"],
  ],
  define(hook) {
    hook
      .addArgument(new Argument("<event>", "what has just happened").choices([...GIT_EVENTS, ...AGENT_EVENTS]))
      .argument("[details...]", "git's arguments to the hook")
      .action(async (event: string, [detail]: string[]) => {
        const folder = startFolder(hook);
        if (GIT_EVENTS.includes(event))
          await (await import("../git-hook.js")).runGitHook(folder, event as GitEvent, detail);
        else await (await import("../agent-hook.js")).runAgentHook(folder, event as AgentEvent);
      });
  },
};
