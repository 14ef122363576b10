import { describe, expect, it } from "vitest";
import { coverageOf } from "../../../src/observers/test/coverage.js";
import { explainCoverage } from "../../../src/observers/test/explain-coverage.js";
import { simple, tangle } from "../../support/programs.js";
import { listOf, noticesIn, project, record, scan } from "./support.js";

const CART = tangle("total", 6);
const TWO_LINES = simple("one");

async function sharesOf(repo: any, ...paths: string[]) {
  const coverage = await coverageOf((await scan(repo)).project);
  return paths.map((path) => coverage.share(path));
}

const noticesOf = async (repo: any) => (await scan(repo)).report.notices.join("\n");

async function explained(repo: any, path: string) {
  const sections = await explainCoverage((await scan(repo)).project, path);
  return sections.flatMap(({ rows }) => rows.map(({ text }) => text)).join("\n");
}

it("ranks files and complex functions by what the report leaves out", async () => {
  const caller = `import { total } from "./cart";\nexport const a = () => total(1);\nexport const b = () => total(2);\n`;
  const repo = project({
    "src/cart.ts": CART,
    "src/use.ts": caller,
    "src/new.ts": TWO_LINES,
    "src/index.ts": `export * from "./cart";\n`,
  });
  repo.write({
    "coverage/lcov.info":
      record("src/cart.ts", CART, 3) + record("src/use.ts", caller) + record("src/index.ts", "x", 0),
  });
  const { report } = await scan(repo);
  const [file, absent, unit] = [
    ["coverage_pct", "src/cart.ts"],
    ["coverage_pct", "src/new.ts"],
    ["untested_function", "src/cart.ts"],
  ].map(([metric, path]) => report.findings.find((each) => each.metric === metric && each.location.file === path));
  expect(report.findings.filter(({ family }) => family === "test")).toHaveLength(3);
  expect(file).toMatchObject({ severity: "critical", summary: "20% covered, 3 of 15 lines" });
  expect(absent).toMatchObject({ severity: "critical", summary: "0% covered, not in the coverage report" });
  // (5 × (0.4 × 13 + 0.6 × 18) / 2 + 2.5 × 2 / 2) × 0.8 × 1.2
  expect(unit).toMatchObject({
    scores: { untested_function: 40.8 },
    values: { callers: 2, cases: 11, uncovered_lines: "4-21" },
  });
  expect(noticesIn({ report })).toEqual([]);
});

it("gives the flame to the file with the most commits × uncovered percentage", async () => {
  const repo = project({ "src/a.ts": CART, "src/b.ts": CART });
  for (const at of [1, 2, 3]) repo.commit({ "src/a.ts": `${CART}// ${at}\n`, "src/b.ts": `${CART}// ${at}\n` });
  repo.write({ "coverage/lcov.info": record("src/a.ts", CART, 9) + record("src/b.ts", CART, 3) });
  const hot = (await scan(repo)).report.hotspots.filter(({ family }) => family === "test");
  expect(hot).toMatchObject([{ file: "src/b.ts", commits: 4, score: 320 }]);
});

describe("a monorepo", () => {
  const packages = () =>
    project(Object.fromEntries(["p", "q", "r"].map((name) => [`${name}/src/index.ts`, TWO_LINES])));
  const ALL = ["p/src/index.ts", "q/src/index.ts", "r/src/index.ts"];

  it("gives each package its own report, and leaves the others unknown", async () => {
    const repo = packages().write({
      "p/coverage/lcov.info": record("src/index.ts", TWO_LINES, 1),
      "q/coverage/lcov.info": record("src/index.ts", TWO_LINES),
    });
    expect(await sharesOf(repo, ...ALL)).toEqual([0.5, 1, null]);
    expect(await noticesOf(repo)).toContain("2 files matched, 1 unknown");
    expect(await explained(repo, ALL[0]!)).toContain(
      "p/coverage/lcov.info (lcov) lists it as src/index.ts: its path is relative to p/",
    );
    expect(await explained(repo, ALL[2]!)).toContain("unknown: no report covers");
  });

  it("reports an ambiguous path, and gives it to no file", async () => {
    const repo = packages().write({ "coverage/lcov.info": record("src/index.ts", TWO_LINES) });
    expect(await sharesOf(repo, ...ALL)).toEqual([null, null, null]);
    expect(await noticesOf(repo)).toContain(
      "1 path is ambiguous and left out (src/index.ts could be p/src/index.ts, q/",
    );
    expect(await explained(repo, ALL[1]!)).toContain("src/index.ts is ambiguous");
  });

  it("merges two reports of one file", async () => {
    const repo = packages().write({
      "coverage/unit/lcov.info": "SF:D:\\w\\p\\src\\index.ts\r\nDA:1,1\r\nDA:2,0\r\nend_of_record\r\n",
      "p/coverage/lcov.info": "SF:src/index.ts\nDA:1,0\nDA:2,1\nend_of_record\n",
    });
    expect(await sharesOf(repo, ALL[0]!)).toEqual([1]);
  });
});

it("scores nothing as 0% on the word of a report that is foreign, empty or cut short", async () => {
  const repo = project({ "src/a.ts": TWO_LINES, "src/b.ts": TWO_LINES });
  for (const [report, cause] of [
    [record("/other/lib/z.ts", TWO_LINES), "coverage/lcov.info matches no file in this repository"],
    ["", "coverage/lcov.info is empty"],
    [`${record("src/a.ts", TWO_LINES)}SF:src/b.ts\nDA:1,0\nDA:`, "coverage/lcov.info is malformed at line 7"],
  ] as const) {
    repo.write({ "coverage/lcov.info": report });
    expect(await listOf(repo, "coverage_pct")).toEqual([]);
    expect(await noticesOf(repo)).toContain(cause);
  }
});

it("reads only the reports that the config names, and says which are missing", async () => {
  const repo = project(
    { "src/a.ts": TWO_LINES },
    `[features.test.coverage]\nlcov_paths = ["data/*.out", "gone.info"]\n`,
  );
  repo.write({
    "data/unit.out": record("src/a.ts", TWO_LINES, 1),
    "coverage/lcov.info": record("src/a.ts", TWO_LINES),
  });
  expect(await sharesOf(repo, "src/a.ts")).toEqual([0.5]);
  expect(await noticesOf(repo)).toContain("names gone.info, which is no file");
});

it("counts Go's statements, and knows nothing of other packages and other builds", async () => {
  const go = "package a\n\nfunc F() {\n\tg()\n}\n";
  const repo = project({
    "go.mod": "module x.io/m\n",
    "a/a.go": go,
    "a/a_windows.go": go,
    "a/tag.go": `//go:build e2e\n${go}`,
    "a/b/b.go": go,
  });
  repo.write({ "cover.out": "mode: set\nx.io/m/a/a.go:3.10,4.2 3 1\nx.io/m/a/a.go:4.2,5.2 1 0\n" });
  expect(await sharesOf(repo, "a/a.go", "a/a_windows.go", "a/tag.go", "a/b/b.go")).toEqual([0.75, null, null, null]);
});
