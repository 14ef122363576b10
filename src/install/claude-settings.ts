import { HealError } from "../model/error.js";
import { appendTo, items, member, parseJson, removeChild, replaceValue, type Node } from "./json-edit.js";
import { callIn } from "./runner.js";
import { template } from "./templates.js";

export const SETTINGS = ".claude/settings.json";

export interface AgentHook {
  /** Claude Code's name for the event. */
  name: string;
  event: string;
  matcher?: string;
  /** In seconds. */
  timeout: number;
}

export const AGENT_HOOKS: readonly AgentHook[] = [
  { name: "PostToolUse", event: "edit", matcher: "Edit|MultiEdit|Write", timeout: 15 },
  { name: "Stop", event: "stop", timeout: 30 },
  { name: "SessionStart", event: "start", matcher: "startup|clear|compact", timeout: 15 },
];

const commandFor = ({ event }: AgentHook): string =>
  template("agent.sh", { EVENT: event }).trim().replaceAll("\n", " ");

const treeOf = (text: string): Node => expect(parseJson(SETTINGS, text), "object", "the top level");

function expect(node: Node, type: "object" | "array", name: string): Node {
  if (node.type === type) return node;
  throw new HealError(`${SETTINGS}: ${name} must be an ${type}; heal left the file as it is`);
}

/** The `command` that starts heal for an event: heal's own, or else one that someone wrote. */
function commandIn(tree: Node, { name, event }: AgentHook): { node: Node; own: boolean } | undefined {
  const handlers = items(member(member(tree, "hooks"), name)).flatMap((group) => items(member(group, "hooks")));
  const commands = handlers.flatMap((handler) => member(handler, "command") ?? []);
  const own = commands.find((node) => callIn(String(node.value), event) === "runner");
  const node = own ?? commands.find((node) => callIn(String(node.value), event));
  return node && { node, own: node === own };
}

export function agentHooksIn(text: string): AgentHook[] {
  const tree = treeOf(text);
  return AGENT_HOOKS.filter((hook) => commandIn(tree, hook));
}

function withHook(text: string, hook: AgentHook): string {
  const tree = treeOf(text);
  const found = commandIn(tree, hook);
  if (found) return found.own ? replaceValue(text, found.node, commandFor(hook)) : text;
  const group = {
    matcher: hook.matcher,
    hooks: [{ type: "command", command: commandFor(hook), timeout: hook.timeout }],
  };
  const hooks = member(tree, "hooks");
  if (!hooks) return appendTo(text, tree, { [hook.name]: [group] }, "hooks");
  const groups = member(expect(hooks, "object", '"hooks"'), hook.name);
  if (!groups) return appendTo(text, hooks, [group], hook.name);
  return appendTo(text, expect(groups, "array", `"hooks.${hook.name}"`), group);
}

export const withAgentHooks = (text: string): string => AGENT_HOOKS.reduce(withHook, text);

/** The handler, or the outermost part around it that holds nothing else. */
function removable(handler: Node): Node {
  const isAlone = (node: Node): boolean => node.parent!.children!.length === 1;
  if (!isAlone(handler)) return handler;
  const group = handler.parent!.parent!.parent!;
  if (!isAlone(group)) return group;
  const event = group.parent!.parent!;
  return isAlone(event) ? event.parent!.parent! : event;
}

function withoutHook(text: string, hook: AgentHook): string {
  const found = commandIn(treeOf(text), hook);
  return found?.own ? withoutHook(removeChild(text, removable(found.node.parent!.parent!)), hook) : text;
}

export const withoutAgentHooks = (text: string): string => AGENT_HOOKS.reduce(withoutHook, text);
