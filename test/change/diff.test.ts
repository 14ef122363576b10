import { describe, expect, it } from "vitest";
import { openRepository } from "../../src/inputs/git/repository.js";
import { diffWorktree } from "../../src/change/diff.js";
import { withSession } from "../../src/scan/session.js";
import { simple, tangle } from "../support/programs.js";
import { Repo, type Files } from "../support/repo.js";
import { block, holding } from "../support/session.js";

async function changes(repo: Repo, ref = "HEAD") {
  const { diff } = await withSession(openRepository(repo.root), {}, (session) => diffWorktree(session, ref));
  return (["new", "worse", "improved", "resolved"] as const).flatMap((kind) =>
    diff[kind].map(({ metric, location }) => `${kind} ${metric === "complexity" ? location.symbol : metric}`),
  );
}

const callback = (name: string, blocks: number) =>
  `on(${tangle(name, blocks).replace(/export function \w+/, "function")});\n`;
const shared = block("shared", 12);
const START = {
  "src/a.ts": tangle("alpha", 9) + tangle("beta", 7),
  "src/b.ts": callback("first", 6) + callback("second", 8),
  "src/c.ts": holding("c", shared),
  "src/d.ts": holding("d", shared),
};

describe("diff", () => {
  const repo = Repo.create(START);
  const after = (files: Files) => {
    repo.git("reset", "-q", "--hard");
    repo.git("clean", "-qfd");
    return changes(repo.write(files));
  };

  it.each<[string, Files, string[]]>([
    [
      "a worse and a better function",
      { "src/a.ts": tangle("alpha", 10) + tangle("beta", 6) },
      ["worse alpha", "improved beta"],
    ],
    [
      "one fixed and a bad one added",
      { "src/a.ts": simple("alpha") + tangle("beta", 7) + tangle("gamma", 9) },
      ["new gamma", "resolved alpha"],
    ],
    ["moved lines", { "src/a.ts": `// note\n${tangle("beta", 7)}\n${tangle("alpha", 9)}` }, []],
    ["a function moved to another file", { "src/a.ts": tangle("beta", 7), "lib/z.ts": tangle("alpha", 9) }, []],
    [
      "a function moved and made worse",
      { "src/a.ts": tangle("beta", 7), "lib/z.ts": tangle("alpha", 11) },
      ["worse alpha"],
    ],
    ["a function renamed", { "src/a.ts": START["src/a.ts"].replace("function alpha", "function omega") }, []],
    [
      "a function renamed and made worse",
      { "src/a.ts": tangle("alpha", 10).replace("function alpha", "function omega") + tangle("beta", 7) },
      ["worse omega"],
    ],
    [
      "a body that leaves its function for another",
      { "src/a.ts": simple("alpha") + START["src/a.ts"].replace("function alpha", "function omega") },
      ["new omega", "resolved alpha"],
    ],
    ["a callback put before two others", { "src/b.ts": `on(function () {});\n${START["src/b.ts"]}` }, []],
    [
      "a file renamed and edited",
      { "src/b.ts": null, "x.ts": callback("first", 6) + callback("second", 9) },
      ["worse <on callback>"],
    ],
    ["the first copy's file renamed", { "src/c.ts": null, "src/z.ts": START["src/c.ts"] }, []],
    ["a third copy that sorts first", { "a.ts": holding("a", shared) }, ["worse duplication"]],
    ["copies merged", { "src/d.ts": simple("d") }, ["resolved duplication"]],
    ["a suppression", { "src/a.ts": `// heal-ignore-file\n${START["src/a.ts"]}` }, []],
    ["a file that can no longer be read", { "src/a.ts": Buffer.alloc(99) }, []],
    ["another preset", { ".heal/config.toml": 'preset = "strict"' }, []],
    [
      "another calibration",
      { ".heal/calibration.toml": "version = 1\nladders.ccn = { p75 = 3, p90 = 4, p95 = 5 }" },
      [],
    ],
  ])("sees %s", async (_, files, expected) => expect(await after(files)).toEqual(expected));
});

it("sees no change in a folder that moved, with coupling and hotspots in it", async () => {
  const repo = Repo.create(START);
  for (let at = 0; at < 14; at++)
    repo.commit(at < 5 ? { "src/p.ts": simple("p", at), "src/q.ts": simple("q", at) } : { "r.ts": simple("r", at) });
  expect(repo.findings("change_coupling")).toHaveLength(1);
  repo.git("mv", "src", "lib");
  expect(await changes(repo)).toEqual([]);
  repo.commit();
  expect(await changes(repo, "HEAD~1")).toEqual([]);
});

it("compares with the calibration's commit by default, and shows progress", () => {
  const repo = Repo.create({ "a.ts": START["src/a.ts"] });
  const base = repo.json("calibrate").commit;
  repo.commit({ "a.ts": tangle("beta", 8) });
  expect(repo.json("diff")).toMatchObject({
    version: 1,
    base,
    worse: [{ before: { values: { ccn: 15 } }, values: { ccn: 17 } }],
  });
  expect(repo.heal("diff").stdout).toMatch(/^heal .*debt \d+ → \d+ \(down[^]*1 worse, 1 resolved[^]*ccn 15 → 17/);
  expect(repo.heal("diff", "nope")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"nope" is not a commit'),
  });
});

it("does not take a syntax error for a fix", async () => {
  const repo = Repo.create({ "a.ts": tangle("knot", 9) });
  repo.write({ "a.ts": tangle("knot", 9).replace("total = 0;", "total = 0; }") });
  expect(await changes(repo)).not.toContain("resolved knot");
  expect(repo.heal("diff", "HEAD").stderr).toContain("no longer parsed whole");
  repo.commit();
  const { stdout } = repo.heal("hook", "commit");
  expect(stdout).toContain("a.ts (in part, past a syntax error)");
  expect(stdout).not.toContain("fixed");
});
