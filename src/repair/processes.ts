import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isRunning, namesIn } from "../inputs/files.js";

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
export function birthOf(pid: number): string | null {
  if (!isRunning(pid)) return null;
  if (process.platform !== "linux") return ps("-o", "lstart=", "-p", String(pid)).trim();
  const fields = procFile(pid, "stat")
    .replace(/^.*\) /s, "")
    .split(" ");
  return fields[0] === "Z" ? null : (fields[19] ?? "");
}
