import { expect, test } from "vitest";
import { simple } from "../../support/programs.js";
import { docsRepo, pairs, placesOf } from "./support.js";

const YEAR = 366 * 86_400;
const FILLER = Array.from({ length: 12 }, (_, at) => simple(`stays${at}`, at)).join("");
const source = (...names: string[]) => FILLER + names.map((name) => simple(name)).join("");
const PAGE = { "README.md": "Call `cart.sumItems()`.\n", ...pairs({ "README.md": ["src/cart.ts"] }) };

test("only a name that the paired source once defined and the repository lacks is drift", () => {
  const repo = docsRepo({
    "README.md": [
      "`oldTotal()` `movedAway` `neverThere` `onlyInTests` `otherGone` `fetchThing` `inExcluded` `npm run oldTotal`",
      "",
      "`Cart.dropped` and `oldTotal`",
      "",
      "`retired` was removed in 2.0.",
      "```js",
      "inFence();",
      "```",
    ].join("\n"),
    "CHANGELOG.md": "`oldTotal`\n",
    "src/cart.ts": `import { fetchThing } from "thing";\n${source("oldTotal", "movedAway", "onlyInTests", "inExcluded", "dropped", "retired", "inFence")}`,
    "src/other.ts": simple("otherGone"),
    ...pairs({ "README.md": ["src/shop/cart.ts"], "CHANGELOG.md": ["src/shop/cart.ts"] }),
    ".heal/config.toml": '[git]\nexclude_paths = ["legacy"]\n[features.docs]\nenabled = true\n',
  });
  repo.commit({ "src/cart.ts": repo.read("src/cart.ts").replace("oldTotal", "midTotal") });
  repo.commit({ "src/cart.ts": repo.read("src/cart.ts").replace("midTotal", "grandTotal") });
  repo.commit({
    "src/cart.ts": source("grandTotal"),
    "src/other.ts": simple("movedAway"),
    "test/cart.test.ts": "onlyInTests();\n",
    "legacy/old.ts": simple("inExcluded"),
  });
  // The names went before the history window, and before the file had its present path.
  repo.clock += 2 * YEAR;
  repo.commit({ "src/cart.ts": null, "src/shop/cart.ts": source("grandTotal") });
  repo.clock += 2 * YEAR;
  repo.commit({ "src/new.ts": simple("fresh") });

  const drift = repo.findings("doc_drift");
  expect(placesOf(drift, "doc_drift")).toEqual(["README.md:1 oldTotal", "README.md:3 dropped"]);
  expect(drift.find(({ key }) => key === "oldTotal")).toMatchObject({
    severity: "critical",
    values: { renamed_to: "grandTotal", source: "src/shop/cart.ts" },
    related: [{ line: 3 }],
  });
  expect(drift.find(({ key }) => key === "dropped").values.renamed_to).toBeNull();
  expect(repo.json("status")).toEqual(repo.json("status", "--refresh"));
});

test("a rename is new in the working tree, in the index and in the commit, and mending the page resolves it", () => {
  const repo = docsRepo({ ...PAGE, "src/cart.ts": source("sumItems") });
  const drift = (findings: any[]) =>
    findings.filter(({ metric }) => metric === "doc_drift").map(({ summary }) => summary);
  const renamed = ["renamed to addItems in src/cart.ts"];
  expect(repo.findings()).toEqual([]);
  repo.write({ "src/cart.ts": source("addItems") });
  expect(drift(repo.json("diff", "HEAD").new)).toEqual(renamed);
  repo.git("add", "src");
  expect(repo.heal("check", "--staged")).toMatchObject({ status: 1, stdout: expect.stringContaining("sumItems") });
  repo.commit();
  expect(drift(repo.json("diff", "HEAD~1").new)).toEqual(renamed);
  expect(repo.heal("hook", "commit").output).toMatch(/sumItems +doc drift: new/);
  repo.write({ "README.md": "Call `cart.addItems()`.\n" });
  expect(drift(repo.json("diff", "HEAD").resolved)).toEqual(renamed);
});

