import Ajv from "ajv";
import Draft04 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { simple, tangle } from "../support/programs.js";
import { PROJECT, Repo } from "../support/repo.js";
import { block, holding } from "../support/session.js";

const ODD = "src/a, b|c `x` <img src=x>\n::error::é\x1b[2J%.ts";
const method = tangle("m", 13).replace("export function m", '"[click](https://example.com) @team | <b>"');

const repo = Repo.create({ "old.ts": tangle("old", 13), "c.ts": holding("c", block("shared", 12)) });
repo.write({
  [ODD]: `export const o = {\n${method}};\n`,
  "d.ts": holding("d", block("shared", 12)),
  "old.ts": simple("old"),
});

const COMMANDS = [["status"], ["diff", "HEAD"], ["check", "--fail-on", "medium"]];
const printed = (command: string[], format: string) => repo.heal(...command, "--format", format).stdout;
const nodesOf = (node: any): any[] => [node, ...(node.children ?? []).flatMap(nodesOf)];

function validator(schema: any) {
  const ajv = new (schema.$schema.includes("draft-04") ? Draft04 : Ajv)({ strict: false, unicodeRegExp: false });
  addFormats(ajv);
  const validate = ajv.compile(schema);
  return (value: unknown) => (validate(value) ? [] : validate.errors);
}

const sarifFaults = validator(
  createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"),
);

describe.each(COMMANDS)("%s", (...command) => {
  it("prints SARIF that its schema accepts", () => {
    const sarif = JSON.parse(printed(command, "sarif"));
    expect(sarifFaults(sarif)).toEqual([]);
    expect(sarifFaults({ ...sarif, runs: [{}] })).not.toEqual([]);
    const [{ results, tool }] = sarif.runs;
    expect(results.map((result: any) => tool.driver.rules[result.ruleIndex].id)).toEqual(["complexity", "duplication"]);
    expect(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri)).toBe(ODD);
    expect([results[0].level, results[1].relatedLocations.length]).toEqual(["error", 1]);
  });

  it("prints GitLab's report", () => {
    expect(JSON.parse(printed(command, "gitlab"))[0]).toEqual({
      description: expect.stringContaining("ccn 27"),
      check_name: "complexity",
      fingerprint: expect.stringMatching(/^complexity-/),
      severity: "critical",
      location: { path: ODD, lines: { begin: 2 } },
    });
  });

  it("prints one workflow command a finding, whatever its file is called", () => {
    const lines = printed(command, "github").trimEnd().split("\n");
    expect(lines).toHaveLength(2);
    expect(lines[0]).toMatch(
      /^::error file=src\/a%2C b[^,:]*%0A%3A%3Aerror[^,:]*%25\.ts,line=2,title=heal%3A complexity::/,
    );
  });

  it("prints Markdown in which names stay text", () => {
    const nodes = nodesOf(
      fromMarkdown(printed(command, "markdown"), { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }),
    );
    expect(nodes.filter(({ type }) => ["html", "link", "image"].includes(type))).toEqual([]);
    expect(new Set(nodes.filter(({ type }) => type === "tableRow").map((row) => row.children.length))).toEqual(
      new Set([4]),
    );
    expect(nodes.some(({ type, value }) => type === "inlineCode" && value.includes("b|c `x` <img"))).toBe(true);
  });

  it("prints no escape sequence to a terminal", () => {
    const text = printed(command, "terminal");
    expect([text.includes("\x1b"), text.includes("\\x1b[2J")]).toEqual([false, true]);
  });
});

it("prints JSON that heal's own schemas accept", () => {
  const faults = (name: string, value: unknown) =>
    validator(JSON.parse(readFileSync(join(PROJECT, `schemas/${name}.schema.json`), "utf8")))(value);
  const [id] = repo.json("diff", "HEAD").resolved.map((one: any) => one.id);
  const outputs = { status: [], metrics: [], diff: ["HEAD"], check: [], verify: [id], next: [], explain: ["c.ts"] };
  const views = { trend: [], backtest: [], profile: [], notes: [], report: [] };
  for (const [name, args] of Object.entries({ ...outputs, ...views })) {
    const json = repo.json(name, ...args);
    expect([name, faults(name, json)]).toEqual([name, []]);
    expect(faults(name, { ...json, version: "one" })).not.toEqual([]);
  }
  expect(faults("config", { git: { since_days: 30 }, metrics: { ccn: { floor_ok: 5 } } })).toEqual([]);
  expect(faults("config", { git: { since_day: 30 } })).not.toEqual([]);
});

it.each(["github-actions.yml", "gitlab-ci.yml"])("ships %s, whose heal commands run", (name) => {
  const text = readFileSync(join(PROJECT, "docs/examples", name), "utf8");
  expect(parse(text)).toBeTypeOf("object");
  const commands = [...text.matchAll(/\bheal (check|status|diff)((?: --[\w-]+(?: [\w/]+)?)*)/g)];
  expect(commands.length).toBeGreaterThan(0);
  for (const [, command, flags] of commands)
    expect(repo.heal(command!, ...flags!.split(" ").filter(Boolean)).stderr).not.toContain("error:");
});
