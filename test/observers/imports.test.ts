import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { openRepository } from "../../src/inputs/git/repository.js";
import { diffWorktree } from "../../src/change/diff.js";
import { importGraph } from "../../src/observers/code/graph/imports.js";
import { godObject } from "../../src/observers/code/god-object/index.js";
import { hub } from "../../src/observers/code/hub/index.js";
import { importCycle } from "../../src/observers/code/import-cycle/index.js";
import { lcom } from "../../src/observers/code/lcom/index.js";
import { withSession } from "../../src/scan/session.js";
import { Repo } from "../support/repo.js";
import { findingsOf, scanOf } from "../support/session.js";
import { fields, manyJobs, splitClass, star, times, withProject } from "./structure.js";

const uses = (name: string, ...others: string[]) =>
  `${others.map((other) => `import { ${other} } from "./${other}.js";\n`).join("")}export function ${name}() { return [${others.map((other) => `${other}()`)}]; }\n`;
const ring = (folder: string, size: number) =>
  Object.fromEntries(times(size, (at) => [`${folder}/r${at}.ts`, uses(`r${at}`, `r${(at + 1) % size}`)]));
const goPackage = (name: string, imports: string[]) =>
  `package ${name}\n${imports.map((other) => `import "m/go/${other}"\n`).join("")}func Run() {}\n`;

const CYCLES = {
  "web/a.ts": uses("a", "b"),
  "web/b.ts": uses("b", "c"),
  "web/c.ts": uses("c", "a", "d"),
  "web/d.ts": uses("d", "c"),
  ...ring("ring", 20),
  "py/__init__.py": "",
  "py/a.py": "from .b import g\ndef f(): pass\n",
  "py/b.py": "from py.a import f\ndef g(): pass\n",
};

const HARMLESS = {
  "types/a.ts": uses("a", "b", "c", "d"),
  "types/b.ts": `import type { a } from "./a";\nexport const b = (x: typeof a) => x;\n`,
  "types/c.ts": `import { Shape } from "./a";\nexport const c = (x: Shape) => x;\n`,
  "types/d.ts": `export const d = () => import("./a");\n`,
  "lazy/__init__.py": "from .a import f\n",
  "lazy/a.py": "import lazy\nfrom . import b\ndef f(): pass\n",
  "lazy/b.py":
    "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n  from .a import f\ndef g():\n  from .a import f\n",
  "rs/lib.rs": "mod a;\nmod b;\n",
  "rs/a.rs": "use crate::b::B;\npub struct A;\n",
  "rs/b.rs": "use crate::a::A;\npub struct B;\n",
  "jvm/A.java": "package a;\nimport b.B;\nclass A {}\n",
  "jvm/B.java": "package b;\nimport a.A;\nclass B {}\n",
};

const reexports = times(14, (at) => `export * from "./part${at}";`).join("\n");
const HUBS = {
  ...star("medium", "core", 18, 12),
  ...star("high", "core", 22, 20),
  ...star("popular", "core", 25, 3),
  ...star("barrel", "index", 14, 14, reexports),
  "go.mod": "module m\n",
  "go/core/a.go": goPackage(
    "core",
    times(7, (at) => `part${at}`),
  ),
  "go/core/core.go": goPackage(
    "core",
    times(7, (at) => `part${at + 6}`),
  ),
  ...Object.fromEntries(times(13, (at) => [`go/part${at}/p.go`, goPackage(`part${at}`, [])])),
  ...Object.fromEntries(times(24, (at) => [`go/user${at >> 1}/u${at}.go`, goPackage(`user${at >> 1}`, ["core"])])),
};

let repo: Repo;
let findings: any[];
const byFile = (metric: string) =>
  Object.fromEntries(findings.filter((one) => one.metric === metric).map((one) => [one.location.file, one]));

beforeAll(async () => {
  repo = Repo.create({ ...CYCLES, ...HARMLESS, ...HUBS, "web/a.test.ts": uses("check", "a") });
  findings = (await scanOf(repo)).report.findings;
});

