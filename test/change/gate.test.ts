import { describe, expect, it } from "vitest";
import { godClass, simple, SWALLOWING, tangle } from "../support/programs.js";
import { Repo, type Files } from "../support/repo.js";
import { block, holding } from "../support/session.js";

function branch(files: Files, config = "") {
  const repo = Repo.create({ ...files, ".heal/config.toml": `preset = "default"\n${config}` });
  repo.git("checkout", "-qb", "feature");
  return repo;
}

const symbols = (findings: any[]) => findings.map(({ location }) => location.symbol);

describe("growth", () => {
  it("lets a few points on old debt through, says so, and fails them when strict", () => {
    const repo = branch({ "a.ts": tangle("knot", 14) }).write({ "a.ts": tangle("knot", 15) });
    expect(repo.json("check")).toMatchObject({
      verdict: "pass",
      worse: [],
      tolerated: [{ values: { cognitive: 45 } }],
    });
    expect(repo.heal("check").stdout).toMatch(/small step.*: 1 finding\. See heal diff \w{10}/);
    expect(repo.heal("check", "--strict").status).toBe(1);
    repo.write({ ".heal/config.toml": "[check]\nstrict = true\n" });
    expect(repo.json("check")).toMatchObject({ verdict: "fail", tolerated: [], worse: [{}] });
  });

  it("lets through the small step that takes a function to High, and not the large one", () => {
    const repo = branch({ "a.ts": tangle("near", 9), "b.ts": tangle("far", 2) });
    const {
      new: added,
      worse,
      tolerated,
    } = repo.write({ "a.ts": tangle("near", 11), "b.ts": tangle("far", 11) }).json("check");
    expect([symbols([...added, ...worse]), symbols(tolerated)]).toEqual([["far"], ["near"]]);
  });

  it("judges a branch whole, so its small steps add up", () => {
    const repo = branch({ "a.ts": tangle("knot", 14) });
    const verdicts = [16, 18, 20].map(
      (blocks) => (repo.commit({ "a.ts": tangle("knot", blocks) }), repo.json("check", "--base", "HEAD~1").verdict),
    );
    expect([...verdicts, repo.json("check").verdict]).toEqual(["pass", "pass", "pass", "fail"]);
  });

  it("says when a function has crept well past its value at the calibration's commit, under a former file name too", () => {
    const repo = Repo.create({ "a.ts": tangle("knot", 14) });
    repo.heal("calibrate");
    repo.commit({ "a.ts": null, "b.ts": tangle("knot", 14) });
    const stepTo = (blocks: number) => {
      repo.commit({ "b.ts": tangle("knot", blocks) });
      return repo.json("check", "--base", "HEAD~1");
    };
    expect(stepTo(17)).toMatchObject({ verdict: "pass", crept: [] });
    expect(stepTo(20)).toMatchObject({ verdict: "pass", crept: [{ values: { ccn: 29, cognitive: 42 } }] });
    for (const format of ["terminal", "markdown", "github", "sarif", "gitlab"])
      expect(repo.heal("check", "--base", "HEAD~1", "--format", format).stdout).toContain("crept up from cognitive 42");
  });

  it("fails an unrelated tangle that comes as another goes", () => {
    const repo = branch({ "a.ts": tangle("knot", 14) }).write({ "a.ts": simple("knot"), "b.ts": tangle("fresh", 13) });
    expect(symbols(repo.json("check").new)).toEqual(["fresh"]);
  });

  it("lets two more methods of a god class through, and not a new one", () => {
    const repo = branch({ "a.ts": godClass("Old") }).write({ "a.ts": godClass("Old", 62), "b.ts": godClass("Fresh") });
    const { new: added, worse } = repo.json("check");
    expect(symbols([...added, ...worse].filter(({ metric }) => metric === "god_object"))).toEqual(["Fresh"]);
  });

  it("lets the same small edit of every copy through, and not one more copy", () => {
    const copies = (names: string[], lines: number) =>
      Object.fromEntries(names.map((name) => [`${name}.ts`, holding(name, block("shared", lines))]));
    const repo = branch(copies(["a", "b", "c"], 40));
    expect(repo.write(copies(["a", "b", "c"], 41)).json("check")).toMatchObject({ verdict: "pass", tolerated: [{}] });
    expect(repo.write(copies(["d"], 41)).json("check").failures).toMatchObject([{ added: [{ file: "d.ts" }] }]);
  });
});

