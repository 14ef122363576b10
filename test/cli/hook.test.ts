import { describe, expect, it } from "vitest";
import { reviewCommit } from "../../src/change/commit.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { renderCommit } from "../../src/render/hook.js";
import { screenOf } from "../../src/render/text.js";
import { withSession } from "../../src/scan/session.js";
import { simple, SWALLOWING, tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";

const lines = (text: string) => text.trimEnd().split("\n");

/** Most kinds of note are in the hooks only where the gate names them. */
const GATED = {
  ".heal/config.toml": '[check]\nnotes = ["tests_weakened", "helper_exists", "error_swallowed", "leftovers"]\n',
};

describe("the commit hook", () => {
  const said = (repo: Repo) => lines(repo.heal("hook", "commit").output).map((line) => line.replace(/ +/g, " "));

  it("prints what the commit did, worst first and at the edited lines, and leaves git status clean", () => {
    const repo = Repo.create({
      ...GATED,
      "cart.ts": tangle("total", 9),
      "ship.ts": tangle("quote", 6),
      "render.ts": tangle("patch", 20),
    });
    repo.commit({
      "cart.ts": tangle("total", 14),
      "ship.ts": simple("quote"),
      "tax.ts": tangle("rateFor", 6),
      "load.ts": SWALLOWING,
    });
    repo.write({ "tax.ts": tangle("uncommitted", 30) });
    expect(said(repo)).toEqual([
      "heal this commit",
      // Two lines, and three for each block.
      " Critical cart.ts:30-44 total ccn 19 → 29, cognitive 27 → 42",
      " High tax.ts:1-22 rateFor new, ccn 13, cognitive 18",
      expect.stringMatching(/^ swallowed load\.ts:4 \w/),
      " fixed ship.ts quote",
      "heal diff HEAD~1 for more · 2 Critical, 1 High · next render.ts:1 patch",
    ]);
    expect(JSON.parse(repo.read(".heal/todo.json"))).toMatchObject({
      head: repo.head,
      counts: { critical: 2, high: 1 },
    });
    expect(repo.read(".heal/TODO.md")).toContain("`cart.ts:1` `total`");
    expect(repo.git("status", "--porcelain")).toBe("M tax.ts");
  });

  it("is one line when nothing matters, such as one more branch in old debt", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    expect(said(repo)).toEqual(["heal ok · nothing Critical or High"]);
    repo.commit({ "a.ts": tangle("knot", 20) });
    expect(said(repo)).toHaveLength(3);
    repo.commit({ "a.ts": tangle("knot", 21), "mild.ts": tangle("mild", 3) });
    expect(said(repo)).toEqual(["heal ok · 1 Critical · next 🔥 a.ts:1 knot"]);
  });

  it("prints the queue when its head has changed, or always if the config says so", () => {
    const repo = Repo.create({ "a.ts": tangle("first", 30), "b.ts": tangle("second", 20), "c.ts": simple("c") });
    said(repo);
    repo.commit({ "a.ts": simple("first") });
    const queue = expect.stringMatching(/^ Critical b\.ts:1 second ccn 41/);
    expect(said(repo).slice(1)).toEqual([" fixed a.ts first", "heal diff HEAD~1 for more · 1 Critical · next:", queue]);
    repo.commit({ "c.ts": simple("c", 2) });
    expect(said(repo)).toHaveLength(1);
    repo.commit({ ".heal/config.toml": '[hook]\nqueue = "always"\n' });
    expect(said(repo)).toEqual(["heal ok · 1 Critical · next:", queue]);
  });

  it("names a new function that is only Medium, if it is past this repository's p95", () => {
    const plain = Array.from({ length: 200 }, (_, at) => tangle(`plain${at}x`, 1)).join("");
    const tidy = Repo.create({ ".heal/config.toml": 'preset = "default"\n', "plain.ts": plain });
    const usual = Repo.create({ ".heal/config.toml": 'preset = "default"\n', "plain.ts": simple("a") });
    for (const repo of [tidy, usual]) repo.commit({ "a.ts": tangle("odd", 5) });
    expect([tidy, usual].map((repo) => repo.findings("complexity").map(({ severity }) => severity))).toEqual([
      ["medium"],
      ["medium"],
    ]);
    expect(said(tidy)[1]).toBe(" Medium a.ts:1-19 odd new, ccn 11, cognitive 15");
    expect(said(usual)).toEqual(["heal ok · nothing Critical or High"]);
  });

  it("says once that small steps have added up since the calibration", () => {
    const repo = Repo.create({ "a.ts": tangle("knot", 14) });
    repo.heal("calibrate");
    repo.commit();
    const steps = [16, 17, 19, 20].map((blocks) => (repo.commit({ "a.ts": tangle("knot", blocks) }), said(repo)));
    expect(steps.map(({ length }) => length)).toEqual([1, 1, 3, 1]);
    expect(steps[2]![1]).toMatch(/cognitive 51 → 57; crept up from cognitive 42 at the calibration$/);
  });

  it("says how to see what it cuts", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    repo.commit({ "a.ts": Array.from({ length: 30 }, (_, at) => tangle(`f${at}x`, 13)).join("") });
    const printed = said(repo);
    expect(printed).toHaveLength(10);
    expect(printed.at(-1)).toMatch(/^heal diff HEAD~1 for 22 more/);
    expect(repo.json("diff", "HEAD~1").new).toHaveLength(30);
  });

  it("keeps what a note says on a narrow screen, and heal diff cuts none of it", () => {
    const path = "packages/checkout/src/services/load.ts";
    const repo = Repo.create({ ...GATED, "a.ts": simple("a") });
    repo.commit({ [path]: SWALLOWING });
    const [{ message }] = repo.json("diff", "HEAD~1").notes;
    const on = (width: number, ...args: string[]) => repo.healWith({ env: { COLUMNS: `${width}` } }, ...args).stdout;
    expect(
      lines(on(70, "hook", "commit"))
        .slice(1, 3)
        .map((line) => line.trim()),
    ).toEqual([`swallowed  ${path}:4`, message]);
    expect(on(30, "diff", "HEAD~1").replace(/\s+/g, " ")).toContain(message);
  });

  it("leaves a kind of note that is seldom right to diff and check, unless the gate names it", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    repo.commit({ "load.ts": SWALLOWING });
    expect(said(repo)).toEqual(["heal ok · nothing Critical or High"]);
    expect(repo.json("check", "--base", "HEAD~1").notes).toMatchObject([{ detector: "error_swallowed" }]);
  });

  it("names each part of the mess that an agent leaves", () => {
    const test = (skip = "") =>
      `import { total } from "../src/cart";\nit${skip}("adds", () => {\n  expect(total([1, 2])).toBe(3);\n});\n`;
    const running = (name: string, id: string) =>
      `export function ${name}(${id}: number) {\n  return existsSync(join("/proc", String(${id}), "status")) && ${id} > 0;\n}\n`;
    const cart = "export function total(items: number[]) {\n  return items.reduce((sum, item) => sum + item, 0);\n}\n";
    const repo = Repo.create({
      ...GATED,
      "src/cart.ts": cart,
      "src/os.ts": running("isRunning", "pid"),
      "test/cart.test.ts": test(),
    });
    repo.commit({
      "test/cart.test.ts": test(".skip"),
      "src/cart.ts": `${cart.replace("  return", "  debugger;\n  // @ts-ignore\n  return")}// heal-ignore-file[hub]\n`,
      "src/jobs.ts": `${running("isAlive", "id")}isAlive(1);\n${SWALLOWING}`,
    });
    const labels = said(repo)
      .slice(1, -1)
      .map((line) => line.split(" ")[1]);
    expect(labels.sort()).toEqual(["bypassed", "exists", "leftover", "silenced", "swallowed", "tests"]);
  });

  it.each([
    ["that is not text", { "blob.ts": Buffer.alloc(9) }, "blob.ts (binary"],
    ["that no longer parses whole", { "a.ts": `${tangle("a", 3)}const b = (;\n` }, "a.ts (in part"],
    ["in a language that it cannot parse", { "app.swift": "func a() {}\n" }, "app.swift (no grammar"],
  ])("never says ok of a file %s", (_, files, words) => {
    const repo = Repo.create({ "a.ts": simple("a") });
    repo.commit(files);
    expect(said(repo)).toEqual([expect.stringContaining(`heal not measured: ${words}`)]);
    repo.commit({ "b.ts": simple("b") });
    expect(said(repo)).toEqual(["heal ok · nothing Critical or High"]);
  });

  it("says where to see the unmeasured files that it does not name", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    repo.commit(Object.fromEntries([..."abcde"].map((name) => [`${name}.swift`, `func ${name}() {}\n`])));
    expect(said(repo)).toEqual([expect.stringMatching(/3 more; see heal diff HEAD~1 · /)]);
    expect(repo.heal("diff", "HEAD~1").stderr).toContain("e.swift");
  });

  it("keeps the findings when the budget runs out on the notes", async () => {
    const repo = Repo.create({ "a.ts": simple("a"), ...GATED });
    repo.commit({ "a.ts": tangle("knot", 20), "load.ts": SWALLOWING });
    const review = await withSession(openRepository(repo.root), {}, (session) => {
      const unoptimised = <T>(work: () => Promise<T>) => ((session.deadline = 0), work());
      return reviewCommit(
        Object.assign(session, { tuning: { ...session.tuning, unoptimised } }),
        null,
        () => undefined,
      );
    });
    const printed = renderCommit(review, { event: "commit", formerHead: undefined }, screenOf(false, Infinity));
    expect(printed.slice(1, 3)).toEqual([expect.stringContaining("knot"), "  not measured: the notes (out of time)"]);
  });

  it("never says ok of a commit whose parent the clone lacks", () => {
    const origin = Repo.create({ "a.ts": simple("a") });
    origin.commit({ "b.ts": SWALLOWING });
    expect(said(origin.clone("--depth", "1"))).toEqual([expect.stringContaining("heal not measured: this change")]);
  });

  it("reports a whole merge, and nothing for a squash or the rewrite after an amend", () => {
    const repo = Repo.create({ "a.ts": simple("a") });
    repo.git("checkout", "-qb", "side");
    for (const name of ["one", "two"]) repo.commit({ [`${name}.ts`]: tangle(name, 9) });
    repo.git("checkout", "-q", "main");
    repo.git("merge", "-q", "side");
    expect(repo.heal("hook", "merge", "0").stdout).toMatch(
      /this merge\n.* (one|two) .*\n.* (one|two) .*\nheal diff \w{10} /,
    );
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
    expect(agent.edit("a.ts", tangle("knot", 10))).toEqual({
      hookEventName: "PostToolUse",
      additionalContext: expect.stringMatching(/"knot" at "a.ts:1".*ccn 13 → 21/),
    });
    expect(agent.edit("a.ts", tangle("knot", 10) + simple("more"))).toBeUndefined();
    expect(agent.edit("b.ts", simple("b", 2))).toBeUndefined();
    expect(agent.edit("a.test.ts", tangle("tested", 20))).toBeUndefined();
    expect(agent.edit("notes.txt", "hello")).toBeUndefined();
    expect(agent.edit("a.ts", tangle("knot", 11))).toBeDefined();
  });

  it("tell of a note once after the edit, and hold the agent once for it if it is still there", () => {
    const agent = conversation(Repo.create({ ...GATED, "a.ts": simple("a") }));
    agent.start();
    expect(agent.edit("load.ts", SWALLOWING).additionalContext).toContain('error_swallowed at "load.ts:4"');
    expect(agent.edit("load.ts", `// Loads.\n${SWALLOWING}`)).toBeUndefined();
    expect(
      agent.edit("undone.ts", SWALLOWING.replaceAll("load", "undone").replace("read()", "send(1, 2)")),
    ).toBeDefined();
    expect(agent.edit("undone.ts", "")).toBeUndefined();
    const { decision, reason } = agent.stop();
    expect([decision, reason.match(/^- error_swallowed at \S+/gm)]).toEqual([
      "block",
      ['- error_swallowed at "load.ts:5":'],
    ]);
    expect(agent.stop()).toBeNull();
  });

  it("say nothing of a handler that the agent only moved from another file", () => {
    const agent = conversation(Repo.create({ ...GATED, "a.ts": simple("a") + SWALLOWING, "b.ts": simple("b") }));
    expect(agent.edit("a.ts", simple("a"))).toBeUndefined();
    expect(agent.edit("b.ts", simple("b") + SWALLOWING)).toBeUndefined();
    expect(agent.stop()).toBeNull();
  });

  it("leave a function that nothing calls yet for the stop", () => {
    const helper = "function roundUp(price: number) {\n  return Math.ceil(price * 100) / 100;\n}\n";
    const agent = conversation(Repo.create({ ...GATED, "a.ts": simple("a"), "b.ts": simple("b") }));
    agent.start();
    expect(agent.edit("a.ts", simple("a") + helper)).toBeUndefined();
    expect(agent.edit("a.ts", simple("a", "roundUp(1)") + helper)).toBeUndefined();
    expect(agent.stop()).toBeNull();
    expect(agent.edit("b.ts", `${simple("b")}function spare(a: string) {\n  return a.trim();\n}\n`)).toBeUndefined();
    expect(agent.stop().reason).toMatch(/^- leftovers at "b\.ts:4".*spare/m);
  });

  it("hold the agent for a note that it committed, and not for one that was there when it began", () => {
    const repo = Repo.create({ ...GATED, "a.ts": simple("a") }).write({ "theirs.ts": SWALLOWING });
    const agent = conversation(repo);
    agent.start();
    expect(agent.edit("theirs.ts", `// Loads.\n${SWALLOWING}`)).toBeUndefined();
    expect(agent.stop()).toBeNull();
    repo.commit({ "a.ts": simple("a").replace("return", "debugger;\n  return") });
    expect(agent.stop().reason.match(/^- \w+ at \S+/gm)).toEqual(['- leftovers at "a.ts:2":']);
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
  expect(repo.heal("hook", "commit").stdout).toMatch(/this commit\n.*import cycle: new/);
  repo.commit({ "package.json": '{"name":"p","version":"1.0.1"}' });
  expect(repo.heal("hook", "commit").stdout).toContain("heal  ok");
});
