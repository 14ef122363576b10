import { describe, expect, it } from "vitest";
import { calibrationOf } from "../../src/rank/calibration.js";
import { topTenth } from "../../src/rank/thresholds.js";
import { findingId } from "../../src/model/finding.js";
import { severityOn } from "../../src/rank/ladder.js";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { block, findingsOf, scanOf } from "../support/session.js";

const floors = { ok: 11, critical: 25 };

it("judges by the floors first, and between them by the percentiles", () => {
  const on = (p75: number, p90: number, p95: number, values: number[]) =>
    values.map((value) => severityOn({ floors, p75, p90, p95, origin: "repository" }, value));
  expect(on(12, 15, 20, [11, 12, 14, 15, 19, 20])).toEqual(["ok", "medium", "medium", "high", "high", "critical"]);
  expect(on(4, 5, 6, [10, 11])).toEqual(["ok", "critical"]);
  expect(on(30, 40, 50, [24, 25])).toEqual(["ok", "critical"]);
});

it("takes nearest-rank percentiles, given a hundred samples", () => {
  const upTo = (length: number) => [
    { scale: "ccn", workspace: "", values: Array.from({ length }, (_, at) => length - at) },
  ];
  expect(calibrationOf(upTo(200), null).ladders).toEqual({ ccn: { p75: 150, p90: 180, p95: 190, samples: 200 } });
  expect(calibrationOf(upTo(99), null).ladders).toEqual({});
});

it("gives 🔥 to the top tenth, given three commits and the least score", () => {
  const file = (commits: number, complexity: number) => ({
    family: "code" as const,
    reads: [],
    file: `${commits}`,
    commits,
    complexity,
    score: commits * complexity,
  });
  const files = [file(2, 500), file(9, 10), file(4, 20), file(5, 10), ...Array(26).fill(file(1, 1))];
  expect(topTenth({ files, minScore: 22 }).map(({ score }) => score)).toEqual([90, 80]);
  expect(topTenth({ files: [file(3, 7)], minScore: 22 })).toEqual([]);
});

it("keeps the ids that users have stored", () => {
  expect(findingId("complexity", "src/cart.ts", "Cart.total")).toBe("complexity-fe4089cb8daa");
});

describe("the queue", () => {
  const repo = Repo.create({ "cold.ts": tangle("cold", 30), "mild.ts": tangle("mild", 3) });
  for (const at of [1, 2, 3, 4]) repo.commit({ "hot.ts": tangle("worst", 13) + tangle("bad", 6) + simple("n", at) });
  const queue = async (config: string) =>
    (await findingsOf(repo.write({ ".heal/config.toml": config }), "complexity")).map(
      (one) => `${one.location.symbol} ${one.severity} ${one.tier}`,
    );

  it("is ordered by tier, then by commits × size", async () => {
    expect(await queue("")).toEqual([
      "worst critical must",
      "cold critical should",
      "bad high should",
      "mild medium advisory",
    ]);
  });

  it("follows the policy, the preset and the floors", async () => {
    expect(await queue('policy.drain = { must = ["critical"], should = [] }')).toContain("cold critical must");
    expect(await queue('preset = "lenient"')).toHaveLength(3);
    expect(await queue("[metrics.complexity]\nfloor_ok = 60")).toEqual(["cold critical should"]);
    expect(await queue("[metrics.ccn]\nfloor_ok = 2\nfloor_critical = 3")).toContain("mild critical should");
    expect(await queue('metrics.disabled = ["complexity"]')).toEqual([]);
  });
});

describe("in a tidy repository", () => {
  const tidy = Array.from({ length: 200 }, (_, at) => tangle(`f${at}x`, 1)).join("");
  const nest = (name: string, depth: number) =>
    `function ${name}(a: any) { ${Array.from({ length: depth }, (_, at) => `for (const x${at} of a.${name}${at})`).join(" ")} g(); }\n`;
  const severities = (source: string) => {
    const repo = Repo.create({ "tidy.ts": tidy, "a.ts": source });
    const { findings } = repo.json("status", "--metric", "complexity");
    return { repo, findings, byName: Object.fromEntries(findings.map((one) => [one.location.symbol, one.severity])) };
  };

  it("no percentile lifts a mild function, and explain says so", () => {
    // ccn 11, 13, 17 and 19, with cognitive 15, 18, 24 and 27.
    const { repo, findings, byName } = severities([5, 6, 8, 9].map((size) => tangle(`t${size}x`, size)).join(""));
    expect(byName).toEqual({ t5x: "medium", t6x: "high", t8x: "high", t9x: "critical" });
    expect(repo.heal("explain", findings[1].id).stdout).toContain("It is held at High, because it is mild");
  });

  it("nesting alone makes a function High from five levels, and Critical from a cognitive of 35", () => {
    const { byName } = severities([4, 5, 7, 8].map((depth) => nest(`n${depth}x`, depth)).join(""));
    expect(byName).toEqual({ n4x: "medium", n5x: "high", n7x: "high", n8x: "critical" });
  });

  it("cases that are read one at a time count for less than the same decisions in a row", () => {
    const step = (name: string, at: number) =>
      `(a.${name}${at}) { for (const x of a.list${at}) if (x) ${name}(${at}); }`;
    const joined = (name: string, join: string) =>
      `function ${name}(a: any) { if ${[0, 1, 2, 3, 4, 5].map((at) => step(name, at)).join(join)} }\n`;
    const { findings } = severities(joined("chain", " else if ") + joined("row", " if "));
    expect(findings.map(({ location, severity, values }) => [location.symbol, values.cognitive, severity])).toEqual([
      ["row", 36, "critical"],
      ["chain", 36, "high"],
    ]);
  });
});

