import { describe, expect, it } from "vitest";
import { calibrationOf } from "../../src/rank/calibration.js";
import { topTenth } from "../../src/rank/thresholds.js";
import { findingId } from "../../src/model/finding.js";
import { severityOn } from "../../src/rank/ladder.js";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { block, findingsOf, scanOf } from "../support/session.js";

const floors = { ok: 11, critical: 25 };
const least = { medium: 0, high: 0, critical: 0 };

it("judges by the floors first, and between them by the percentiles", () => {
  const on = (p75: number, p90: number, p95: number, values: number[]) =>
    values.map((value) => severityOn({ floors, least, p75, p90, p95, origin: "repository" }, value));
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
    expect(await queue('preset = "lenient"')).toEqual(["cold critical should", "worst medium advisory"]);
    expect(await queue("[metrics.complexity]\nfloor_ok = 60")).toEqual(["cold critical should"]);
    expect(await queue("[metrics.ccn]\nfloor_ok = 2\nfloor_critical = 3")).toContain("mild critical should");
    expect(await queue('metrics.disabled = ["complexity"]')).toEqual([]);
  });
});

it("counts cases that are read one at a time for less than the same decisions in a row", async () => {
  const conditions = ["a.p", "a.p > 1", "!a.p", "a(b)", "a[b]", "a.p === g(b)", "typeof a", "a(b, c)"];
  const steps = (name: string) =>
    conditions.map((check, at) => `(${check}) { for (const x of a.list${at}) if (x) ${name}(${at}); }\n`);
  const joined = (name: string, join: string) => `function ${name}(a: any) { if ${steps(name).join(join)} }\n`;
  const found = await findingsOf(
    Repo.create({ "a.ts": joined("chain", " else if ") + joined("row", " if ") }),
    "complexity",
  );
  expect(found.map(({ location, values }) => [location.symbol, values.cognitive])).toEqual([
    ["row", 48],
    ["chain", 48],
  ]);
  expect(found[1]!.scores.cognitive).toBeLessThan(found[0]!.scores.cognitive!);
});

it("lets no discount turn a change's verdict against its raw scores", () => {
  // Ten checks are a list while each sets its own field. Nine that set the same one are logic.
  const checks = (amount: number, target: (at: number) => string) => ({
    "a.ts": `${tangle("f", 5).replace("  return", `${Array.from({ length: amount }, (_, at) => `  if (input.p${at}) ${target(at)} = ${at};\n`).join("")}  return`)}`,
  });
  const [list, logic] = [checks(10, (at) => `out.p${at}`), checks(9, () => "out.p")];
  const [repo, nothing] = [Repo.create(list), { new: [], worse: [], improved: [], resolved: [] }];
  const effective = () => repo.findings()[0].scores.ccn;
  const asList = effective();
  expect(repo.write(logic).json("diff", "HEAD")).toMatchObject(nothing);
  expect(effective()).toBeGreaterThan(asList);
  repo.commit();
  expect(repo.write(list).json("diff", "HEAD")).toMatchObject(nothing);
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
