import { expect, it } from "vitest";
import { Repo } from "../support/repo.js";

const job = (name: string) => `
    for (const part of text.${name}) {
      if (part.${name}Ok) {
        if (part.size > limit && part.${name}) {
          ${name}(part, "a text that takes up some room on its line");
        }
      }
    }
`;

const NAMES = ["save", "send", "drop", "mark", "sort", "load"];

const tokenizer = (names: string[]) =>
  `export class Tokenizer {\n  link(text: any, limit: number) {${names.map(job).join("")}    return text;\n  }\n}\n`;

const FILES = {
  "src/tokenizer.ts": tokenizer(NAMES),
  "src/lexer.ts":
    "export class Lexer {\n  inlineTokens(text: string) {\n    return this.tokenizer.link(text, 3);\n  }\n}\n",
  "src/page.ts": "export function page(renderer: any) {\n  return renderer.link();\n}\n",
  "test/inline.test.ts": 'it("reads", () => {\n  expect(make().inlineTokens("a")).toBe(1);\n});\n',
  "test/page.test.ts": 'it("draws", () => {\n  expect(renderer.link()).toBe(1);\n});\n',
};

it("gives moves, likely callers and tests, and leaves the background to explain and the JSON", () => {
  const repo = Repo.create(FILES);
  const { stdout } = repo.heal("next");
  expect(stdout).toMatch(/extract {2}lines \d+-\d+: takes text, limit · gives nothing · no early exit/);
  expect(stdout).toMatch(/Callers\n {2}src\/lexer.ts:3 {2}Lexer.inlineTokens, likely: this.tokenizer.link\(…\)\n\n/);
  expect(stdout).toMatch(/Tests that reach it\n {2}test\/inline.test.ts:2 {2}1 call through inlineTokens\n\n/);
  expect(stdout).not.toMatch(/Role|Resolved|Remedy|Costliest/);
  const order = JSON.parse(repo.heal("next", "--json").stdout);
  expect(order.sections.map(({ title }: { title: string }) => title)).toEqual(
    expect.arrayContaining(["Role", "Resolved"]),
  );
  expect(repo.heal("explain", order.finding.id).stdout).toMatch(/Role[^]*Resolved/);
});

it("explains a huge function in about 10 KB, unless asked for all", () => {
  const repo = Repo.create({ "src/tokenizer.ts": tokenizer(Array.from({ length: 80 }, (_, at) => `job${at}`)) });
  const [short, all] = [[], ["--all"]].map((flags) => repo.heal("explain", "src/tokenizer.ts:2", ...flags).stdout);
  expect(Buffer.byteLength(short)).toBeLessThan(10_500);
  expect(short).toMatch(/for \(const part of text.job0\)[^]*of 642 lines: .*--all/);
  expect(all.match(/a text that takes/g)).toHaveLength(80);
});
