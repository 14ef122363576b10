import { Command } from "commander";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { VERSION } from "../inputs/package.js";
import { HealError } from "../model/error.js";
import { nearest } from "../model/words.js";
import { table } from "../render/text.js";
import type { CommandDefinition } from "./command.js";
import { write } from "./output.js";

/** In the order of `heal --help`. Each is a file in commands/. */
export const COMMANDS = [
  ...["status", "next", "explain", "metrics", "accept", "diff", "check", "verify"],
  ...["report", "trend", "backtest", "profile", "notes"],
  ...["init", "doctor", "calibrate", "pairs", "skills", "uninstall", "hook"],
];

const EXAMPLES: CommandDefinition["examples"] = [
  ["heal", "what to fix first, and why"],
  ["heal init", "measure after every commit"],
  ["heal -C ../other next", "the top item of another repository"],
];

export function withExamples(command: Command, examples: CommandDefinition["examples"]): Command {
  const rows = table(examples.map(([line, effect]) => [`  ${line}`, effect]));
  return command.addHelpText("afterAll", (context) => {
    const own = context.command === command || (context.command.parent === command && command.parent !== null);
    return own ? `\nExamples:\n${rows.join("\n")}` : "";
  });
}

/** A program whose usage errors are thrown, so that they get heal's exit code. */
export function baseProgram(name: string): Command {
  return new Command(name)
    .version(VERSION)
    .option("-C <dir>", "run as if started in this folder")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: (text) => write(1, text), writeErr: (text) => write(2, text) })
    .exitOverride();
}

export type CommandLoader = (name: string) => Promise<{ command: CommandDefinition }>;

/** Loads only the commands named. */
async function buildProgram(names: readonly string[], load: CommandLoader): Promise<Command> {
  const program = baseProgram("heal").description(
    "Code health after every commit, as a TODO list for you and your agents.",
  );
  for (const name of names) {
    const { summary, examples, define } = (await load(name)).command;
    define(withExamples(program.command(name).description(summary), examples));
  }
  return withExamples(program, EXAMPLES);
}

/** `heal src` is `heal status src`, so a word is a mistyped command only if it is no path either. */
function refuseMistyped(word: string, args: readonly string[]): void {
  const folder = args.includes("-C") ? (args[args.indexOf("-C") + 1] ?? "") : "";
  if (!/^[a-z]+$/.test(word) || existsSync(resolve(folder, word))) return;
  throw new HealError(`"${word}" is not a command or a path; did you mean "heal ${nearest(word, COMMANDS)}"?`);
}

/** `first` is the argument that names the command, if any does. */
export async function runProgram(args: readonly string[], first: string, load: CommandLoader): Promise<void> {
  const isHelp = ["help", "--help", "-h"].includes(first);
  const isNamed = isHelp || COMMANDS.includes(first);
  if (!isNamed) refuseMistyped(first, args);
  const program = await buildProgram(isHelp ? COMMANDS : [isNamed ? first : "status"], load);
  await program.parseAsync(isNamed ? args : ["status", ...args], { from: "user" });
}
