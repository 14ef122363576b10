import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { decode, MAX_FILE_BYTES } from "../../src/inputs/text.js";
import { analyse } from "../../src/languages/analyse.js";
import { SyntaxNode } from "../../src/syntax/node.js";
import { analysed, factsOf, PROGRAMS, times } from "./reading.js";

const AFTER = "\nfunction after(x) { if (x) g(); }\n";
const ccnOf = (facts: { functions: { name: string; ccn: number }[] }, name: string) =>
  facts.functions.find((unit) => unit.name === name)?.ccn;

describe("syntax that a grammar lacks", () => {
  test("a method of a class with variance is measured, and the file is partial", async () => {
    const { facts, digest } = await analysed("ts", "class Box<out V> { m(){ if (x) {} } }");
    expect([ccnOf(facts, "m"), digest.partial]).toEqual([2, true]);
  });

  test.each([
    ["ts", "abstract class A extends B { abstract override readonly x: number }"],
    ["tsx", 'const link = <a href="/s?x=1&y=2"/>;'],
    ["ts", "const broken = (1 + ;"],
  ])("in .%s, %s hides no function", async (extension, text) => {
    expect(ccnOf((await analysed(extension, text + AFTER)).facts, "after")).toBe(2);
  });

  test("a component with an ampersand in an attribute is measured", async () => {
    const { facts } = await analysed("tsx", 'function C(p) { return p ? <a href="/s?x=1&y=2"/> : null }');
    expect(ccnOf(facts, "C")).toBe(2);
  });

  test.each([
    ["ts", `export type * from './t'${AFTER}`],
    ["ts", `/*\nexport type * from './t'\n*/${AFTER}`],
    ["ts", `let v: import('./m').T<number>${AFTER}`],
    ["ts", `interface Kind {\n  abstract: boolean;\n}${AFTER}`],
    ["ts", `interface Get {\n  <K>(key: K): V[K]\n  // another\n  <K extends X>(key: K): Y<K>\n}${AFTER}`],
    ["kt", "class A\n  @Inject\n  private constructor(val a: Int) {\n  fun after() { if (a) g() }\n}"],
    ["kt", "val o = object : I { override fun r() {} }\nfun after() { if (a) g() }"],
    [
      "h",
      "LIB_BEGIN_NAMESPACE\nclass LIB_EXPORT A {\n  Q_OBJECT\n public:\n  void after() LOCKS_EXCLUDED(m) { if (a) g(); }\n  int n GUARDED_BY(m);\n};",
    ],
    [
      "c",
      "DEFINE_TREE(node)\nLIB_API DWORD WINAPI after(void) {\n  p = container_of(q, struct node, link);\n  if (p) g();\n}",
    ],
    ["c", "void after(void) {\n#ifdef A\n  if (a) {\n#else\n  if (b) {\n#endif\n    g();\n  }\n}"],
    [
      "c",
      '#if 0\nit\'s not code {\n#else\n#define M(a) \\\n  if (a) { /* \n */\nvoid after(void) { if (a) g("#if"); }\n#endif',
    ],
    ["cs", "class A {\n#if NEW\n  void after(Span s)\n#else\n  void after(int[] s)\n#endif\n  { if (a) g(); }\n}"],
  ])("in .%s, %j is read whole", async (extension, text) => {
    expect(ccnOf(await factsOf(extension, text), "after")).toBe(2);
  });

  test("both branches of an #if count where each is whole, and the #if itself does not", async () => {
    const text = "void f(void) {\n#if A && B\n  if (a) g();\n#else\n  while (b) g();\n#endif\n}";
    expect((await factsOf("c", text)).functions[0]!.points.map(({ line }) => line)).toEqual([3, 5]);
  });

  test("the insides of lost functions are not one huge top level", async () => {
    const { facts } = await analysed("ts", `export functoin ] f(a: A) {\n${"if (a) { if (b) g(); }\n".repeat(30)}}`);
    expect(Math.max(1, ...facts.functions.filter(({ kind }) => kind === "top-level").map(({ ccn }) => ccn))).toBe(1);
  });

  test("text that is not the language at all is skipped", async () => {
    expect(await analyse("a.go", "@@@ ¤¤¤ ???")).toEqual({ skipped: "could not be parsed as Go" });
  });
});

