import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

// Node 20 has no compile cache of its own, and compiling the bundle is a tenth of a hook's time.

const bytecodePath = (bundle: string): string => `${bundle}.${process.versions.v8}.${process.arch}.bytecode`;

function compile(bundle: string, cachedData?: Buffer): Script {
  const source = `(function (exports, require, module, __filename) {${readFileSync(bundle, "latin1")}\n})`;
  return new Script(source, { filename: bundle, cachedData });
}

function storedBytecode(bundle: string): Buffer | undefined {
  try {
    return readFileSync(bytecodePath(bundle));
  } catch {
    return undefined;
  }
}

export function runBundle(bundle: string, load: NodeJS.Require): void {
  const start = compile(bundle, storedBytecode(bundle)).runInThisContext() as (...args: unknown[]) => void;
  start({}, load, { exports: {} }, bundle);
}

/** Stores the bytecode of every function beside the bundle. Returns false where that folder is not writable. */
export function writeBytecode(bundle: string): boolean {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--no-compilation-cache");
  setFlagsFromString("--no-lazy");
  const script = compile(bundle);
  // V8 accepts bytecode only under the flags it was stored with.
  setFlagsFromString("--lazy");
  setFlagsFromString("--compilation-cache");
  const draft = `${bytecodePath(bundle)}.${process.pid}.bytecode`;
  try {
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, bytecodePath(bundle));
    return true;
  } catch {
    return false;
  }
}
