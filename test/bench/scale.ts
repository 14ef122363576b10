import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate, pathOf, sourceOf } from "./synthetic.js";
import { alternate, git, heal, hook, peakMemory, report } from "./timing.js";

function reportMemory(name: string, megabytes: number, target: number) {
  const verdict = `target ≤ ${target} MB: ${megabytes <= target ? "met" : "MISSED"}`;
  console.log(`${name.padEnd(26)}${megabytes.toFixed(0).padStart(7)} MB ${" ".repeat(42)}${verdict}`);
}

export function benchScale(folder: string) {
  const [small, large] = [join(folder, "small"), join(folder, "large")];
  generate(small, 100_000, 5_000);
  generate(large, 1_000_000, 50_000);
  const scan = (root: string, env?: Record<string, string>) => {
    rmSync(join(root, ".git/heal"), { recursive: true, force: true });
    return heal(root, ["status"], { env }).ms;
  };
  const full = alternate(3, { small: () => scan(small), large: () => scan(large) });
  report("full scan, 1M lines", full.large, "a tenth of it", full.small, 12);
  reportMemory(
    "",
    peakMemory(folder, (env) => scan(large, env)),
    1000,
  );

  const commit = (round: number) => {
    for (const root of [small, large]) {
      const changed = [round * 17 + 3, round * 23 + 40];
      for (const file of changed) writeFileSync(join(root, pathOf(file)), sourceOf(file, 2 + round));
      git(root, "-c", "gc.auto=0", "commit", "-qm", "change", ...changed.map(pathOf));
    }
  };
  for (const root of [small, large]) heal(root, ["calibrate"]);
  const hooks = alternate(15, { small: () => hook(small, "commit"), large: () => hook(large, "commit") }, commit);
  report("hook, 1M lines", hooks.large, "a tenth of it", hooks.small, 2);
  commit(15);
  reportMemory(
    "",
    peakMemory(folder, (env) => hook(large, "commit", { env })),
    200,
  );
}
