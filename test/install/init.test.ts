import { describe, expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { script, snapshot } from "./fixture.js";

const START = { "src/cart.ts": simple("total"), "src/old.ts": tangle("legacy", 15) };

/** Without the cache, which any run may rewrite. */
function state(repo: Repo) {
  const files = snapshot(repo.root);
  delete (files[".git"] as any).heal;
  return files;
}

describe("heal init", () => {
  it("sets up the loop: a commit prints what it tangled, rewrites the list and leaves the tree clean", () => {
    const repo = Repo.create(START);
    const { status, stdout } = repo.heal("init", "--yes", "--agent-hooks");
    expect(status).toBe(0);
    expect(stdout).toMatch(/src\/old\.ts:1 +legacy/);
    const first = state(repo);
    expect(repo.json("init", "--yes", "--agent-hooks").steps.filter(({ outcome }: any) => outcome !== "ok")).toEqual(
      [],
    );
    expect(state(repo)).toEqual(first);

    repo.run("sh", ["-c", /^ +(git add .*)$/m.exec(stdout)![1]!]);
    repo.git("commit", "-qm", "Set up heal");
    expect(repo.git("status", "--porcelain")).toBe("");
    expect(repo.run("git", ["grep", "-F", "-e", process.execPath, "-e", "dist/heal.cjs"]).stdout).toBe("");
    expect(repo.commit({ "src/cart.ts": tangle("total", 14) })).toMatch(/src\/cart\.ts:1 +total/);
    expect(JSON.parse(repo.read(".heal/todo.json")).findings).toContainEqual(
      expect.objectContaining({ location: expect.objectContaining({ symbol: "total" }) }),
    );
    expect(repo.git("status", "--porcelain")).toBe("");
    expect(repo.json("doctor").steps.filter(({ outcome }: any) => outcome !== "ok")).toEqual([]);

    repo.heal("uninstall");
    expect(Object.keys(snapshot(repo.path(".heal")))).toEqual(["calibration.toml", "config.toml"]);
    expect(repo.commit()).toBe("");
    expect(repo.heal("doctor")).toMatchObject({ status: 1, stdout: expect.stringContaining("absent") });
    repo.heal("uninstall", "--purge");
    expect(repo.has(".heal")).toBe(false);
  });

  it("is undone without a trace while nothing was committed", () => {
    const repo = Repo.create({ ...START, "AGENTS.md": "Be brief.\n", ".claude/settings.json": '{\n\t"model": "x"\n}' });
    script(repo.path(".git/hooks/post-commit"), "#!/bin/sh\nexit 0\n");
    const before = snapshot(repo.root);
    repo.healWith({ cwd: "src" }, "init", "--yes", "--agent-hooks");
    expect(repo.has(".agents/skills/heal-code-patch/SKILL.md")).toBe(true);
    expect(repo.heal("uninstall").status).toBe(0);
    expect(snapshot(repo.root)).toEqual(before);
  });

  it("changes nothing without a terminal or --yes", () => {
    const repo = Repo.create(START);
    const before = snapshot(repo.root);
    expect(repo.heal("init")).toMatchObject({ status: 2, stderr: expect.stringContaining("heal init --yes") });
    expect(snapshot(repo.root)).toEqual(before);
  });

  it("works before the first commit, and adds no second config", () => {
    const repo = Repo.create().write({ ...START, "package.json": '{ "heal": { "preset": "strict" } }' });
    const { status, stdout } = repo.heal("init", "--yes", "--no-skills");
    expect([status, stdout]).toEqual([0, expect.stringContaining("heal calibrate")]);
    expect([".heal/config.toml", ".heal/calibration.toml", ".claude"].filter((path) => repo.has(path))).toEqual([]);
    expect(repo.commit()).toContain("legacy");
    expect(repo.git("status", "--porcelain")).toBe("");
  });

  it("works in a shallow clone, and the doctor says what is missing", () => {
    const origin = Repo.create(START);
    origin.commit({ "src/tax.ts": simple("rate") });
    const repo = origin.clone("--depth=1");
    expect(repo.heal("init", "--yes", "--no-skills").status).toBe(0);
    const { ok, steps } = repo.json("doctor");
    expect([ok, steps.find(({ subject }: any) => subject === "history").message]).toEqual([
      true,
      expect.stringContaining("shallow"),
    ]);
  });

  it("names a broken config and broken settings, keeps them, and does the rest", () => {
    const broken = { ".heal/config.toml": "[git]\nsince_day = 1\n", ".claude/settings.json": "{" };
    const repo = Repo.create({ ...START, ...broken });
    const { status, stdout } = repo.heal("init", "--yes", "--agent-hooks");
    expect([status, stdout]).toEqual([2, expect.stringMatching(/not valid JSON[^]*since_day/)]);
    expect(Object.keys(broken).map((path) => repo.read(path))).toEqual(Object.values(broken));
    expect(repo.heal("doctor")).toMatchObject({ status: 1, stdout: expect.stringMatching(/fires[^]*since_day/) });
  });
});
