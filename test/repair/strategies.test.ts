import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openRepository } from "../../src/inputs/git/repository.js";
import { planRun } from "../../src/repair/index.js";
import { PROJECT, Repo, type Files } from "../support/repo.js";
import { codesOf, nested, REPAIR, Shop, toml } from "./project.js";

const commands = (...rows: [name: string, run: string, safety: string][]) =>
  rows
    .map(([name, run, safety]) => `[[repair.commands]]\nname = "${name}"\nrun = '${run}'\nsafety = "${safety}"\n`)
    .join("");

describe("a run", () => {
  it("formats with the project's prettier, runs no hook, and sums up in Markdown", () => {
    const ugly = "export const  a = {b:1}\n";
    const shop = new Shop({
      ".prettierrc": '{"semi":false}',
      "src/a.js": ugly,
      "vendor/a.js": ugly,
      "src/fixtures/a.js": "(",
    });
    const { repo } = shop;
    mkdirSync(repo.path("node_modules/.bin"), { recursive: true });
    symlinkSync(join(PROJECT, "node_modules/prettier"), repo.path("node_modules/prettier"));
    symlinkSync("../prettier/bin/prettier.cjs", repo.path("node_modules/.bin/prettier"));
    for (const hook of ["pre-commit", "post-checkout", "reference-transaction"])
      symlinkSync("/usr/bin/false", repo.path(`.git/hooks/${hook}`));
    const { status, stdout } = shop.run();
    const branch = `heal-repair-${repo.head.slice(0, 7)}`;
    expect(status).toBe(0);
    expect(repo.git("show", `${branch}:src/a.js`)).toBe("export const a = { b: 1 }");
    expect(repo.git("diff", "--name-only", "main", branch).split("\n")).toEqual([
      "checks.js",
      "src/a.js",
      "src/ship.js",
    ]);
    expect(stdout).toContain(`### heal-repair: 1 commit on \`${branch}\``);
    expect(stdout).toMatch(
      /\| Before \| After \|[^]*Format with prettier \(3 files\)[^]*agent was skipped: it is risky/,
    );
  });

  it("takes commands safest first, and rolls back one that fails the tests or the check", () => {
    const own = commands(
      ["wild", "touch wild", "risky"],
      ["tangle", 'cp "$OUT/bill.js" src/bill.js', "moderate"],
      ["wreck", "rm src/ship.js", "moderate"],
      ["idle", "true", "safe"],
      ["note", "touch note", "safe"],
    );
    const shop = new Shop({ ".heal/config.toml": toml({ test: "node checks.js" }) + own }).prop(
      "bill.js",
      nested("bill", 11),
    );
    const { status, actions, branch } = shop.json();
    expect(actions.map((one: any) => [one.strategy.name, one.result, ...codesOf(one)[0]])).toEqual([
      ["idle", "unchanged"],
      ["note", "committed"],
      ["tangle", "rolled_back", "regressed"],
      ["wreck", "rolled_back", "tests_failed"],
    ]);
    expect([status, shop.repo.git("diff", "--name-only", "main", branch)]).toEqual([1, "note"]);
  });

  it("tests the worktree's copy of a workspace package, and not the checkout's", () => {
    const config =
      toml({ test: "node -e \"require('lib')\" --input-type=commonjs" }) +
      commands(["wreck", "echo boom > lib/index.js", "safe"]);
    const shop = new Shop({ ".heal/config.toml": config, "lib/index.js": "", "lib/package.json": "{}" });
    mkdirSync(shop.repo.path("node_modules"));
    symlinkSync(shop.repo.path("lib"), shop.repo.path("node_modules/lib"));
    expect(codesOf(shop.json().actions[0])).toEqual([["tests_failed"]]);
  });

  it.each([
    [{ test: "echo 3 failing; exit 1" }, /tests fail before any change[^]*3 failing/],
    [{ setup: "exit 4" }, /set-up failed.*status 4/],
    [{ test: "" }, /no test command/],
  ])("stops before any action with %o", (config, message) => {
    const shop = new Shop({}, config).agent("true");
    expect(shop.run("--all")).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect([shop.seen("prompt1"), shop.branches, shop.worktrees]).toEqual(["", ["main"], 1]);
  });

  it("runs nothing in a dry run", () => {
    const shop = new Shop({ ".prettierrc": "{}" }, { setup: 'echo a > "$OUT/ran"', test: 'echo a > "$OUT/ran"' }).agent(
      "true",
    );
    expect(shop.run("--dry-run", "--all").stdout).toMatch(/prettier +safe[^]*agent +risky .*src\/ship\.js:1/);
    expect([shop.seen("ran"), shop.seen("prompt1"), shop.repo.has(".git/heal-repair")]).toEqual(["", "", false]);
  });

  it("is a program of its own, which refuses bad options", () => {
    const shop = new Shop();
    expect(readFileSync(REPAIR, "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect(shop.run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
    expect(shop.run("--timeout", "0").status).toBe(2);
    expect(shop.run("--strategy", "black")).toMatchObject({ status: 2, stderr: expect.stringContaining("has agent") });
  });
});

describe("the plan", () => {
  const planOf = async (files: Files) => (await planRun(openRepository(Repo.create(files).root), [])).plan;

  it.each<[Files, string[]]>([
    [{ "a.js": "", "a.py": "", "package.json": "{ broken" }, []],
    [{ "package.json": '{"devDependencies":{"prettier":"3"}}' }, ["prettier"]],
    [{ ".prettierrc": "", "biome.json": '{"organizeImports":{"enabled":true}}' }, ["biome", "biome-imports"]],
    [{ ".prettierrc": "", "biome.json": '{\n  "formatter": { "enabled": false }\n}' }, ["prettier"]],
    [{ "pyproject.toml": '[tool.ruff.lint]\nselect = [\n  "E",\n  "I",\n]' }, ["ruff", "ruff-imports"]],
    [{ "pyproject.toml": "[tool.ruff]\n[tool.black]\n[tool.isort]\n" }, ["black", "isort"]],
    [{ "pyproject.toml": "# [tool.black]\n", ".pre-commit-config.yaml": "- id: blacken-docs" }, []],
    [{ "go.mod": "", "Cargo.toml": "" }, ["gofmt", "rustfmt"]],
  ])("finds the formatters of %o", async (files, names) => {
    expect((await planOf(files)).strategies.map(({ name }) => name)).toEqual(names);
  });

  const manifest = '{"scripts":{"test":"vitest"},"devDependencies":{"vitest":"3"}}';

  it.each<[Files, string[], string | null]>([
    [{ "package.json": manifest, "pnpm-lock.yaml": "" }, ["pnpm install --frozen-lockfile"], "pnpm run test"],
    [{ "package.json": manifest, ".gitignore": "node_modules", "node_modules/a": "" }, [], "npm run test"],
    [{ "package.json": '{"scripts":{"test":"echo no test specified && exit 1"}}' }, [], null],
    [{ "go.mod": "", "a_test.go": "", "Cargo.toml": "" }, [], "go test ./... && cargo test --workspace"],
    [{ "go.mod": "" }, [], null],
    [{ Makefile: "test: build\n" }, [], "make test"],
  ])("finds the set-up and tests of %o", async (files, setup, test) => {
    expect(await planOf(files)).toMatchObject({ setup, test });
  });

  it.each(["../secret", "/etc", ".", ".git/config", "src"])("refuses to copy %s", async (path) => {
    await expect(planOf({ "src/a.js": "", ".heal/config.toml": `[repair]\ncopy = ["${path}"]` })).rejects.toThrow(
      "is not one",
    );
  });
});
