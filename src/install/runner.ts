import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../inputs/git/repository.js";
import { packagePath } from "../inputs/package.js";
import { fromRaw, readRaw, toRaw, writeRaw } from "./disk.js";
import { template } from "./templates.js";

// The runner is the only installed file that holds this machine's paths. It stays out of the disposable cache folder.
export const RUNNER = "heal-hook";

export const runnerPath = ({ commonDir }: Repository): string => join(commonDir, RUNNER);

const forShell = (path: string): string => (/^([A-Za-z]:|\\)\\/.test(path) ? path.replaceAll("\\", "/") : path);

export function runnerScript(node: string, heal: string): string {
  return template("runner.sh", { NODE: forShell(node), HEAL: forShell(heal) });
}

/** Records the Node and the heal that are running now. Returns whether anything changed. */
export function writeRunner(repository: Repository): boolean {
  return writeRaw(runnerPath(repository), toRaw(runnerScript(process.execPath, packagePath("dist/heal.cjs"))), 0o755);
}

function recorded(script: string, name: string): string {
  const word = new RegExp(`^${name}=(.*)$`, "m").exec(script)?.[1] ?? "";
  return word.replace(/^'|'$/g, "").replaceAll("'\\''", "'");
}

/** What keeps the runner from starting heal in a client with a bare PATH, or null. */
export function runnerFault(repository: Repository): string | null {
  const script = readRaw(runnerPath(repository));
  if (script === null) return "heal is not set up in this clone; run heal init";
  const gone = ["heal", "node"].map((name) => recorded(fromRaw(script), name)).find((path) => !existsSync(path));
  return gone === undefined ? null : `${gone || "the path of heal"}, which the hooks start, is gone; run heal init`;
}

/** A command for a file that others share: it names no path, and is silent in a clone without heal. */
export function runnerCall(event: string, argument = ""): string {
  const call = `sh "$r" ${event} ${argument}`.trimEnd();
  return `r="$(git rev-parse --git-common-dir)/${RUNNER}"; test ! -f "$r" || ${call} || true`;
}

/** How a script or a config that someone wrote starts heal for an event: by the runner, by its name, or not at all. */
export function callIn(text: string, event: string): "runner" | "name" | null {
  const code = text.replace(/^\s*#.*$/gm, "");
  if (new RegExp(`${RUNNER}\\b.* ${event}\\b`).test(code)) return "runner";
  return new RegExp(`\\bheal(\\.cjs)?["']? hook ${event}\\b`).test(code) ? "name" : null;
}
