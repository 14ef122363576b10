import { describe, expect, it } from "vitest";
import { simple, tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";

const lines = (text: string) => text.trimEnd().split("\n");

describe("the commit hook", () => {
  it("prints what the commit did, then the queue, and leaves git status clean", () => {
    const repo = Repo.create({
      "cart.ts": tangle("total", 9),
      "ship.ts": tangle("quote", 6),
      "render.ts": tangle("patch", 20),
    });
    repo.commit({ "cart.ts": tangle("total", 11), "ship.ts": simple("quote"), "tax.ts": tangle("rateFor", 6) });
    repo.write({ "tax.ts": tangle("uncommitted", 30) });
    expect(
      lines(repo.heal("hook", "commit").stdout).map((line) => line.replace(/ \(\d+% off.*?\)/, "").replace(/ +/g, " ")),
    ).toEqual([
      "heal this commit: 1 worse, 1 new, 1 fixed",
      " Critical cart.ts:1 total ccn 19 → 23, cognitive 27 → 33",
      " High tax.ts:1 rateFor new, ccn 13, cognitive 18",
      " fixed ship.ts quote",
      "next up, of 2 Critical and 1 High",
      " Critical render.ts:1 patch ccn 41, cognitive 60 · 1 commit",
      "heal status for the list · /heal-code-patch to work it down",
    ]);
    expect(JSON.parse(repo.read(".heal/todo.json"))).toMatchObject({
      head: repo.head,
      counts: { critical: 2, high: 1 },
    });
    expect(repo.read(".heal/TODO.md")).toContain("`cart.ts:1` `total`");
    expect(repo.git("status", "--porcelain")).toBe("M tax.ts");
  });

  it("is one line when all is clear, and twelve at most when it is not", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    expect(repo.heal("hook", "commit").output).toBe("heal  all clear: nothing Critical or High\n");
    repo.commit({
      "a.ts": Array.from({ length: 30 }, (_, at) => tangle(`f${at}x`, 13)).join(""),
      "blob.ts": Buffer.alloc(9),
    });
    const printed = lines(repo.heal("hook", "commit").output);
    expect(printed).toHaveLength(12);
    expect(printed.join("\n")).toMatch(/30 new[^]*and 24 more\n +not measured: blob\.ts/);
  });

  it("reports a whole merge, and nothing for a squash or the rewrite after an amend", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    repo.git("checkout", "-qb", "side");
    for (const name of ["one", "two"]) repo.commit({ [`${name}.ts`]: tangle(name, 9) });
    repo.git("checkout", "-q", "main");
    repo.git("merge", "-q", "side");
    expect(repo.heal("hook", "merge", "0").stdout).toContain("this merge: 2 new");
    expect(repo.heal("hook", "merge", "1").output + repo.heal("hook", "rewrite", "amend").output).toBe("");
  });

  it("stops at its budget with one line, and the next command catches up", () => {
    const repo = Repo.create({ ".heal/config.toml": "[hook]\nbudget_ms = 1\n", "a.ts": tangle("knot", 13) });
    expect(repo.healWith({ env: { HEAL_BUDGET_MS: undefined } }, "hook", "commit")).toMatchObject({
      status: 0,
      output: expect.stringMatching(/^heal {2}stopped at its time budget.*\n$/),
    });
    expect(repo.json("status").counts.critical).toBe(1);
  });

  it("exits 0 whatever goes wrong", () => {
    const outside = new Repo(tempFolder());
    for (const args of [["commit"], ["nonsense"], [], ["stop", "--bad"]])
      expect(outside.heal("hook", ...args).status).toBe(0);
  });
});

