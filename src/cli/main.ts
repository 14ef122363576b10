import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { HealError } from "../model/error.js";
import { nearest } from "../model/words.js";
import { reportFailure } from "./exit.js";
import { buildProgram, COMMANDS } from "./program.js";

const args = process.argv.slice(2);

/** The first argument that is not `-C <dir>`. */
const first = args.find((arg, at) => !arg.startsWith("-C") && args[at - 1] !== "-C") ?? "";

/** `heal src` is `heal status src`, so a word is a mistyped command only if it is no path either. */
function isMistyped(word: string): boolean {
  const folder = args.includes("-C") ? (args[args.indexOf("-C") + 1] ?? "") : "";
  return /^[a-z]+$/.test(word) && !existsSync(resolve(folder, word));
}

async function run(): Promise<void> {
  if (["help", "--help", "-h"].includes(first)) await (await buildProgram(COMMANDS)).parseAsync(args, { from: "user" });
  else if (COMMANDS.includes(first)) await (await buildProgram([first])).parseAsync(args, { from: "user" });
  else if (isMistyped(first))
    throw new HealError(`"${first}" is not a command or a path; did you mean "heal ${nearest(first, COMMANDS)}"?`);
  else await (await buildProgram(["status"])).parseAsync(["status", ...args], { from: "user" });
}

function finish(code: number): never {
  // Git and agents read a hook's exit code as a verdict on the commit or the turn.
  // Leaving at once also spares the wait for the compiler's background threads.
  process.exit(first === "hook" ? 0 : code);
}

process.on("uncaughtException", (error) => finish(reportFailure(error)));
run().then(
  () => finish(Number(process.exitCode ?? 0)),
  (error: unknown) => finish(reportFailure(error)),
);
