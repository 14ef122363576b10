import { Command } from "commander";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { VERSION } from "../inputs/package.js";
import { HealError } from "../model/error.js";
import { nearest } from "../model/words.js";
import { table } from "../render/text.js";
import type { CommandDefinition } from "./command.js";
import { write } from "./output.js";
import { firstOf } from "./startup/first.js";

/** As `heal --help` lists them. Each is a file in commands/. */
const GROUPS = {
  "Everyday:": ["status", "plan", "next", "explain", "diff", "check", "verify", "accept"],
  "Set-up:": ["init", "doctor", "calibrate", "pairs", "skills", "uninstall", "hook"],
  "Wider views:": ["report", "trend", "metrics", "notes", "backtest", "profile"],
};

export const COMMANDS = Object.values(GROUPS).flat();

const groupOf = (name: string): string => Object.entries(GROUPS).find(([, names]) => names.includes(name))![0];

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
    define(withExamples(program.command(name).helpGroup(groupOf(name)).description(summary), examples));
  }
  program.commandsGroup(groupOf("init")).helpCommand(true);
  return withExamples(program, EXAMPLES);
}

function isPath(word: string, args: readonly string[]): boolean {
  return existsSync(resolve(args.includes("-C") ? (args[args.indexOf("-C") + 1] ?? "") : "", word));
}

/** `heal src` is `heal status src`, so a word is a mistyped command only if it is no path either. */
function refuseMistyped(word: string, args: readonly string[]): void {
  if (!/^[a-z]+$/.test(word) || isPath(word, args)) return;
  throw new HealError(`"${word}" is not a command or a path; did you mean "heal ${nearest(word, COMMANDS)}"?`);
}

/** Arguments that do not start with a command, with one in front: the one after their options, or else `status`. */
function commandFirst(args: readonly string[], first: string): string[] {
  refuseMistyped(first, args);
  const isCommand = (arg: string, at: number): boolean =>
    COMMANDS.includes(arg) && args[at - 1] !== "-C" && !isPath(arg, args);
  const at = first.startsWith("-") ? args.findIndex(isCommand) : -1;
  return at < 0 ? ["status", ...args] : [args[at]!, ...args.toSpliced(at, 1)];
}

export async function runProgram(args: readonly string[], load: CommandLoader): Promise<void> {
  const first = firstOf(args);
  const isHelp = ["help", "--help", "-h"].includes(first);
  const ordered = isHelp || COMMANDS.includes(first) ? args : commandFirst(args, first);
  const program = await buildProgram(isHelp ? COMMANDS : [firstOf(ordered)], load);
  await program.parseAsync(ordered, { from: "user" });
}
