// The tests that call a function, or call what calls it.
import { FOLDER_STEM, stemOf } from "../../languages/tests.js";
import { obtain } from "../../model/collections.js";
import type { Call } from "../../model/facts.js";
import type { Location } from "../../model/finding.js";
import type { Section } from "../../model/observer.js";
import { folderOf, nameOf } from "../../model/paths.js";
import { perProject, type CodeFile, type Project, type ProjectFile } from "../../model/project.js";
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

/** Whether a call of a function's name in a test is of that function, and not of a namesake. */
function isCallOf(
  project: Project,
  { file, unit }: FunctionRef,
  test: CodeFile,
  { name, receiver }: Call,
  isAbout: boolean,
): boolean {
  if (isDistinctive(project, name)) return true;
  if (unit.owner !== null) return isAbout && (receiver !== null || unit.kind === "constructor");
  if (receiver !== null) return wordsIn(receiver).at(-1) === moduleName(file);
  const imported = test.facts().imports.find(({ names }) => names.some(([, local]) => local === name));
  if (!imported) return folderOf(test.path) === folderOf(file);
  return (
    isOnlyOneNamed(project, name) ||
    imported.specifier.includes(moduleName(file)) ||
    folderOf(test.path) === folderOf(file)
  );
}

/** The tests in its own file, and those in files that hold its name. */
async function testsCalling(project: Project, fn: FunctionRef): Promise<Reach[]> {
  const { file, unit } = fn;
  const [name, texts, own] = [calledAs(unit), await testTexts(project), project.codeFile(file)!];
  const topic = unit.owner?.split(".").at(-1) ?? moduleName(file);
  const isAbout = ({ path }: ProjectFile): boolean => path === file || texts.get(path)!.includes(topic);
  const files = project.files
    .filter(
      ({ path, language }) =>
        unit.parent === null && texts.get(path)?.includes(name) && speakAlike(language, own.language),
    )
    .sort((a, b) => Number(isAbout(b)) - Number(isAbout(a)));
  return [own, ...(await project.measure(files.slice(0, MOST_FILES)))].flatMap((code) => {
    const functions = code.facts().functions.filter(({ test }) => test || code !== own);
    if (functions.some((other) => other.name === name && other.owner === null)) return [];
    const calls = functions.flatMap((one) => one.calls).filter((call) => call.name === name);
    const lines = calls.filter((call) => isCallOf(project, fn, code, call, isAbout(code))).map(({ line }) => line);
    return lines.length > 0 ? { file: code.path, lines: lines.sort((a, b) => a - b) } : [];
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