test("adding or dropping a pair is no change", () => {
  const repo = docsRepo({ "README.md": PAGE["README.md"], "src/cart.ts": source("sumItems") });
  repo.commit({ "src/cart.ts": source("addItems") });
  repo.commit(PAGE);
  expect(repo.findings("doc_drift")).toHaveLength(1);
  expect(repo.json("diff", "HEAD~1")).toMatchObject({ new: [] });
  repo.write(pairs({}));
  expect(repo.json("diff", "HEAD")).toMatchObject({ resolved: [] });
});

test("a deleted source and a folder of sources drift too, and a renamed parameter", () => {
  const repo = docsRepo({
    ...PAGE,
    "docs/index.md": "Pass `dry_run`.\n",
    "src/cart.ts": source("sumItems"),
    "tool/run.py": "def run(path, dry_run=False):\n    return path\n",
    ...pairs({ "README.md": ["./src\\cart.ts"], "docs/index.md": ["tool/"] }),
  });
  repo.commit({ "src/cart.ts": null, "tool/run.py": "def run(path, pretend=False):\n    return path\n" });
  const { findings, notices } = repo.json("status");
  expect(placesOf(findings, "doc_drift")).toEqual(["README.md:1 sumItems", "docs/index.md:1 dry_run"]);
  expect(notices).toContain(".heal/doc_pairs.json names sources that do not exist: src/cart.ts");
});

test("freshness counts the source's commits since the page changed, through moves, and makes the hotspot", () => {
  const docs = ["docs/a.md", "docs/b.md", "docs/c.md"];
  const repo = docsRepo({
    "README.md": "[docs](docs)\n",
    ...Object.fromEntries(docs.map((doc) => [doc, `# ${doc}\n`])),
    "src/cart.ts": source("v0"),
    ...pairs(Object.fromEntries([...docs, "docs/new.md", "docs/missing.md"].map((doc) => [doc, ["src/cart.ts"]]))),
  });
  for (let commit = 1; commit <= 20; commit++) {
    const page = { 15: docs[1], 19: docs[2] }[commit];
    repo.commit({ "src/cart.ts": source(`v${commit}`), ...(page && { [page]: "Updated.\n" }) });
  }
  repo.git("mv", "src/cart.ts", "src/basket.ts");
  repo.commit();
  repo.write({ "docs/new.md": "Not yet committed.\n" });

  const { findings, hotspots, notices } = repo.json("status");
  const of = (metric: string) => findings.filter((finding: any) => finding.metric === metric);
  expect(
    of("doc_freshness").map(({ location, severity, values }: any) => [location.file, severity, values.commits_since]),
  ).toEqual([
    ["docs/a.md", "critical", 20],
    ["docs/b.md", "high", 5],
    ["docs/c.md", "medium", 1],
  ]);
  expect(hotspots.filter(({ family }: any) => family === "docs")).toMatchObject([
    { file: "docs/a.md", score: 21 * 20 },
  ]);
  expect(of("doc_coverage")).toMatchObject([{ severity: "medium", values: { doc: "docs/missing.md" } }]);
  expect(notices).toContain(".heal/doc_pairs.json names src/cart.ts, which is now src/basket.ts; update the entry");
});

test("a shallow clone says what it cannot know, and knows it once it is deepened", () => {
  const origin = docsRepo({ ...PAGE, "src/cart.ts": source("sumItems") });
  origin.commit({ "src/cart.ts": source("addItems") });
  origin.commit({ "src/cart.ts": source("addItems", "more") });
  const clone = origin.clone("--depth=2");
  const { findings, notices } = clone.json("status");
  expect(findings).toEqual([]);
  expect(notices.join("\n")).toContain("the freshness of 1 doc is unknown");
  clone.git("fetch", "-q", "--unshallow");
  expect(clone.findings().map(({ metric }) => metric)).toEqual(["doc_drift", "doc_freshness"]);
});

