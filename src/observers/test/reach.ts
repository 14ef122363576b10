import { groupBy, obtain, sum } from "../../model/collections.js";
import type { FunctionScore } from "../../model/facts.js";
import { perProject, type CodeFile } from "../../model/project.js";
import { importGraph } from "../code/graph/imports.js";
import { wordsOf } from "../code/graph/name-words.js";
import { roleOf } from "../code/graph/roles.js";

/** How much hangs on a function. */
export interface Reach {
  callers: number;
  isEntryPoint: boolean;
}

interface FileCalls {
  /** How many of its functions call each name: `f` for `f()` and `this.f()`, `.f` for `other.f()`. */
  callers: [name: string, functions: number][];
  /** The keys of the functions that are entry points unless something calls them. */
  entries: string[];
}

function callsOf(file: CodeFile): FileCalls {
  const functions = file.facts().functions.filter(({ test }) => !test);
  const names = functions.flatMap((unit) => {
    const called = unit.calls.map(({ name, receiver }) =>
      receiver === null || receiver === "self" ? name : `.${name}`,
    );
    return [...new Set(called)].filter((name) => name !== unit.name);
  });
  return {
    callers: [...groupBy(names, (name) => name)].map(([name, { length }]) => [name, length]),
    entries: functions.filter((unit) => roleOf(unit, 0, () => false) === "entry point").map(({ key }) => key),
  };
}

/** `other.get()` could be anyone's `get`; `other.applyDiscount()` is likely this one. */
function spellingsOf({ symbol }: FunctionScore): string[] {
  const name = symbol.slice(symbol.lastIndexOf(".") + 1);
  return wordsOf(name).length > 1 ? [name, `.${name}`] : [name];
}

/**
 * Callers are counted by name, in a function's own file and in those that see it. The resolved call graph would cost
 * the hook its speed, and this only weighs a score.
 */
export const reachIn = perProject(async (project): Promise<(file: CodeFile, unit: FunctionScore) => Reach> => {
  const imports = await importGraph(project);
  const memo = project.memo<FileCalls>("called-names");
  const calls = (file: CodeFile): FileCalls => memo.get(file.language + file.blob, () => callsOf(file));
  const counts = new Map<string, Map<string, number>>();
  const countsIn = (path: string): Map<string, number> =>
    obtain(counts, path, () => new Map(calls(project.codeFile(path)!).callers));
  const audiences = new Map<string, string[]>();
  const audienceOf = (file: CodeFile): string[] => [
    ...new Set([file.path, ...imports.importersOf(file.path).map(({ from }) => from), ...imports.packageMates(file)]),
  ];
  return (file, unit) => {
    const audience = obtain(audiences, file.path, () => audienceOf(file));
    const callers = sum(spellingsOf(unit).flatMap((name) => audience.map((path) => countsIn(path).get(name) ?? 0)));
    return { callers, isEntryPoint: callers === 0 && calls(file).entries.includes(unit.key) };
  };
});
