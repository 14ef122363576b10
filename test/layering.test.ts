import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { PROJECT } from "./support/repo.js";

/** A folder imports only from itself and from those after it. */
const LAYERS = [
  "index.ts",
  "cli",
  "agents",
  "repair",
  "install",
  "render",
  "views",
  "verify",
  "change",
  "scan",
  "rank",
  "observers",
  "languages",
  "syntax",
  "cache",
  "inputs",
  "model",
];

const SOURCE = join(PROJECT, "src");
const layerOf = (path: string) => relative(SOURCE, path).split(sep)[0]!;
const files = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => join(SOURCE, name));
const importsOf = (file: string) =>
  [...readFileSync(file, "utf8").matchAll(/(?:^import .*?|^} |^export .*?)from "(.+?)";$|\bimport\("(.+?)"\)/gm)].map(
    ([, a, b]) => (a ?? b)!,
  );
const edges = files.flatMap((file) =>
  importsOf(file).map((specifier) => ({ file, specifier, target: join(dirname(file), specifier) })),
);
const names = (list: typeof edges) => list.map(({ file, specifier }) => `${relative(SOURCE, file)} → ${specifier}`);

it("keeps the order of the folders", () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual(LAYERS.toSorted());
  const own = edges.filter(({ specifier }) => specifier.startsWith(".") && !specifier.endsWith(".json"));
  expect(own.length).toBeGreaterThan(files.length);
  expect(
    names(own.filter(({ file, target }) => LAYERS.indexOf(layerOf(target)) < LAYERS.indexOf(layerOf(file)))),
  ).toEqual([]);
});

it("keeps syntax nodes in languages/ and syntax/, and starts programs only in inputs/, install/ and repair/", () => {
  const outside = (layers: string[], pattern: RegExp) =>
    edges.filter(({ file, specifier }) => pattern.test(specifier) && !layers.includes(layerOf(file)));
  expect(names(outside(["languages", "syntax"], /tree-sitter|syntax\/node\.js/))).toEqual([]);
  expect(names(outside(["inputs", "install", "repair"], /child_process|git\/run\.js/))).toEqual([]);
  expect(
    names(edges.filter(({ file, specifier }) => layerOf(file) === "model" && !specifier.startsWith("./"))),
  ).toEqual([]);
});
