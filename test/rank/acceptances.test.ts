import { expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";

function accepted() {
  const repo = Repo.create({ "src/a.ts": tangle("knot", 9) });
  const { id } = repo.findings()[0];
  expect(repo.heal("accept", id.slice(0, -6), "--reason", "mirrors the law").status).toBe(0);
  repo.commit();
  return { repo, id };
}

it("takes a finding off the queue until it grows past its ceiling", () => {
  const { repo, id } = accepted();
  expect(repo.json("status")).toMatchObject({ counts: { critical: 0 }, findings: [{ id, accepted: true }] });
  expect(JSON.parse(repo.read(".heal/todo.json")).counts.critical).toBe(0);
  expect(repo.json("next").finding).toBeNull();
  expect(repo.json("explain", id).acceptance).toBe("mirrors the law");
  expect(repo.write({ "src/a.ts": tangle("knot", 8) }).findings()[0].accepted).toBe(true);
  expect(repo.write({ "src/a.ts": tangle("knot", 17) }).findings()[0]).toMatchObject({
    id,
    accepted: false,
    reopened: true,
  });
  expect(repo.heal("check", "--base", "HEAD").status).toBe(1);
});

it("leaves the stored file alone when lines move, and follows a renamed folder", () => {
  const { repo, id } = accepted();
  const stored = repo.read(".heal/accepted.json");
  expect(repo.write({ "src/a.ts": `// a comment\n${tangle("knot", 9)}` }).findings()).toMatchObject([
    { id, accepted: true },
  ]);
  repo.git("mv", "src", "lib");
  expect(repo.findings()).toMatchObject([{ location: { file: "lib/a.ts" }, accepted: true }]);
  repo.commit({ "lib/a.ts": tangle("knot", 8) });
  const [moved] = repo.findings();
  expect([moved.accepted, repo.read(".heal/accepted.json")]).toEqual([true, stored]);
  expect(repo.heal("accept", moved.id, "--remove").status).toBe(0);
  expect(repo.findings()[0].accepted).toBe(false);
});

it("does not cover a copy of the accepted function", () => {
  const { repo } = accepted();
  repo.write({ "src/b.ts": tangle("knot", 9) });
  expect(repo.findings("complexity").map((one) => [one.location.file, one.accepted])).toEqual([
    ["src/b.ts", false],
    ["src/a.ts", true],
  ]);
});

it("needs a reason and a real id", () => {
  const repo = Repo.create({ "a.ts": tangle("one", 9) + tangle("two", 9) });
  const refusal = (...args: string[]) => repo.heal("accept", ...args);
  expect(refusal(repo.findings()[0].id)).toMatchObject({ status: 2, stderr: expect.stringContaining("--reason") });
  expect(refusal("complexity", "--reason", "x").stderr).toContain("the start of 2 ids");
  expect(refusal("complexity-nope", "--reason", "x").stderr).toContain("no finding has the id");
  expect(refusal(repo.findings()[0].id, "--remove").stderr).toContain("nothing is accepted");
  expect(repo.has(".heal")).toBe(false);
});

it("shows a finding as regressed only if it came back after its fix", () => {
  const repo = Repo.create({ "a.ts": tangle("knot", 13) });
  const { id } = repo.findings()[0];
  repo.commit(
    { "a.ts": tangle("knot", 9) },
    `Simplify\n\nHeal-Fixes: ${id}\n\nCo-authored-by: Test <test@example.com>`,
  );
  expect(repo.findings()[0].regressed).toBe(false);
  repo.commit({ "a.ts": simple("knot") }, `Simplify\n\nHeal-Fixes: ${id}`);
  repo.commit({ "a.ts": tangle("knot", 7) });
  expect(repo.heal("hook", "commit").stdout).toContain("regressed, ccn 15");
  expect(repo.findings()[0]).toMatchObject({ id, regressed: true });
});

it.each([
  ["a.ts", "z.ts"],
  ["b.ts", "y.ts"],
])("follows a coupled pair when %s is renamed %s", (from, to) => {
  const repo = Repo.create({ "other.ts": simple("other") });
  for (let at = 0; at < 10; at++) repo.commit({ "other.ts": simple("other", at + 2) });
  for (let at = 0; at < 5; at++) repo.commit({ "a.ts": simple("a", at), "b.ts": simple("b", at) });
  repo.heal("accept", repo.findings()[0].id, "--reason", "two sides of one protocol");
  repo.git("mv", from, to);
  repo.commit();
  expect(repo.findings()).toMatchObject([{ metric: "change_coupling", accepted: true }]);
});

it("takes the ceiling of an acceptance from before today's scores from the version that was accepted", () => {
  const { repo } = accepted();
  const stored = JSON.parse(repo.read(".heal/accepted.json"));
  expect(stored.accepted[0].scoring).toBe(2);
  Object.assign(stored.accepted[0], { scoring: undefined, ceiling: { ccn: 2, cognitive: 2 } });
  repo.commit({ ".heal/accepted.json": JSON.stringify(stored) });
  expect(repo.findings()[0].accepted).toBe(true);
  repo.commit({ "src/a.ts": tangle("knot", 8) });
  expect(repo.findings()[0].accepted).toBe(true);
  expect(repo.write({ "src/a.ts": tangle("knot", 10) }).findings()[0].reopened).toBe(true);
});
