import { expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { block, findingsOf } from "../support/session.js";

let edits = 0;
function change(repo: Repo, paths: string[], times: number, head = "") {
  for (let at = 0; at < times; at++)
    repo.commit(Object.fromEntries(paths.map((path) => [path, head + simple("f", edits++)])));
}

function history(pair: string[], head = "") {
  const repo = Repo.create();
  change(repo, pair, 6, head);
  change(repo, ["elsewhere.ts"], 9);
  return repo;
}

it("reports two files that change together, under an id that outlives more commits", async () => {
  const repo = history(["a.ts", "b.ts"]);
  const [found] = await findingsOf(repo, "change_coupling");
  // Both are in 6 of 15 commits: (6/15) / (6/15)².
  const values = {
    shared_commits: 6,
    lift: 2.5,
    symmetric: true,
    explained_by_import: false,
    crosses_workspaces: false,
  };
  expect(found).toMatchObject({ severity: "high", location: { file: "a.ts" }, related: [{ file: "b.ts" }], values });
  change(repo, ["a.ts", "b.ts"], 1);
  expect(await findingsOf(repo, "change_coupling")).toMatchObject([{ id: found!.id, values: { shared_commits: 7 } }]);
  expect(repo.heal("explain", "a.ts").stdout).toMatch(/Usually changes with\n +b\.ts:1 +7 shared commits/);
});

it("ranks a pair lower when an import explains it", async () => {
  const found = await findingsOf(history(["a.ts", "b.ts"], 'import "./b.js";\n'), "change_coupling");
  expect(found).toMatchObject([{ severity: "medium", values: { explained_by_import: true } }]);
});

it("puts a one-sided pair of busy files after a function that is hard to read", () => {
  const repo = Repo.create({ "cold.ts": tangle("cold", 8).replace("  return", `${block("long", 60)}  return`) });
  change(repo, ["busy.ts", "partner.ts"], 14);
  change(repo, ["busy.ts"], 16);
  change(repo, ["elsewhere.ts"], 40);
  const order = repo.findings().map(({ metric, tier, values }) => [metric, tier, values.symmetric]);
  expect(order).toEqual([
    ["complexity", "advisory", undefined],
    ["change_coupling", "advisory", false],
  ]);
});

it("expects a source to change with its test, doc, header and lock file", async () => {
  expect(
    await findingsOf(history(["a.c", "a.h", "test/a.ts", "a.md", "package-lock.json"]), "change_coupling"),
  ).toEqual([]);
});

it("needs more of broad commits than of focused ones", async () => {
  const files = (length: number) => Array.from({ length }, (_, at) => `f${at}.ts`);
  expect(await findingsOf(history(files(5)), "change_coupling")).not.toEqual([]);
  expect(await findingsOf(history(files(15)), "change_coupling")).toEqual([]);
});

it("learns nothing from sweeping commits, or from two files that are in every commit", async () => {
  expect(await findingsOf(history(Array.from({ length: 51 }, (_, at) => `f${at}.ts`)), "change_coupling")).toEqual([]);
  const repo = Repo.create();
  change(repo, ["a.ts", "b.ts"], 12);
  expect(await findingsOf(repo, "change_coupling")).toEqual([]);
});
