import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { LANGUAGES } from "../src/languages/index.js";
import { PROJECT } from "./support/repo.js";

/** Where a language's name or extension means something else. */
const EXEMPT: [where: RegExp, why: string][] = [
  [/^(inputs|install|repair|scan|cli)\/\S+ \.cjs$|^render\/html\/\S+ \.js$/, "heal's own bundles"],
  [/^inputs\/coverage\/\S+ (Go|scala)$/, "a format of coverage reports, and a folder that holds them"],
  [/^observers\/docs\/(\S+\/)?sites\//, "the config files of site generators"],
  [/^syntax\/docs\/names\.ts /, "words in prose that look like file names"],
];

const NAMES = new Set(LANGUAGES.map(({ name }) => name));
const EXTENSIONS = new Set(LANGUAGES.flatMap(({ grammars }) => Object.keys(grammars)));

const wordsOf = (text: string) => text.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/);

/** In a longer text "go" and "c" are a verb and a letter, so they count only where they are all of it. */
const namesInText = (text: string) =>
  NAMES.has(text) ? [text] : wordsOf(text).filter((word) => word.length > 2 && NAMES.has(word.toLowerCase()));

const namesInIdentifier = (name: string) =>
  wordsOf(name).filter((word, at) => NAMES.has(word.toLowerCase()) && (word.length > 2 || (at > 0 && word.length > 1)));

/** A sentence may give a file as an example. */
const extensionsInString = (text: string) => /^\S*\.(\w+)$/.exec(text)?.slice(1) ?? [];

/** `\.py` and `\.(py|go)`. */
const extensionsInPattern = (text: string) =>
  [...text.matchAll(/\\\.(?:\((?:\?:)?([^()]*)\)|(\w+))/g)].flatMap(([, many, one]) => (many ?? one!).split("|"));

const isSpecifier = ({ parent }: ts.Node) =>
  ts.isImportDeclaration(parent) ||
  ts.isExportDeclaration(parent) ||
  (ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword);

/** What one file, given by its path in src/, says of any single language. */
function mentionsIn(path: string, source: string): string[] {
  const found: string[] = [];
  const visit = (node: ts.Node): void => {
    if (node.parent && isSpecifier(node)) {
      const target = ts.isStringLiteral(node) ? posix.join(posix.dirname(path), node.text) : "";
      if (/^languages\/(?!shared\/)[^/]+\//.test(target)) found.push(target);
      return;
    }
    if (ts.isIdentifier(node)) found.push(...namesInIdentifier(node.text));
    else if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) {
      const extensions = [...extensionsInString(node.text), ...extensionsInPattern(node.text)];
      found.push(...namesInText(node.text), ...extensions.filter((one) => EXTENSIONS.has(one)).map((one) => `.${one}`));
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true));
  return [...new Set(found)];
}

const SOURCE = join(PROJECT, "src");
const mentions = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts") && !path.startsWith("languages/"))
  .flatMap((path) => mentionsIn(path, readFileSync(join(SOURCE, path), "utf8")).map((word) => `${path} ${word}`));

it("names no language outside languages/", () => {
  expect(mentions.filter((mention) => !EXEMPT.some(([where]) => where.test(mention)))).toEqual([]);
});

it("has no exemption that nothing needs", () => {
  expect(EXEMPT.filter(([where]) => !mentions.some((mention) => where.test(mention)))).toEqual([]);
});

it.each([
  ['language === "go"', ["go"]],
  ["const isRust = 1, PYTHON_PATH = 2, inGoWork = 3", ["Rust", "PYTHON", "Go"]],
  ["`${count} Kotlin files`", ["Kotlin"]],
  ['path.endsWith(".rs")', [".rs"]],
  [String.raw`/_test\.(py|go)$|\.rb$/`, [".py", ".go", ".rb"]],
  ['import { x } from "../languages/jvm/family.js"', ["languages/jvm/family.js"]],
  ['await import("../languages/c/index.js")', ["languages/c/index.js"]],
  ['import { y } from "../languages/index.js"; const c = "go on, trust src/a.ts:1"; // Rust', []],
])("finds what %s names", (source, words) => {
  expect(mentionsIn("verify/a.ts", source)).toEqual(words);
});
