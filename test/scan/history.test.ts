import { describe, expect, it } from "vitest";
import { isFixSubject } from "../../src/model/fixes.js";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { scanOf } from "../support/session.js";

const version = (at: number) => tangle("big", 4) + simple("small", at);
const commitsTo = async (repo: Repo, path: string) => (await scanOf(repo)).project.history.commitsOf(path).length;

function edited(times: number, path = "a.ts") {
  const repo = Repo.create();
  for (let at = 0; at < times; at++) repo.commit({ [path]: version(at) });
  return repo;
}

describe("commit counts", () => {
  it("follow a move, which is itself no change of content", async () => {
    const repo = edited(5);
    repo.git("mv", "a.ts", "b.ts");
    expect(await commitsTo(repo, "b.ts")).toBe(5);
    repo.commit();
    repo.commit({ "b.ts": version(9) });
    expect(repo.json("metrics").files.map((file: any) => [file.file, file.commits])).toEqual([["b.ts", 6]]);
  });

  it("start again for a new file under a name that was given up", async () => {
    const repo = edited(3);
    repo.commit({ "a.ts": null, "b.ts": version(2) });
    repo.commit({ "a.ts": simple("other") });
    expect([await commitsTo(repo, "a.ts"), await commitsTo(repo, "b.ts")]).toEqual([1, 3]);
  });

  it("count a branch's commit once, and credit it to a name given meanwhile", async () => {
    const repo = edited(1);
    repo.git("checkout", "-qb", "side");
    repo.commit({ "side.ts": simple("side") });
    repo.commit({ "side.ts": simple("side", 2) });
    repo.commit({ "a.ts": version(7) });
    repo.git("checkout", "-q", "main");
    repo.commit({ "a.ts": null, "b.ts": version(0) });
    repo.git("merge", "-q", "--no-ff", "-m", "merge", "side");
    const { history } = (await scanOf(repo)).project;
    expect([history.commitsOf("b.ts").length, history.commitsOf("side.ts").length, history.commits.length]).toEqual([
      2, 2, 5,
    ]);
  });

  it("leave out changes of mode, ignored revisions and what is older than the window", async () => {
    const repo = edited(2);
    repo.clock += 400 * 86_400;
    repo.commit({ "a.ts": version(5) });
    repo.commit({ "a.ts": version(6) });
    const reformat = repo.head;
    repo.git("update-index", "--chmod=+x", "a.ts");
    repo.git("commit", "-qm", "mode");
    expect(await commitsTo(repo, "a.ts")).toBe(2);
    repo.commit({ ".git-blame-ignore-revs": `# reformat\n${reformat}\n` });
    expect(await commitsTo(repo, "a.ts")).toBe(1);
    repo.write({ ".heal/config.toml": "[git]\nsince_days = 500\n" });
    expect(await commitsTo(repo, "a.ts")).toBe(3);
  });

  it("reach past a commit with a wrong clock", async () => {
    const repo = edited(3);
    repo.commit({ "a.ts": version(8) }, "old clock", { env: { GIT_COMMITTER_DATE: "1000000000 +0000" } });
    repo.commit({ "a.ts": version(9) });
    expect(await commitsTo(repo, "a.ts")).toBe(4);
  });

  it("are not led astray by a message that looks like git's own output", async () => {
    const repo = edited(1);
    repo.commit({ ":odd\nname.ts": simple("odd") }, ":100644 100644 a b R100\n\n> 123 456");
    expect((await scanOf(repo)).project.history.commits.map(({ files }) => files)).toEqual([
      ["a.ts"],
      [":odd\nname.ts"],
    ]);
  });
});

describe("missing history", () => {
  it("is said in a shallow clone, whose boundary commit is not counted", () => {
    const origin = edited(5);
    const shallow = origin.clone("--depth", "1");
    const report = shallow.json("status");
    expect(report.history).toEqual({ complete: false, commits: 0 });
    expect(shallow.heal("status").stderr).toContain("git fetch --unshallow");
    expect(shallow.json("metrics").files[0]).toMatchObject({ commits: null, hotspot_score: null });
    shallow.git("fetch", "-q", "--unshallow");
    expect(shallow.json("status").history).toEqual({ complete: true, commits: 5 });
  });

  it("is said, with the threshold, after three commits", () => {
    expect(edited(3).heal("status").stderr).toMatch(/too little history.*3 commits.*need 10/);
  });

  it("does not stop a repository with no commits from being measured", () => {
    const report = Repo.create()
      .write({ "a.ts": tangle("knot", 13) })
      .json("status");
    expect(report).toMatchObject({ head: null, counts: { critical: 1 }, hotspots: [] });
  });
});

it("joins the addresses of one author by .mailmap", () => {
  const repo = edited(1);
  const env = { GIT_AUTHOR_NAME: "Alias", GIT_AUTHOR_EMAIL: "alias@example.com" };
  repo.commit({ "a.ts": version(1), ".mailmap": "Test <test@example.com> <alias@example.com>\n" }, "fix: it", { env });
  expect(repo.json("explain", "a.ts").file).toMatchObject({
    authors: [{ name: "Test", commits: 2 }],
    commits: 2,
    fix_share: 0.5,
  });
});

it("tells fixes of bugs from other commits", () => {
  const fixes = ["fix: crash", "Fixed the cart", "hotfix login", "fix(parser): tabs", "Handle bug in tax"];
  const others = [
    "prefix names",
    "docs: fix link",
    "fix typo",
    "fix(ci): node",
    "Fix flaky test",
    "chore(deps): fix",
    "add debugger",
  ];
  expect(fixes.filter((subject) => !isFixSubject(subject))).toEqual([]);
  expect(others.filter(isFixSubject)).toEqual([]);
});
