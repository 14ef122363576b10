import type { Tuning } from "../../scan/pool.js";
import { reach } from "./bytecode.js";

const FILES_WORTH_OPTIMISING = 40;
const BYTES_WORTH_OPTIMISING = 200_000;

let baselineOnly = false;

function setFlags(...flags: string[]): void {
  for (const flag of flags) process.getBuiltinModule("node:v8").setFlagsFromString(flag);
}

/** For a few files, V8's optimising wasm compiler takes several times longer than the parsing that it would speed up. */
function compileWasmQuickly(): void {
  if (baselineOnly) return;
  baselineOnly = true;
  setFlags("--no-wasm-dynamic-tiering", "--no-wasm-tier-up", "--wasm-lazy-validation");
  // V8 accepts stored bytecode only under the flags that it was made with, and that is stored at exit.
  process.prependListener("exit", () =>
    setFlags("--wasm-dynamic-tiering", "--wasm-tier-up", "--no-wasm-lazy-validation"),
  );
}

/** For work that is over before optimised code could pay for its compiling. */
async function withoutOptimiser<T>(work: () => Promise<T>): Promise<T> {
  setFlags("--no-turbofan");
  try {
    return await work();
  } finally {
    setFlags("--turbofan");
  }
}

/** A brief run scans one tree or two and then ends, so it parses little more than its first batch. */
export function tuningFor({ brief }: { brief: boolean }): Tuning {
  let unoptimisedBytes = 0;
  return {
    reach,
    expect(files) {
      if (brief && files < FILES_WORTH_OPTIMISING) {
        compileWasmQuickly();
        unoptimisedBytes = BYTES_WORTH_OPTIMISING;
      }
      brief = false;
    },
    parse(bytes, work) {
      reach("parse");
      return (unoptimisedBytes -= bytes) > 0 ? withoutOptimiser(work) : work();
    },
    unoptimised: (work) => (baselineOnly ? withoutOptimiser(work) : work()),
  };
}
