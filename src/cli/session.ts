import type { Command } from "commander";
import { openRepository } from "../inputs/git/repository.js";
import { withSession, type Session, type SessionOptions } from "../scan/session.js";
import { startFolder } from "./command.js";
import { showProgress } from "./output.js";
import { tuningFor } from "./startup/engine.js";

const BRIEF = ["status", "next", "explain", "accept", "diff", "check", "verify"];

/** Runs a command's work in the repository that `-C` or the current folder names. */
export function inSession<T>(
  command: Command,
  work: (session: Session) => Promise<T>,
  options: SessionOptions = {},
): Promise<T> {
  return withSession(
    openRepository(startFolder(command)),
    { progress: showProgress(), tuning: tuningFor({ brief: BRIEF.includes(command.name()) }), ...options },
    work,
  );
}
