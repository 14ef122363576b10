import { describe, expect, it } from "vitest";
import { notesAfter } from "../support/change-notes.js";
import { Repo, type Files } from "../support/repo.js";

const notes = (before: Files, after: Files) => notesAfter(before, after, { only: ["helper_exists"] });

const IS_RECORD = `export function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
`;
const TS = { "src/util.ts": IS_RECORD };
const SLUG_GO = `func Slug(title string) string {
	trimmed := strings.TrimSpace(title)
	return strings.ToLower(strings.ReplaceAll(trimmed, " ", "-"))
}
`;
const method = (heading: string, body: string) =>
  `${heading} {\n  label(text: string) {\n    return ${body};\n  }\n}\n`;
const TIDY = 'text.trim().toLowerCase().replace(/\\s+/g, "-")';

describe("names the function to call", () => {
  it.each<[string, Files, Files, string]>([
    [
      "an arrow function without types",
      TS,
      { "src/a.js": 'const isPlain = (val) => typeof val == "object" && val !== null && !Array.isArray(val);\n' },
      "src/a.js:1 isPlain is isRecord of src/util.ts:1 again",
    ],
    [
      "a method",
      TS,
      {
        "src/a.ts":
          'class A {\n  private isMap(it: any) {\n    return typeof it === "object" && it !== null && !Array.isArray(it as any);\n  }\n}\n',
      },
      "src/a.ts:2 A.isMap is isRecord of src/util.ts:1 again",
    ],
    [
      "the same name and nearly the same body",
      TS,
      { "src/a.ts": 'function isRecord(v: unknown) {\n  return typeof v === "object" && v !== null;\n}\n' },
      "src/a.ts:1 isRecord is nearly isRecord of src/util.ts:1 again",
    ],
    [
      "Python, with a docstring and hints",
      { "app/text.py": 'def slug(title):\n    words = title.lower().split()\n    return "-".join(w for w in words)\n' },
      {
        "app/jobs.py":
          'class Job:\n    def _key(self, name: str) -> str:\n        """A key."""\n        parts: list = name.lower().split()\n        return \'-\'.join(p for p in parts)\n',
      },
      "app/jobs.py:2 Job._key is slug of app/text.py:1 again",
    ],
    [
      "Go, without the variable",
      { "go.mod": "module x\n", "text/text.go": `package text\n${SLUG_GO}` },
      {
        "jobs/jobs.go":
          'package jobs\nfunc key(s string) string {\n\treturn strings.ToLower(strings.ReplaceAll(strings.TrimSpace(s), " ", "-"))\n}\n',
      },
      "jobs/jobs.go:2 key is nearly Slug of text/text.go:2 again",
    ],
    [
      "Rust",
      { "src/text.rs": "pub fn blank(line: &str) -> bool {\n    line.chars().all(|c| c.is_whitespace())\n}\n" },
      { "src/jobs.rs": "fn is_empty(s: &str) -> bool {\n    return s.chars().all(|ch| ch.is_whitespace());\n}\n" },
      "src/jobs.rs:1 is_empty is blank of src/text.rs:1 again",
    ],
    [
      "Java",
      {
        "Text.java": "class Text {\n  static boolean blank(String s) { return s == null || s.trim().isEmpty(); }\n}\n",
      },
      {
        "Job.java": "class Job {\n  private boolean none(String id) { return id == null || id.trim().isEmpty(); }\n}\n",
      },
      "Job.java:2 Job.none is Text.blank of Text.java:2 again",
    ],
    [
      "a copy that calls the other's type by name",
      {
        "Text.java":
          "class Text {\n  static boolean blank(String s) { return s == null || squeeze(s).trim().isEmpty(); }\n  static String squeeze(String s) { return s; }\n}\n",
      },
      {
        "Job.java":
          "class Job {\n  private boolean none(String id) { return id == null || Text.squeeze(id).trim().isEmpty(); }\n}\n",
      },
      "Job.java:2 Job.none is nearly Text.blank of Text.java:2 again",
    ],
  ])("%s", async (_, before, after, note) => expect(await notes(before, after)).toEqual([note]));

  it("prefers the exported one, and lists the rest", () => {
    const own = IS_RECORD.replace("export ", "");
    const repo = Repo.create({ ...TS, "src/a.ts": own });
    const [note] = repo.write({ "src/b.ts": `${own}isRecord(1);\n` }).json("diff", "HEAD").notes;
    expect(note.message).toBe("isRecord is isRecord of src/util.ts:1 again (and 1 more copy)");
    expect(note.related.map(({ file }: any) => file)).toEqual(["src/util.ts", "src/a.ts"]);
  });
});

