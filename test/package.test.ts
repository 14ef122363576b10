import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { tangle } from "./support/programs.js";
import { PROJECT, Repo, tempFolder } from "./support/repo.js";

/** For each grammar, a file that holds one function with one `if`. */
const SAMPLES: Record<string, [file: string, code: string]> = {
  c: ["a.c", "int f(int a) { if (a) return 1; return 0; }"],
  c_sharp: ["a.cs", "class A { int F(bool a) { if (a) return 1; return 0; } }"],
  cpp: ["a.cpp", "int f(bool a) { if (a) return 1; return 0; }"],
  go: ["a.go", "package a\nfunc f(a bool) { if a { g() } }"],
  java: ["A.java", "class A { void f(boolean a) { if (a) g(); } }"],
  javascript: ["a.js", "function f(a) { if (a) g(); }"],
  kotlin: ["a.kt", "fun f(a: Boolean) {\n  if (a) g()\n}"],
  php: ["a.php", "<?php function f($a) { if ($a) g(); }"],
  python: ["a.py", "def f(a):\n    if a:\n        g()"],
  ruby: ["a.rb", "def f(a)\n  g if a\nend"],
  rust: ["a.rs", "fn f(a: bool) { if a { g(); } }"],
  scala: ["a.scala", "object A { def f(a: Boolean) = if (a) 1 else 0 }"],
  tsx: ["a.tsx", "function F(a: boolean) { if (a) return <b />; }"],
  typescript: ["a.ts", "function f(a: boolean) { if (a) g(); }"],
};

const manifest = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
const folder = tempFolder();
const prefix = join(folder, "a prefix");
const installed = join(prefix, "lib/node_modules/heal");

function npm(cwd: string, ...args: string[]) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
  const flags = ["--offline", "--no-audit", "--no-fund", "--cache", join(folder, "cache")];
  const { status, stdout, stderr } = spawnSync("npm", [...args, ...flags], { cwd, env, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout;
}

// Packed from a copy without the prepare script, which would rebuild the dist/ that other tests are running.
beforeAll(() => {
  const copy = join(folder, "copy");
  for (const name of readdirSync(PROJECT).filter((name) => !["node_modules", ".git", "coverage"].includes(name))) {
    cpSync(join(PROJECT, name), join(copy, name), { recursive: true, filter: (path) => !path.endsWith(".bytecode") });
  }
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = npm(copy, "pack", "--silent").trim();
  npm(folder, "install", "--global", "--prefix", prefix, join(copy, tarball));
});

const heal = (repo: Repo, ...args: string[]) => repo.run(join(prefix, "bin/heal"), args);

describe("the packed tarball", () => {
  it("needs no dependency and no install script, and ships no sources", () => {
    expect(["node_modules", "src", "test"].filter((name) => existsSync(join(installed, name)))).toEqual([]);
    expect(Object.keys(manifest.scripts).filter((name) => name.endsWith("install"))).toEqual([]);
    expect(readFileSync(join(installed, "dist/THIRD-PARTY-LICENCES.txt"), "utf8")).toContain("web-tree-sitter");
  });

  it("loads every grammar", () => {
    const grammars = readdirSync(join(installed, "dist/grammars")).flatMap(
      (name) => /^tree-sitter-(.*)\.wasm$/.exec(name)?.[1] ?? [],
    );
    expect(grammars.sort()).toEqual(Object.keys(SAMPLES));
    const repo = Repo.create(Object.fromEntries(Object.values(SAMPLES)));
    const { files } = JSON.parse(heal(repo, "metrics", "--json").stdout);
    const measured = files.map(({ file, functions }: any) => [file, functions.map(({ ccn }: any) => ccn)]);
    expect(Object.fromEntries(measured)).toEqual(
      Object.fromEntries(Object.values(SAMPLES).map(([file]) => [file, [2]])),
    );
  });

  it("sets up a repository whose commits start the installed copy", () => {
    const repo = Repo.create({ ".healrc.yaml": "preset: default\n" });
    expect(heal(repo, "init", "--yes").status).toBe(0);
    expect(repo.read(".git/heal-hook")).toContain(installed);
    expect(readdirSync(repo.path(".claude/skills"))).toEqual(readdirSync(join(PROJECT, "skills")));
    expect(readdirSync(join(installed, "dist")).filter((name) => name.endsWith(".bytecode"))).not.toEqual([]);
    expect(repo.commit({ "src/cart.ts": tangle("total", 14) })).toContain("src/cart.ts:1");
  });
});

describe("a clone", () => {
  it("runs no dependency's install script, such as lefthook's, which writes hooks and a config into the checkout", () => {
    // npm sets this flag again when a package is upgraded. Delete it from the lock: npm then skips the script.
    expect(readFileSync(join(PROJECT, "package-lock.json"), "utf8").match(/"hasInstallScript".*/g)).toBeNull();
  });
});
