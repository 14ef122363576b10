import { chmodSync } from "node:fs";
import { expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { HEAL, Repo } from "../support/repo.js";

function branch() {
  const repo = Repo.create({ "old.ts": tangle("debt", 20) });
  repo.git("checkout", "-qb", "feature");
  repo.commit({ "mild.ts": tangle("mild", 3) });
  return repo;
}

it("passes old debt, and fails what the branch introduced or worsened", () => {
  const repo = branch();
  repo.git("checkout", "-q", "main");
  repo.commit({ "old.ts": simple("debt") });
  repo.git("checkout", "-q", "feature");
  expect(repo.heal("check")).toMatchObject({ status: 0, stdout: expect.stringContaining("passed") });
  expect(repo.heal("check", "--fail-on", "medium").status).toBe(1);
  repo.commit({ "old.ts": tangle("debt", 40), "new.ts": tangle("fresh", 6) });
  expect(repo.json("check", "--base", "main")).toMatchObject({
    verdict: "fail",
    base: repo.git("rev-parse", "main~1"),
    new: [{ location: { symbol: "fresh" } }],
    worse: [{ location: { symbol: "debt" } }],
  });
  expect(repo.heal("check").status).toBe(1);
});

it("judges the index with --staged, and what `commit -a` is about to commit", () => {
  const repo = branch().write({ "mild.ts": tangle("mild", 9) });
  expect(repo.heal("check", "--staged").status).toBe(0);
  repo.write({ ".git/hooks/pre-commit": `#!/bin/sh\nexec "${process.execPath}" "${HEAL}" check --staged\n` });
  chmodSync(repo.path(".git/hooks/pre-commit"), 0o755);
  expect(repo.run("git", ["commit", "-am", "tangle"])).toMatchObject({
    status: 1,
    output: expect.stringContaining("mild.ts:1"),
  });
  repo.git("add", "-A");
  expect(repo.write({ "mild.ts": simple("mild") }).heal("check", "--staged").status).toBe(1);
});

it("does not blame a merge that is not yet committed for what it brings in", () => {
  const repo = branch();
  repo.commit({ "own.txt": "x" });
  repo.git("checkout", "-q", "main");
  repo.commit({ "theirs.ts": tangle("theirs", 12) });
  repo.git("checkout", "-q", "-");
  repo.git("merge", "-q", "--no-commit", "--no-ff", "main");
  const verdicts = () => [["--staged"], ["--base", "main"]].map((args) => repo.heal("check", ...args).status);
  expect(verdicts()).toEqual([0, 0]);
  repo.write({ "theirs.ts": tangle("theirs", 18) }).git("add", "-A");
  expect(verdicts()).toEqual([1, 1]);
});

it("prints each value beside its limit", () => {
  const repo = branch().write({ ".heal/config.toml": "[check]\nmax_mean_ccn = 24\n" });
  // ccn 41 and 7.
  expect(repo.heal("check")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("mean ccn 24, limit at most 24: ok"),
  });
  expect(repo.heal("check", "--max-debt-density", "5")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/debt density [\d.]+, limit at most 5: not met/),
  });
  expect(repo.heal("check", "--min-coverage", "50")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no coverage report"),
  });
});

it("says how to fetch the base in a shallow clone, and the command works", () => {
  const origin = branch();
  origin.commit({ "new.ts": tangle("fresh", 9) });
  const repo = origin.clone("--depth", "1");
  for (const args of [[], ["--base", "origin/main"]])
    expect(repo.heal("check", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("shallow") });
  expect(repo.run("sh", ["-c", /git fetch [^,]*/.exec(repo.heal("check").stderr)![0]]).status).toBe(0);
  expect(repo.healWith({ env: { GITHUB_BASE_REF: "main" } }, "check").status).toBe(1);
});
