import { InvalidArgumentError, type Command } from "commander";
import { resolve } from "node:path";

export { repositoryPath } from "./typed-path.js";

/** What each file of commands/ exports as `command`. Its file name is its name. */
export interface CommandDefinition {
  summary: string;
  /** Each a command line, and what it does. */
  examples: [line: string, effect: string][];
  /** Adds the arguments, the options and the action. A failed gate sets `process.exitCode` to 1. */
  define(command: Command): void;
}

/** The folder that heal acts as if it was started in. */
export function startFolder(command: Command): string {
  return resolve(command.optsWithGlobals<{ C?: string }>().C ?? ".");
}

export function wholeNumber(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(value);
}

/** Parses an option that may be repeated or given as a comma-separated list. */
export function commaList(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(",").map((item) => item.trim())];
}

export function amount(value: string): number {
  if (!/^\d+(\.\d+)?$/.test(value)) throw new InvalidArgumentError("It must be a number, 0 or more.");
  return Number(value);
}
