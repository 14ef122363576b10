import { expect, test } from "vitest";
import { docsRepo, prose } from "./support.js";

test("marks of unfinished work count outside code, from three on", () => {
  const repo = docsRepo({
    "a.md": "TODO: one\n\n<!-- FIXME -->\n\n| TBD |\n|--|\n",
    "b.md": "XXX\n".repeat(10),
    "c.md": "TODO, TBD. A TODO list in TODO.md, `TODO`, 555-XXX, todo.\n```\nTODO\n```\n",
    "CHANGELOG.md": "TODO\n".repeat(10),
  });
  expect(
    repo.findings("todo_density").map(({ location, severity, values }) => [location.file, severity, values.markers]),
  ).toEqual([
    ["b.md", "high", 10],
    ["a.md", "medium", 3],
  ]);
});

test("a passage of 100 words is one finding with every copy, whatever its markup and line breaks", () => {
  const [shared, short, code] = [prose("w", 100), prose("s", 99), `\`\`\`\n${prose("c", 200)}\n\`\`\``];
  const repo = docsRepo({
    "docs/a.md": `${prose("a", 30)}\n\n${shared}\n\nbetween ${short}\n\nend\n${code}\n`,
    "docs/b.md": `${prose("b", 7)} ${shared.replaceAll("0 ", "0\n").replace("w5", "**W5**")} other ${short} last\n${code}\n`,
    "docs/c.rst": `Title\n=====\n\n${shared}\n`,
    "CHANGELOG.md": shared,
    "docs/en/d.md": prose("t", 150),
    "docs/fr/d.md": prose("t", 150),
  });
  expect(repo.findings("doc_duplication")).toMatchObject([
    {
      severity: "medium",
      values: { words: 100, copies: 3 },
      location: { file: "docs/a.md", line: 3, end_line: 3 },
      related: [
        { file: "docs/b.md", line: 1, end_line: 11 },
        { file: "docs/c.rst", line: 4 },
      ],
    },
  ]);
});
