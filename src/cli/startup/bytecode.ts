// Node 20 has no compile cache, and compiling the bundle is a fifth of a hook's time. Loading the bytecode of all of
// it takes as long, so each kind of run stores only what it has used, and adds to that when it first gets further.
import { accessSync, constants, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { checksum } from "../../inputs/stamp.js";

/** Stages that bring in much code of their own. */
const MILESTONES = ["scan", "parse", "compare", "recall"] as const;

/** Shared by the launcher and the bundle, which each have a copy of this module. */
const progress = ((globalThis as Record<symbol, unknown>)[Symbol.for("heal.progress")] ??= { reached: 0 }) as {
  reached: number;
};

const bitOf = (milestone: (typeof MILESTONES)[number]): number => 1 << MILESTONES.indexOf(milestone);

export function reach(milestone: (typeof MILESTONES)[number]): void {
  progress.reached |= bitOf(milestone);
}

/** V8 trusts what it is given, and crashes on a damaged file. So the file ends with a checksum. */
function readStored(path: string): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    return bytes.readUInt32LE(bytes.length - 4) === checksum(bytes.subarray(0, -4)) ? bytes.subarray(0, -4) : undefined;
  } catch {
    return undefined;
  }
}

/** The byte after the bytecode says which milestones it covers. */
function store(path: string, script: Script, covered: number): void {
  const draft = `${path}.${process.pid}.bytecode`;
  try {
    accessSync(dirname(path), constants.W_OK);
    const bytes = Buffer.concat([script.createCachedData(), Buffer.of(covered, 0, 0, 0, 0)]);
    bytes.writeUInt32LE(checksum(bytes.subarray(0, -4)), bytes.length - 4);
    writeFileSync(draft, bytes);
    renameSync(draft, path);
  } catch {
    // An install that cannot be written to is only slower.
    if (existsSync(draft)) rmSync(draft);
  }
}

export function runBundle(bundle: string, kind: string, load: NodeJS.Require): void {
  const path = `${bundle}.${kind}.${process.versions.v8}.${process.arch}.bytecode`;
  const stored = readStored(path);
  const source = `(function (exports, require, module, __filename) {${readFileSync(bundle, "latin1")}\n})`;
  const script = new Script(source, { filename: bundle, cachedData: stored?.subarray(0, -1) });
  // V8 refuses bytecode that was made under other flags, as with NODE_OPTIONS. The usual run's is left as it is.
  const covered =
    script.cachedDataRejected && !process.env.NODE_OPTIONS && process.execArgv.length === 0 ? 0 : (stored?.at(-1) ?? 0);
  process.on("exit", () => {
    // A first scan runs far more code than the usual status does.
    const isUnusual = kind.endsWith("status") && progress.reached & bitOf("parse");
    if (progress.reached & ~covered && !isUnusual) store(path, script, progress.reached | covered);
  });
  (script.runInThisContext() as (...args: unknown[]) => void)({}, load, { exports: {} }, bundle);
}