describe("the agent hooks", () => {
  function conversation(repo: Repo, session_id = "one") {
    const send = (event: string, more: object) => {
      const input = JSON.stringify({ session_id, cwd: repo.root, ...more });
      const { status, stdout, stderr } = repo.healWith({ input, cwd: ".." }, "hook", event);
      expect([status, stderr]).toEqual([0, ""]);
      return stdout === "" ? null : JSON.parse(stdout);
    };
    return {
      start: () => send("start", { source: "startup" })?.hookSpecificOutput,
      edit: (path: string, text: string) =>
        repo.write({ [path]: text }) &&
        send("edit", { tool_input: { file_path: repo.path(path) } })?.hookSpecificOutput,
      stop: (stop_hook_active = false) => send("stop", { stop_hook_active }),
    };
  }

  it("tell at once of an edit that made a function worse, and of no other", () => {
    const agent = conversation(Repo.create({ "a.ts": tangle("knot", 6), "b.ts": simple("b") }));
    expect(agent.edit("a.ts", `// note\n${tangle("knot", 6)}`)).toBeUndefined();
    expect(agent.edit("a.ts", tangle("knot", 8))).toEqual({
      hookEventName: "PostToolUse",
      additionalContext: expect.stringMatching(/"knot" at "a.ts:1".*ccn 13 → 17/),
    });
    expect(agent.edit("a.ts", tangle("knot", 8) + simple("more"))).toBeUndefined();
    expect(agent.edit("b.ts", simple("b", 2))).toBeUndefined();
    expect(agent.edit("a.test.ts", tangle("tested", 20))).toBeUndefined();
    expect(agent.edit("notes.txt", "hello")).toBeUndefined();
    expect(agent.edit("a.ts", tangle("knot", 9))).toBeDefined();
  });

  it("stop the agent once, for Critical findings of its own, committed or not", () => {
    const repo = Repo.create({ "old.ts": tangle("debt", 20) }).write({ "users.ts": tangle("unfinished", 20) });
    const agent = conversation(repo);
    expect(agent.start()).toEqual({
      hookEventName: "SessionStart",
      additionalContext: expect.stringContaining('"debt" at "old.ts:1"'),
    });
    repo.write({ "high.ts": tangle("high", 6) });
    expect(agent.stop()).toBeNull();
    repo.commit({ "own.ts": tangle("own", 13) });
    agent.start();
    expect(agent.stop(true)).toBeNull();
    const { decision, reason } = agent.stop();
    expect([decision, reason.match(/^- .*?"(\w+)"/gm)]).toEqual(["block", ['- Critical: "own"']]);
    expect(agent.stop()).toBeNull();
  });

  it("do not blame the agent for what a merge brought in", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    repo.git("checkout", "-qb", "theirs");
    repo.commit({ "theirs.ts": tangle("theirs", 20) });
    repo.git("checkout", "-q", "main");
    const agent = conversation(repo);
    expect(agent.start()).toBeUndefined();
    repo.git("merge", "-q", "theirs");
    expect(agent.stop()).toBeNull();
  });

  it("print nothing for input that they cannot use", () => {
    const outside = new Repo(tempFolder());
    for (const input of ["", "not json", "null", '{"tool_input":7}']) {
      for (const event of ["edit", "stop"])
        expect(outside.healWith({ input }, "hook", event)).toMatchObject({ status: 0, stdout: "" });
    }
  });
});

it("the commit hook tells of a cycle that only a manifest's edit closed, and of nothing for a new version", () => {
  const paths = (target: string) => JSON.stringify({ compilerOptions: { paths: { "@next": [target] } } });
  const repo = Repo.create({
    "a.ts": 'import { next } from "@next";\nexport const a = () => next();\n',
    "b.ts": 'import { a } from "./a";\nexport const next = () => a();\n',
    "c.ts": "export const next = () => 1;\n",
    "package.json": '{"name":"p","version":"1.0.0"}',
    "tsconfig.json": paths("./c.ts"),
  });
  repo.heal("hook", "commit");
  repo.commit({ "tsconfig.json": paths("./b.ts") });
  expect(repo.heal("hook", "commit").stdout).toContain("this commit: 1 new");
  repo.commit({ "package.json": '{"name":"p","version":"1.0.1"}' });
  expect(repo.heal("hook", "commit").stdout).toContain("all clear");
});
