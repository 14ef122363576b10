import { chmodSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, relative } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";
import { block, holding } from "../support/session.js";
import { contentsOf, reportOf, start } from "./support.js";

const FAMILIES = "[features.test]\nenabled = true\n[features.docs]\nenabled = true\n[features.notes]\nenabled = true\n";
const OWN_PATHS = /^\.git\/heal\/|^\.heal\/(todo\.json|TODO\.md|\.gitignore)$/;

function link(repo: Repo, links: Record<string, string>) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(repo.path(path)), { recursive: true });
    symlinkSync(target, repo.path(path));
  }
  repo.commit();
  return repo;
}

describe("none of the repository's code runs", () => {
  const SHELL = "#!/bin/sh\n: >ran\n";

  it("not a config script, a command in the config, or a program named git", () => {
    const script = 'require("fs").writeFileSync("ran", "");\n';
    const scripts = [
      "heal.config.js",
      "heal.config.cjs",
      ".healrc.js",
      ".healrc.cjs",
      ".config/config.js",
      ".config/healrc.js",
      "node_modules/yaml/index.js",
    ];
    const repo = Repo.create({
      ...Object.fromEntries(scripts.map((path) => [path, script])),
      ".healrc.yaml":
        'repair: { setup: "sh git", test: "sh git" }\n$schema: !!js/function "require(\'./heal.config.js\')"\n',
      "package.json": '{ "scripts": { "test": "sh git", "prepare": "sh git" } }',
      "a.ts": tangle("knot", 9),
      git: SHELL,
    });
    chmodSync(repo.path("git"), 0o755);
    const env = { PATH: [".", "", process.env.PATH].join(delimiter) };
    for (const args of [["status"], ["hook", "commit"], ["init", "--yes"]])
      expect(repo.healWith({ env }, ...args).stdout).toMatch(/knot|1 Critical/);
    expect(repo.has("ran")).toBe(false);
  });

  it("not what a tracked hook does before heal's block, when the doctor tries the hooks", () => {
    const repo = Repo.create({ ".githooks/README": "" });
    repo.git("config", "core.hooksPath", ".githooks");
    repo.heal("init", "--yes", "--no-skills");
    repo
      .write({ ".githooks/post-merge": repo.read(".githooks/post-merge").replace("#!/bin/sh\n", SHELL) })
      .git("add", "-A");
    expect(repo.heal("doctor").stdout).toMatch(
      /ran .githooks\/post-commit[^]*post-merge is set to call heal \(read, not run\)/,
    );
    expect(repo.has("ran")).toBe(false);
  });
});

describe("symbolic links", () => {
  const outsideWith = (files: Record<string, string>) => new Repo(tempFolder()).write(files).root;

  it("lead heal to read nothing outside, committed or not", () => {
    const outside = outsideWith({
      "a.ts": tangle("secret", 9),
      "a.md": "[secret](secret.md)\n",
      "package.json": "secret",
      "lcov.info": "SF:secret.ts\nDA:1,1\nend_of_record\n",
    });
    const repo = Repo.create({
      ".heal/config.toml": FAMILIES,
      "own.ts": tangle("own", 9),
      "swapped/a.ts": simple("a"),
    });
    link(repo, {
      "a.ts": `${outside}/a.ts`,
      folder: relative(repo.root, outside),
      "README.md": `${outside}/a.md`,
      "package.json": `${outside}/package.json`,
      coverage: outside,
      "loop.ts": "loop.ts",
    });
    repo.write({ swapped: null });
    symlinkSync(outside, repo.path("swapped"));
    symlinkSync(`${outside}/a.ts`, repo.path("untracked.ts"));
    expect(repo.heal("status", "--all").stdout).toContain("own.ts");
    for (const args of [
      ["status", "--json"],
      ["notes", "--all"],
      ["explain", "a.ts"],
      ["explain", "swapped/a.ts"],
    ]) {
      expect(repo.heal(...args).output).not.toMatch(/(?<!possible_)secret|unexpected error/);
    }
  });

  it("make a settings file that lies outside, or in the git directory, an error", () => {
    for (const target of [`${outsideWith({ "c.toml": "secret = 1\n" })}/c.toml`, "../.git/config"]) {
      const { status, stderr } = link(Repo.create(), { ".heal/config.toml": target }).heal("status");
      expect([status, stderr]).toEqual([
        2,
        "heal: .heal/config.toml: a symbolic link that leads out of the repository\n",
      ]);
    }
  });

  it.each([
    [".heal", "OUTSIDE"],
    [".heal", "."],
    [".heal", ".git"],
    [".heal/todo.json", "OUTSIDE/todo.json"],
    [".heal/TODO.md", "../a.ts"],
    [".heal/.gitignore", "OUTSIDE/new"],
  ])("from %s to %s lead heal to write and remove nothing", (path, target) => {
    const outside = outsideWith({ "todo.json": "theirs" });
    const repo = link(Repo.create({ "a.ts": tangle("knot", 9), "TODO.md": "ours" }), {
      [path]: target.replace("OUTSIDE", outside),
    });
    const state = () => [
      contentsOf(outside),
      contentsOf(repo.root, OWN_PATHS),
      repo.git("status", "--porcelain", "-uno"),
    ];
    const before = state();
    expect(repo.heal("hook", "commit")).toMatchObject({
      stdout: expect.stringContaining("knot"),
      stderr: expect.stringContaining(`${path} is a symbolic link`),
    });
    if (path === ".heal")
      for (const args of [["calibrate"], ["accept", "complexity", "--reason", "r"], ["uninstall", "--purge"]])
        expect(repo.heal(...args).output).toContain("symbolic link");
    expect(state()).toEqual(before);
  });

  it("lead init and uninstall to touch nothing outside", () => {
    const other = Repo.create();
    other.heal("init", "--yes", "--no-skills");
    const repo = link(Repo.create({ "a.ts": simple("a") }), {
      ".claude": other.root,
      ".agents": ".git",
      ".githooks/post-commit": other.path(".git/hooks/post-commit"),
    });
    const before = contentsOf(other.root);
    expect(repo.heal("init", "--yes", "--agent-hooks").output).toContain("symbolic link");
    expect(repo.heal("skills", "install", "--target", "codex").output).toContain("symbolic link");
    repo.heal("uninstall");
    expect(contentsOf(other.root)).toEqual(before);
    expect(repo.has(".git/skills")).toBe(false);
  });
});

