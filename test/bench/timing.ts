import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const HEAL = fileURLToPath(new URL("../../dist/heal.cjs", import.meta.url));

// Extra certificates slow Node's start, which would flatter every ratio.
delete process.env.NODE_EXTRA_CA_CERTS;
Object.assign(process.env, {
  FALLOW_TELEMETRY: "off",
  FALLOW_UPDATE_CHECK: "off",
  DO_NOT_TRACK: "1",
  GIT_CONFIG_GLOBAL: "/dev/null",
  ...{ GIT_AUTHOR_NAME: "Bench", GIT_AUTHOR_EMAIL: "bench@example.com" },
  ...{ GIT_COMMITTER_NAME: "Bench", GIT_COMMITTER_EMAIL: "bench@example.com" },
});

export interface Run {
  input?: string;
  env?: Record<string, string>;
  /** Another build of heal. */
  build?: string;
  /** The peers exit 1 when they find something. */
  passing?: number[];
}

export function run(cwd: string, [command, ...args]: string[], { input, env, passing = [0] }: Run = {}) {
  const start = performance.now();
  const result = spawnSync(command!, args, {
    cwd,
    input,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const ms = performance.now() - start;
  if (!passing.includes(result.status ?? -1))
    throw new Error(`${command} ${args.join(" ")}: ${result.error ?? result.stderr}`);
  return { ms, stdout: result.stdout, stderr: result.stderr };
}

export const git = (cwd: string, ...args: string[]) => run(cwd, ["git", ...args]).stdout.trim();
export const heal = (cwd: string, args: string[], options?: Run) =>
  run(cwd, [process.execPath, options?.build ?? HEAL, ...args], options);
export const nodeStart = (cwd: string) => run(cwd, [process.execPath, "-e", "0"]).ms;

/** A hook exits 0 even when it fails or gives up, and such a run must not be timed as a quick one. */
export function hook(cwd: string, event: string, options?: Run) {
  const { ms, stdout, stderr } = heal(cwd, ["hook", event], options);
  if (stderr !== "" || stdout.includes("time budget")) throw new Error(`the hook did not finish: ${stdout}${stderr}`);
  return ms;
}

/** The peak resident memory of the run that `start` makes with the environment it is given, in MB. */
export function peakMemory(folder: string, start: (env: Record<string, string>) => unknown) {
  const [probe, result] = [join(folder, "probe.cjs"), join(folder, "peak")];
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(result)}, "" + process.resourceUsage().maxRSS));`,
  );
  start({ NODE_OPTIONS: `--require ${JSON.stringify(probe)}` });
  return (Number(readFileSync(result, "utf8")) * 1024) / 1e6;
}

/** The CPU time of all finished child processes, in milliseconds. Only Linux tells it. */
export function childrenCpu() {
  if (!existsSync("/proc/self/stat")) return NaN;
  const [user, system] = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1)!.split(" ").slice(13, 15);
  return (Number(user) + Number(system)) * 10;
}

/** Takes each measurement in turn, round after round, so that a busy spell falls on all alike. */
export function alternate<K extends string>(
  rounds: number,
  takes: Record<K, () => number>,
  before?: (round: number) => unknown,
) {
  const samples = Object.keys(takes).map((name) => [name as K, [] as number[]] as const);
  for (let round = 0; round < rounds; round++) {
    before?.(round);
    for (const [name, values] of samples) values.push(takes[name]());
  }
  const median = (values: number[]) => (values.sort((a, b) => a - b)[(rounds - 1) >> 1]! + values[rounds >> 1]!) / 2;
  return Object.fromEntries(samples.map(([name, values]) => [name, median(values)])) as Record<K, number>;
}

export function report(name: string, ms: number, against: string, base: number, target?: number) {
  if (Number.isNaN(base)) return;
  const verdict = target === undefined ? "" : `target ≤ ${target}×: ${ms / base <= target ? "met" : "MISSED"}`;
  console.log(
    `${name.padEnd(26)}${ms.toFixed(0).padStart(7)} ms ${(ms / base).toFixed(2).padStart(6)}× ${`${against} (${base.toFixed(0)} ms)`.padEnd(34)}${verdict}`,
  );
}