test("a member of something else, or a word that the sentence calls a program, is no drift", () => {
  const own = ["by_module", "by_type", "by_instance", "by_sample", "by_variable", "by_self", "nice"];
  const kept = "import os\nclass EntityManager:\n    pass\ndef run(opts, json=None):\n    pass\n";
  const gone = [...own, "getcwd", "loads", "exists", "get_terminal_size", "timeout", "sleep", "tar", "make"];
  const repo = docsRepo({
    "README.md": [
      "`shop.by_module` `EntityManager.by_type` `manager.by_instance()` `em.by_sample` `opts.by_variable` `self.by_self`",
      "`os.getcwd()` `json.loads` `p.exists()` `os.get_terminal_size()` `std::env::getcwd`",
      "Wrap it in the coreutils `timeout` command, or the `sleep` and `tar` programs.",
      "The tool `make` takes the `nice` command-line option.",
      "```py\nem = EntityManager()\np = Path()\n```",
    ].join("\n\n"),
    "shop/a.py": kept + gone.map((name) => `def ${name}():\n    return 1\n`).join(""),
    ...pairs({ "README.md": ["shop/a.py"] }),
  });
  repo.commit({ "shop/a.py": kept });
  const keys = repo.findings("doc_drift").map(({ key }) => key);
  expect(keys.sort()).toEqual(own.sort());
});

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

test.each([
  ["UTF-8", (text: string) => text],
  ["UTF-16LE", (text: string) => utf16(text.replaceAll("\n", "\r\n"))],
  ["UTF-16BE", (text: string) => utf16(text).swap16()],
  ["CR line ends", (text: string) => text.replaceAll("\n", "\r")],
])("source in %s drifts as any other", (_, encode) => {
  const repo = docsRepo({
    "README.md": "`oldName` `dropped` `inExcluded` `stays1`\n",
    "src/a.ts": encode(simple("oldName") + source("dropped", "inExcluded")),
    "legacy/b.ts": encode("inExcluded(oldNames);\n"),
    ...pairs({ "README.md": ["src/a.ts"] }),
    ".heal/config.toml": '[git]\nexclude_paths = ["legacy"]\n[features.docs]\nenabled = true\n',
  });
  repo.commit({ "src/a.ts": encode(simple("newName") + source()) });
  const summaries = repo.findings("doc_drift").map(({ key, summary }) => `${key} ${summary}`);
  expect(summaries.sort()).toEqual(["dropped no longer in src/a.ts", "oldName renamed to newName in src/a.ts"]);
});

test("a renamed member of an enumeration drifts, committed or not, and a call of the same shape does not", () => {
  const sources = {
    "src/a.go": "package a\nconst (\n\tModeFast = iota\n\tModeOld // slow\n\tmodeOld\n)\n",
    "src/b.rs":
      'pub enum E {\n    #[error("a, b")]\n    TupleOld(String),\n    StructOld {\n        at: u8,\n    },\n    LastOld\n}\nfn f() -> T {\n    CallOld(1)\n}\n',
    "src/c.py": "class Color(str, enum.Enum):\n    OLD = 1\n    DARK_OLD = auto()\n    BLOBOLD = 3\n",
    "src/D.java":
      'class D {\n  enum Size {\n    BIG_OLD("b"),\n    TINYOLD("t");\n    int f() { return 1; }\n  }\n  enum Way { UP, WAY_OLD }\n}\n',
  };
  const spans = "ModeOld modeOld E::TupleOld StructOld E::LastOld Color.OLD DARK_OLD BIG_OLD Size.TINYOLD WAY_OLD";
  const repo = docsRepo({
    "README.md": `${spans} CallOld BLOBOLD`.replace(/\S+/g, "`$&`"),
    ...sources,
    ...pairs({ "README.md": ["src"] }),
  });
  const renamed = (text: string) => text.replaceAll("Old", "New").replaceAll("OLD", "NEW");
  const expected = spans
    .split(" ")
    .map((span) => span.replace(/.*\W/, ""))
    .map((name) => `${name} ${renamed(name)}`);
  const drift = () => repo.findings("doc_drift").map(({ key, values }) => `${key} ${values.renamed_to}`);
  repo.write(Object.fromEntries(Object.entries(sources).map(([path, text]) => [path, renamed(text)])));
  expect(drift().sort()).toEqual(expected.sort());
  repo.commit();
  expect(drift().sort()).toEqual(expected.sort());
});
