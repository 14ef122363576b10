import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { headlineOf } from "../../src/render/html/headline.js";
import { simple, tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";
import { MARKUP, sampleRepo, SECRET } from "./html-sample.js";

describe("the report of a repository", () => {
  let repo: Repo, path: string, page: string, data: any;
  beforeAll(() => {
    repo = sampleRepo();
    path = repo.heal("report").stdout.trim();
    page = readFileSync(path, "utf8");
    data = repo.json("report");
  });

  it("is written where git does not see it, and is the same each time", () => {
    expect(path).toBe(repo.path(".git/heal/report.html"));
    expect(repo.git("status", "--porcelain")).toBe("");
    expect(repo.heal("report").status).toBe(0);
    expect(readFileSync(path, "utf8")).toBe(page);
  });

  it("holds what --json prints, with the queue of heal status", () => {
    expect(JSON.parse(/id="overview">(.*?)<\/script>/s.exec(page)![1]!)).toEqual(data);
    expect(data.findings.map(({ id }: any) => id)).toEqual(repo.findings().map(({ id }) => id));
  });

  it("has each file's figures, coupling and coverage", () => {
    const file = (name: string) => data.files.find((one: any) => one.file === name);
    expect(file("shop/cart/total.ts")).toMatchObject({
      commits: 5,
      complexity: 69,
      severity: "critical",
      hotspot: true,
    });
    expect(file("shop/tax.ts")).toMatchObject({ commits: 1, hotspot: false, coverage: 0.75 });
    expect(data.coverage).toEqual({ overall: 0.5 });
    expect(data.coupling.pairs).toEqual([
      { files: ["shop/cart/items.ts", "shop/cart/total.ts"], shared: 5, shares: [1, 1] },
    ]);
  });

  it("holds no secret, no path of the machine and no markup of the repository", () => {
    expect(JSON.stringify(data)).toContain(`use(\\"${MARKUP}\\", \\"********\\")`);
    expect(data.notices.join()).toContain("gone.ts");
    for (const text of [SECRET, repo.root, "/home/builder", "<img", "<!--"]) expect(page).not.toContain(text);
  });

  it("leaves the source out on request", () => {
    const bare = repo.json("report", "--no-source", "--title", "acme/shop");
    expect(JSON.stringify(data)).toContain("total0Ready");
    expect(JSON.stringify(bare)).not.toContain("total0Ready");
    expect(bare).toMatchObject({ title: "acme/shop", excerpts: { held: 0 } });
  });
});

it("cuts long functions and long lines", () => {
  const long = tangle("long", 150).replace("let total = 0;", `let total = f(${"1, ".repeat(100)});`);
  const { excerpt } = Repo.create({ "a.ts": long })
    .json("report")
    .findings.find((one: any) => one.metric === "complexity");
  expect([excerpt.lines.length, excerpt.omitted, excerpt.lines[1].length]).toEqual([400, 54, 201]);
});

describe("where it writes", () => {
  it("replaces another file only when --output names it", () => {
    const repo = Repo.create({ "a.ts": simple("a") }).write({ ".git/heal/report.html": "mine", "sub/out.html": "old" });
    expect(repo.heal("report")).toMatchObject({ status: 2, stderr: expect.stringContaining("not a heal report") });
    expect(repo.read(".git/heal/report.html")).toBe("mine");
    expect(repo.heal("-C", "sub", "report", "--output", "out.html").status).toBe(0);
    expect(repo.read("sub/out.html")).toMatch(/^<!doctype html>/);
    expect(repo.heal("report", "--output", "sub").stderr).toContain("not a regular file");
  });

  it("follows no link of the repository, but does follow the user's own", () => {
    const [repo, outside, own] = [Repo.create({ "a.ts": simple("a") }), tempFolder(), join(tempFolder(), "link")];
    symlinkSync(outside, repo.path("out"));
    symlinkSync(join(outside, "new.html"), repo.path("dangling.html"));
    symlinkSync("a.ts", repo.path("inner.html"));
    for (const output of ["out/deep/report.html", "dangling.html", "inner.html"]) {
      expect(repo.heal("report", "-o", output)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("symbolic link"),
      });
    }
    expect([readdirSync(outside), repo.read("a.ts")]).toEqual([[], simple("a")]);
    symlinkSync(outside, own);
    expect(repo.heal("report", "-o", join(own, "report.html")).status).toBe(0);
    expect(readdirSync(outside)).toEqual(["report.html"]);
  });
});

it.each([
  [[], "Nothing serious, and 2 Medium findings."],
  [[1], "1 serious finding, in 1 file."],
  [[12], "12 serious findings, in 1 file."],
  [[1, 3, 2, 1, 1, 1, 1], "2 files hold half of the 10 serious findings."],
  [[2, 9], "1 file holds most of the 11 serious findings."],
])("heads serious findings of %j a file with: %s", (sizes, headline) => {
  const findings = sizes.flatMap((size, file) => Array(size).fill({ severity: "high", location: { file } }));
  findings.push({ severity: "critical", accepted: true, location: { file: "accepted" } });
  expect(headlineOf({ findings, files: [{}], counts: { medium: 2 } } as any)).toBe(headline);
});
