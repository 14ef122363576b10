import { beforeAll, expect, test } from "vitest";
import { contextOf } from "../../src/observers/code/context.js";
import { callGraph } from "../../src/observers/code/graph/calls.js";
import { Repo } from "../support/repo.js";
import { times, withProject } from "./structure.js";

const FILES = {
  "ts/main.ts": `import { levy, Cart } from "./index.js";
import * as io from "./io.js";
import fallback from "./fallback.js";
import { round } from "lodash";
export function main() { const cart = new Cart(); cart.total(); levy(); io.save(); fallback(); round(); }
export function shadowed(levy, thing) { levy(); thing.total(); }
export function both() { [1].map(() => levy()); io.save(); }
`,
  "ts/index.ts": `export { tax as levy } from "./tax.js";\nexport * from "./cart.js";\nexport * from "./index.js";\n`,
  "ts/tax.ts": "export function tax(n) { return n ? tax(n - 1) : 0; }\nexport function round() {}\n",
  "ts/base.ts": "export class Base { log() {} }\n",
  "ts/cart.ts": `import { Base } from "./base.js";\nexport class Cart extends Base { constructor() {} total() { this.log(); log(); } }\n`,
  "ts/io.ts": "export function save() { writeFileSync(1); }\n",
  "ts/fallback.ts": "export default function () {}\n",
  "py/__init__.py": "from .tax import rate\n",
  "py/tax.py": "def rate(): pass\ndef vat(): pass\ndef duty(): pass\n",
  "run.py": "import py.tax\nfrom py import rate, tax as t\ndef go():\n  rate()\n  t.vat()\n  py.tax.duty()\n",
  "go.mod": "module m\n",
  "go/main.go": `package main\nimport "m/go/store"\nfunc main() { store.Open(); local(); fmt.Open() }\n`,
  "go/local.go": "package main\nfunc local() {}\n",
  "go/store/a.go": "package store\ntype DB struct{}\nfunc Open() {}\nfunc (d *DB) Get() { d.lock() }\n",
  "go/store/b.go": "package store\nfunc (d *DB) lock() {}\n",
  "rs/main.rs": "mod net;\nuse net::Conn;\nfn main() { Conn::new(); crate::net::ping(); Vec::new(); }\n",
  "rs/net.rs":
    "pub struct Conn;\nimpl Conn { pub fn new() -> Self { Self::check() } fn check() {} }\npub fn ping() {}\n",
  "jvm/A.java":
    "package p;\nimport static q.C.of;\nclass A { void go() { own(); B.make(); of(); two(1); } void own() {} void two(int a) {} void two() {} }\n",
  "jvm/B.java": "package p;\nclass B { static void make() {} }\n",
  "jvm/C.java": "package q;\nclass C { static void of() {} }\n",
  "c/a.c": "void go(void) { shared(); hidden(); }\n",
  "c/b.c": "void shared(void) {}\nstatic void hidden(void) {}\n",
  ...Object.fromEntries(times(70, (at) => [`chain/${at}.ts`, `export * from "./${at + 1}";\n`])),
  "chain/70.ts": "export function far() {}\n",
  "chain/use.ts": `import { far } from "./0";\nimport { far as near } from "./60";\nexport function go() { far(); }\nexport function step() { near(); }\n`,
};

let repo: Repo;
beforeAll(() => void (repo = Repo.create(FILES)));

test.each([
  ["ts/main.ts", "main", "Cart.constructor Cart.total tax save default"],
  ["ts/main.ts", "shadowed", ""],
  ["ts/main.ts", "both", "save tax"],
  ["ts/cart.ts", "Cart.total", "Base.log"],
  ["run.py", "go", "rate vat duty"],
  ["go/main.go", "main", "Open local"],
  ["go/store/a.go", "DB.Get", "DB.lock"],
  ["rs/main.rs", "main", "Conn.new ping"],
  ["rs/net.rs", "Conn.new", "Conn.check"],
  ["jvm/A.java", "A.go", "A.own B.make C.of"],
  ["c/a.c", "go", "shared"],
  ["chain/use.ts", "go", ""],
  ["chain/use.ts", "step", "far"],
])("%s %s calls [%s], and is among their callers", async (file, key, callees) => {
  await withProject(repo, async (project) => {
    const graph = await callGraph(project);
    const edges = graph.calleesOf(file, key);
    expect(edges.map(({ callee }) => callee.unit.symbol).join(" ")).toBe(callees);
    for (const edge of edges) expect(graph.callersOf(edge.callee.file, edge.callee.unit.key)).toContain(edge);
  });
});

test("a function's context has its role, callers, callees and how much was resolved", async () => {
  await withProject(repo, async (project) => {
    const context = async (file: string, line: number, symbol: string | null) => {
      const sections = await contextOf(project, { file, line, end_line: line, symbol });
      return Object.fromEntries(sections.map(({ title, rows }) => [title, rows.map(({ text }) => text)]));
    };
    expect(await context("ts/tax.ts", 1, "tax")).toMatchObject({
      Role: [expect.stringMatching(/^logic/)],
      Callers: ["main", "both.<map callback>"],
      Resolved: [expect.stringMatching(/imports within the repository \(100%\)/), expect.stringMatching(/calls/)],
    });
    expect((await context("ts/cart.ts", 2, "Cart.total")).Resolved[2]).toMatch(/^1 other call of that name/);
    expect((await context("ts/main.ts", 5, "main")).Role[0]).toMatch(/^entry point/);
    expect((await context("ts/main.ts", 7, "both")).Role[0]).toMatch(/^orchestrator/);
    expect((await context("ts/io.ts", 1, "save")).Role[0]).toMatch(/^I\/O wrapper/);
    expect(await context("ts/io.ts", 1, null)).toEqual({});
  });
});

test("a function's callers are found without reading files that cannot reach it", async () => {
  await withProject(repo, async (project) => {
    const graph = await callGraph(project);
    const read = new Set<string>();
    for (const file of project.code) {
      const { facts } = file;
      file.facts = () => (read.add(file.path), facts());
    }
    expect(graph.callersOf("py/tax.py", "vat")).toHaveLength(1);
    expect([...read].sort()).toEqual(["py/__init__.py", "py/tax.py", "run.py"]);
  });
});
