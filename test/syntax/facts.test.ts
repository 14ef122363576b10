import { describe, expect, test } from "vitest";
import { analysed, factsOf, times } from "./reading.js";

const keysIn = async (extension: string, text: string) =>
  (await factsOf(extension, text)).functions.filter(({ kind }) => kind !== "top-level").map(({ key }) => key);

describe("keys", () => {
  test.each([
    ["rs", "impl A { fn new() {} }\nimpl B { fn new() {} }", ["A.new", "B.new"]],
    [
      "rs",
      "impl Debug for A { fn fmt() {} }\nimpl Display for A { fn fmt() {} }",
      ["A.fmt as Debug", "A.fmt as Display"],
    ],
    ["go", "package p\nfunc init() {}\nfunc init() {}\nfunc (a *A[T]) Run() {}", ["init", "init#2", "A.Run"]],
    ["java", "class A { void f() {} void f(int a) {} class B { B() {} } }", ["A.f", "A.f#2", "A.B.B"]],
    ["cs", "namespace N { class A { int P { get => 1; set { } } } }", ["A.P as get", "A.P as set"]],
    ["cpp", "int *A::f() {}\nA::~A() {}\nbool operator==(A a, A b) {}", ["A.f", "A.~A", "operator=="]],
    ["rb", "module M\n class A\n  def f; end\n  def self.f; end\n end\nend", ["M.A.f", "M.A.f as self"]],
    ["ts", "const api = { get() {}, put: () => {} };\nexport default () => {};", ["api.get", "api.put", "default"]],
    [
      "ts",
      'app.get("/users", () => rows.map(() => 1));',
      ['<get "/users" callback>', '<get "/users" callback>.<map callback>'],
    ],
    ["kt", 'fun f() {\n get("/users") { g() }\n}', ["f", 'f.<get "/users" callback>']],
    ["php", "<?php Route::get('/users', fn() => 1);", ['<get "/users" callback>']],
  ])("in .%s, %j", async (extension, text, keys) => {
    expect(await keysIn(extension, text)).toEqual(keys);
  });

  test("a tangled callback keeps its key when a comment or a small namesake is put above it", async () => {
    const tangled = "rows.map((a) => { if (a && b) { while (c) g(); } });";
    const keyOf = async (above: string) =>
      (await factsOf("ts", `${above}\n${tangled}`)).functions.find(({ ccn }) => ccn === 4)!.key;
    expect(await keyOf("// note\nrows.map((a) => a);")).toBe(await keyOf(""));
  });
});

test.each([
  ["ts", "class Cart extends Base { items = []; add(item) { this.items.push(item); this.save(); } private save() {} }"],
  [
    "py",
    "class Cart(Base):\n  items = []\n  def add(self, item):\n    self.items.push(item)\n    self.save()\n  def save(self): pass",
  ],
  [
    "java",
    "class Cart extends Base { static final int MAX = 1; List items; public void add(Item item) { items.push(item); this.save(); } private void save() {} }",
  ],
  [
    "cs",
    "class Cart : Base { const int Max = 1; List items; public void add(Item item) { items.push(item); this.save(); } void save() {} }",
  ],
  [
    "h",
    "class Cart : public Base { List items; void drop(); public: void add(Item *item) { items.push(item); this->save(); } private: void save() {} };",
  ],
  ["rb", "class Cart < Base\n def add(item)\n  @items.push(item)\n  self.save\n end\n private\n def save; end\nend"],
  [
    "php",
    "<?php class Cart extends Base { private $items; function add($item) { $this->items->push($item); $this->save(); } private function save() {} }",
  ],
  [
    "kt",
    "class Cart(val items: List, size: Int) : Base() {\n fun add(item: Item) {\n  items.push(item)\n  this.save()\n }\n private fun save() {}\n}",
  ],
  [
    "scala",
    "class Cart(items: List) extends Base {\n def add(item: Item) = {\n  items.push(item)\n  this.save()\n }\n private def save() = 1\n}",
  ],
])("a class has the same facts in .%s", async (extension, text) => {
  const { classes, functions } = await factsOf(extension, text);
  expect(classes).toMatchObject([
    { name: "Cart", declared: true, abstract: false, bases: ["Base"], fields: ["items"] },
  ]);
  const [add, save] = functions.filter(({ kind }) => kind === "method");
  expect(add).toMatchObject({ symbol: "Cart.add", owner: "Cart", exported: true, statements: 2 });
  expect(add!.parameters.at(-1)).toBe("item");
  expect(add!.members.toSorted()).toEqual(["items", "save"]);
  expect(add!.calls).toMatchObject([{ name: "push" }, { name: "save", receiver: "self" }]);
  expect(save).toMatchObject({ members: [], exported: extension === "py" });
});

test("in Ruby a bare name is a call unless the method binds it", async () => {
  const { functions } = await factsOf("rb", "def f(a)\n b = total\n rows.each { |c| c }\n a + b\nend");
  expect(functions.flatMap(({ calls }) => calls.map(({ name }) => name)).sort()).toEqual(["each", "rows", "total"]);
});

