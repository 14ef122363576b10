import { expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";

/** Two public functions, of ccn 25 and 1; one has a doc comment. */
const project = () =>
  Repo.create({
    "src/cart.ts": tangle("total", 12),
    "src/tax.ts": `/** The rate. */\n${simple("rate")}`,
    "test/tax.test.ts": simple("notProduction"),
  });

const lcov = (file: string, hits: number[]) =>
  `SF:${file}\n${hits.map((hit, at) => `DA:${at + 1},${hit}\n`).join("")}end_of_record\n`;

const COVERAGE = { "coverage/lcov.info": lcov("src/cart.ts", [1, 0, 0, 0, 0, 0]) + lcov("src/tax.ts", [1, 1]) };

const RESULTS = `<testsuite name="all">
  <testcase name="a"/><testcase name="b"/><testcase name="c"/><testcase name="d"><skipped/></testcase>
  <testcase name="rounds &#x202e;up"><failure/></testcase>
</testsuite>`;

const values = (group: any) => Object.fromEntries(Object.entries<any>(group).map(([name, { value }]) => [name, value]));

it("works out each axis from its reports, and points at what holds it back", () => {
  const repo = project().write({ ...COVERAGE, "out/results.xml": RESULTS });
  const profile = repo.json("profile", "--junit", "out/results.xml");
  // The shares are 1/6 and 1, so the Gini coefficient is (5/6) / (2 × 7/6).
  expect(values(profile.inputs)).toEqual({
    coverage: 0.375,
    coverage_gini: 0.3571,
    pass_rate: 0.75,
    documented: 0.5,
    mean_ccn: 13,
  });
  expect(values(profile.axes)).toMatchObject({ love: 0.475, justice: 0.6, wisdom: 0.275 });
  expect(profile.axes.power.value).toBeCloseTo(0.6375, 2);
  expect(profile.inputs.mean_ccn.leads[0].finding.id).toBe(repo.findings("complexity")[0].id);
  expect(profile.inputs.coverage.leads).toMatchObject([{ location: { file: "src/cart.ts" } }]);
  expect(profile.inputs.documented.leads).toMatchObject([{ location: { symbol: "total" } }]);

  const { stdout } = repo.healWith({ cwd: "out" }, "profile", "--junit", "results.xml");
  expect(stdout).toMatch(/heuristic[^]*\n\nProjection: .*not a measurement[^]*Suggested axis[^]*\n\nMeasured trend/);
  expect(stdout).toContain("failed: rounds \\u202eup");
});

it("says what is unknown and how to supply it, and scores nothing on it", () => {
  const repo = project();
  const bare = repo.json("profile");
  expect(Object.values(values(bare.axes))).toEqual([null, null, null, null]);
  expect(bare.inputs.coverage.detail).toContain("lcov_paths");

  const partly = repo.write(COVERAGE).json("profile");
  expect(values(partly.axes)).toEqual({ love: 0.475, justice: null, power: null, wisdom: 0.275 });
  expect(partly).toMatchObject({ scores: null, projection: null });
  expect(partly.inputs.pass_rate.detail).toContain("--junit");

  const idle = repo.write({ "junit.xml": '<testsuite tests="0"/>' }).json("profile");
  expect(idle.inputs.pass_rate).toMatchObject({
    value: null,
    detail: expect.stringContaining("no test ran in junit.xml"),
  });
});

it("refuses a report that is not there, and a coefficient out of range", () => {
  const repo = project();
  expect(repo.heal("profile", "--junit", "no.xml")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no\.xml/),
  });
  expect(repo.heal("profile", "--burnout", "9")).toMatchObject({ status: 2, stderr: expect.stringMatching(/0 to 1/) });
});
