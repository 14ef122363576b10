// A process cannot act on its own SIGKILL. The watchdog is a second one, outside the terminal's process group, whose
// standard input is a pipe from the first: however that one ends, the pipe closes.
import { spawn } from "node:child_process";
import { tmpdir } from "node:os";
import { packagePath } from "../inputs/package.js";
import { endProcesses } from "./processes.js";

export const WATCHDOG_FLAG = "--as-watchdog";

export interface Watchdog {
  /** The process group that is running now; 0 for none. */
  watch(group: number): void;
  dismiss(): Promise<void>;
}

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
export async function keepWatch(run: string): Promise<void> {
  let told = "";
  for await (const chunk of process.stdin) told += String(chunk);
  await endProcesses(run, Number(told.trim().split("\n").at(-1)));
}
