// The floors that each severity takes. The other tests run under the strict preset, so these name the default.
import { describe, expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { block, findingsOf, holding } from "../support/session.js";

const range = (length: number) => Array.from({ length }, (_, at) => at);
/** Loops in loops: a cognitive of 1 + 2 + … + depth, and `more` from a run of conditions each. */
const nest = (name: string, depth: number, more = 0) => {
  const loops = range(depth).map((at) => `for (const x${at} of a.${name}${at})`);
  const runs = range(more).map((at) => `${name}Flag${at}(a.p${at} && a.q);`);
  return `function ${name}(a: any) { ${loops.join(" ")} g(); ${runs.join(" ")} }\n`;
};
const TIDY = range(200)
  .map((at) => tangle(`f${at}x`, 1))
  .join("");
const DEFAULT = 'preset = "default"\n';

const configured = (repo: Repo, config: string) => repo.write({ ".heal/config.toml": config });
const severities = async (repo: Repo, config = DEFAULT) =>
  Object.fromEntries(
    (await findingsOf(configured(repo, config), "complexity")).map((one) => [one.location.symbol, one.severity]),
  );

describe("in a tidy repository", () => {
  const sizes = { c14: [4, 4], c15: [5, 0], c29: [7, 1], c30: [7, 2], c39: [8, 3], c40: [8, 4] } as const;
  const source = Object.entries(sizes).map(([name, [depth, more]]) => nest(name, depth, more));
  const repo = Repo.create({ "tidy.ts": TIDY, "a.ts": source.join("") });

  it("a function is Medium from a cognitive of 15, High from 30 and Critical from 40", async () => {
    expect(await severities(repo)).toEqual({ c15: "medium", c29: "medium", c30: "high", c39: "high", c40: "critical" });
  });

  it("the strict preset lists more, and the lenient one less", async () => {
    expect(await severities(repo, 'preset = "strict"')).toMatchObject({ c14: "medium", c29: "high", c39: "critical" });
    expect(await severities(repo, 'preset = "lenient"')).toEqual({
      c29: "medium",
      c30: "medium",
      c39: "medium",
      c40: "medium",
    });
  });

  it("a team's floor_ok is where the list starts, and its floor_critical is always Critical", async () => {
    const own = (floors: string) => severities(repo, `${DEFAULT}[metrics.cognitive]\n${floors}`);
    expect(await own("floor_ok = 10")).toMatchObject({ c14: "medium", c29: "medium", c40: "critical" });
    expect(await own("floor_ok = 35")).toEqual({ c39: "high", c40: "critical" });
    expect(await own("floor_critical = 29")).toMatchObject({ c29: "critical" });
  });

  it("explain and calibrate show the values from which each severity starts", () => {
    const clone = configured(repo.clone(), DEFAULT);
    expect(clone.heal("explain", "a.ts:4").stdout).toContain(
      "cognitive 30 reaches High: Medium from 15, High from 30, Critical from 40",
    );
    expect(clone.heal("calibrate").stdout).toMatch(/cognitive .* 15 +30 +40\n/);
  });

  it("HEAL_PRESET applies only where the settings name no preset", () => {
    const listed = (config: string, HEAL_PRESET?: string) =>
      JSON.parse(configured(repo, config).healWith({ env: { HEAL_PRESET } }, "status", "--json").stdout).findings
        .length;
    expect([listed(""), listed("", "strict"), listed(DEFAULT, "strict")]).toEqual([5, 6, 5]);
    expect(repo.healWith({ env: { HEAL_PRESET: "harsh" } }, "status").stderr).toContain("HEAL_PRESET");
  });
});

it("calibration raises the bar in a tangled repository, as far as the upper floor", async () => {
  const usual = range(120).map((at) => nest(`usual${at}x`, 9));
  const repo = Repo.create({ "usual.ts": usual.join(""), "a.ts": nest("c40", 8, 4) + nest("c55", 10) });
  const found = await severities(repo);
  expect([found.c40, found.c55]).toEqual([undefined, "critical"]);
});

it("ccn alone lists a function only from its upper floor, and not above High", async () => {
  const paths = (name: string, ccn: number) =>
    `function ${name}(a: any) { while (a) g(${range(ccn - 1)
      .map((at) => `a.${name}${at}`)
      .join(" && ")}); }\n`;
  const repo = Repo.create({ "tidy.ts": TIDY, "a.ts": paths("p24", 24) + paths("p25", 25) + paths("p90", 90) });
  expect(await severities(repo)).toEqual({ p25: "high", p90: "high" });
});

it("a small copy is not High for being the worst of a repository's", async () => {
  const calibration = "version = 1\n[ladders.duplication]\np75 = 100\np90 = 110\np95 = 120\nsamples = 100\n";
  const pair = (name: string, lines: number) => ({
    [`${name}1.ts`]: holding(`${name}One`, `${block(name, lines)}  if (input) while (total) if (g(total)) h();\n`),
    [`${name}2.ts`]: holding(`${name}Two`, `${block(name, lines)}  if (input) while (total) if (g(total)) h();\n`),
  });
  const copies = { ...pair("a", 8), ...pair("b", 16), ...pair("c", 30) };
  const repo = Repo.create({ ...copies, ".heal/calibration.toml": calibration });
  const found = async (config: string) =>
    (await findingsOf(configured(repo, config), "duplication")).map(({ severity }) => severity);
  expect(await found(DEFAULT)).toEqual(["critical", "high", "medium"]);
  expect(await found('preset = "strict"')).toEqual(["critical", "critical", "critical"]);
});

it("files that change together are at most Medium", async () => {
  const repo = Repo.create({ "other.ts": simple("other") });
  for (const at of range(10)) repo.commit({ "other.ts": simple("other", at + 2) });
  for (const at of range(8)) repo.commit({ "a.ts": simple("a", at), "b.ts": simple("b", at) });
  const found = async (config: string) => (await findingsOf(configured(repo, config), "change_coupling"))[0]!.severity;
  expect([await found(DEFAULT), await found('preset = "strict"')]).toEqual(["medium", "high"]);
});
