// The tests that call a function, or call what calls it.
import { FOLDER_STEM, stemOf } from "../../languages/tests.js";
import { obtain } from "../../model/collections.js";
import type { Call } from "../../model/facts.js";
import type { Location } from "../../model/finding.js";
import type { Section } from "../../model/observer.js";
import { folderOf, nameOf } from "../../model/paths.js";
import { perProject, type Project, type ProjectFile } from "../../model/project.js";
import { count, wordsIn } from "../../model/words.js";
import { functionAt } from "../../observers/code/context.js";
import { calledAs, callersOf, isDistinctive, isOnlyOneNamed, speakAlike } from "../../observers/code/graph/callers.js";
import type { FunctionRef } from "../../observers/code/graph/calls.js";
import { atLine, shortSection, wholeFile } from "../../observers/sections.js";
import { isTestCode, namedTests } from "../../observers/test/test-files.js";

const TESTS_SHOWN = 5;
/** A test that is further off than this says little of the function. The others bound the work. */
const MOST_HOPS = 4;
const MOST_FUNCTIONS = 40;
const MOST_FILES = 40;

const isTest = (file: ProjectFile): boolean => isTestCode(file) && !/(^|\/)bench/.test(file.path);

const testTexts = perProject((project) => project.read(project.files.filter(isTest), { quiet: true }));

const moduleName = (path: string): string => (FOLDER_STEM.test(stemOf(path)) ? nameOf(folderOf(path)) : stemOf(path));

interface Reach {
  file: string;
  lines: number[];
}

/** A call of its name counts where the test has more to do with it than that, or no other function can be meant. */
async function testsCalling(project: Project, { file, unit }: FunctionRef): Promise<Reach[]> {
  const [name, texts, own] = [calledAs(unit), await testTexts(project), project.codeFile(file)!];
  const named = namedTests(project).get(file) ?? [];
  const isNear = (path: string): boolean => named.includes(path) || folderOf(path) === folderOf(file);
  const isAbout = (path: string): boolean =>
    path === file || named.includes(path) || texts.get(path)!.includes(unit.owner?.split(".").at(-1) ?? moduleName(file));
  const mayCall = ({ path, language }: ProjectFile): boolean =>
    !!texts.get(path)?.includes(name) && speakAlike(language, own.language) && (unit.exported || isNear(path) || isAbout(path));
  const files = project.files.filter(mayCall).sort((a, b) => Number(isAbout(b.path)) - Number(isAbout(a.path)));
  const measured = unit.parent === null ? await project.measure(files.slice(0, MOST_FILES)) : [];
  return [own, ...measured].flatMap((code) => {
    const isIt = ({ name: called, receiver }: Call): boolean =>
      called === name &&
      (isDistinctive(project, name) ||
        (unit.kind === "method"
          ? receiver !== null && isAbout(code.path)
          : (receiver === null && (isAbout(code.path) || isNear(code.path) || isOnlyOneNamed(project, name))) ||
            receiver === moduleName(file)));
    const functions = code.facts().functions.filter(({ test }) => test || code !== own);
    if (code !== own && functions.some((other) => other.name === name && other.owner === null)) return [];
    const lines = functions.flatMap(({ calls }) => calls.filter(isIt).map(({ line }) => line)).sort((a, b) => a - b);
    return lines.length > 0 ? { file: code.path, lines } : [];
  });
}

/** What leads to a function: its callers, and the function that it is written in. */
async function above(project: Project, fn: FunctionRef): Promise<FunctionRef[]> {
  const { file, unit } = fn;
  const host = unit.parent === null ? [] : [{ file, unit: project.codeFile(file)!.facts().functions[unit.parent]! }];
  const callers = unit.kind === "callback" ? [] : await callersOf(project, fn);
  return [...callers.flatMap(({ caller, isSure }) => (isSure ? caller : [])), ...host];
}

/** The nearest tests, each with the way from it down to the function. */
async function reachOf(project: Project, start: FunctionRef): Promise<Section["rows"]> {
  const rows = new Map<string, Section["rows"][number]>();
  const ways = new Map([[`${start.file} ${start.unit.key}`, { fn: start, way: [] as string[] }]]);
  let farthest = MOST_HOPS;
  for (const { fn, way } of ways.values()) {
    if (way.length > farthest || rows.size >= TESTS_SHOWN) break;
    const tests = fn.unit.kind === "callback" ? [] : await testsCalling(project, fn);
    for (const { file, lines } of tests.sort((a, b) => b.lines.length - a.lines.length)) {
      const text = `${count(lines.length, "call")}${way.length > 0 ? ` through ${way.join(" → ")}` : ""}`;
      obtain(rows, file, () => ({ text, location: atLine(file, lines[0]!) }));
      farthest = Math.min(farthest, way.length + 1);
    }
    for (const next of ways.size < MOST_FUNCTIONS ? await above(project, fn) : []) {
      const longer = next.unit.kind === "callback" ? way : [calledAs(next.unit), ...way];
      obtain(ways, `${next.file} ${next.unit.key}`, () => ({ fn: next, way: longer }));
    }
  }
  return [...rows.values()];
}

/** Where no call leads back to a test: those named after its file, and those that speak most of its class. */
async function likelyTests(project: Project, { file, unit }: FunctionRef): Promise<Section["rows"]> {
  const named = namedTests(project).get(file) ?? [];
  const type = unit.owner?.split(".").at(-1);
  const mentions = [...(await testTexts(project))]
    .filter(([path, text]) => type && text.includes(type) && !named.includes(path))
    .map(([path, text]) => ({ path, times: wordsIn(text).filter((word) => word === type).length }))
    .filter(({ times }) => times > 0)
    .sort((a, b) => b.times - a.times);
  return [
    ...named.map((path) => ({ text: "likely: it is named after the file", location: wholeFile(path) })),
    ...mentions.map(({ path }) => ({ text: `likely: it uses ${type}`, location: wholeFile(path) })),
  ];
}

export async function testsReaching(project: Project, location: Location): Promise<Section[]> {
  const unit = functionAt(project.codeFile(location.file)!, location);
  if (!unit) return [];
  const fn = { file: location.file, unit };
  const reaching = await reachOf(project, fn);
  const rows = reaching.length > 0 ? reaching : await likelyTests(project, fn);
  const none = [{ text: "no call from a test was traced; one that runs the whole program may still reach it" }];
  return shortSection("Tests that reach it", rows.length > 0 ? rows : none, TESTS_SHOWN);
}
