import { expect, test } from "vitest";
import { verify } from "../../src/index.js";
import { Repo } from "../support/repo.js";
import { swap } from "./referee.js";

const SERVE = `export function serve(request, files) {
  // Hidden files may hold secrets.
  if (request.path.startsWith(".")) {
    return refuse(request);
  } else {
    if (request.size < files.limit) {
      return files.read(request.path);
    }
    return files.stream(request.path);
  }
}
`;
const FLAT = `export function serve(request, files) {
  // Hidden files may hold secrets.
  if (request.path.startsWith(".")) return refuse(request);
  return send(files, request);
}

function send(files, { path, size }) {
  return size < files.limit ? files.read(path) : files.stream(path);
}
`;
const SLIP = swap(FLAT, ["size < files", "size <= files"]);
const RUBY = "def serve(request)\n  return refuse if request.hidden?\n  read(request)\nend\n";

const edited = (text: string) => Repo.create({ "src/serve.ts": SERVE }).write({ "src/serve.ts": text });

test("without an id, a refactor that does the same passes, also under --strict", () => {
  const repo = edited(FLAT);
  expect(repo.heal("verify")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^pass {2}behaviour same[^]*same +serve/),
  });
  const result = repo.json("verify", "--strict");
  expect(result).toMatchObject({ version: 1, verdict: "pass", reasons: [], base: repo.head });
  expect(result.behaviour).toMatchObject({ verdict: "same", differences: [], not_compared: [], lost_comments: [] });
  expect(result).not.toHaveProperty("finding");
});

test("a slip is exit 1, with the path and both lines", () => {
  const repo = edited(SLIP);
  const { status, stdout } = repo.heal("verify");
  expect(status).toBe(1);
  expect(stdout).toMatch(/^fail[^]*behaviour_changed[^]*when .*[^]*was .*files\.stream.*line 9[^]*now .*files\.read/);
  expect(JSON.parse(repo.heal("verify", "--json").stdout)).toMatchObject({
    reasons: [{ code: "behaviour_changed" }],
    behaviour: { verdict: "changed", differences: [{ before: { line: 9 }, after: { file: "src/serve.ts" } }] },
  });
});

test("a committed refactor is judged against --base", () => {
  const repo = edited(SLIP);
  const base = repo.head;
  repo.commit();
  expect(repo.heal("verify")).toMatchObject({ status: 0, stdout: expect.stringContaining("No function was changed") });
  const { status, stdout } = repo.heal("verify", "--base", "HEAD~1", "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { base, behaviour: { verdict: "changed" } }]);
  expect(repo.heal("verify", "--base", "nowhere")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a commit"),
  });
});

test("a lost comment is mentioned, and does not fail", () => {
  const { status, stdout } = edited(swap(FLAT, ["  // Hidden files may hold secrets.\n", ""])).heal("verify");
  expect(status).toBe(0);
  expect(stdout).toMatch(/comments are gone.*\n.*src\/serve\.ts:2 .*Hidden files may hold secrets/);
});

test("a language that is not compared is unknown, says why, and fails only under --strict", () => {
  const repo = Repo.create({ "lib/serve.rb": RUBY }).write({ "lib/serve.rb": swap(RUBY, [" if ", " unless "]) });
  expect(repo.heal("verify")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/behaviour unknown[^]*lib\/serve\.rb:2 .*does not compare the behaviour of Ruby/),
  });
  const { status, stdout } = repo.heal("verify", "--strict", "--json");
  expect([status, JSON.parse(stdout).reasons]).toEqual([
    1,
    [{ code: "behaviour_unknown", message: expect.stringContaining("lib/serve.rb:2") }],
  ]);
});

test("the library gives what the command prints, and takes its options", async () => {
  const repo = edited(SLIP);
  const cwd = repo.root;
  expect(await verify({ cwd })).toEqual(JSON.parse(repo.heal("verify", "--json").stdout));
  repo.commit({ "lib/serve.rb": RUBY });
  expect(await verify(undefined, { cwd, base: "HEAD~1" })).toMatchObject({ behaviour: { verdict: "changed" } });
  repo.write({ "lib/serve.rb": swap(RUBY, ["read", "stream"]) });
  expect([(await verify({ cwd })).verdict, (await verify({ cwd, strict: true })).verdict]).toEqual(["pass", "fail"]);
});

test("with behaviour = report in the base, a fix that changes behaviour passes and says so", async () => {
  const nested = (limit: number) =>
    `export function f(a) {\n${Array.from({ length: 9 }, (_, at) => `if (a.k${at} > ${limit}) {`).join("\n")}\nact(a);\n${"}".repeat(9)}\n}\n`;
  const flat = `export function f(a) {\n${Array.from({ length: 9 }, (_, at) => `if (a.k${at} <= 2) return;`).join("\n")}\nact(a);\n}\n`;
  const config = { ".heal/config.toml": '[verify]\nbehaviour = "report"\n' };
  const codesOf = async (repo: Repo, edits = {}, strict = false) => {
    const { id } = repo.json("status").findings[0];
    const { reasons, behaviour } = await verify(id, { cwd: repo.write({ "src/f.ts": flat, ...edits }).root, strict });
    expect(behaviour.verdict).toBe("changed");
    return [...new Set(reasons.map(({ code }) => code))];
  };
  const before = { "src/f.ts": nested(1) };
  expect(await codesOf(Repo.create({ ...before, ...config }))).toEqual([]);
  expect(await codesOf(Repo.create({ ...before, ...config }), {}, true)).toEqual(["behaviour_changed"]);
  expect(await codesOf(Repo.create(before), config)).toContain("behaviour_changed");
});
