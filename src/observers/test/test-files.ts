import { FOLDER_STEM, stemOf, subjectOf } from "../../languages/tests.js";
import { groupBy } from "../../model/collections.js";
import type { Section } from "../../model/observer.js";
import { folderOf, nameOf } from "../../model/paths.js";
import { perProject, type Project, type ProjectFile } from "../../model/project.js";
import { shortSection, wholeFile } from "../sections.js";
import { isFixture } from "./locate.js";

export const isTestCode = ({ role, language, path }: ProjectFile): boolean =>
  role === "test" && language !== null && !isFixture(path);

/** `CartItem`, `cart_item`, `_cart_item` and `cart-item` are one name. */
function topicOf(path: string, stem: string): string {
  const name = FOLDER_STEM.test(stem) ? nameOf(meaningful(path).join("/")) || stem : stem;
  return name.toLowerCase().replace(/[-_]/g, "");
}

const LAYOUT_FOLDER = /^(src|lib|main|_*(tests?|specs?)_*|testing|unit)$/i;

const meaningful = (path: string): string[] =>
  folderOf(path)
    .split("/")
    .filter((name) => name !== "" && !LAYOUT_FOLDER.test(name));

/** More for each folder that two paths share, less for each that only one has. */
function folderSimilarity(a: string, b: string): number {
  const [first, second] = [meaningful(a), meaningful(b)];
  const shared = first.filter((name) => second.includes(name)).length;
  return 4 * shared - first.length - second.length;
}

/** Each production file's tests, by name. A test belongs to the nearest file of its name, and to none if two are as near. */
export const namedTests = perProject((project): Map<string, string[]> => {
  const sources = groupBy(project.code, ({ path }) => topicOf(path, stemOf(path)));
  const pairs = project.files.filter(isTestCode).flatMap(({ path }) => {
    const namesakes = (sources.get(topicOf(path, subjectOf(path))) ?? []).map((source) => ({
      source: source.path,
      near: folderSimilarity(source.path, path),
    }));
    const [best, next] = namesakes.sort((a, b) => b.near - a.near);
    return best && best.near !== next?.near ? [{ source: best.source, test: path }] : [];
  });
  return new Map(
    [...groupBy(pairs, ({ source }) => source)].map(([source, own]) => [source, own.map(({ test }) => test)]),
  );
});

export function testSections(project: Project, path: string): Section[] {
  const tests = namedTests(project).get(path) ?? [];
  const rows = tests.map((test) => ({ text: "named after this file", location: wholeFile(test) }));
  return shortSection("Tests", rows);
}