it("holds at High any number of paths that take no effort to follow", async () => {
  const steps = (name: string, join: string) =>
    `function ${name}(k: number, t: number) { ${Array.from({ length: 30 }, (_, at) => `if (k > ${at}) t = ${name}${at}(t);`).join(join)} }`;
  const found = await findingsOf(
    Repo.create({ "a.ts": steps("chain", "\nelse "), "b.ts": steps("row", "\n") }),
    "complexity",
  );
  expect(found.map(({ location, values, severity }) => [location.symbol, values.ccn, severity])).toEqual([
    ["row", 31, "critical"],
    ["chain", 31, "high"],
  ]);
});

it("lets no discount turn a change's verdict against its raw scores", () => {
  const arms = (plain: number) =>
    Array.from({ length: 8 + plain }, (_, at) =>
      at < 8 ? `case ${at}: if (a.x${at} && a.y || a.z) g(${at}); break;` : `case ${at}: return ${at};`,
    );
  const table = (plain: number) => ({
    "a.ts": `function f(k: number, a: any) { switch (k) {\n${arms(plain).join("\n")}\n} }`,
  });
  const [repo, nothing] = [Repo.create(table(8)), { new: [], worse: [], improved: [], resolved: [] }];
  const severity = () => repo.findings()[0]?.severity;
  const asTable = severity();
  expect(repo.write(table(7)).json("diff", "HEAD")).toMatchObject(nothing);
  expect(severity()).not.toBe(asTable);
  repo.commit();
  expect(repo.write(table(8)).json("diff", "HEAD")).toMatchObject(nothing);
});

it("puts the longer of two functions with the same decisions first", async () => {
  const longer = tangle("b", 13).replace("  return", `${block("more", 30)}  return`);
  const repo = Repo.create({ "a.ts": tangle("a", 13), "b.ts": longer, "c.ts": tangle("c", 13) });
  expect((await findingsOf(repo, "complexity"))[0]!.location.symbol).toBe("b");
});

it("puts a far worse function before a lesser one in a busier file", async () => {
  const repo = Repo.create({
    "giant.ts": tangle("giant", 40),
    ".heal/config.toml": 'policy.drain.must = ["critical"]',
  });
  // In files of 1 and 6 commits.
  for (const at of [1, 2, 3, 4, 5, 6]) repo.commit({ "busy.ts": tangle("lesser", 11) + simple("n", at) });
  expect((await findingsOf(repo, "complexity")).map(({ location }) => location.symbol)).toEqual(["giant", "lesser"]);
});

it("calibrates once, replaces only when forced, and says when the code has drifted", () => {
  const many = (blocks: number) => Array.from({ length: 100 }, (_, at) => tangle(`f${at}x`, blocks)).join("");
  const repo = Repo.create({ "a.ts": many(1) + simple("trivial") });
  expect(repo.json("status").calibrated).toBe(false);
  expect(repo.has(".heal")).toBe(false);
  expect(repo.json("calibrate")).toMatchObject({
    written: true,
    commit: repo.head,
    ladders: { ccn: { p95: 3, samples: 100 } },
  });
  const stored = repo.read(".heal/calibration.toml");
  repo.commit({ "a.ts": many(4) });
  expect(repo.heal("status").stderr).toContain("ccn p90 was 3 and is now 9");
  expect([repo.json("calibrate").written, repo.read(".heal/calibration.toml")]).toEqual([false, stored]);
  expect(repo.json("calibrate", "--force").ladders.ccn.p95).toBe(9);
});

it.each(["heal-ignore(duplication) -- copied", "heal-ignore: hub", "heal-ignore[hub", "heal-ignore is banned here"])(
  "reports %j, which silences nothing",
  async (comment) => {
    const { report } = await scanOf(Repo.create({ "a.ts": `// ${comment}\n${tangle("loud", 9)}` }));
    expect(report.findings).toHaveLength(1);
    expect(report.suppressions.problems).toEqual([{ file: "a.ts", line: 1, problem: "malformed" }]);
  },
);

it("counts what comments silence, and reports those that are unused, unclosed or misspelt", async () => {
  const { report } = await scanOf(
    Repo.create({
      "a.ts": `// heal-ignore[complexity] -- the law says so\n${tangle("quiet", 9)}// heal-ignore[duplication]\n${tangle("loud", 9)}`,
      "b.py": "# heal-ignore[complexty]\ndef a():\n    pass\n# heal-ignore-start\n# heal-ignore[doc_drift]\n",
    }),
  );
  expect(report.findings.map(({ location }) => location.symbol)).toEqual(["loud"]);
  expect(report.suppressions.silenced).toBe(1);
  expect(report.suppressions.problems.map(({ file, problem }) => `${file} ${problem}`)).toEqual([
    "a.ts unused",
    "b.py unknown metric",
    "b.py unclosed",
  ]);
});