describe("limits", () => {
  test("size", () => {
    expect(decode(Buffer.alloc(MAX_FILE_BYTES, "a"))).toHaveProperty("text");
    expect(decode(Buffer.alloc(MAX_FILE_BYTES + 1, "a"))).toEqual({ skipped: "too large (over 4 MiB)" });
  });

  test("depth", async () => {
    const nested = (depth: number) => `function f() {\n${"if (a)\n".repeat(depth)}g();\n}`;
    expect(ccnOf(await factsOf("ts", nested(550)), "f")).toBe(551);
    expect(await analyse("a.ts", nested(650))).toEqual({ skipped: expect.stringContaining("nested too deeply") });
    expect((await factsOf("ts", `f(${"() =>\n".repeat(350)}1)`)).functions).toHaveLength(351);
  });

  test("a passed deadline is a transient reason, and the parser is fit for the next file", async () => {
    expect(await analyse("a.ts", AFTER.repeat(2000), 0)).toMatchObject({ transient: true });
    expect(ccnOf(await factsOf("ts", AFTER), "after")).toBe(2);
  });

  test("time", async () => {
    let clock = 0;
    const now = vi.spyOn(Date, "now").mockImplementation(() => (clock += 4000));
    const result = await analyse("a.ts", AFTER.repeat(2000));
    now.mockRestore();
    expect(result).toEqual({ skipped: "takes over 10 seconds to parse" });
  });
});

/** How often any node's children are asked for or stepped through: a measure of work that no clock disturbs. */
async function work(extension: string, text: string) {
  let steps = 0;
  const spies = (["get", "find", "all", "collect"] as const).map((method) => {
    const original: any = SyntaxNode.prototype[method];
    SyntaxNode.prototype[method] = function (this: SyntaxNode, ...args: unknown[]) {
      steps += this.children.length + 1;
      return original.apply(this, args);
    };
    return () => (SyntaxNode.prototype[method] = original);
  });
  const isComment = Object.getOwnPropertyDescriptor(SyntaxNode.prototype, "isComment")!;
  Object.defineProperty(SyntaxNode.prototype, "isComment", {
    get() {
      steps++;
      return isComment.get!.call(this);
    },
  });
  await analysed(extension, text);
  Object.defineProperty(SyntaxNode.prototype, "isComment", isComment);
  for (const restore of spies) restore();
  return steps;
}

test.each<[string, string, string, string]>([
  ["ts", "", "function f() { if (a) g(); }", ""],
  ["ts", "run(", "() => a || b,", ")"],
  ["ts", "function f() { switch (k) {", "case 1: if (a) g(); break;", "} }"],
  ["ts", "class A {", "// heal-ignore\nf() { this.a; }", "}"],
  ["py", "class A:", "  def f(self):\n    self.a = 1", ""],
  ["go", "package p\nfunc f() {\nfor {", "if err != nil {\nreturn err\n}", "}\n}"],
  ["rs", "impl T for A {", "fn f(&self) { g(); }", "}"],
  ["java", "class A { int f() { return switch (k) {", "case 1 -> g();", "}; } }"],
  ["cs", "class A {", "int P { get { return a; } }", "}"],
  ["cpp", "class A { public:", "void f() { g(); }", "};"],
  ["rb", "class A\nprivate", "def f\n @a\nend", "end"],
  ["php", "<?php $a = match ($k) {", "1 => 2,", "};"],
  ["kt", "fun f() = when (k) {", "1 -> g()", "}"],
  ["scala", "val f = g {", "case 1 => g()", "}"],
])("twice the identical blocks are twice the work in .%s: %j %j", async (extension, before, block, after) => {
  const of = (amount: number) => work(extension, `${before}\n${times(amount, () => block)}\n${after}\n`);
  expect((await of(600)) / (await of(300))).toBeLessThan(2.1);
});

test("five thousand identical blocks are all counted", async () => {
  const { facts } = await analysed("go", `package p\nfunc f() {\n${"if a {\ng()\n}\n".repeat(5000)}}`);
  expect(ccnOf(facts, "f")).toBe(5001);
});

const SCRAPS = [
  ..."{}()[]<>\"'`\\#@$?:;,.=&|\n\t\0é🔥",
  "/*",
  "*/",
  "//",
  "else",
  "case",
  "=>",
  "#if ",
  "#endif",
  "<script>",
  "</script>",
  "<!--",
  "heal-ignore",
];
const edit = fc.tuple(fc.nat(), fc.nat(40), fc.constantFrom("", ...SCRAPS));

test.each(PROGRAMS)("damaged .%s gives sound facts or a reason, never a crash", async (extension, text) => {
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 8 }), async (edits) => {
      const damaged = edits.reduce((all, [at, cut, scrap]) => {
        return all.slice(0, at % all.length) + scrap + all.slice((at % all.length) + cut);
      }, text);
      const result = await analyse(`a.${extension}`, damaged);
      if ("skipped" in result) return void expect(result.skipped).toMatch(/could not be parsed/);
      const { functions, lines } = result.facts;
      expect(lines).toBe(damaged.replace(/\n$/, "").split("\n").length);
      expect(new Set(functions.map(({ key }) => key)).size).toBe(functions.length);
      for (const unit of functions) {
        expect(unit.ccn).toBe(unit.points.reduce((total, point) => total + point.ccn, 1));
        expect(unit.line).toBeLessThanOrEqual(Math.min(unit.endLine, lines));
      }
    }),
    { seed: 7, numRuns: 25, endOnFailure: true },
  );
});
