import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { Objection, RepairEvent } from "../model/repair.js";
import { endProcesses, markOf, type Watchdog } from "./processes.js";

const OUTPUT_KEPT = 4000;
const DRAIN_MS = 500;

/** Where and how a run's commands are started. */
export interface Shell {
  run: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  timeoutSeconds: number;
  signal: AbortSignal;
  watchdog: Watchdog;
  record(event: RepairEvent): void;
}

export interface Job {
  purpose: string;
  command: string;
  input?: string;
  env?: Record<string, string>;
}

export interface JobResult {
  /** null if a signal ended it. */
  status: number | null;
  timed_out: boolean;
  output: string;
}

/** null if the run is interrupted first. */
function withinLimit(
  { timeoutSeconds, signal }: Shell,
  exited: Promise<number | null>,
): Promise<number | null | "late"> {
  return new Promise((resolve) => {
    const finish = (status: number | null | "late"): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", interrupt);
      resolve(status);
    };
    const interrupt = (): void => finish(null);
    const timer = setTimeout(finish, timeoutSeconds * 1000, "late");
    signal.addEventListener("abort", interrupt);
    void exited.then(finish);
  });
}

async function supervise(shell: Shell, { command, input, env }: Job): Promise<JobResult> {
  const child = spawn(command, {
    shell: true,
    cwd: shell.cwd,
    env: { ...shell.env, ...env, [markOf(shell.run)]: "1" },
    detached: process.platform !== "win32",
    windowsHide: true,
  });
  shell.watchdog.watch(child.pid ?? 0);
  let output = "";
  const keep = (text: string): void => void (output = (output + text).slice(-OUTPUT_KEPT));
  const streams = [child.stdout, child.stderr].map((stream) => stream.setEncoding("utf8").on("data", keep));
  child.on("error", ({ message }) => keep(message));
  child.stdin.on("error", () => undefined).end(input);
  const closed = new Promise((resolve) => child.on("close", resolve));
  // A background process may hold the pipes open for ever, so the end of the command is its exit.
  const exited = new Promise<number | null>((resolve) => child.on("exit", resolve).on("error", () => resolve(null)));
  const status = await withinLimit(shell, exited);
  await endProcesses(shell.run, child.pid);
  shell.watchdog.watch(0);
  await Promise.race([closed, sleep(DRAIN_MS)]);
  for (const stream of streams) stream.destroy();
  const timed_out = status === "late";
  return { status: timed_out ? null : status, timed_out, output: stripVTControlCharacters(output).trim() };
}

/** Runs a command line to its end, or to the time limit. Nothing that it started outlives the call. */
export async function runJob(shell: Shell, job: Job): Promise<JobResult> {
  shell.signal.throwIfAborted();
  shell.record({ event: "run", purpose: job.purpose, command: job.command });
  const result = await supervise(shell, job);
  shell.record({ event: "ran", purpose: job.purpose, ...result });
  shell.signal.throwIfAborted();
  return result;
}

/** The shell's own statuses for a program that it cannot find, or cannot start. */
export const neverStarted = ({ status }: JobResult): boolean => status === 126 || status === 127;

/** What is wrong with how a command ended, if anything. `subject` starts the sentence. */
export function failureOf(shell: Shell, subject: string, result: JobResult, code: Objection["code"]): Objection[] {
  const { status, timed_out, output } = result;
  if (status === 0) return [];
  if (timed_out)
    return [{ code: "timed_out", message: `${subject} ran past the limit of ${shell.timeoutSeconds} s.`, output }];
  const how = status === null ? "was ended by a signal" : `exited with status ${status}`;
  return [{ code, message: `${subject} ${how}.`, output }];
}
