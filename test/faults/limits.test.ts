import { truncateSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { HEAL, Repo, tempFolder } from "../support/repo.js";
import { reportOf } from "./support.js";

const MIB = 2 ** 20;

afterEach(() => void vi.restoreAllMocks());

/** Runs heal, and gives its peak memory in MiB too. */
function measured(repo: Repo, ...args: string[]) {
  const folder = new Repo(tempFolder()).write({
    "peak.cjs":
      'process.on("exit", () => require("fs").writeFileSync(__dirname + "/peak", String(process.resourceUsage().maxRSS)));',
  });
  const result = repo.run(process.execPath, ["--require", join(folder.root, "peak.cjs"), HEAL, ...args]);
  return { ...result, peak: Number(folder.read("peak")) / 1024 };
}

const reasons = ({ skipped }: any) => Object.fromEntries(skipped.map(({ file, reason }: any) => [file, reason]));
const padded = (text: string, size: number) =>
  text + `/*${"\n a long comment".repeat(size / 16)}`.slice(0, size - text.length - 3) + "*/\n";

it("measures a file of 4 MiB, and skips a larger one by name without holding it", () => {
  const repo = Repo.create({
    "full.ts": padded(tangle("full", 9), 4 * MIB),
    "over.ts": padded(tangle("over", 9), 4 * MIB + 1),
  });
  repo.write({ "huge.ts": "" });
  truncateSync(repo.path("huge.ts"), 1024 * MIB);
  const { stdout, peak } = measured(repo, "status", "--json");
  expect(reasons(JSON.parse(stdout))).toEqual({
    "huge.ts": "too large (over 4 MiB)",
    "over.ts": "too large (over 4 MiB)",
  });
  expect(JSON.parse(stdout).findings).toMatchObject([{ location: { symbol: "full" } }]);
  expect(peak).toBeLessThan(400);
  expect(repo.heal("hook", "commit").stdout).toMatch(/over\.ts.*too large/);
});

it("measures deep nesting, and skips by name what is deeper than the limit", () => {
  const nested = (depth: number) =>
    `export function f(a) {\n${Array.from({ length: depth }, (_, at) => `if (a.x${at}) {\n`).join("")}${"}\n".repeat(depth)}}\n`;
  const repo = Repo.create({
    "deep.ts": nested(200),
    "deeper.ts": nested(5000),
    "list.py": `x = ${"[\n".repeat(50_000)}${"]\n".repeat(50_000)}`,
    "sum.go": `package a\nvar x = 1${" +\n1".repeat(50_000)}\n`,
  });
  const report = repo.json("status");
  const tooDeep = expect.stringContaining("nested too deeply");
  expect(reasons(report)).toEqual({ "deeper.ts": tooDeep, "list.py": tooDeep, "sum.go": tooDeep });
  expect(report.findings.find(({ metric }: any) => metric === "complexity").location.file).toBe("deep.ts");
  expect(repo.heal("notes").status).toBe(0);
});

it("skips a file that needs too much memory to parse, and goes on under a cap", () => {
  const repo = Repo.create({ "a.ts": `${"[".repeat(63)}\n`.repeat((4 * MIB) / 64), "z.ts": tangle("after", 9) });
  const { stdout, peak } = measured(repo, "status", "--json");
  expect(reasons(JSON.parse(stdout))).toEqual({ "a.ts": expect.stringMatching(/^takes over .* to parse$/) });
  expect(JSON.parse(stdout).findings).toMatchObject([{ location: { symbol: "after" } }]);
  expect(peak).toBeLessThan(1024);
});

it("skips a file that takes too long to parse", async () => {
  const slow = Array.from({ length: 3000 }, (_, at) => simple(`f${at}`, at)).join("");
  const repo = Repo.create({ "slow.ts": slow, "quick.ts": tangle("quick", 9) });
  // The parser looks at the clock every hundred steps, and here each look takes a tenth of a second.
  let now = Date.now();
  vi.spyOn(Date, "now").mockImplementation(() => (now += 100));
  const report = await reportOf(repo);
  expect(reasons(report)).toEqual({ "slow.ts": "takes over 10 seconds to parse" });
  expect(report.findings).toMatchObject([{ location: { symbol: "quick" } }]);
});
