import Ajv from "ajv";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parsePairs } from "../../src/inputs/doc-pairs.js";
import { docsRepo, pairs } from "../observers/docs/support.js";
import { simple } from "../support/programs.js";
import { PROJECT } from "../support/repo.js";

const FILE = ".heal/doc_pairs.json";

test("pairs come from mentions, mirrored paths and shared commits, and manual entries stay", () => {
  const manual = { doc: "docs/tax.md", srcs: [], source: "manual", note: "none fits" };
  const repo = docsRepo({
    "docs/checkout.md": "Call `sumItems()` and `applyCoupon()`.\n",
    "docs/02-shipping-rates.md": "# Rates\n",
    "docs/operations.md": "0",
    "docs/tax.md": "# Tax\n",
    "docs/unrelated.md": "Set `host`.\n",
    "CHANGELOG.md": "`sumItems` `applyCoupon`\n",
    "src/cart.ts": simple("sumItems") + simple("applyCoupon") + simple("host"),
    "src/ShippingRate.ts": simple("quote"),
    "src/tax.ts": simple("rate"),
    "src/jobs.ts": simple("run"),
    [FILE]: JSON.stringify({ version: 1, pairs: [manual, { doc: "docs/gone.md", srcs: ["a.ts"], source: "mirror" }] }),
  });
  for (const step of [1, 2, 3]) repo.commit({ "docs/operations.md": `${step}`, "src/jobs.ts": simple("run", -step) });

  const before = repo.read(FILE);
  expect(repo.heal("pairs", "suggest").stdout).toContain("src/cart.ts  names sumItems, applyCoupon");
  expect(repo.read(FILE)).toBe(before);

  expect(repo.json("pairs", "suggest", "--write").written).toBe(true);
  const saved = JSON.parse(repo.read(FILE));
  expect(saved.pairs).toEqual([
    { doc: "docs/02-shipping-rates.md", srcs: ["src/ShippingRate.ts"], source: "mirror" },
    { doc: "docs/checkout.md", srcs: ["src/cart.ts"], source: "mention" },
    { doc: "docs/operations.md", srcs: ["src/jobs.ts"], source: "history" },
    manual,
  ]);
  const schema = JSON.parse(readFileSync(`${PROJECT}/schemas/doc-pairs.schema.json`, "utf8"));
  expect(new Ajv().validate(schema, saved)).toBe(true);
});

test.each([
  ['{"version": 2, "pairs": []}', /newer than this heal/],
  ['{"version": 1,\n"pairs": [}', /not valid JSON/],
  ['{\n<<<<<<< HEAD\n"version": 1', /:2: holds merge-conflict markers/],
  ['{"version": 1, "pairs": [{"doc": "a.md", "srcs": "a.ts"}]}', /"srcs".*must be a list/],
  [pairs({ "a.md": ["../a.ts"] })[FILE], /"\.\.\/a\.ts" is not a path inside the repository/],
])("a bad pairs file is refused with its cause: %s", (text, message) => {
  expect(() => parsePairs(text)).toThrow(message);
});

test("a broken pairs file is never overwritten, and does not fail the change that mends it", () => {
  const repo = docsRepo({ "docs/cart.md": "# Cart\n", "src/cart.ts": simple("total"), [FILE]: "{" });
  expect(repo.heal("pairs", "suggest", "--write")).toMatchObject({ status: 2, stderr: expect.stringContaining(FILE) });
  expect(repo.heal("status")).toMatchObject({ status: 2, stderr: expect.stringContaining(FILE) });
  expect(repo.read(FILE)).toBe("{");
  repo.write(pairs({ "docs/cart.md": ["src/cart.ts"] }));
  expect(repo.json("diff", "HEAD").new).toEqual([]);
});
