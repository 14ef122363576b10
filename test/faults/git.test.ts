import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";
import { scanOf } from "../support/session.js";
import { acceptedIn, CONFIG, contentsOf, copyOf, project, reportOf } from "./support.js";

let base: Repo;
let expected: Awaited<ReturnType<typeof reportOf>>;

beforeAll(async () => {
  base = project();
  expected = await reportOf(base);
  base.write({ ".git/heal": null });
  expect(expected.hotspots).toMatchObject([{ file: "src/hot.ts", commits: 10 }]);
});

const SETTINGS = `
[log]
showSignature = true\nfollow = true\ndecorate = full\ndate = relative\nabbrevCommit = true\nshowRoot = false\nmailmap = false\ndiffMerges = first-parent
[diff]
renames = copies\nrenameLimit = 1\nnoprefix = true\nmnemonicPrefix = true\nrelative = true\nexternal = false\nalgorithm = patience\ncontext = 9
interHunkContext = 9\norderFile = /no/such/file\nignoreSubmodules = none\nsubmodule = log\ncolorMoved = zebra\nsuppressBlankEmpty = true
[diff "any"]
textconv = false\ncommand = false
[status]
showUntrackedFiles = no\nbranch = true\nshort = true\nrenames = copies\nrelativePaths = true\nshowStash = true\nsubmoduleSummary = true
[color]
ui = always\ndiff = always\nstatus = always\ngrep = always\nbranch = always
[format]
pretty = oneline
[core]
abbrev = 4\nautocrlf = true\nquotePath = true\npager = false\nfsmonitor = false\nuntrackedCache = true\nignoreCase = true\nfileMode = false\nbigFileThreshold = 1
[i18n]
logOutputEncoding = UTF-16\ncommitEncoding = ISO-8859-1
[grep]
patternType = perl\nlineNumber = true\ncolumn = true
[alias]
log = !false\nstatus = !false\nls-tree = !false\nheal-probe = !false
[pager]
log = false
[submodule]
recurse = true
`;

describe("the user's git settings", () => {
  it("change the output of no command", () => {
    const plain = project({
      ".heal/config.toml": `${CONFIG}[features.docs]\nenabled = true\n`,
      ".heal/doc_pairs.json": '{ "version": 1, "pairs": [{ "doc": "README.md", "srcs": ["src/api.ts"] }] }',
      "README.md": "Call `oldTotal()`.\n",
      "src/api.ts": simple("oldTotal") + simple("stays"),
    });
    plain.commit({ "src/api.ts": simple("newTotal") + simple("stays"), "src/café.ts": tangle("knot", 8) });
    plain.git("notes", "add", "-m", "Heal-Fixes: complexity-00");
    plain.write({
      "src/untracked.ts": tangle("untracked", 9),
      "src/side.ts": null,
      ".git/info/attributes": "* diff=any\n",
    });
    const odd = copyOf(plain).write({ ".git/odd": SETTINGS });
    const env = {
      GIT_CONFIG_GLOBAL: odd.path(".git/odd"),
      GIT_DIFF_OPTS: "-u9",
      GIT_EXTERNAL_DIFF: "false",
      GIT_GLOB_PATHSPECS: "1",
      LANG: "de_DE.UTF-8",
    };
    const commands = [
      ["status", "--json"],
      ["hook", "commit"],
      ["explain", "src/hot.ts"],
      ["check", "--base", "side"],
      ["trend", "--points", "2"],
    ];
    const outputs = commands.map((args) => plain.heal(...args).output);
    expect(outputs[0]).toMatch(/doc_drift/);
    expect(outputs[0]).toMatch(/untracked/);
    expect(commands.map((args) => odd.healWith({ env }, ...args).output)).toEqual(outputs);
  });
});

describe("the report is the same with", () => {
  const STATES: Record<string, (repo: Repo) => unknown> = {
    "a detached HEAD": (repo) => repo.git("checkout", "-q", "--detach"),
    "packed refs and a commit graph": (repo) => repo.git("gc", "-q"),
    "a split index": (repo) => repo.git("update-index", "--split-index", "--index-version", "4"),
    "an index that another git has locked": (repo) => repo.write({ ".git/index.lock": "" }),
    "a graft": (repo) => repo.write({ ".git/info/grafts": `${repo.git("rev-parse", "HEAD~2")}\n` }),
    "a replaced commit": (repo) => repo.git("replace", "--graft", "HEAD~2"),
    "a tag and a file named like the branch": (repo) => (
      repo.git("tag", "main", "HEAD~3"),
      repo.write({ HEAD: "", main: "" })
    ),
    "a branch that is a symbolic ref": (repo) => (
      repo.git("symbolic-ref", "refs/heads/alias", "refs/heads/main"),
      repo.git("symbolic-ref", "HEAD", "refs/heads/alias")
    ),
    "a separate git directory": (repo) => repo.git("init", "-q", "--separate-git-dir", join(tempFolder(), "git")),
    "a checkout converted to CRLF": (repo) => (
      repo.git("config", "core.autocrlf", "true"),
      repo.write({ src: null }).git("checkout", "-q", ".")
    ),
    "a sparse checkout": (repo) => repo.git("sparse-checkout", "set", "lib"),
    "a sparse index": (repo) => repo.git("sparse-checkout", "set", "--sparse-index", "lib"),
  };

  it.each(Object.keys(STATES))("%s", async (state) => {
    const repo = copyOf(base);
    STATES[state]!(repo);
    expect(await reportOf(repo)).toEqual(expected);
  });

  it("SHA-256 objects, whose uncommitted files get git's ids", async () => {
    const repo = project({}, "--object-format=sha256");
    expect(await reportOf(repo)).toEqual({ ...expected, head: expect.stringMatching(/^[0-9a-f]{64}$/) });
    const scan = await scanOf(repo.write({ "new.ts": tangle("fresh", 9) }));
    expect(scan.project.file("new.ts")!.blob).toBe(repo.git("hash-object", "new.ts"));
    repo.commit();
    expect(repo.heal("hook", "commit").stdout).toMatch(/fresh +new, ccn 19/);
  });
});

