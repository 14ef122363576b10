import { InvalidArgumentError, Option, type Command } from "commander";
import { resolve } from "node:path";
import { openRepository, type Repository } from "../inputs/git/repository.js";
import { SEVERITIES } from "../model/finding.js";
import { FORMATS, type Format, type Printable } from "../render/formats/index.js";
import { withSession, type Session, type SessionOptions } from "../scan/session.js";
import type { Filter } from "../views/filter.js";
import { print, screen, showProgress } from "./output.js";
import { tuningFor } from "./startup/engine.js";
import { repositoryPath } from "./typed-path.js";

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

export const repositoryOf = (command: Command): Repository => openRepository(startFolder(command));

/** The paths that the user typed, as repository paths. */
export const typedPaths = (command: Command, { repository }: Session, typed: readonly string[]): string[] =>
  typed.map((path) => repositoryPath(repository, startFolder(command), path));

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

const BRIEF = ["status", "plan", "next", "explain", "accept", "diff", "check", "verify"];

/** Runs a command's work in the repository that `-C` or the current folder names. */
export function inSession<T>(
  command: Command,
  work: (session: Session) => Promise<T>,
  options: SessionOptions = {},
): Promise<T> {
  const tuning = tuningFor({ brief: BRIEF.includes(command.name()) });
  return withSession(repositoryOf(command), { progress: showProgress(), tuning, ...options }, work);
}

export interface FormatOptions {
  format: Format;
}

export function withFormats(command: Command, names = Object.keys(FORMATS)): Command {
  return command
    .addOption(new Option("--format <name>", "how to print it").choices(names).default("terminal"))
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }));
}

export const printAs = (format: Format, result: Printable): void => print(FORMATS[format].render(result, screen()));

/** A filter as it was typed; "" if there is none. */
export function filterText({ paths = [], severity, metric, feature, workspace }: Filter): string {
  const flags = Object.entries({ severity, metric, feature, workspace }).filter(([, value]) => value !== undefined);
  return [...paths, ...flags.map(([name, value]) => `--${name} ${String(value)}`)].join(" ");
}

export const severityOption = (flags: string, description: string): Option =>
  new Option(flags, description).choices(SEVERITIES.slice(1));
