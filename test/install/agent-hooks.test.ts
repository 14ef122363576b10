import fc from "fast-check";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkAgentHooks, installAgentHooks, uninstallAgentHooks } from "../../src/install/agent-hooks.js";
import { SETTINGS, withAgentHooks, withoutAgentHooks } from "../../src/install/claude-settings.js";
import { Repo, tempFolder } from "../support/repo.js";
import { install, open, script, snapshot } from "./fixture.js";

const THEIRS = { hooks: [{ type: "command", command: "./notify" }] };

describe("merging into the settings", () => {
  it("only adds text, in any layout, and takes exactly that out again", () => {
    const settings = fc.record(
      {
        model: fc.string(),
        hooks: fc.dictionary(fc.constantFrom("Stop", "PostToolUse", "PreToolUse"), fc.constant([THEIRS]), {
          minKeys: 1,
        }),
        env: fc.jsonValue({ maxDepth: 2 }),
      },
      { requiredKeys: ["model"] },
    );
    const layout = fc.tuple(
      fc.constantFrom("", "  ", "    ", "\t"),
      fc.constantFrom("\n", "\r\n"),
      fc.constantFrom("", "\uFEFF"),
    );
    const property = fc.property(settings, layout, (value, [indent, end, mark]) => {
      const text = mark + `${JSON.stringify(value, null, indent)}\n`.replaceAll("\n", end);
      const merged = withAgentHooks(text);
      const parsed = JSON.parse(merged.slice(mark.length));
      expect(parsed.hooks.Stop).toHaveLength(value.hooks?.Stop ? 2 : 1);
      if (indent) expect(merged).toBe(mark + `${JSON.stringify(parsed, null, indent)}\n`.replaceAll("\n", end));
      expect(withAgentHooks(merged)).toBe(merged);
      expect(withoutAgentHooks(merged)).toBe(text);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each([null, "", "{ }", '{"hooks":{ },"big":12345678901234567890}', '{\n"hooks": {"Stop": []}}'])(
    "restores %j byte for byte",
    (text) => {
      const repo = Repo.create().write({ [SETTINGS]: text });
      const before = snapshot(repo.root);
      installAgentHooks(open(repo));
      expect(Object.keys(JSON.parse(repo.read(SETTINGS)).hooks).sort()).toEqual([
        "PostToolUse",
        "SessionStart",
        "Stop",
      ]);
      uninstallAgentHooks(open(repo));
      expect(snapshot(repo.root)).toEqual({ ...before, ".git": expect.anything() });
    },
  );

  it("keeps what was added since the install", () => {
    const repo = Repo.create();
    installAgentHooks(open(repo));
    const settings = JSON.parse(repo.read(SETTINGS));
    settings.hooks.Stop[0].hooks.push(...THEIRS.hooks);
    uninstallAgentHooks(open(repo.write({ [SETTINGS]: JSON.stringify({ ...settings, model: "x" }) })));
    expect(JSON.parse(repo.read(SETTINGS))).toEqual({ hooks: { Stop: [THEIRS] }, model: "x" });
  });

  it.each([
    ['{\n  "a": 1,\n}', ".claude/settings.json:3:1: not valid JSON"],
    ["{} // note", "not valid JSON"],
    ["[]", "the top level must be an object"],
    ['{"hooks":{"Stop":{}}}', '"hooks.Stop" must be an array'],
    [Buffer.from("\uFEFF{}", "utf16le"), "not in UTF-8"],
  ])("refuses broken settings (%#) and leaves them alone", (text, message) => {
    const repo = Repo.create().write({ [SETTINGS]: text });
    const before = snapshot(repo.root);
    expect(() => installAgentHooks(open(repo))).toThrow(message);
    expect(snapshot(repo.root)).toEqual(before);
  });

  it("does not follow a link out of the repository", () => {
    const repo = Repo.create();
    const outside = tempFolder();
    symlinkSync(outside, repo.path(".claude"));
    expect(() => installAgentHooks(open(repo))).toThrow("symbolic link");
    expect(snapshot(outside)).toEqual({});
  });
});

describe("the installed commands", () => {
  const repo = Repo.create({ "src/a.txt": "a" });
  installAgentHooks(open(repo));
  const commands: string[] = Object.values<any>(JSON.parse(repo.read(SETTINGS)).hooks).map(
    ([{ hooks }]) => hooks[0].command,
  );
  const bare = tempFolder();
  symlinkSync(join(repo.git("--exec-path"), "git"), join(bare, "git"));
  symlinkSync("/bin/sh", join(bare, "sh"));
  const run = (command: string, env = {}) =>
    repo.run("sh", ["-c", command], {
      cwd: "src",
      input: "{}",
      env: { PATH: bare, CLAUDE_PROJECT_DIR: repo.root, ...env },
    });

  it("are silent and exit 0 where heal is missing, which the doctor reports", () => {
    for (const command of commands) expect(run(command)).toMatchObject({ status: 0, output: "" });
    expect(checkAgentHooks(open(repo))[0]!.outcome).toBe("fault");
  });

  it("start heal without PATH, hand it the input, and never pass on exit code 2", () => {
    const { starts, node } = install(repo);
    for (const command of commands) run(command);
    run(commands[0]!, { CLAUDE_PROJECT_DIR: undefined });
    expect(starts()).toEqual(["hook edit", "hook stop", "hook start", "hook edit"]);
    expect(checkAgentHooks(open(repo))[0]!.outcome).toBe("ok");
    script(node, '#!/bin/sh\nread -r line; echo "$line"; exit 2\n');
    expect(run(commands[1]!)).toMatchObject({ status: 0, stdout: "{}\n" });
  });
});