it("accept in a sparse worktree that leaves out .heal keeps the team's acceptances", () => {
  const repo = copyOf(base);
  const [first, second] = expected.findings.map(({ id }) => id);
  repo.heal("accept", first!, "--reason", "first");
  repo.commit();
  const tree = new Repo(join(tempFolder(), "tree"));
  repo.git("worktree", "add", "-q", tree.root);
  tree.git("sparse-checkout", "set", "src");
  expect(tree.has(".heal/accepted.json")).toBe(false);
  tree.heal("accept", second!, "--reason", "second");
  expect(acceptedIn(tree)).toEqual([first, second].sort());
});

it("in a merge with conflicts, names the file that holds markers and measures the rest", async () => {
  const repo = copyOf(base);
  repo.git("checkout", "-qb", "other");
  repo.commit({ "src/side.ts": simple("theirs"), "src/café.ts": null, "src/brought.ts": tangle("brought", 9) });
  repo.git("checkout", "-q", "main");
  repo.commit({ "src/side.ts": simple("ours"), "src/café.ts": tangle("knot", 8) });
  expect(repo.run("git", ["merge", "other"]).status).toBe(1);
  const { findings, skipped } = await reportOf(repo);
  expect(findings.map(({ location }) => location.symbol)).toEqual(expect.arrayContaining(["brought", "knot", "hot"]));
  expect(skipped).toEqual([{ file: "src/side.ts", reason: expect.stringContaining("merge-conflict markers") }]);
  // Each tangle was on one side already.
  expect(repo.heal("check", "--staged").status).toBe(0);
  repo.write({ "src/side.ts": tangle("resolved", 9) }).git("add", "-A");
  expect(repo.heal("check", "--staged").status).toBe(1);
});

it("leaves out submodules and nested repositories, and measures one from inside", async () => {
  const [repo, inner] = [copyOf(base), Repo.create({ "inner.ts": tangle("inner", 14) })];
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", inner.root, "src/module.ts");
  repo.commit();
  repo.git("clone", "-q", inner.root, "src/nested");
  repo.write({ "src/module.ts/dirty.ts": tangle("dirty", 9) });
  for (const one of [repo, repo.clone()])
    expect(await reportOf(one)).toMatchObject({ findings: expected.findings, skipped: [] });
  expect((await reportOf(new Repo(repo.path("src/module.ts")))).findings.map(({ location }) => location.file)).toEqual([
    "inner.ts",
    "dirty.ts",
  ]);
});

it("names an LFS pointer that stands for a source file", async () => {
  const repo = Repo.create({
    "big.ts": `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 99\n`,
  });
  expect((await reportOf(repo)).skipped).toEqual([{ file: "big.ts", reason: "Git LFS pointer" }]);
});

describe("a partial clone never asks its origin for anything", () => {
  /** The origin's side of any fetch leaves a mark. */
  function partial(...flags: string[]) {
    const origin = copyOf(base);
    origin.git("config", "uploadpack.allowFilter", "true");
    const repo = origin.clone(...flags);
    const mark = join(tempFolder(), "fetched");
    repo.git("config", "remote.origin.uploadpack", `echo fetch >>'${mark}'; git upload-pack`);
    const run = (...args: string[]) => {
      const before = contentsOf(repo.path(".git/objects"));
      const result = repo.heal(...args);
      expect(() => readFileSync(mark)).toThrow("ENOENT");
      expect(contentsOf(repo.path(".git/objects"))).toEqual(before);
      expect(result.output).not.toMatch(/unexpected error|fatal/);
      return result;
    };
    return { repo, run, mark };
  }

  it.each(["blob:none", "tree:0"])("with the filter %s, and says what is missing", (filter) => {
    const { repo, run, mark } = partial(`--filter=${filter}`);
    const hook = run("hook", "commit");
    expect(hook.stdout).toContain("src/hot.ts");
    expect(hook.stdout).not.toMatch(/\d+ (new|worse)/);
    const report = JSON.parse(run("status", "--json").stdout);
    expect(report.findings.map(({ id }: any) => id).sort()).toEqual(expected.findings.map(({ id }) => id).sort());
    expect(report.notices.join()).toContain("partial clone");
    for (const args of [["diff", "HEAD~3"], ["check", "--base", "HEAD~3"], ["trend"]])
      expect(run(...args).output, args[0]).toContain("partial clone");
    expect(run("check", "--base", "HEAD~3").status, "a gate that cannot see its base must not pass").toBe(2);
    expect(run("explain", "src/hot.ts").status).toBe(0);
    repo.git("fetch", "-q", "--refetch", "--no-filter");
    expect(readFileSync(mark, "utf8")).toContain("fetch");
    expect(repo.json("status").hotspots).toMatchObject([{ file: "src/hot.ts", commits: 10 }]);
  });

  it("that is sparse too, and names the settings and the files that it lacks", () => {
    const { repo, run, mark } = partial("--filter=blob:none", "--sparse");
    expect(run("status")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("git sparse-checkout add .heal"),
    });
    repo.git("sparse-checkout", "add", ".heal", "lib");
    repo.run("rm", [mark]);
    expect(JSON.parse(run("status", "--json").stdout).skipped).toContainEqual({
      file: "src/hot.ts",
      reason: expect.stringContaining("partial clone"),
    });
  });
});
