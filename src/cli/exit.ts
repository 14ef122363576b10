import { CommanderError } from "commander";
import { HealError, messageOf } from "../model/error.js";
import { warn } from "./output.js";

/** Tells the user why a program stopped, and returns its exit code. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof HealError) warn(error.message);
  else if (process.env.HEAL_DEBUG && error instanceof Error) warn(error.stack ?? error.message);
  else warn(`unexpected error: ${messageOf(error)} (set HEAL_DEBUG=1 to see where)`);
  return 2;
}
