// Times `heal verify` against another build, on the tangled function of a TypeScript repository that is nearest a length.
// Usage: npx tsx studies/behaviour/speed.ts <clone> <other heal.cjs> [lines=600]
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Report } from "../../src/model/finding.js";
import { git, scratchClone } from "../change-notes/clone.js";

const [clone, other, lines = "600"] = process.argv.slice(2);
if (!other) throw new Error("usage: speed.ts <clone> <other heal.cjs> [lines=600]");
const builds = [fileURLToPath(new URL("../../dist/heal.cjs", import.meta.url)), resolve(other)];
const cwd = scratchClone(clone, "speed");
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const heal = (build: string, ...args: string[]) =>
  spawnSync(process.execPath, [build, ...args], { cwd, env, encoding: "utf8", maxBuffer: 2 ** 28 }).stdout;

git(cwd, "checkout", "--quiet", "--force", "HEAD");
const distance = ({ location }: Report["findings"][number]) =>
  Math.abs(location.end_line - location.line - Number(lines));
const { findings } = JSON.parse(heal(builds[0], "status", "--json")) as Report;
const { id, location } = findings
  .filter(({ metric }) => metric === "complexity")
  .sort((a, b) => distance(a) - distance(b))[0];

// Its last `if` at the top level is turned round, which leaves all of the function to be compared.
const path = join(cwd, location.file);
const text = readFileSync(path, "utf8").split("\n");
const ifs = [...text.keys()].filter(
  (at) => at >= location.line && at < location.end_line && /^\s*if \(.*\) \{$/.test(text[at]),
);
const at = ifs.sort((a, b) => text[a].search(/\S/) - text[b].search(/\S/) || b - a)[0];
writeFileSync(path, text.with(at, text[at].replace(/if \((.*)\) \{$/, "if (!($1)) {} else {")).join("\n"));

const times = builds.map((): number[] => []);
for (let round = 0; round < 9; round++) {
  for (const [which, build] of builds.entries()) {
    const start = performance.now();
    heal(build, "verify", id);
    if (round > 1) times[which].push(performance.now() - start);
  }
}
const [own, theirs] = times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
const { behaviour } = JSON.parse(heal(builds[0], "verify", id, "--json"));
console.log(`${location.symbol}, ${location.end_line - location.line + 1} lines: ${behaviour.verdict}`);
console.log(`${Math.round(own)} ms, ${(own / theirs).toFixed(2)}× the other build (${Math.round(theirs)} ms)`);
