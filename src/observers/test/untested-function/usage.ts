import { groupBy, obtain, sum } from "../../../model/collections.js";
import type { FunctionScore } from "../../../model/facts.js";
import { perProject, type CodeFile } from "../../../model/project.js";
import { importGraph } from "../../code/graph/imports.js";
import { wordsOf } from "../../code/graph/name-words.js";
import { roleOf } from "../../code/graph/roles.js";

/** How much hangs on a function. */
export interface Usage {
  callers: number;
  isEntryPoint: boolean;
}

interface FileCalls {
  /** How many of its functions call each name: `f` for `f()` and `this.f()`, `.f` for `other.f()`. */
  callers: [name: string, functions: number][];
  defined: string[];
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
    defined: [...new Set(functions.filter(({ kind }) => kind !== "callback").map(({ name }) => name))],
    entries: functions.filter((unit) => roleOf(unit, 0, () => false) === "entry point").map(({ key }) => key),
  };
}

interface Neighbour {
  callers: Map<string, number>;
  defined: Set<string>;
}

/** `other.get()` could be anyone's `get`; `other.applyDiscount()` is this one, unless a neighbour has its own. */
function countCallers({ symbol }: FunctionScore, [own, ...others]: Neighbour[]): number {
  const name = symbol.slice(symbol.lastIndexOf(".") + 1);
  const users = others.filter(({ defined }) => !defined.has(name));
  const isDistinct = wordsOf(name).length > 1 && users.length === others.length;
  const spellings = isDistinct ? [name, `.${name}`] : [name];
  return sum(spellings.flatMap((spelling) => [own!, ...users].map(({ callers }) => callers.get(spelling) ?? 0)));
}

/**
 * Callers are counted by name, in a function's own file and in those that see it. The resolved call graph would cost
 * the hook its speed, and this only weighs a score.
 */
export const usageIn = perProject(async (project): Promise<(file: CodeFile, unit: FunctionScore) => Usage> => {
  const imports = await importGraph(project);
  const memo = project.memo<FileCalls>("called-names");
  const calls = (file: CodeFile): FileCalls => memo.get(file.language + file.blob, () => callsOf(file));
  const neighbours = new Map<string, Neighbour>();
  const neighbourAt = (path: string): Neighbour => {
    const { callers, defined } = calls(project.codeFile(path)!);
    return { callers: new Map(callers), defined: new Set(defined) };
  };
  const audiences = new Map<string, Neighbour[]>();
  const audienceOf = (file: CodeFile): Neighbour[] => {
    const paths = [file.path, ...imports.importersOf(file.path).map(({ from }) => from), ...imports.packageMates(file)];
    return [...new Set(paths)].map((path) => obtain(neighbours, path, neighbourAt));
  };
  return (file, unit) => {
    const audience = obtain(audiences, file.path, () => audienceOf(file));
    const callers = countCallers(unit, audience);
    return { callers, isEntryPoint: callers === 0 && calls(file).entries.includes(unit.key) };
  };
});