describe("text of the repository stays text", () => {
  const ESCAPE = "\x1b]0;x\x07\x1b[2J\x9b\u202e";
  const RAW = /[^\P{Cc}\n\t]|\u202e/u;
  const NAMES = [`e${ESCAPE}.ts`, "--output=ran.ts", "$(touch ran);`touch ran`.ts", "line\n::error::ran.ts"];

  function hostile() {
    const body = (at: number, blocks: number) =>
      tangle(`f${at}x`, blocks)
        .replace("export function", "")
        .replace(`f${at}x(`, `"s${ESCAPE}\0"(`)
        .replace("let total = 0;", `let total = eval(input); // TODO ${ESCAPE}`);
    const sources = (blocks: number) =>
      Object.fromEntries(
        NAMES.map((name, at) => [
          name,
          `// ${"-".repeat(20)}\nexport const o = {${body(at, blocks)}};\n${holding(`h${at}x`, block("copy", 12))}`,
        ]),
      );
    const repo = Repo.create({
      ...sources(9),
      ".heal/config.toml": `${FAMILIES}[[project.workspaces]]\npath = "w*"\n[[project.workspaces]]\npath = "\\u001b[2J"\n`,
      [`w${ESCAPE}/a.ts`]: tangle("inside", 9),
      [`b${ESCAPE}.ts`]: Buffer.alloc(9),
      [`d${ESCAPE}.md`]: `[a](<gone${ESCAPE}.md>)\n`,
      [`t${ESCAPE}.test.ts`]: `it.skip("${ESCAPE}", () => {});\n`,
      "coverage/lcov.info": `SF:gone${ESCAPE}.ts\nDA:1,0\nend_of_record\n`,
    });
    repo.clock += 30 * 86_400;
    repo.commit(sources(12), `fix ${ESCAPE}`, { env: { GIT_AUTHOR_NAME: `a${ESCAPE}b` } });
    return repo;
  }

  it("in the output of every command, and no name becomes an option or a command", () => {
    const repo = hostile();
    const { id } = repo.findings("complexity").find(({ location }) => location.file === NAMES[0]);
    repo.write({ [NAMES[0]!]: repo.read(NAMES[0]!).replace("return total", "return input ? total : 0") });
    const formats = ["markdown", "sarif", "github", "gitlab"].map((format) => ["status", "--format", format]);
    const commands = [
      ...[["hook", "commit"], ["status", "--all"], ["status", "--json"], ...formats, ["next", id], ["explain", id]],
      ...[
        ["explain", "--", NAMES[1]!],
        ["metrics", "--functions"],
        ["diff", "HEAD~1"],
        ["check", "--base", "HEAD~1"],
      ],
      ...[
        ["verify", id],
        ["notes", "--all"],
        ["trend"],
        ["profile"],
        ["pairs"],
        ["backtest"],
        ["report"],
        ["accept", id, "--reason", ESCAPE],
        ["explain", id],
      ],
    ];
    const faults = commands.flatMap((args) => {
      const { status, output } = repo.heal(...args);
      const forged = /^::error::ran/m.test(output);
      return status === 2 || RAW.test(output) || forged
        ? [
            `${args.join(" ")}: ${JSON.stringify(output.split("\n").filter((line) => status === 2 || RAW.test(line) || line.startsWith("::error::ran")))}`,
          ]
        : [];
    });
    expect(faults).toEqual([]);
    const briefing = repo.healWith({ input: "{}" }, "hook", "start");
    for (const text of [briefing.output, repo.read(".heal/TODO.md"), repo.read(".heal/todo.json")])
      expect(text).not.toMatch(RAW);
    expect(["ran", "ran.ts"].filter((path) => repo.has(path))).toEqual([]);
  });

  it("in the list that is kept for the next run", () => {
    const repo = hostile().write({ ".heal/config.toml": "" });
    const first = repo.heal("status", "--json");
    expect(first.stdout).toContain("\\u0000");
    expect(repo.heal("status", "--json")).toEqual(first);
  });

  it("in an error about a settings file", () => {
    const repo = Repo.create({ ".heal/config.toml": '"\\u001b[2J" = 1\n' });
    expect(repo.heal("status").stderr).toContain('unknown key "\\x1b[2J"');
  });

  it("where a ref looks like an option", () => {
    const ref = "--output=ran";
    const repo = Repo.create({
      "a.ts": tangle("knot", 9),
      ".heal/calibration.toml": `version = 1\ncommit = "${ref}"\n[ladders]\n`,
    });
    repo.commit({ "a.ts": tangle("knot", 10) });
    repo.git("update-ref", `refs/heads/${ref}`, "HEAD");
    repo.git("symbolic-ref", "HEAD", `refs/heads/${ref}`);
    expect(repo.heal("hook", "commit").stdout).toContain("knot");
    for (const args of [
      ["diff", "--", ref],
      ["check", `--base=${ref}`],
      ["verify", "complexity", `--base=${ref}`],
      ["trend", `--since=${ref}`],
    ]) {
      expect(repo.heal(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(ref) });
    }
    for (const command of ["diff", "doctor"]) expect(repo.heal(command).output).not.toContain("unexpected error");
    expect(repo.git("status", "--porcelain")).toBe("");
  });
});

