import { beforeAll, expect, test } from "vitest";
import { widthOf } from "../../src/render/text.js";
import { tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";
import { scramble } from "./support.js";

const KEY = scramble(32);
const BODY = `  const password = "${KEY}"; // TODO: revoke token=${KEY}\n  eval(input.rule);\n`;

let repo: Repo;
beforeAll(() => {
  repo = Repo.create({
    "src/pay.ts": tangle("pay", 20).replace("  let total", `${BODY}  let total`),
    "src/todo.py": [1, 2, 3, 4, 5].map((n) => `# TODO: step ${n} \x1b[31m${"long ".repeat(30)}\n`).join(""),
    "lib/quiet.ts": `// heal-ignore[dynamic_eval] -- trusted
export function a(text) { return eval(text); }
// heal-ignore[security]
export function b(text) { return eval(text); }
// heal-ignore[markers]
export function c(text) { return eval(text); }
`,
    "lib/settings.yml": `# heal-ignore[hardcoded_secret]\nurl: postgres://app:${KEY}@db.internal/app\n`,
    "lib/image.js": Buffer.alloc(64),
  });
});

test("the terminal shows a few of each, within its width, and says how to see the rest", () => {
  const { stdout, status } = repo.healWith({ env: { COLUMNS: "60" } }, "notes");
  expect(status).toBe(0);
  expect(stdout).toContain("marker_comment (3 of 6)");
  expect(stdout).toContain("--all shows the rest");
  expect(stdout).not.toContain("\x1b");
  expect(Math.max(...stdout.split("\n").map(widthOf))).toBeLessThanOrEqual(60);
  expect(repo.heal("notes", "--all").stdout).toContain("step 5");
});

test("paths narrow the notes, and comments silence a detector or a kind", () => {
  const report = JSON.parse(repo.healWith({ cwd: "lib" }, "notes", ".", "--json").stdout);
  expect(report.notes).toMatchObject([
    { detector: "dynamic_eval", location: { file: "lib/quiet.ts", line: 6, symbol: "c" } },
  ]);
  expect(report).toMatchObject({ version: 1, silenced: 3, skipped: [{ file: "lib/image.js" }] });
  expect(repo.heal("notes", "nowhere")).toMatchObject({ status: 2, stderr: expect.stringContaining("nowhere") });
});

test("a kind leaves out its noisy detectors, and a name runs one", () => {
  const byKind = repo.json("notes", "--kind", "structure,dead-code");
  expect(byKind.not_run).toContain("magic_value");
  expect(new Set(byKind.detectors.map(({ kind }: any) => kind))).toEqual(new Set(["structure", "dead_code"]));
  expect(repo.json("notes", "--kind", "magic_value")).toMatchObject({
    detectors: [{ name: "magic_value" }],
    not_run: [],
  });
  expect(repo.heal("notes", "--kind", "erors")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "errors"'),
  });
});

test.each(["terminal", "json", "markdown", "sarif", "github", "gitlab"])(
  "%s names a secret without showing it",
  (format) => {
    const { stdout } = repo.heal("notes", "--all", "--format", format);
    expect(stdout).toContain("the value of password");
    expect(stdout).toContain("revoke");
    expect(stdout).not.toContain(KEY.slice(8, 20));
  },
);

test("notes go with a work order, and stay out of the queue", () => {
  const order = repo.heal("next").stdout;
  expect(order).toContain("dynamic_eval");
  expect(order).not.toContain(KEY.slice(8, 20));
  const { findings, suppressions } = repo.json("status");
  expect(findings.map(({ metric }: any) => metric)).toEqual(["complexity"]);
  expect(suppressions.problems).toEqual([]);
});

test("an id outlives lines added above its note", () => {
  const ids = () => repo.json("notes", "src/pay.ts").notes.map(({ id }: any) => id);
  const before = ids();
  repo.write({ "src/pay.ts": `\n\n${repo.read("src/pay.ts")}` });
  expect(ids()).toEqual(before);
  expect(new Set(before).size).toBe(3);
});