describe("is in doubt about", () => {
  const stamp = "function stamp() {\n  return new Date().toISOString();\n}\n";
  it.each<[string, Files, Files]>([
    [
      "a helper in a package that this one does not use",
      { "packages/a/package.json": "{}", "packages/a/util.ts": IS_RECORD, "packages/b/package.json": "{}" },
      { "packages/b/util.ts": IS_RECORD },
    ],
    ["a private helper of one statement", { "src/a.ts": stamp }, { "src/b.ts": stamp }],
    ["scripts", { "scripts/a.ts": IS_RECORD }, { "scripts/b.ts": IS_RECORD }],
  ])("%s", async (_, before, after) =>
    expect(await notes(before, after)).toEqual([expect.stringMatching(/again \(doubtful\)$/)]),
  );
});

describe("is silent on", () => {
  it.each<[string, Files, Files]>([
    ["a move", { ...TS, "src/a.ts": "f();\n" }, { "src/util.ts": "g();\n", "src/a.ts": `f();\n${IS_RECORD}` }],
    ["another operator", TS, { "src/a.ts": IS_RECORD.replace("isRecord", "isOther").replaceAll("&&", "||") }],
    [
      "the methods of an interface",
      { "src/a.ts": method("class A implements Named", TIDY) },
      { "src/b.ts": method("class B implements Named", TIDY) },
    ],
    [
      "methods that use their own object",
      { "src/a.ts": method("class A", `this.prefix + ${TIDY}`) },
      { "src/b.ts": method("class B", `this.prefix + ${TIDY}`) },
    ],
    [
      "a trait's methods",
      { "src/a.rs": "impl Check for A {\n  fn ok(s: &str) -> bool { s.chars().all(|c| c.is_whitespace()) }\n}\n" },
      { "src/b.rs": "impl Check for B {\n  fn ok(s: &str) -> bool { s.chars().all(|c| c.is_whitespace()) }\n}\n" },
    ],
    [
      "constructors and accessors",
      { "A.java": "class A { A(int x) { check(x > 0, x < 9); } int size() { return size; } }\n" },
      { "B.java": "class B { B(int x) { check(x > 0, x < 9); } int size() { return size; } }\n" },
    ],
    [
      "the same words for another constant",
      { "src/a.ts": "const RULE = /a/;\nexport const isA = (s: string) => RULE.test(s.trim().toLowerCase());\n" },
      { "src/b.ts": "const RULE = /b/;\nexport const isB = (s: string) => RULE.test(s.trim().toLowerCase());\n" },
    ],
    [
      "platform variants",
      { "os/a_linux.go": `package os\n${SLUG_GO}` },
      { "os/a_windows.go": `package os\n${SLUG_GO}` },
    ],
    [
      "guards of other types, side by side",
      { "src/a.ts": 'export const isA = (m: Message): m is A => m.source === "a" && m.id > 0;\n' },
      {
        "src/a.ts":
          'export const isA = (m: Message): m is A => m.source === "a" && m.id > 0;\nconst hasA = (m: Start): m is StartA => m.source === "a" && m.id > 0;\n',
      },
    ],
    [
      "templates with other text",
      { "a.py": 'def pdf(s, at):\n    if not s.path:\n        log(f"Source {at} needs a pdf")\n' },
      { "b.py": 'def word(s, at):\n    if not s.path:\n        log(f"Source {at} needs a docx")\n' },
    ],
    ["generated code", TS, { "src/api.ts": `// Code generated by tool. DO NOT EDIT.\n${IS_RECORD}` }],
    ["a helper that only tests have", { "test/util.ts": IS_RECORD }, TS],
  ])("%s", async (_, before, after) => expect(await notes(before, after)).toEqual([]));
});
