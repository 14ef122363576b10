let baselineOnly = false;

function setFlags(...flags: string[]): void {
  for (const flag of flags) process.getBuiltinModule("node:v8").setFlagsFromString(flag);
}

/** For a few files, V8's optimising wasm compiler takes several times longer than the parsing that it would speed up. */
export function compileWasmQuickly(): void {
  if (baselineOnly) return;
  baselineOnly = true;
  setFlags("--no-wasm-dynamic-tiering", "--no-wasm-tier-up", "--wasm-lazy-validation");
  // V8 accepts stored bytecode only under the flags that it was made with, and that is stored at exit.
  process.prependListener("exit", () =>
    setFlags("--wasm-dynamic-tiering", "--wasm-tier-up", "--no-wasm-lazy-validation"),
  );
}

/** For work that is over before optimised code could pay for its compiling. */
export async function withoutOptimiser<T>(work: () => Promise<T>): Promise<T> {
  setFlags("--no-turbofan");
  try {
    return await work();
  } finally {
    setFlags("--turbofan");
  }
}
