import { beforeAll, expect, test } from "vitest";
import { notesOn } from "../../src/observers/notes/context.js";
import { Repo } from "../support/repo.js";
import { inProject } from "./support.js";

const FILES = {
  "src/main.ts": `import { checkout } from "./cart.js";\nexport function main() { checkout([]); }\n`,
  "src/cart.ts": `import fs from "node:fs";
let count = 0;
export function checkout(items) {
  record(total(eval(items.rule)));
  items.forEach((item) => { item.paid = true; count++; });
  items.push(1);
}
function total(items) {
  let sum = 0;
  items.filter(Boolean).map(price).forEach((value) => { sum += value; });
  return sum;
}
function record(amount) { fs.writeFileSync("a", amount); }
function double(n) { const all = { n }; all.n *= 2; return all.n; }
export function createShape(kind) { if (kind) return new Circle(); return new Square(); }
// TODO: split this file
`,
  "src/patterns.ts": `export class QueryBuilder {
  where(a) { this.a = a; return this; }
  limit(b) { this.b = b; return this; }
  build() { return 1; }
}
export class Bus {
  subscribe(listener) { this.all.push(listener); }
  emit(event) { this.all.forEach((listener) => listener(event)); }
  size() { return 1; }
}
export class Config { static getInstance() { return (Config.one ??= new Config()); } }
export class Printer { visitText(node) {} visitList(node) {} }
interface Pricing { price(item): number }
export class Flat implements Pricing { price(item) { return 1; } }
export class Tiered implements Pricing { price(item) { return 2; } }
`,
  "app/views.py": `seen = 0
@app.route("/")
def index():
    return visit([])
def visit(rows):
    global seen
    seen += 1
    local = []
    local.append(1)
    print(sum(row for row in rows if row))
`,
  "shape/shape.go": `package shape
type Shape interface { Area() int }
type Box struct{ n int }
type Dot struct{}
func (b *Box) Area() int { b.n++; return b.n }
func (d Dot) Area() int { return 0 }
`,
  "src/lib.rs": `pub fn evens(all: &[u8]) -> Vec<u8> { all.iter().filter(|n| *n % 2 == 0).map(|n| n + 1).collect() }\n`,
};

/** For each function's symbol, its rows as "Title: text". */
const rowsOfEach = (repo: Repo) =>
  inProject(repo, async (project) => {
    const rows: Record<string, string[]> = {};
    for (const file of project.code) {
      for (const { symbol, line, endLine } of file.facts().functions) {
        const sections = await notesOn(project, { file: file.path, line, end_line: endLine, symbol });
        rows[symbol] = sections.flatMap(({ title, rows }) => rows.map(({ text }) => `${title}: ${text}`));
      }
    }
    return rows;
  });

let repo: Repo;
let rows: Record<string, string[]>;
beforeAll(async () => {
  repo = Repo.create(FILES);
  rows = await rowsOfEach(repo);
});

const about = (symbol: string, topic: RegExp) => rows[symbol]!.filter((row) => topic.test(row));

test("a function's own notes, and the file's others only with the setting", async () => {
  expect(about("checkout", /^Notes/)).toEqual(["Notes: dynamic_eval: eval runs a string that is made at run time"]);
  expect(about("total", /^Notes/)).toEqual([]);
  const withSetting = await rowsOfEach(repo.write({ ".heal/config.toml": "[features.notes]\nenabled = true\n" }));
  expect(withSetting.total).toContain("Notes elsewhere in the file: marker_comment: TODO: split this file");
});

test("side effects, through callbacks and the file's other functions", () => {
  expect(about("checkout", /side effect/)).toEqual([
    "Context: side effect: changes state outside it: count",
    "Context: side effect: changes an argument: items",
    "Context: side effect: uses files: fs.writeFileSync (in record)",
  ]);
  expect(about("double", /pure/)).toEqual(["Context: pure: it has no side effect"]);
  expect(about("total", /side effect/)).toEqual([
    expect.stringContaining("no side effect seen; pure if its calls are"),
  ]);
  expect(about("visit", /side effect/)).toEqual([
    "Context: side effect: changes state outside it: seen",
    "Context: side effect: prints or logs: print",
  ]);
  expect(about("Box.Area", /side effect/)).toEqual(["Context: side effect: changes its object: b.n"]);
});

test("pipelines", () => {
  expect(about("total", /pipeline/)).toEqual(["Context: pipeline: filter → map → forEach"]);
  expect(about("visit", /pipeline/)).toEqual(["Context: pipeline: filter → map → sum"]);
  expect(about("evens", /pipeline/)).toEqual(["Context: pipeline: filter → map → collect"]);
  expect(about("checkout", /pipeline/)).toEqual([]);
});

test.each([
  ["createShape", "factory"],
  ["QueryBuilder.where", "builder"],
  ["Bus.emit", "observer"],
  ["Config.getInstance", "singleton"],
  ["Printer.visitText", "visitor"],
  ["Flat.price", "strategy"],
  ["Box.Area", "strategy"],
  ["Bus.size", undefined],
  ["checkout", undefined],
])("%s takes part in the pattern %s", (symbol, pattern) => {
  expect(about(symbol, /pattern/).map((row) => row.split(": ")[2])).toEqual(pattern ? [pattern] : []);
});

test("reach from an entry point", () => {
  expect(rows.total!.at(-1)).toBe("Context: reached from an entry point: main → checkout → total");
  expect(rows.main!.at(-1)).toBe("Context: it is an entry point");
  expect(rows.visit!.at(-1)).toMatch(/reached from a decorated function.*index → visit$/);
  expect(rows.double!.at(-1)).toMatch(/no entry point is known to reach it/);
});

test("gathered arguments are the function's own, and what they hold is the caller's", async () => {
  const rows = await rowsOfEach(
    Repo.create({
      "a.py": `def own(*args: int, **kwargs: str):\n    kwargs["a"], _ = 1, 2\n    kwargs.pop("x")\ndef held(opts, **kwargs):\n    kwargs["a"].append(1)\n    opts[f"b"] = 1\n`,
      "a.ts": `function rest({ a, ...more }: any, ...all: any[]) { all.shift(); all[0] = 1; more.b = 1; }\nfunction deep(...all) { all[0].b = 1; }\n`,
    }),
  );
  const changed = (symbol: string) => rows[symbol]!.flatMap((row) => row.split("changes an argument: ").slice(1));
  expect(["own", "rest"].flatMap(changed)).toEqual([]);
  expect(["held", "deep"].flatMap(changed)).toEqual(["kwargs[…], opts[…]", "all[0].b"]);
});
