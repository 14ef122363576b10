import { beforeAll, describe, expect, test } from "vitest";
import { docsRepo, placesOf } from "./support.js";

describe("plain Markdown and reStructuredText", () => {
  const files = {
    "README.md": "# Shop\n\n[a](docs/a.md) [guides](docs/guides) <https://github.com/o/r/blob/main/docs/far.md>\n",
    ".gitignore": "/docs/api/\n",
    "src/cart.ts": "export const a = 1;\n",
    "docs/a.md": [
      "# A",
      "## In & Out (v2)",
      "## Größe",
      "## ⚠️ Careful",
      "## Twice",
      "## Twice",
      "## `code` and *stress* {#own-id}",
      '<a name="by-hand"></a>',
      "",
      "[1](#in--out-v2) [2](#größe) [3](#gr%C3%B6%C3%9Fe) [4](#️-careful) [5](#-careful) [6](#twice-1) [7](#own-id)",
      "[8](#by-hand) [9](/README.md) [10](../src/cart.ts#L1) [11](<my page.md>) [12](my%20page.md?plain=1#top)",
      "[13](../../../issues) [14](api/index.md) [15](mailto:a@example.com) [16](b.rst#second-part) [17]({{ url }})",
      "`[span](nope.md)` <!-- [comment](nope.md) -->",
      "```md",
      "[fence](nope.md)",
      "```",
      "",
      "    [indented](nope.md)",
    ].join("\n"),
    "docs/my page.md": [
      "[gone](gone.md)",
      "[again](gone.md) ![image](img/x.png)",
      "[case](A.md) [anchor](a.md#in-out-v2) [third](a.md#twice-2)",
      '[defined][ref] <img src="logo.svg"> [root](/a.md)',
      "",
      "[ref]: ../src/lost.ts",
      "[//]: unused",
    ].join("\n"),
    "docs/b.rst":
      "Title\n=====\n\n`Second part`_, `Third part`_, `a <a.md>`_, `c <c.rst>`_::\n\n  `x <y.rst>`_\n\nSecond part\n-----------\n",
    "docs/guides/one.md": "# One\n",
    "docs/far.md": "# Far\n",
    "docs/island.md": "[other](islet.md)\n",
    "docs/islet.md": "[back](island.md)\n",
    "CHANGELOG.md": "[old](docs/old.md)\n",
    "docs/changelog.md": "# Changes\n",
    "src/prompt.md": "Embedded by the code.\n",
    "skills/tidy/SKILL.md": "# Tidy\n",
    "skills/tidy/references/more.md": "# More\n",
    ".claude/skills/x/SKILL.md": "[x](nope.md)\n",
    ".github/ISSUE_TEMPLATE/bug.md": "[x](url)\n",
    "test/fixtures/page.md": "[x](nope.md)\n",
    "vendor/lib/guide.md": "[x](nope.md)\n",
    "docs/drafts/x.md": "[x](nope.md)\n",
    ".heal/config.toml": '[features.docs]\nenabled = true\nexclude_paths = ["docs/drafts"]\n',
  };
  let findings: any[];
  beforeAll(() => void (findings = docsRepo(files).findings()));

  test("only the links that do not resolve are reported, each target once a page", () => {
    expect(placesOf(findings, "doc_link_health")).toEqual([
      "CHANGELOG.md:1 docs/old.md",
      "docs/b.rst:4 c.rst",
      "docs/b.rst:4 third part",
      "docs/my page.md:1 gone.md",
      "docs/my page.md:2 img/x.png",
      "docs/my page.md:3 A.md",
      "docs/my page.md:3 a.md#in-out-v2",
      "docs/my page.md:3 a.md#twice-2",
      "docs/my page.md:4 /a.md",
      "docs/my page.md:4 logo.svg",
      "docs/my page.md:6 ../src/lost.ts",
    ]);
    expect(findings.find(({ location }) => location.symbol === "gone.md")).toMatchObject({
      severity: "high",
      related: [{ line: 2 }],
    });
  });

  test("pages that only link to each other are orphans, and records, skills and fixtures are not", () => {
    expect(placesOf(findings, "orphan_pages")).toEqual(["docs/island.md:1", "docs/islet.md:1"]);
  });
});

test("comments silence findings, and an unused or unclosed one is reported", () => {
  const repo = docsRepo({
    "README.md": [
      "<!-- heal-ignore-next-line [doc_link_health] -- built later -->",
      "[a](a.md)",
      "",
      "[b](b.md) <!-- heal-ignore -->",
      "",
      "<!-- heal-ignore-next-line [doc_drift] -->",
      "[c](c.md) `<!-- heal-ignore-file -->`",
      "",
      "<!-- heal-ignore-start -->",
      "[d](d.md)",
    ].join("\n"),
    "docs/lone.mdx": "{/* heal-ignore-file [orphan_pages] */}\n",
    "docs/index.rst": ".. heal-ignore-next-line\n\n`e <e.rst>`_\n\n`f <f.rst>`_\n",
  });
  const { findings, suppressions } = repo.json("status");
  expect(findings.map(({ location }: any) => location.symbol).sort()).toEqual(["c.md", "d.md", "f.rst"]);
  expect(suppressions).toEqual({
    silenced: 4,
    problems: [
      { file: "README.md", line: 6, problem: "unused" },
      { file: "README.md", line: 9, problem: "unclosed" },
    ],
  });
});

test("a move breaks the links of untouched pages, ids outlive edits, and the cache changes nothing", () => {
  const repo = docsRepo({
    "README.md": "[a](docs/a.md) [b](docs/b.md#part)\n",
    "docs/a.md": "# A\n",
    "docs/b.md": "## Part\n",
    "docs/binary.md": Buffer.alloc(64),
  });
  expect(repo.findings()).toEqual([]);
  repo.commit({ "docs/a.md": null, "docs/new/a.md": "# A\n", "docs/b.md": "## Parts\n" });
  const broken = repo.findings("doc_link_health");
  expect(placesOf(broken, "doc_link_health")).toEqual(["README.md:1 docs/a.md", "README.md:1 docs/b.md#part"]);
  const [path, anchor] = ["docs/a.md", "docs/b.md#part"].map((key) => broken.find((one) => one.key === key).id);
  expect(repo.heal("explain", path).stdout).toContain("docs/new/a.md (history shows");
  expect(repo.heal("explain", anchor).stdout).toContain("docs/b.md#parts");

  repo.commit({ "README.md": `# Top\n\n${repo.read("README.md")}` });
  expect(repo.findings("doc_link_health").map(({ id }) => id)).toEqual(broken.map(({ id }) => id));
  const cached = repo.json("status");
  expect(cached.skipped).toMatchObject([{ file: "docs/binary.md" }]);
  expect(cached).toEqual(repo.json("status", "--refresh"));
});