describe("a blocked author", () => {
  const blocked = () => {
    const repo = branch({ "a.ts": tangle("knot", 14) });
    repo.commit({ "a.ts": tangle("knot", 20) });
    return { repo, id: repo.json("check").worse[0].id as string };
  };

  it("is shown the lines they added and the value to get back to, in every format", () => {
    const { repo, id } = blocked();
    // Two lines, and three for each block.
    expect(repo.json("check").failures).toMatchObject([
      { id, added: [{ file: "a.ts", line: 45, end_line: 62 }], back_to: repo.json("check").worse[0].before.scores },
    ]);
    const printed = (format: string) => repo.heal("check", "--format", format).stdout;
    for (const format of ["terminal", "markdown", "github", "sarif", "gitlab"])
      expect(printed(format)).toMatch(/added lines 45.62; get back to ccn 29 and cognitive 42/);
    for (const format of ["terminal", "markdown"]) expect(printed(format)).toContain(`Heal-Waive: ${id} <reason>`);
    expect(printed("github")).toContain("file=a.ts,line=45,");
  });

  it("is not told to lower a ccn that could not fail the gate", () => {
    const repo = branch({ "a.ts": simple("a") }).write({ "b.ts": tangle("fresh", 20) });
    expect(repo.json("check", "--fail-on", "critical").failures[0].under).toEqual({ cognitive: 40 });
  });

  it("is shown how far to bring a new function down, and that is far enough", () => {
    const repo = branch({ "a.ts": simple("a") }).write({ "b.ts": tangle("fresh", 20) });
    const [{ under }] = repo.json("check").failures;
    const blocks = Math.ceil(Math.min((under.ccn - 1) / 2, under.cognitive / 3));
    const verdictAt = (size: number) => repo.write({ "b.ts": tangle("fresh", size) }).json("check").verdict;
    expect([verdictAt(blocks + 1), verdictAt(blocks - 1)]).toEqual(["fail", "pass"]);
  });

  it("can waive one change, which reviewers see and which leaves the finding on the list", () => {
    const { repo, id } = blocked();
    repo.commit({}, `Hold the release\n\nHeal-Waive: ${id} the tariff changes on Monday`);
    expect(repo.json("check")).toMatchObject({
      verdict: "pass",
      waived: [{ id, reason: "the tariff changes on Monday", commit: repo.head }],
    });
    for (const format of ["terminal", "markdown", "github", "sarif", "gitlab"])
      expect(repo.heal("check", "--format", format).stdout).toContain("the tariff changes on Monday");
    expect(repo.findings("complexity")).toMatchObject([{ id, accepted: false }]);

    repo.git("branch", "-f", "main");
    expect(repo.write({ "a.ts": tangle("knot", 40) }).json("check")).toMatchObject({ verdict: "fail", waived: [] });
  });

  it.each([
    ["no reason", (id: string) => id, "gives no reason"],
    ["the placeholder for a reason", (id: string) => `${id} <reason>`, "gives no reason"],
    ["only the metric's name", () => "complexity all of them", ""],
  ])("cannot waive with %s", (_, waiver, warning) => {
    const { repo, id } = blocked();
    repo.commit({}, `Heal-Waive: ${waiver(id)}`);
    expect(repo.heal("check")).toMatchObject({ status: 1, stderr: expect.stringContaining(warning) });
  });

  it("in a pre-commit hook is given a command that commits, and that CI then passes", () => {
    const repo = branch({ "a.ts": simple("a") }).write({ "b.ts": tangle("fresh", 20) });
    repo.git("add", "-A");
    const [command] = /git commit .*/.exec(repo.heal("check", "--staged").stdout)!;
    expect(command).toContain("--no-verify");
    expect(repo.run("sh", ["-c", command.replace("<reason>", "a port")]).status).toBe(0);
    expect(repo.json("check")).toMatchObject({ verdict: "pass", waived: [{ reason: "a port" }] });
  });
});

describe("notes", () => {
  const FORMATS = ["terminal", "markdown", "github", "sarif", "gitlab", "json"];

  it.each([["diff", "HEAD"], ["check"]])("are in every format of %s, and fail nothing", (...command) => {
    const repo = branch({ "a.ts": simple("a") }).write({ "load.ts": SWALLOWING });
    const [{ id }] = repo.json(...command).notes;
    expect(id).toMatch(/^error_swallowed-/);
    for (const format of FORMATS)
      expect(repo.heal(...command, "--format", format)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(id),
      });
    const [{ results, tool }] = JSON.parse(repo.heal(...command, "--format", "sarif").stdout).runs;
    expect([results[0].level, tool.driver.rules[results[0].ruleIndex].id]).toEqual(["note", "error_swallowed"]);
  });

  it("fail check where [check] names them, until suppressed or waived", () => {
    const repo = branch({ "a.ts": simple("a") }, '[check]\nnotes = ["error_swallowed"]\n');
    repo.write({ "a.ts": simple("a").replace("return", "debugger;\n  return") });
    expect(repo.json("check")).toMatchObject({ verdict: "pass", notes: [{ detector: "leftovers" }] });
    const [{ id }] = repo.write({ "load.ts": SWALLOWING }).json("check").failures;
    for (const format of FORMATS) expect(repo.heal("check", "--format", format).status).toBe(1);
    expect(repo.heal("check", "--format", "markdown").stdout).toMatch(
      /Notes that fail[^]*load\.ts:4[^]*\*\*Notes\*\*[^]*a\.ts:2/,
    );
    repo.write({ "load.ts": `// heal-ignore-file[error_swallowed] -- a probe\n${SWALLOWING}` });
    expect(repo.json("check").verdict).toBe("pass");
    repo.commit({ "load.ts": SWALLOWING }, `Heal-Waive: ${id} a probe`);
    expect(repo.heal("check")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/load\.ts:4 +waived in \w+: a probe/),
    });
  });

  it("that [check] names must exist", () => {
    const repo = branch({ "a.ts": simple("a") }, '[check]\nnotes = ["swallowed"]\n');
    expect(repo.heal("check")).toMatchObject({ status: 2, stderr: expect.stringContaining("error_swallowed") });
  });
});
