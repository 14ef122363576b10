import { expect, test } from "vitest";
import { factsOf, PROGRAMS } from "./reading.js";

const suppressionsIn = async (text: string, extension = "ts") => (await factsOf(extension, text)).suppressions;

test.each(PROGRAMS)("a comment above a function covers it and no other in .%s", async (extension, text) => {
  const directive = "heal-ignore[complexity] -- mirrors the spec";
  const comments = ["py", "rb"].includes(extension)
    ? [`# ${directive}`]
    : [`// ${directive}`, `/* ${directive} */`, ...(extension === "php" ? [`# ${directive}`] : [])];
  for (const comment of comments) {
    for (const name of ["straight", "search", "drain"]) {
      const marked = text.replace(new RegExp(`^( *)(?=.*\\b${name}\\()`, "m"), `$1${comment}\n$1`);
      const { suppressions, functions } = await factsOf(extension, marked);
      expect(suppressions).toMatchObject([{ scope: "function", metrics: ["complexity"], reason: "mirrors the spec" }]);
      const [first, last] = suppressions[0]!.covers;
      expect(functions.filter(({ line }) => line >= first && line <= last).map((unit) => unit.name)).toEqual([name]);
    }
  }
});

test.each([
  ["ts", "class A {\n// heal-ignore\n@a()\n@b()\nf() {\n}\n}"],
  ["py", "class A:\n  # heal-ignore\n  @a\n  @b\n  def f(self):\n    pass"],
  ["rs", "impl A {\n// heal-ignore\n#[inline]\n/// Docs\nfn f() {\n}\n}"],
  ["java", "class A {\n// heal-ignore\n@A\n@B\nvoid f() {\n}\n}"],
  ["cs", "class A {\n// heal-ignore\n[A]\n[B]\nvoid f() {\n}\n}"],
  ["kt", "class A {\n// heal-ignore\n@A\n@B\nfun f() {\n}\n}"],
  ["scala", "class A:\n  // heal-ignore\n  @a\n  @b\n  def f() =\n    1"],
  ["cpp", "struct A {\n// heal-ignore\ntemplate <class T>\nint\nf() {\n}\n};"],
])("it reaches past attributes in .%s", async (extension, text) => {
  expect((await suppressionsIn(text, extension))[0]!.covers).toEqual([2, 6]);
});

test("each scope covers its lines", async () => {
  const text = `// heal-ignore-file[duplication, lcom]
// heal-ignore-next-line -- why
a();
b(); // heal-ignore[*]
// heal-ignore-start[complexity]
c();
// heal-ignore-end`;
  expect(await suppressionsIn(text)).toMatchObject([
    { scope: "file", metrics: ["duplication", "lcom"], reason: null, covers: [1, Number.MAX_SAFE_INTEGER] },
    { scope: "next-line", metrics: [], reason: "why", covers: [3, 3] },
    { scope: "function", metrics: [], covers: [4, 4] },
    { scope: "range", metrics: ["complexity"], covers: [5, 7], fault: null },
  ]);
});

test("a range without its other end is a fault", async () => {
  const faults = (await suppressionsIn("// heal-ignore-end\n// heal-ignore-start\n")).map(({ fault }) => fault);
  expect(faults).toEqual(["unopened", "unclosed"]);
});

test("strings, prose and longer words are not directives", async () => {
  const text = 'const a = "// heal-ignore";\n// Write heal-ignore above it.\n// heal-ignored\n// heal-ignore-all\n';
  expect(await suppressionsIn(text)).toEqual([]);
});
