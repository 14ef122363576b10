// Holds heal's verdicts on generated pairs against running both versions.
// Usage: npx tsx studies/behaviour/generated.ts <js|py> <first seed> <count> [--show]
// --show prints the pairs themselves.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { INPUTS, pairOf, runsDiffer } from "../../test/behaviour/generated/pairs.js";
import { compareTexts } from "../../test/behaviour/texts.js";

const [target, first, count, show] = process.argv.slice(2);
if ((target !== "js" && target !== "py") || !count) throw new Error("give js or py, the first seed and a count");
const pairs = Array.from({ length: Number(count) }, (_, at) => ({
  seed: Number(first) + at,
  ...pairOf(Number(first) + at, target),
}));

function differing(): boolean[] {
  if (target === "js") return pairs.map(({ before, after }) => runsDiffer(before, after));
  const input = pairs.map(({ before, after }) => JSON.stringify([before, after])).join("\n");
  const script = fileURLToPath(new URL("run.py", import.meta.url));
  return execFileSync("python3", ["-W", "ignore", script, `${INPUTS}`], { input, encoding: "utf8" })
    .split("\n")
    .map((line) => line === "1");
}

const seeds = new Map<string, number[]>();
const differs = differing();
for (const [at, { seed, before, after, hasSlip }] of pairs.entries()) {
  const behaviour = await compareTexts({ [`a.${target}`]: before }, { [`a.${target}`]: after });
  const key = `${differs[at] ? "the runs differ" : hasSlip ? "a slip that no run shows" : "tidied, and the runs agree"}: ${behaviour.verdict}`;
  seeds.set(key, [...(seeds.get(key) ?? []), seed]);
  if (show)
    console.log(
      `${before}\n----\n${after}\n${JSON.stringify([...behaviour.differences.map(({ message }) => message), ...behaviour.not_compared])}`,
    );
}
for (const [key, all] of [...seeds].sort()) console.log(`${key}: ${all.length} (seeds ${all.slice(0, 8).join(" ")})`);
if (seeds.has("the runs differ: same")) process.exitCode = 1;