// Matched naively, each of these takes hours, so a regression shows as a test that never ends.
describe("input that is slow to match", () => {
  const deep = `${"a/".repeat(60)}${"a".repeat(80)}`;
  const [stars, globstars] = [`${"*a".repeat(30)}*b`, `${"**/a/".repeat(30)}b`];
  const LONG = 3 * 2 ** 20;

  it("is read at once", async () => {
    const repo = Repo.create({
      [`${deep}/a.ts`]: tangle("knot", 9),
      [`${deep}/package.json`]: "{}",
      [`${"a".repeat(80)}/x`]: "",
    });
    repo.write({
      "package.json": JSON.stringify({ workspaces: [globstars, `**/${stars}`] }),
      "go.work": "use (\n".repeat(LONG / 6),
      ".git-blame-ignore-revs": " ".repeat(LONG),
      "returns.ts": "\r".repeat(LONG),
      ".heal/config.toml": `[git]\nexclude_paths = ["${stars}"]\n[features.test]\nenabled = true\ncoverage.lcov_paths = ["${stars}/lcov.info"]\n`,
    });
    repo.git("add", "-A");
    repo.run("git", ["commit", "-qF", "-"], { input: `Slow\n\nHeal-Fixes: ${"a".repeat(LONG)}\n` });
    // Some versions of git are themselves slow with these, so git is not given them to match.
    const attributes = [stars, globstars, "a".repeat(100_000)]
      .map((pattern) => `${pattern} linguist-generated\n`)
      .join("");
    const blob = repo.run("git", ["hash-object", "-w", "--stdin"], { input: attributes }).stdout.trim();
    const tree = repo
      .run("git", ["mktree"], { input: `${repo.git("ls-tree", "HEAD")}\n100644 blob ${blob}\t.gitattributes\n` })
      .stdout.trim();
    repo.git("update-ref", "HEAD", repo.git("commit-tree", "-p", "HEAD", "-m", "Attributes", tree));
    const { child, ended } = start(repo, ["hook", "commit"]);
    onTestFinished(() => void child.kill("SIGKILL"));
    expect(await ended).toMatchObject({ stdout: expect.stringContaining("knot"), stderr: "" });
  });

  it("is refused in the config", async () => {
    const repo = Repo.create({ ".heal/config.toml": `[git]\nexclude_paths = ["${globstars}"]\n` });
    await expect(reportOf(repo)).rejects.toThrow('"exclude_paths" in [git] must be a pattern of at most');
    repo.write({
      ".heal/config.toml": `[features.test]\nenabled = true\ncoverage.lcov_paths = ["${"{a,b}".repeat(40)}"]\n`,
    });
    await expect(reportOf(repo)).rejects.toThrow("braces");
    const aliases = Array.from({ length: 30 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}, *a${at}]\n`);
    repo.write({ ".heal": null, ".healrc.yaml": `a0: &a0 [x]\n${aliases.join("")}` });
    await expect(reportOf(repo)).rejects.toThrow(".healrc.yaml");
  });
});
