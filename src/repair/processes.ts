import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { isRunning, namesIn } from "../inputs/files.js";
import { packagePath } from "../inputs/package.js";

const GRACE_MS = 2000;
const POLL_MS = 40;

/** The variable that every process of a run inherits. It finds those that left their process group. */
export const markOf = (run: string): string => `HEAL_REPAIR_RUN_${run}`;

function procFile(pid: number | string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "latin1");
  } catch {
    return "";
  }
}

const ps = (...args: string[]): string =>
  spawnSync("ps", args, { encoding: "utf8", maxBuffer: 2 ** 28, env: { ...process.env, LC_ALL: "C", TZ: "UTC" } })
    .stdout ?? "";

function marked(run: string): number[] {
  const mark = `${markOf(run)}=`;
  if (process.platform === "linux") {
    return namesIn("/proc")
      .filter((name) => /^\d+$/.test(name) && procFile(name, "environ").includes(mark))
      .map(Number);
  }
  const rows = process.platform === "darwin" ? ps("-axEww", "-o", "pid=,command=").split("\n") : [];
  return rows.filter((row) => row.includes(mark)).map((row) => parseInt(row));
}

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(Math.abs(pid)), "/t", "/f"]);
    else process.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}

async function endWith(signal: NodeJS.Signals, run: string, group: number | undefined): Promise<void> {
  if (group) send(-group, signal);
  const told = new Set<number>();
  for (let waited = 0; waited < GRACE_MS; waited += POLL_MS) {
    const left = marked(run);
    if (left.length === 0) return;
    for (const pid of left.filter((one) => !told.has(one))) {
      told.add(pid);
      send(pid, signal);
    }
    await sleep(POLL_MS);
  }
}

/** Ends a process group, and whatever else a run started. Each gets a moment to end by itself. */
export async function endProcesses(run: string, group?: number): Promise<void> {
  await endWith("SIGTERM", run, group);
  await endWith("SIGKILL", run, group);
}

/** Tells a process from a later one with the same id; null if it is not running. */
export function startTimeOf(pid: number): string | null {
  if (!isRunning(pid)) return null;
  if (process.platform !== "linux") return ps("-o", "lstart=", "-p", String(pid)).trim();
  const fields = procFile(pid, "stat")
    .replace(/^.*\) /s, "")
    .split(" ");
  return fields[0] === "Z" ? null : (fields[19] ?? "");
}

export const WATCHDOG_FLAG = "--as-watchdog";

export interface Watchdog {
  /** The process group that is running now; 0 for none. */
  watch(group: number): void;
  dismiss(): Promise<void>;
}

/**
 * A process cannot act on its own SIGKILL. The watchdog is a second one, outside the terminal's process group, whose
 * standard input is a pipe from the first: however that one ends, the pipe closes.
 */
export function startWatchdog(run: string): Watchdog {
  const child = spawn(process.execPath, [packagePath("dist/heal-repair.cjs"), WATCHDOG_FLAG, run], {
    cwd: tmpdir(),
    detached: true,
    windowsHide: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const ended = new Promise<unknown>((resolve) => child.on("exit", resolve).on("error", resolve));
  child.stdin.on("error", () => undefined);
  return {
    watch: (group) => void child.stdin.write(`${group}\n`),
    async dismiss() {
      child.kill("SIGKILL");
      await ended;
    },
  };
}

/** The watchdog's own side. */
export async function runWatchdog(run: string): Promise<void> {
  let told = "";
  for await (const chunk of process.stdin) told += String(chunk);
  await endProcesses(run, Number(told.trim().split("\n").at(-1)));
}
