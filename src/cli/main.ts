import { hookCall, runHook } from "./hook.js";

const args = process.argv.slice(2);

/** The first argument that is not `-C <dir>`. */
const first = args.find((arg, at) => !arg.startsWith("-C") && args[at - 1] !== "-C") ?? "";

async function run(): Promise<void> {
  // A hook that is called as git and agents call it has no need of the argument parser.
  const call = hookCall(args);
  if (call) await runHook(".", ...call);
  else await (await import("./program.js")).runProgram(args, first);
}

function finish(code: number): never {
  // Git and agents read a hook's exit code as a verdict on the commit or the turn.
  // Leaving at once also spares the wait for the compiler's background threads.
  process.exit(first === "hook" ? 0 : code);
}

async function fail(error: unknown): Promise<never> {
  finish((await import("./exit.js")).reportFailure(error));
}

process.on("uncaughtException", fail);
run().then(() => finish(Number(process.exitCode ?? 0)), fail);
