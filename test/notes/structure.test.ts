import { expect, test } from "vitest";
import { marked } from "./support.js";

const times = (amount: number, line: (at: number) => string) =>
  Array.from({ length: amount }, (_, at) => line(at)).join("\n");

test("long functions, long parameter lists and deep nesting", async () => {
  const { found, expected } = await marked({
    "a.ts": `export function long() { «long_function
${times(90, (at) => `  step(${at});`)}
}
export function table() {
  return [
${times(120, (at) => `    ${at},`)}
  ];
}
export function wrapper() {
${times(50, (at) => `  function inner${at}() {\n    step();\n  }`)}
}
export function wide(a, b, c, d, e, f, g) {} «long_parameter_list
export function six(a, b, c, d, e, f) {}
export class Service { constructor(a, b, c, d, e, f, g) {} }
export function deep(a) {
  if (a) for (;;) if (a) while (a)
    if (a) step(); «deep_nesting
}
export function four(a) { if (a) for (;;) if (a) while (a) step(); }
export function flat(a) { if (a) {} else if (a) {} else if (a) {} else if (a) {} else if (a) {} else {} }
`,
    "a.py": `def wide(a, b, c, d, e, f, g): pass «long_parameter_list
def named(a, b, *, c, d, e, f, g): pass
def optional(a, b=1, c=1, d=1, e=1, f=1, g=1): pass
class A:
    def six(self, a, b, c, d, e, f): pass
`,
    "a.go": `package a\nfunc wide(a, b, c int, d, e, f, g string) {} «long_parameter_list\n`,
    "a.rs": `fn wide(a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8) {} «long_parameter_list\n`,
  });
  expect(found).toEqual(expected);
});

test("data clumps, feature envy and magic values", async () => {
  const { found, expected, notes } = await marked({
    "clump.ts": `function ship(street, city, zip, country, state) {} «data_clump
function bill(name, street, city, zip, country, state) {}
function label(state, country, zip, city, street) {}
function first(a, b, c, d, e) {}
function second(a, b, c, d, e) {}
`,
    "envy.py": `class Invoice:
    def total(self, order): «feature_envy
        return order.net + order.tax + order.tip + order.fee - order.discount
    def to_row(self, order):
        return [order.net, order.tax, order.tip, order.fee, order.discount]
    def merge(self, order):
        return self.a + self.b + self.c + order.net + order.tax + order.tip + order.fee - order.discount
`,
    "magic.go": `package a
const limit = 47
func a(n int) bool { return n > 37 } «magic_value
func b(n int) int { return n * 37 }
func c(n int) { wait(37) }
func d(n int) int { return n*100 + n*47 }
func e(n int) int { return n*100 + n*47 }
func f(n int) int { return n * 100 }
`,
  });
  expect(found).toEqual(expected);
  expect(notes.find(({ detector }) => detector === "data_clump")!.related.map(({ line }) => line)).toEqual([2, 3]);
});

test("distance from the main sequence", async () => {
  const users = ["a", "b", "c", "d"].map((name) => [
    `${name}/use.ts`,
    `import { A } from "../core/types.js";\nnew A();\n`,
  ]);
  const { found, expected, notes } = await marked({
    ...Object.fromEntries(users),
    "core/types.ts": "export class A {} «main_sequence\nexport class B {}\nexport class C {}\n",
    "shapes/data.ts": `import "../a/use.js";\ninterface P { x: 1 }\ninterface Q { x: 1 }\ninterface R { x: 1 }\n`,
  });
  expect(found).toEqual(expected);
  expect(notes[0]!.message).toContain("abstractness 0, instability 0, distance 1");
});

test("names that promise a read", async () => {
  const { found, expected } = await marked({
    "a.ts": `export function getUser(id) {
  db.delete(id); «misleading_name
}
export function getOrCreateUser(id) { db.insert(id); }
export function getCached(id) { cache.set(id, 1); seen.delete(id); }
export function removeUser(id) { db.delete(id); }
`,
    "a.py": `import os
def is_valid(user):
    user.save() «misleading_name
def find_report(path):
    os.remove(path) «misleading_name
class View:
    def get(self, user):
        user.save()
`,
    "a.go": `package a\nfunc HasOrder(id int) { db.Exec("DELETE FROM orders") } «misleading_name\n`,
    "a.rs": `fn get_report(path: &str) { std::fs::remove_file(path); } «misleading_name\n`,
  });
  expect(found).toEqual(expected);
});

test("markers", async () => {
  const { found, expected } = await marked({
    "a.ts": `// TODO: retry «marker_comment
/*
 * FIXME(ann) wrong on Sundays «marker_comment
 */
// Adds to the TODO list.
// TODO list entries are sorted.
const text = "TODO: not a comment";
`,
    "a.py": `x = 1  # HACK around the cache «marker_comment\n`,
    "a_test.go": `package a\n// TODO: more cases «marker_comment\n`,
    "a.rs": `/// TODO: document «marker_comment\nfn a() {}\n`,
    "A.java": `class A {} // todo: fill «marker_comment\n`,
  });
  expect(found).toEqual(expected);
});

test("tests that assert nothing, sleep or branch", async () => {
  const { found, expected } = await marked({
    "a.test.ts": `it("adds", () => { add(1, 2); }); «assertionless_test
it("sums", () => { expect(add(1, 2)).toBe(3); });
it("does not throw", () => { add(1, 2); });
it("delegates", () => { checkSum(1, 2); });
it.skip("later", () => { add(1, 2); });
it("waits", async () => {
  await new Promise((done) => setTimeout(done, 500)); «sleeping_test
  expect(ready()).toBe(true);
});
it("yields and polls", async () => {
  await new Promise((done) => setTimeout(done, 0));
  while (!ready()) await sleep(100);
  serve(async () => { await sleep(100); });
});
it("branches", () => { «complex_test
  for (const a of all) for (const b of all) if (a) { if (b) { if (a > b) { if (a > 1) expect(a).toBe(b); } } }
});
`,
    "test_a.py": `import time
def test_adds(): «assertionless_test
    add(1, 2)
def test_waits():
    time.sleep(0.5) «sleeping_test
    assert ready()
`,
    "a_test.go": `package a
func TestWaits(t *testing.T) {
	time.Sleep(2 * time.Second) «sleeping_test
	time.Sleep(time.Millisecond)
	if !ready() { t.Fail() }
}
`,
    "src/lib.rs": `fn pause() { sleep(Duration::from_secs(1)); }
#[test]
fn waits() {
    sleep(Duration::from_millis(200)); «sleeping_test
    assert!(ready());
}
`,
  });
  expect(found).toEqual(expected);
});
