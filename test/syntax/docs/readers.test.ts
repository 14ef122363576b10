import fc from "fast-check";
import { expect, test } from "vitest";
import { declarationIn } from "../../../src/syntax/docs/definitions.js";
import { namesInSpan } from "../../../src/syntax/docs/names.js";
import { readDoc } from "../../../src/syntax/docs/read.js";

const PIECES = [
  ...[
    "\n",
    "\n\n",
    "\n   ",
    "\t",
    " ",
    "word",
    "é",
    "TODO",
    "`",
    "``",
    "`_",
    "`__",
    "<",
    ">",
    "a.rst",
    "::",
    "\\",
    "|",
  ],
  ...[
    ".. ",
    ".. _",
    ".. _a:",
    ".. note::",
    ".. toctree::",
    ".. image:: ",
    ".. [1] ",
    ":ref:",
    ":name: ",
    "====",
    "+--+",
    ">>> ",
  ],
  ...[
    "[",
    "](",
    ")",
    "# ",
    "```",
    "```{note}",
    "<!--",
    "-->",
    "{/*",
    "*/}",
    "<a href=",
    '"',
    "!!! note",
    "---",
    "heal-ignore",
  ],
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 60, size: "max" }).map((pieces) => pieces.join(""));

test.each([
  ["rst", 600],
  ["markdown", 100],
  ["mdx", 100],
] as const)("any %s text gives plain data with lines inside the file", async (markup, numRuns) => {
  const holds = fc.asyncProperty(soup, async (text) => {
    const facts = await readDoc(text, markup);
    const lines = [
      ...[...facts.links, ...facts.mentions, ...facts.suppressions].map(({ line }) => line),
      ...facts.markers,
    ];
    expect(lines.filter((line) => !(line >= 1 && line <= facts.lines))).toEqual([]);
    expect(JSON.parse(Buffer.from(JSON.stringify(facts)).toString())).toEqual(facts);
  });
  await fc.assert(holds, { seed: 5, numRuns });
});

test("a reference is read after any reStructuredText, and never inside a literal block or a comment", async () => {
  const opener = fc.constantFrom(
    "Sample::\n",
    "::\n",

    "Sample\n::\n",
    ".. code-block:: rst\n",
    ".. a comment",
    "- item::\n",
  );
  const holds = fc.asyncProperty(soup, opener, async (text, opening) => {
    const page = `${text}\n\nBreak.\n\n${opening}\n    :doc:\`hidden\`\n\nSee :doc:\`shown\`.\n`;
    const { links, lines } = await readDoc(page, "rst");
    expect(links.map(({ target }) => target)).not.toContain("hidden");
    expect(links.at(-1)).toEqual({ kind: "page", target: "shown", line: lines });
  });
  await fc.assert(holds, { seed: 5, numRuns: 300 });
});

test.each([
  ["Cart.total()", ["Cart", "total"]],
  ["new Cart(items, { fast: true })", ["Cart"]],
  ["@Entity()", ["Entity"]],
  ["grep::Searcher", ["grep", "Searcher"]],
  ["retries: number", ["retries"]],
  ["<CartView />", ["CartView"]],
  ["npm install cart", []],
  ["cart.ts", []],
  ["src/cart", []],
  ["--dry-run", []],
])("the span %s names %j", (span, names) => {
  expect(namesInSpan(span)).toEqual(names);
});

test.each([
  ["export async function loadCart(id: string) {", "loadCart"],
  ["export const MAX_ITEMS = 5;", "MAX_ITEMS"],
  ["  total(): number {", "total"],
  ["  private readonly taxRate = 0.2;", "taxRate"],
  ["  maxAge?: number;", "maxAge"],
  ["    def add_item(self, item):", "add_item"],
  ["        self.line_items = []", "line_items"],
  ["func (c *Cart) AddItem(item Item) error {", "AddItem"],
  ["    pub(crate) fn with_limit<T>(mut self) -> Self {", "with_limit"],
  ["    public static List<Item> findAll(int limit) {", "findAll"],
  ["static int cart_total(struct cart *c)", "cart_total"],
  ["  const url = process.env.SHOP_URL;", "SHOP_URL"],
  ["  const local = 1;", undefined],
  ["  if (ready) {", undefined],
  ["  useEffect(() => {", undefined],
  ["  // function oldName() {", undefined],
  ['import { useState } from "react";', undefined],
  ['const express = require("express");', undefined],
  ["class init_catalog(babel.init_catalog):", undefined],
])("the line %j declares %s", (line, name) => {
  expect(declarationIn(line)).toBe(name);
});

test.each([
  ["markdown", "<h1 align=center><code>just</code></h1>", ["just"]],
  ["markdown", "<h2>Run <code>a</code> &amp; <b>b</b><!-- c > d --></h2>", ["run-a--b"]],
  ["mdx", "<h1><code>just</code></h1>", ["just"]],
  ["markdown", "<pre><h1>shown</h1></pre>\n\n<b>Write</b> `<h1>title</h1>`", []],
] as const)("the %s %j has the anchors %j", async (markup, text, anchors) => {
  expect((await readDoc(text, markup)).anchors).toEqual(anchors);
});

test.each([
  ["$$ E[X](t) $$ and [see](x.md)"],
  ["Inline $f[n](z)$, [see](x.md) and ($[a](b)$)."],
  ["$$\nE[X](t)\n=\n\n- g[n](z)\n$$\n\n[see](x.md)\n\n$$\nh[n](z)\n$$"],
  ["> $$\n> E[X](t)\n> $$\n\n[see](x.md)"],
  ["!!! note\n\n    $f[n](z)$\n\n[see](x.md) $g[n](z)$"],
  ["$5 [see](x.md) $6"],
  ["$5,[see](x.md),$6"],
  ["5$ [see](x.md) 6$"],
  ["$HOME/[see](x.md)/$USER"],
  ["\\$a [see](x.md) b$"],
  ["`$a` [see](x.md) `b$`"],
  ["- $a\n- [see](x.md)\n- b$"],
  ["```\n$$\n```\n\n[see](x.md)\n\n```\n$$\n```"],
  ["| a | b |\n|-|-|\n| $$ | [see](x.md) |\n| $$ | $f[n](z)$ |"],
  ["$$\n\n[see](x.md)"],
])("maths holds no link, and other dollar signs hide none: %j", async (text) => {
  expect((await readDoc(text, "markdown")).links.map(({ target }) => target)).toEqual(["x.md"]);
});