describe("import_cycle", () => {
  test("is one finding a group, and none for imports that load nothing or cycles that are normal", () => {
    expect(Object.keys(byFile("import_cycle")).sort()).toEqual(["py/a.py", "ring/r0.ts", "web/a.ts"]);
    expect(byFile("import_cycle")["ring/r0.ts"]).toMatchObject({
      severity: "high",
      values: { files: 20, shortest_cycle: 20 },
    });
    expect(byFile("import_cycle")["web/a.ts"]).toMatchObject({
      severity: "medium",
      summary: "4 files in cycles, the shortest c.ts → d.ts → c.ts",
      related: [{ file: "web/c.ts", line: 2 }, { file: "web/d.ts" }, { file: "web/b.ts" }],
    });
  });

  test("names the import that holds the most together", async () => {
    const sections = await withProject(repo, async (project) =>
      importCycle.explain!(byFile("import_cycle")["web/a.ts"], project),
    );
    expect(sections[1].rows[0]).toMatchObject({
      text: "without its import of web/b.ts, 2 files stay in cycles",
      location: { file: "web/a.ts", line: 1 },
    });
  });
});

describe("hub", () => {
  test("needs both fan-in and fan-out, spares barrels, and takes a Go package whole", () => {
    expect(Object.keys(byFile("hub")).sort()).toEqual(["go/core/core.go", "high/core.ts", "medium/core.ts"]);
    expect(byFile("hub")).toMatchObject({
      "medium/core.ts": { severity: "medium", values: { ca: 18, ce: 12, instability: 0.4 } },
      "high/core.ts": { severity: "high" },
      "go/core/core.go": { values: { ca: 12, ce: 13 } },
    });
  });

  test("lists importers and imports", async () => {
    const sections = await withProject(repo, async (project) => hub.explain!(byFile("hub")["medium/core.ts"], project));
    expect(sections.slice(0, 2).map(({ title, rows }) => [title, rows.at(-1)!.text])).toEqual([
      ["Imported by (Ca 18)", "and 10 more"],
      ["Uses (Ce 12)", "and 4 more"],
    ]);
  });

  test("is also a file that many others cannot change without, unless the history is incomplete", () => {
    const busy = Repo.create();
    const edit = (name: string, round: number) => [`${name}.ts`, `export function ${name}() { return ${round}; }\n`];
    for (let round = 0; round < 9; round++)
      busy.commit(Object.fromEntries([edit("centre", round), ...times(4, (at) => edit(`s${round % 3}${at}`, round))]));
    for (let round = 0; round < 12; round++) busy.commit(Object.fromEntries([edit("other", round)]));
    expect(busy.findings("hub")).toMatchObject([{ location: { file: "centre.ts" }, values: { partners: 12 } }]);
    const shallow = busy.clone("--depth", "20").json("status", "--metric", "hub");
    expect(shallow.findings).toEqual([]);
    expect(shallow.notices.join()).toMatch(/Hubs are judged by their imports alone/);
  });
});

test("the graph tells runtime imports from others, and resolves a test's", async () => {
  await withProject(repo, async (project) => {
    const graph = await importGraph(project);
    expect(graph.importersOf("types/a.ts").map(({ from, kind, runtime }) => [from, kind, runtime])).toEqual([
      ["types/b.ts", "type", false],
      ["types/c.ts", "type", false],
      ["types/d.ts", "lazy", false],
    ]);
    const [file] = await project.measure([project.file("web/a.test.ts")!]);
    expect(await graph.resolve(file)).toMatchObject([{ to: "web/a.ts" }]);
    expect(graph.areLinked("go/core/a.go", "go/part0/p.go")).toBe(true);
    expect(graph.areLinked("go/part1/p.go", "go/part0/p.go")).toBe(false);
  });
});

test("a file or manifest that changes what untouched files import is not missed by the cache", async () => {
  const small = Repo.create({
    "a.ts": `import { b } from "@app/b";\nexport const a = () => b();\n`,
    "lib/b.ts": `import { c } from "./c";\nexport const b = () => c();\n`,
    "lib/c/index.ts": `import { a } from "../../a";\nexport const c = () => a();\n`,
    "tsconfig.json": "{}",
  });
  const steps = [
    {},
    { "tsconfig.json": `{"compilerOptions":{"paths":{"@app/*":["lib/*"]}}}` },
    { "lib/c.ts": "export const c = () => 1;\n" },
    { "lib/c.ts": null },
    { ".gitattributes": "lib/b.ts linguist-generated\n" },
  ];
  const cycles = [];
  for (const files of steps) cycles.push((await findingsOf(small.write(files), "import_cycle")).length);
  expect(cycles).toEqual([0, 1, 0, 1, 0]);
});