test.each<[string, string, string | null, string[], string[]]>([
  [
    "ts",
    'import { A, b as c } from "./a"; import { T } from "./t"; export type * from "./u";\nexport const d: T = c();',
    null,
    ["value ./a A,A b,c", "type ./t T,T", "type ./u *,*"],
    ["d"],
  ],
  [
    "ts",
    'import { a } from "./a"; import * as n from "./n"; import "./s"; let b: typeof a, c: n.T;',
    null,
    ["type ./a a,a", "type ./n *,n", "value ./s "],
    [],
  ],
  ["js", 'import { a } from "./a"; function f() { require("./b") }', null, ["value ./a a,a", "lazy ./b "], []],
  [
    "py",
    "from ..a import b as c\nif TYPE_CHECKING:\n  import d\nif __name__ == '__main__':\n  import g\ndef e(): pass\ndef _f(): pass",
    null,
    ["value ..a b,c", "type d *,d", "lazy g *,g"],
    ["e"],
  ],
  ["go", 'package p\nimport "a/b/v2"\nfunc F() {}\nfunc g() {}', "p", ["value a/b/v2 *,b"], ["F"]],
  [
    "rs",
    "mod a;\nuse crate::b::{c, d as e};\npub fn f() {}",
    null,
    ["module a *,a", "value crate::b::c c,c", "value crate::b::d d,e"],
    ["f"],
  ],
  [
    "java",
    "package a.b; import c.D; import static c.D.e; import f.*; class G {}",
    "a.b",
    ["value c.D D,D", "value c.D.e e,e", "value f *,*"],
    ["G"],
  ],
  [
    "kt",
    "package a.b\nimport c.D as E\nimport f.*\nfun g() {}\nprivate val h = 1",
    "a.b",
    ["value c.D D,E", "value f *,*"],
    ["g"],
  ],
  [
    "scala",
    "package a\npackage b\nimport c.{D => E, F => _}, g._\nobject H",
    "a.b",
    ["value c.D D,E", "value g *,*"],
    ["H"],
  ],
  [
    "cs",
    "using A.B; using C = D.E; namespace F { namespace G { class H {} } }",
    "F.G",
    ["value A.B *,*", "value D.E *,C"],
    ["H"],
  ],
  [
    "php",
    "<?php namespace A\\B; use C\\{D, E as F}; require __DIR__ . '/g.php'; class H {}",
    "A\\B",
    ["value C\\D D,D", "value C\\E E,F", "value ./g.php *,*"],
    ["H"],
  ],
  [
    "c",
    '#include "a.h"\n#include <b.h>\nint c(void);\nstatic int d(void) {}',
    null,
    ["value a.h *,*", "value <b.h> *,*"],
    ["c"],
  ],
  [
    "rb",
    'require "a"\nrequire_relative "b"\nautoload :C, "c"\nmodule D; end',
    null,
    ["value a *,*", "value ./b *,*", "lazy c *,*"],
    ["D"],
  ],
])("the module facts of .%s: %j", async (extension, text, namespace, imports, exports) => {
  const facts = await factsOf(extension, text);
  expect(facts.imports.map(({ kind, specifier, names }) => `${kind} ${specifier} ${names.join(" ")}`)).toEqual(imports);
  expect([facts.namespace, facts.exports]).toEqual([namespace, exports]);
});

test.each<[string, string, (at: number) => string, string]>([
  ["ts", "", (at) => `import { a${at} } from "a";`, "const t = [ROWS];"],
  ["py", "", (at) => `import a${at}`, "t = [ROWS]"],
  ["go", "package p", (at) => `import "a${at}"`, "var t = []int{ROWS}"],
  ["rs", "", (at) => `use a::b${at};`, "const T: X = [ROWS];"],
  ["java", "", (at) => `import a.B${at};`, "class A { int[] t = {ROWS}; }"],
  ["cs", "", (at) => `using A.B${at};`, "class A { int[] t = {ROWS}; }"],
  ["c", "", (at) => `#include "a${at}.h"`, "int t[] = {ROWS};"],
  ["rb", "", (at) => `require "a${at}"`, "T = [ROWS]"],
  ["php", "<?php", (at) => `use A\\B${at};`, "$t = [ROWS];"],
  ["kt", "", (at) => `import a.B${at}`, "val t = listOf(ROWS)"],
  ["scala", "", (at) => `import a.B${at}`, "val t = List(ROWS)"],
  ["java", "", (at) => `import a.B${at};`, "class A { List t = List.of(ROWS); }"],
  [
    "kt",
    "",
    (at) => `import a.B${at}`,
    "val t = mapOf(ROWS)".replace(
      "ROWS",
      times(60, (at) => `"k${at}" to ${at},`),
    ),
  ],
])("imports and data tables are too few tokens to be a copy in .%s", async (extension, head, line, table) => {
  const text = `${head}\n${times(30, line)}\n${table.replace("ROWS", `${times(60, (at) => `${at},`)}0`)}\n`;
  expect((await analysed(extension, text)).tokens.hashes.length).toBeLessThan(20);
});

test.each<[string, string, (at: number) => string]>([
  ["ts", "interface A { ROWS }", (at) => `p${at}(a: A): B;`],
  ["ts", "type A = ROWS | B", (at) => `| A${at}<C>`],
  ["ts", "function f(ROWS): void", (at) => `p${at}: A,`],
  ["py", "def f(ROWS): ...", (at) => `p${at}: A = None,`],
  ["go", "package p\ntype A struct { ROWS }", (at) => `p${at} []int`],
  ["java", "class A { A(ROWS int z) {} }", (at) => `int p${at},`],
  ["kt", "class A(ROWS)", (at) => `val p${at}: Int,`],
  ["c", "struct a { ROWS };", (at) => `int p${at};`],
])("type declarations and parameter lists are too few tokens to be a copy in .%s: %j", async (extension, text, row) => {
  expect((await analysed(extension, text.replace("ROWS", times(40, row)))).tokens.hashes.length).toBeLessThan(20);
});
