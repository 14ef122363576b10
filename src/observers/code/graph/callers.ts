// Who calls a function: for sure, and by the look of the name.
import { ecosystemOf } from "../../../languages/imports.js";
import { parsedLanguageOf } from "../../../languages/index.js";
import { groupBy } from "../../../model/collections.js";
import type { FunctionFacts } from "../../../model/facts.js";
import type { Location } from "../../../model/finding.js";
import { perProject, type Project } from "../../../model/project.js";
import { wordsIn } from "../../../model/words.js";
import { atLine } from "../../sections.js";
import { callGraph, type FunctionRef, type LooseCall } from "./calls.js";
import { wordsOf } from "./name-words.js";

export interface Caller {
  caller: FunctionRef;
  lines: number[];
  /** For a call that was not resolved, how it is written. */
  likely: string | null;
  /** There is more to go by than a name that others have too. */
  isSure: boolean;
}

/** The name by which it is called. */
export const calledAs = ({ kind, owner, name }: FunctionFacts): string =>
  kind === "constructor" && owner ? owner.split(".").at(-1)! : name;

export const speakAlike = (a: string | null, b: string | null): boolean =>
  a === b || (!!a && !!b && ecosystemOf(a) !== undefined && ecosystemOf(a) === ecosystemOf(b));

/** Overloads are one function. */
const namesakes = perProject(({ code }) => {
  const distinct = (units: FunctionFacts[]): FunctionFacts[] => [
    ...new Map(units.map((one) => [one.symbol, one])).values(),
  ];
  return groupBy(
    code.flatMap((file) => distinct(file.facts().functions.filter(({ test }) => !test))),
    calledAs,
  );
});

export const isOnlyOneNamed = (project: Project, name: string): boolean => namesakes(project).get(name)?.length === 1;

/** A name of one word, such as `get`, is that of some library's function too. */
export const isDistinctive = (project: Project, name: string): boolean =>
  wordsOf(name).length > 1 && isOnlyOneNamed(project, name);

const filesLike = (project: Project, file: string): string[] =>
  project.code.flatMap(({ path, language }) => (speakAlike(language, project.file(file)!.language) ? path : []));

const spelt = ({ receiver, name }: LooseCall): string =>
  `${receiver === null ? "" : receiver === "?" ? "…." : `${receiver}.`}${name}(…)`;

/** `this.tokenizer.link()` is more likely `Tokenizer.link` than `renderer.link()` is. */
function namesOwner({ receiver, caller }: LooseCall, { owner }: FunctionFacts): boolean {
  if (receiver === "self" || receiver === null) return owner !== null && caller.unit.owner === owner;
  const [object, type] = [wordsIn(receiver).at(-1), owner?.split(".").at(-1)];
  return !!object && !!type && wordsOf(type).includes(wordsOf(object).at(-1)!);
}

/** `subprocess.run()` is a call on a module, and so of no method. */
function hasObject(project: Project, call: LooseCall, unit: FunctionFacts): boolean {
  const imports = project.codeFile(call.caller.file)!.facts().imports;
  const isModule = imports.some(({ names }) => names.some(([there, here]) => there === "*" && here === call.receiver));
  return call.receiver !== null && (!isModule || namesOwner(call, unit));
}

/** The resolved calls, and then the others of its name. Mere namesakes are listed only for want of better. */
export async function callersOf(project: Project, { file, unit }: FunctionRef): Promise<Caller[]> {
  const [graph, name] = [await callGraph(project), calledAs(unit)];
  const resolved = graph.callersOf(file, unit.key).map((edge) => ({ ...edge, likely: null, isSure: true }));
  const needsObject = unit.kind === "method" && !parsedLanguageOf(file)?.implicitSelf;
  // An object gets to files that never import its class, and a function gets only where it is in sight.
  const paths = unit.owner !== null ? filesLike(project, file) : unit.exported ? graph.audienceOf(file) : [file];
  const loose = graph
    .unresolvedCalls(paths, name)
    .filter((call) => call.caller.unit.symbol !== unit.symbol && !(needsObject && !hasObject(project, call, unit)));
  const likely = [...groupBy(loose, ({ caller }) => caller.unit).values()].map((calls) => ({
    caller: calls[0]!.caller,
    lines: calls.map(({ line }) => line),
    likely: spelt(calls.find((call) => namesOwner(call, unit)) ?? calls[0]!),
    isSure: calls.some((call) => namesOwner(call, unit)) || isDistinctive(project, name),
  }));
  const sure = [...resolved, ...likely.filter(({ isSure }) => isSure)];
  const knowsOwner = (path: string): boolean =>
    path === file ||
    project
      .codeFile(path)!
      .facts()
      .imports.some(({ names }) => names.some(([there]) => there === unit.owner));
  const near = likely.filter(({ caller }) => knowsOwner(caller.file));
  return [sure, near].find(({ length }) => length > 0) ?? likely;
}

/** Where a function that nothing calls is handed on or put in a table: one such line of each file that can see it. */
export async function mentionsOf(project: Project, { file, unit }: FunctionRef): Promise<Location[]> {
  const name = calledAs(unit);
  const paths = unit.exported ? (await callGraph(project)).audienceOf(file) : [file];
  const files = paths.map((path) => project.codeFile(path)!);
  const texts = await project.read(files, { quiet: true });
  return files.flatMap((code) => {
    const lines = texts.get(code.path)?.split("\n") ?? [];
    const isUse = (text: string, at: number): boolean =>
      text.includes(name) &&
      !/^\s*(\/\/|\/?\*|#|(import|from|use) )/.test(text) &&
      wordsIn(text.replace(/(["'`]).*?\1/g, "")).includes(name) &&
      !code.facts().functions.some((other) => other.name === name && at + 1 >= other.line && at < other.endLine);
    const at = lines.findLastIndex(isUse);
    return at < 0 ? [] : atLine(code.path, at + 1);
  });
}
