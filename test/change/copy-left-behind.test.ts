import { describe, expect, it } from "vitest";
import { notesAfter } from "../support/change-notes.js";
import { Repo, type Files } from "../support/repo.js";
import { block, holding } from "../support/session.js";

const notes = (before: Files, after: Files) => notesAfter(before, after, { only: ["copy_left_behind"] });

/** Two copies of a function under other names, and the first with a fix. */
function fixed(extension: string, text: string, [from, to]: [string, string]): [Files, Files] {
  const named = (name: string, local: string) => text.replace("NAME", name).replaceAll("LOCAL", local);
  const [first, second] = [`a/one.${extension}`, `b/two.${extension}`];
  return [
    { [first]: named("clip", "text"), [second]: named("shorten", "label") },
    { [first]: named("clip", "text").replace(from, to) },
  ];
}

const CLIP = `export function NAME(LOCAL: string, most: number) {
  if (LOCAL.length < most) return LOCAL;
  return LOCAL.slice(0, most - 1) + "…";
}
`;
const [COPIES, FIX] = fixed("ts", CLIP, ["< most", "<= most"]);

describe("names the copy that a fix missed", () => {
  it.each<[string, string, [string, string], number, string?]>([
    ["ts", CLIP, ["< most", "<= most"], 2],
    ["js", CLIP.replace(/: \w+/g, ""), ["  return text.s", '  if (most < 1) return "";\n  return text.s'], 3],
    [
      "py",
      'def NAME(LOCAL, most):\n    if len(LOCAL) < most:\n        return LOCAL\n    return LOCAL[: most - 1] + "…"\n',
      ["< most", "<= most"],
      2,
    ],
    [
      "go",
      'package p\nfunc NAME(LOCAL string, most int) string {\n\tif len(LOCAL) < most {\n\t\treturn LOCAL\n\t}\n\treturn LOCAL[:most] + "…"\n}\n',
      [":most]", ":most-1]"],
      6,
    ],
    [
      "rs",
      "fn NAME(LOCAL: &str, most: usize) -> String {\n    let kept: String = LOCAL.chars().take(most).collect();\n    kept.trim().to_string()\n}\n",
      ["trim()", "trim_end()"],
      3,
    ],
  ])("in %s", async (extension, text, edit, line) =>
    expect(await notes(...fixed(extension, text, edit))).toEqual([
      `a/one.${extension}:${line} clip was edited, and its copy in shorten of b/two.${extension}:${line} was not`,
    ]),
  );

  it("in a block of a Java method, unless the change is large", async () => {
    const loop = `    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) == '(') depth++;
      if (text.charAt(at) == ')') depth--;
    }
`;
    const text = `class P {\n  void a(String text) {\n    open();\n${loop}  }\n  int b(String text) {\n${loop}    return depth;\n  }\n}\n`;
    expect(await notes({ "P.java": text }, { "P.java": text.replace("')')", "')' && depth > 0)") })).toEqual([
      "P.java:7 P.a was edited, and its copy in P.b of P.java:14 was not",
    ]);
    const withFeature = { "P.java": text.replace("')')", "')' && depth > 0)"), "a.ts": holding("a", block("a", 90)) };
    expect(await notes({ "P.java": text }, withFeature)).toEqual([]);
  });
});

it("is in doubt about a message that is reworded in one copy", async () => {
  const logged = CLIP.replace("  if", '  console.log("clipping", LOCAL);\n  if');
  expect(await notes(...fixed("ts", logged, ["clipping", "cutting"]))).toEqual([
    "a/one.ts:2 clip was edited, and its copy in shorten of b/two.ts:2 was not (doubtful)",
  ]);
});

describe("is silent", () => {
  const [first, second] = Object.values(COPIES) as [string, string];
  it.each<[string, Files, Files]>([
    ["when both get the fix", COPIES, { ...FIX, "b/two.ts": second.replace("< most", "<= most") }],
    ["on a comment or a new layout", COPIES, { "a/one.ts": first.replace("return text;", "\n// short\nreturn text;") }],
    ["on a renamed variable", COPIES, { "a/one.ts": first.replaceAll("most", "limit") }],
    [
      "on a new parameter",
      COPIES,
      { "a/one.ts": first.replace("number)", "number, end: string)").replace('"…"', "end") },
    ],
    ["on a line of logging", COPIES, { "a/one.ts": first.replace("  if", "  logger.debug(text);\n  if") }],
    ["on a rewrite", COPIES, { "a/one.ts": first.replace(/ {2}if[^]*;/, "  return ellipsis(text, most);") }],
    [
      "on a call that follows its function",
      { ...COPIES, "c.ts": "function cut() {}\n" },
      {
        "a/one.ts": first.replace("text.slice(0, most - 1)", "cut(text, most - 1)"),
        "c.ts": "function cut(a, b) {}\n",
      },
    ],
    [
      "on platform variants",
      { "clip_linux.ts": first, "clip_windows.ts": second },
      { "clip_linux.ts": FIX["a/one.ts"]! },
    ],
  ])("%s", async (_, before, after) => expect(await notes(before, after)).toEqual([]));
});

it("does not call copies better for being edited apart, but does once they are merged", () => {
  const copy = (name: string) => holding(name, block("shared", 24));
  const repo = Repo.create({ "a.ts": copy("a"), "b.ts": copy("b"), "c.ts": copy("c") });
  const lines = copy("a").split("\n");
  repo.write({ "a.ts": lines.map((line, at) => (at % 4 === 2 ? line.replace(";", " + 1;") : line)).join("\n") });
  const { improved, resolved, progress } = repo.json("diff", "HEAD");
  expect([...improved, ...resolved]).toEqual([]);
  expect(progress.after.debt).toBe(progress.before.debt);

  repo.write({ "a.ts": 'export { b as a } from "./b.js";\n' });
  expect(repo.json("diff", "HEAD").improved).toMatchObject([{ metric: "duplication", values: { copies: 2 } }]);
});