test("a move is no change", async () => {
  const god = `export class Shop {\n${fields(25)}\n${manyJobs(30, 5)}\n}\n`;
  const split = splitClass("Split", ["mail", "disk"]);
  const moved = Repo.create({ ...ring("src", 3), ...star("src", "core", 12, 12), "src/both.ts": god + split });
  moved.git("mv", "src", "lib");
  moved.git("mv", "lib/r0.ts", "lib/z.ts");
  moved.write({
    "lib/r2.ts": moved.read("lib/r2.ts").replace("./r0.js", "./z.js"),
    "lib/both.ts": god,
    "lib/own.ts": split,
  });
  const { diff, after } = await withSession(openRepository(moved.root), {}, (session) =>
    diffWorktree(session, moved.head),
  );
  const metrics = after.report.findings.map(({ metric }) => metric);
  expect(metrics).toEqual(expect.arrayContaining(["god_object", "hub", "import_cycle", "lcom"]));
  expect(diff).toMatchObject({ new: [], worse: [], improved: [], resolved: [] });
});

test("after any edits, the cache gives what a full scan does", async () => {
  const file = fc.record({
    name: fc.nat(11),
    imports: fc.option(fc.uniqueArray(fc.nat(11), { minLength: 5, maxLength: 9 })),
    body: fc.nat(2),
  });
  const edited = Repo.create({
    "README.md": "",
    ".heal/config.toml": "[metrics.hub]\nfloor_ok = 5\nfloor_critical = 5\n",
  });
  // Names of many lengths, so that the files fall into several batches.
  const nameOf = (at: number) => `m${"x".repeat(at)}`;
  const bodies = [
    "",
    splitClass("Split", ["mail", "disk"]),
    `export class Shop {\n${fields(25)}\n${manyJobs(30, 5)}\n}\n`,
  ];
  const seen = new Set<string>();
  for (const step of fc.sample(fc.array(file, { minLength: 3, maxLength: 6 }), { seed: 3, numRuns: 12 })) {
    for (const { name, imports, body } of step)
      edited.write({ [`${nameOf(name)}.ts`]: imports && uses("run", ...imports.map(nameOf)) + bodies[body] });
    const { report, okFindings } = await scanOf(edited);
    const full = await scanOf(
      edited
        .clone()
        .write(
          Object.fromEntries(
            times(12, nameOf).flatMap((name) =>
              edited.has(`${name}.ts`) ? [[`${name}.ts`, edited.read(`${name}.ts`)]] : [],
            ),
          ),
        ),
    );
    expect([report.findings, okFindings()]).toEqual([full.report.findings, full.okFindings()]);
    for (const { metric } of report.findings) seen.add(metric);
  }
  expect([...seen]).toEqual(expect.arrayContaining(["god_object", "hub", "import_cycle", "lcom"]));
});

test("an edit reads the facts of its own file only, and the imports of few", async () => {
  repo.write({ "ring/r5.ts": repo.read("ring/r5.ts") + splitClass("Split", ["mail", "disk"]) });
  await withProject(repo, async (project) => {
    const read = { facts: new Set<string>(), imports: new Set<string>() };
    for (const file of project.code as any[])
      for (const part of ["facts", "imports"] as const) {
        const load = file[part];
        file[part] = () => (read[part].add(file.path), load());
      }
    for (const observer of [hub, importCycle, lcom, godObject])
      await observer.observe(project, () => ({ ok: 1, critical: 2 }));
    expect([...read.facts]).toEqual(["ring/r5.ts"]);
    expect(read.imports.size).toBeLessThan(project.code.length / 5);
  });
});

test("a manifest that cannot be read is listed as skipped, from the cache too", async () => {
  const broken = Repo.create({ ...ring("src", 2), "src/tsconfig.json": Buffer.alloc(9) });
  const skipped = async () => (await scanOf(broken)).report.skipped.map(({ file }) => file);
  expect([await skipped(), await skipped()]).toEqual([["src/tsconfig.json"], ["src/tsconfig.json"]]);
});
