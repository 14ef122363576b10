import { firstOf } from "./first.js";
import { hookCall, runHook } from "../hook.js";
import type { CommandLoader } from "../program.js";

async function run(args: readonly string[], load: CommandLoader): Promise<void> {
  // A hook that is called as git and agents call it has no need of the argument parser.
  const call = hookCall(args);
  if (call) await runHook(".", ...call);
  else await (await import("../program.js")).runProgram(args, load);
}

/** Runs heal on this process's arguments, and ends the process. */
export function start(load: CommandLoader): void {
  const args = process.argv.slice(2);
  // Git and agents read a hook's exit code as a verdict on the commit or the turn.
  // Leaving at once also spares the wait for the compiler's background threads.
  const finish = (code: number): never => process.exit(firstOf(args) === "hook" ? 0 : code);
  const fail = async (error: unknown): Promise<never> => finish((await import("../exit.js")).reportFailure(error));
  process.on("uncaughtException", fail);
  run(args, load).then(() => finish(Number(process.exitCode ?? 0)), fail);
}
