import { describe, expect, it } from "vitest";
import { widthOf } from "../../src/render/text.js";
import { COMMANDS } from "../../src/cli/program.js";
import { simple, tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";

const repo = Repo.create({
  ".gitignore": "ignored.ts\n",
  "src/cold.ts": tangle("cold", 30),
  "lib/a/very/long/path/to/a/file/mild.ts": tangle("aFunctionWithAVeryLongNameIndeedThatGoesOnAndOn", 3),
  "src/cold.test.ts": tangle("tested", 30),
});
for (const at of [1, 2, 3])
  repo.commit({ "src/hot.ts": tangle("hot", 13) + simple("n", at) }, at > 1 ? "change" : "fix a bug");
const symbols = (...args: string[]) => repo.json(...args).findings.map((one: any) => one.location.symbol.slice(0, 4));

describe("status", () => {
  it("groups by severity with 🔥 first, and fits the terminal", () => {
    const { stdout } = repo.healWith({ env: { COLUMNS: "60" } });
    expect(stdout).toMatch(
      /2 Critical, 0 High, 1 Medium[^]*Critical\n🔥 +src\/hot\.ts:1 +hot\n.*ccn 27[^]*src\/cold\.ts:1[^]*Not shown: 1 Medium/,
    );
    expect(Math.max(...stdout.split("\n").map(widthOf))).toBeLessThanOrEqual(60);
    expect(stdout).toContain("Not calibrated");
  });

  it("gives the JSON of the contract", () => {
    const report = repo.json("status");
    expect(report).toMatchObject({
      version: 1,
      head: repo.head,
      calibrated: false,
      history: { complete: true, commits: 4 },
      skipped: [],
    });
    expect(report.hotspots).toEqual([{ family: "code", file: "src/hot.ts", score: 84, commits: 3, complexity: 28 }]);
    expect(report.findings[0]).toMatchObject({
      id: expect.stringMatching(/^complexity-[0-9a-f]{12}$/),
      ...{ family: "code", severity: "critical", hotspot: true, tier: "must", accepted: false, related: [] },
      values: { ccn: 27, cognitive: 39 },
      location: { file: "src/hot.ts", line: 1, end_line: 43, symbol: "hot" },
    });
  });

  it("filters, from any folder", () => {
    expect(symbols("status", "--top", "1")).toEqual(["hot"]);
    expect(symbols("--severity", "high")).toEqual(["hot", "cold"]);
    expect(symbols("lib")).toEqual(["aFun"]);
    expect(symbols("-C", "src", "status", "cold.ts")).toEqual(["cold"]);
    expect(symbols("status", "--metric", "duplication", "--feature", "code")).toEqual([]);
  });

  it("takes options before the command", () => {
    expect(JSON.parse(repo.heal("--json", "--top", "1", "status").stdout).findings).toHaveLength(1);
    expect(JSON.parse(repo.heal("--json", "metrics").stdout)).toEqual(repo.json("metrics"));
  });

  it("gives the size of the paths that it was asked about", () => {
    expect(repo.heal("status", "lib").stdout).toMatch(/1 Medium in 1 file,/);
    expect(repo.json("status", "--severity", "critical").totals).toEqual(repo.json("status").totals);
  });

  it("measures untracked files that git does not ignore", () => {
    repo.write({ "fresh.ts": tangle("fresh", 6), "ignored.ts": tangle("ignored", 9) });
    expect(symbols("status").sort()).toEqual(["aFun", "cold", "fres", "hot"]);
    repo.write({ "fresh.ts": null });
  });

  it("colours only when asked or on a terminal", () => {
    const coloured = (env: Record<string, string>) => repo.healWith({ env }).stdout.includes("\x1b[");
    expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(coloured as any)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it.each([
    [["stats"], 'did you mean "heal status"?'],
    [["status", "nowhere"], "nowhere is not a file or folder"],
    [["status", "../.."], "outside the repository"],
    [["--metric", "complexty"], 'did you mean "complexity"?'],
    [["--feature", "docs"], "the docs family is off"],
    [["--top", "0"], "whole number"],
    [["-C", tempFolder()], "not in a git repository"],
  ])("refuses %j", (args, message) => {
    expect(repo.heal(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  it("offers a family that is off once", () => {
    const other = Repo.create({
      "a.ts": simple("a"),
      "README.md": "# A\n",
      "docs/b.md": "# B\n",
      "coverage/lcov.info": "SF:a.ts\n",
    });
    expect(other.heal().stderr).toMatch(/Test family is off[^]*Docs family is off/);
    expect(other.heal().stderr).not.toContain("family");
  });
});

describe("explain", () => {
  it("shows the points beside the lines, the ladder and the history", () => {
    const { stdout } = repo.heal("explain", repo.findings()[0].id.slice(0, 17));
    expect(stdout).toMatch(/ 3 +\+1 +\+1 +if +│ +if \(input\.hot0 > 0\) \{\n +4 +\+1 +\+2 +if +│/);
    expect(stdout).toContain("ccn 26.5 reaches Critical: Medium from 11, High from 13, Critical from 20");
    expect(stdout).toMatch(/3 commits in 365 days, 1 fix \(33%\)[^]*0 days old, 1 author: Test 3/);
  });

  it("takes a line, a file or a metric, and its points add up", () => {
    const { kind, function: unit } = repo.json("explain", "src/hot.ts:20");
    const total = (name: string) => unit.points.reduce((sum: number, point: any) => sum + point[name], 0);
    expect([kind, 1 + total("ccn"), total("cognitive")]).toEqual(["finding", 27, 39]);
    expect(unit.size.logic + unit.size.patterns + unit.size.layout + unit.size.nested).toBe(43);
    expect(repo.json("explain", "src/hot.ts:45")).toMatchObject({
      kind: "function",
      function: { symbol: "n", ccn: 1 },
    });
    expect(repo.json("-C", "lib", "explain", "src/cold.ts")).toMatchObject({
      kind: "file",
      findings: [{ metric: "complexity" }],
    });
    expect(repo.json("-C", tempFolder(), "explain", "lcom")).toMatchObject({ kind: "metric", rule: { id: "lcom" } });
    expect(repo.heal("explain", "src/hot.ts:999")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("line 999"),
    });
  });
});

it("next is a work order for the top item", () => {
  const order = repo.json("next");
  const { id } = repo.findings()[0];
  expect(order).toMatchObject({
    finding: { id },
    open: 3,
    read: [{ line: 1, end_line: 43 }],
    goal: { ccn: 11 },
    trailer: `Heal-Fixes: ${id}`,
  });
  expect(order.blocks[0]).toEqual({ construct: "if", line: 3, end_line: 5, ccn: 2, cognitive: 3 });
  expect(repo.heal("next").stdout).toMatch(new RegExp(`src/hot.ts:1-43[^]*extract {2}lines [^]*heal verify ${id}`));
});

it("metrics lists every source file with its role and functions", () => {
  const { files } = repo.json("metrics", "src");
  expect(files.map(({ role }: any) => role)).toEqual(["test", "production", "production"]);
  expect(files[2]).toMatchObject({
    file: "src/hot.ts",
    language: "typescript",
    lines: 46,
    commits: 3,
    complexity: 28,
    hotspot_score: 84,
    coverage: null,
  });
  expect(files[2].functions[0]).toMatchObject({
    symbol: "hot",
    line: 1,
    end_line: 43,
    ccn: 27,
    cognitive: 39,
    nesting: 2,
  });
  expect(repo.heal("metrics", "src/hot.ts").stdout).toMatch(
    /84 +3 +28 +46 +production +src\/hot\.ts[^]*27 +39 +2 +43 +src\/hot\.ts:1 +hot/,
  );
});

it("every command has help with examples, and takes -C", () => {
  const listing = repo.heal("--help").stdout;
  for (const name of COMMANDS) {
    expect(listing).toContain(`\n  ${name} `);
    expect(repo.heal(name, "--help")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/-C <dir>[^]*Examples:\n {2}heal/),
    });
  }
});

it("shows no rung of a ladder that the metric cannot reach", () => {
  const { stdout } = repo.heal("explain", "import_cycle");
  expect(stdout).toMatch(/High from 20\n[^]*at most High/);
  expect(stdout).not.toContain("Critical");
});

it("explain hides a secret wherever the function repeats it", () => {
  const value = ["Xk9", "mQ2vLp7w"].join("#");
  const own = Repo.create({
    "a.py": `def connect():\n    password = "${value}"\n    # was ${value}\n    return password\n`,
  });
  const { stdout } = own.heal("explain", "a.py:1");
  expect(stdout).toContain("# was ");
  expect(stdout).not.toContain(value);
});
