import { beforeAll, expect, test } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";

const PRIVATE = tangle("price", 12).replace("export ", "");
let repo: Repo;
let id: string;

beforeAll(() => {
  repo = Repo.create({ "src/price.ts": PRIVATE });
  id = repo.findings("complexity")[0].id;
});

test("a failed verdict is exit 1, with each reason's code and message", () => {
  const { status, stdout } = repo.heal("verify", id, "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    verdict: "fail",
    base: repo.head,
    finding: { id },
    reasons: [{ code: "not_improved", message: expect.stringContaining("unchanged at ccn 24.5") }],
  });
});

test("an id that the base does not have is exit 2", () => {
  repo.write({ "src/tax.ts": tangle("tax", 12) });
  const fresh = repo.findings("complexity").find((finding) => finding.id !== id).id;
  expect(repo.heal("verify", fresh)).toMatchObject({ status: 2, stderr: expect.stringContaining("new since then") });
  expect(repo.heal("verify", "complexity-zz")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("heal status"),
  });
  expect(repo.heal("verify", id, "--base", "nowhere")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a commit"),
  });
});

test("a committed fix is judged against --base, by a prefix of its id", () => {
  repo.commit({ "src/price.ts": simple("currency"), "src/tax.ts": null });
  expect(repo.heal("verify", id)).toMatchObject({ status: 2, stderr: expect.stringContaining("--base HEAD~1") });
  const { status, stdout } = repo.heal("verify", id.slice(0, -4), "--base", "HEAD~1");
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`^pass  ${id}[^]*now  resolved[^]*Heal-Fixes: ${id}`));
});

test("a repository with no commit has nothing to compare with", () => {
  expect(Repo.create().heal("verify", id)).toMatchObject({ status: 2, stderr: expect.stringContaining("no commit") });
});
