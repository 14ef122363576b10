import type { AgentEvent } from "./agent-hook.js";
import type { GitEvent } from "./git-hook.js";

const GIT_EVENTS = ["commit", "merge", "rewrite"];

export const HOOK_EVENTS = [...GIT_EVENTS, "edit", "stop", "start"];

/** The event and git's first argument, if these arguments call a hook and have no option. */
export function hookCall([command, event = "", ...details]: readonly string[]): [string, string | undefined] | null {
  const isPlain = command === "hook" && HOOK_EVENTS.includes(event) && !details.some((arg) => arg.startsWith("-"));
  return isPlain ? [event, details[0]] : null;
}

export async function runHook(folder: string, event: string, detail?: string): Promise<void> {
  if (GIT_EVENTS.includes(event)) await (await import("./git-hook.js")).runGitHook(folder, event as GitEvent, detail);
  else await (await import("./agent-hook.js")).runAgentHook(folder, event as AgentEvent);
}
