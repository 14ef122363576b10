import { describe, expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo, type Files } from "../support/repo.js";

const MILD = tangle("mild", 6);
const FLOORS = "[metrics.cognitive]\nfloor_ok = 15\n[metrics.ccn]\nfloor_ok = 20\n";

describe("the first screen", () => {
  const repo = Repo.create({ ".heal/config.toml": FLOORS, "a.ts": tangle("knot", 20), "lib/mild.ts": MILD });

  it("shows Critical and High, and counts the rest", () => {
    const { stdout } = repo.heal();
    expect(stdout).toMatch(/a\.ts:1[^]*Not shown: 1 Medium\. heal status --all lists them/);
    expect(stdout).not.toContain("mild.ts");
    expect(repo.findings().map(({ severity }) => severity)).toEqual(["critical", "medium"]);
  });

  it.each(["--all", "--severity medium", "--metric complexity", "--top 2", "lib"])("shows Medium for %s", (args) => {
    expect(repo.heal("status", ...args.split(" ")).stdout).toContain("lib/mild.ts:1");
  });

  it("names a filter that matches nothing, and does not call that tidy", () => {
    const { stdout } = repo.heal("status", "lib", "--severity", "high", "--metric", "complexity,hub");
    expect(stdout).toContain("nothing open matches lib --severity high --metric complexity,hub");
    expect(stdout).not.toContain("tidy");
  });

  it("has Medium too with the setting", () => {
    const copy = repo.clone().write({ ".heal/config.toml": `${FLOORS}[status]\nseverity = "medium"\n` });
    for (const command of ["status", "plan"]) expect(copy.heal(command).stdout).toContain("lib/mild.ts:1");
  });

  it("tells a tidy repository so, and what was not judged", () => {
    const copy = repo.clone().write({ "a.ts": simple("a") });
    const { stdout, stderr } = copy.heal();
    expect(stdout).toMatch(/^heal {2}tidy: nothing Critical or High in 2 files[^]*Not shown: 1 Medium/);
    expect(stderr).toContain("too little history to trust hotspots");
    expect(copy.write({ "lib/mild.ts": null }).heal().stdout).toMatch(/^heal {2}tidy: nothing to fix in 1 file/);
  });

  it("sorts the commands in the help", () => {
    expect(repo.heal("--help").stdout).toMatch(
      /Everyday:\n {2}status[^]*Set-up:\n {2}init[^]*Wider views:\n {2}report/,
    );
  });
});

describe("what is next", () => {
  const start = () =>
    Repo.create({
      ".heal/config.toml": FLOORS,
      "a.ts": tangle("worst", 60),
      "b.ts": tangle("second", 20),
      "c.ts": MILD,
    });
  const next = (repo: Repo, ...args: string[]) => repo.json("next", ...args).finding?.location.symbol;
  const ofHook = (repo: Repo) => /\bnext\b[^]*?\w\.ts:1 +(\w+)/.exec(repo.heal("hook", "commit").stdout)?.[1];

  it("is the same for the hook, even where the commit made it worse", () => {
    const repo = start();
    repo.commit({ "a.ts": tangle("worst", 61) });
    expect([next(repo), ofHook(repo)]).toEqual(["worst", "worst"]);
  });

  it("is not what the last commit improved, while there is anything else", () => {
    const repo = start();
    const [worst, ...others] = repo.findings().map(({ id }) => id);
    repo.commit({ "a.ts": tangle("worst", 40) }, `Simplify\n\nHeal-Fixes: ${worst}`);
    expect(repo.findings()[0].id).toBe(worst);
    expect([next(repo), ofHook(repo)]).toEqual(["second", "second"]);
    expect([next(repo, "--skip", others.join()), next(repo, worst)]).toEqual(["worst", "worst"]);
    repo.commit({ "d.ts": simple("d") });
    expect([next(repo), ofHook(repo)]).toEqual(["worst", "worst"]);
  });

  it("passes over what the caller has set aside", () => {
    const repo = start();
    const ids = repo.findings().map(({ id }) => id);
    expect(next(repo, "--skip", ids[0].slice(0, 16), "--skip", "complexity-000000000000")).toBe("second");
    expect(repo.json("next", "--skip", ids.join())).toMatchObject({ finding: null, open: 3 });
    expect(repo.heal("next", "--skip", ids.join()).stdout).toContain("the 3 findings that you skipped");
  });
});

describe("code that its role leaves out", () => {
  const lines = (amount: number, seed = 0) =>
    Array.from({ length: amount }, (_, at) => `export const v${at} = ${at + seed};\n`).join("");
  const LARGE = lines(2500);
  const withProduct = (files: Files) => Repo.create({ "src/a.ts": simple("a"), ...files });
  const noticeOf = (repo: Repo) => repo.json("status").notices.find((text: string) => text.startsWith("not measured"));

  it("is named once by init, status and doctor, and never by the hook", () => {
    const repo = withProduct({ "apps/examples/a.ts": LARGE, "apps/examples/deep/b.ts": LARGE });
    for (const command of ["init --yes --no-skills", "status", "doctor"])
      expect(
        repo.heal(...command.split(" ")).output.split("apps/examples/ (5,000 lines, taken for examples)"),
      ).toHaveLength(2);
    expect(repo.commit({ "src/b.ts": simple("b") })).toMatch(/^heal (?![^]*examples)/);
    expect(noticeOf(repo)).toContain("5,000 lines");
    expect(repo.heal().stdout).not.toContain("tidy");
    expect(repo.heal("status", "src").stderr).not.toContain("examples");
  });

  it.each(["apps/examples", "third_party", "docs", "a [b]*/demo"])("gives settings that work for %s", (folder) => {
    const repo = withProduct({ [`${folder}/a.ts`]: LARGE + tangle("hidden", 20) });
    const settings = noticeOf(repo).match(/\w+ = \[".*?"\]/g);
    const under = (setting: string) => {
      repo.write({ ".heal/config.toml": `[project.roles]\n${setting}\n` });
      return [noticeOf(repo), repo.findings().map(({ key }) => key)];
    };
    expect(settings.map(under)).toEqual([
      [undefined, ["hidden"]],
      [undefined, []],
    ]);
  });

  it("is named when it is small and busy", () => {
    const repo = withProduct({ "demo/a.ts": lines(300) });
    expect(noticeOf(repo)).toBeUndefined();
    for (let at = 1; at <= 15; at++) repo.commit({ "demo/a.ts": lines(300, at) });
    expect(noticeOf(repo)).toContain("demo/ (300 lines, often changed");
  });

  it("is named when it is a package that is only called testing", () => {
    const repo = withProduct({
      "package.json": JSON.stringify({ workspaces: ["packages/*"] }),
      "packages/testing/package.json": "{}",
      "packages/testing/src/a.ts": LARGE,
    });
    expect(noticeOf(repo)).toContain("packages/testing/src/ (2,500 lines");
  });

  it("is no surprise as tests, pages, a few examples, installed packages or generated code", () => {
    const repo = withProduct({
      "test/a.ts": LARGE,
      "src/a.test.ts": LARGE,
      "docs/guide.md": LARGE,
      "examples/small.ts": lines(100),
      "examples/client.ts": `// Code generated by a tool. DO NOT EDIT.\n${LARGE}`,
      "generated/a.ts": LARGE,
      "node_modules/x/a.js": LARGE,
      "vendor/modules.txt": "",
      "vendor/x/a.go": LARGE,
    });
    expect(noticeOf(repo)).toBeUndefined();
  });
});
