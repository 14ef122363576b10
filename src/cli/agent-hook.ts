import { existsSync, fstatSync, readSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { editMessage, startMessage, stopMessage } from "../agents/messages.js";
import { afterEdit, atStart, beforeStop } from "../agents/triggers.js";
import { openRepository, type Repository } from "../inputs/git/repository.js";
import { codeOf, HealError } from "../model/error.js";
import { OutOfTime } from "../scan/session.js";
import { withBudget } from "./budget.js";
import { printJson } from "./output.js";
import { repositoryPath } from "./typed-path.js";

/** The bytes read; 0 at the end, and null if a pipe has none yet. */
function readSome(into: Buffer): number | null {
  try {
    return readSync(0, into);
  } catch (error) {
    return codeOf(error) === "EAGAIN" ? null : 0;
  }
}

/** All of standard input; nothing if it is a terminal, where nobody is about to type it. */
async function readInput(): Promise<string> {
  if (fstatSync(0).isCharacterDevice()) return "";
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(2 ** 16);
  for (let length = readSome(chunk); length !== 0; length = readSome(chunk)) {
    if (length === null) await new Promise((resume) => setTimeout(resume, 2));
    else chunks.push(Buffer.from(chunk.subarray(0, length)));
  }
  return Buffer.concat(chunks).toString();
}

export type AgentEvent = "edit" | "stop" | "start";

/** What is used of the JSON that Claude Code sends. */
interface Message {
  conversation: string;
  folder: string;
  edited: string | null;
  /** The turn is already going on because of a Stop hook. */
  continuing: boolean;
}

const textOr = <T>(value: unknown, fallback: T): string | T => (typeof value === "string" && value ? value : fallback);

function parseMessage(text: string, started: string): Message {
  try {
    const { session_id, cwd, tool_input, stop_hook_active } = JSON.parse(text.trim() || "{}") as Record<
      string,
      unknown
    >;
    const edited = textOr((Object(tool_input) as { file_path?: unknown }).file_path, null);
    return {
      conversation: textOr(session_id, ""),
      folder: textOr(cwd, started),
      edited,
      continuing: !!stop_hook_active,
    };
  } catch {
    throw new HealError("this hook expects Claude Code's JSON object on standard input");
  }
}

/** Agents also work outside any repository, which is no fault. */
function repositoryAt(folder: string): Repository | null {
  try {
    return openRepository(folder);
  } catch {
    return null;
  }
}

async function onEdit({ conversation, folder, edited }: Message): Promise<object | null> {
  const file = resolve(folder, edited ?? "");
  const repository = edited && existsSync(file) ? repositoryAt(dirname(realpathSync.native(file))) : null;
  if (!repository) return null;
  const path = repositoryPath(repository, repository.root, realpathSync.native(file));
  return editMessage(await withBudget(repository, (session) => afterEdit(session, conversation, path)));
}

async function answer(event: AgentEvent, message: Message): Promise<object | null> {
  if (event === "edit") return onEdit(message);
  const repository = message.continuing ? null : repositoryAt(message.folder);
  if (!repository) return null;
  return withBudget(repository, async (session) =>
    event === "start"
      ? startMessage(await atStart(session, message.conversation))
      : stopMessage(await beforeStop(session, message.conversation)),
  );
}

/** Prints one JSON object, or nothing. */
export async function runAgentHook(folder: string, event: AgentEvent): Promise<void> {
  try {
    const reply = await answer(event, parseMessage(await readInput(), folder));
    if (reply) printJson(reply);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
}
