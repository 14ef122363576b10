import type { Section } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { callGraph, type CallGraph, type FunctionRef } from "../code/graph/calls.js";
import { atFunction } from "../code/graph/sections.js";
import { surveyed } from "./detector.js";

/** Each step up reads the facts of more files. */
const MOST_CALLERS = 150;
/** Each costs a parse, to see its decorators. */
const MOST_ENDS = 8;

/** A function, and the way down from it to the one that was asked about. */
interface Trail extends FunctionRef {
  below: Trail | null;
}

/** An anonymous function is reached with the function it stands in. */
function callersOf(project: Project, graph: CallGraph, { file, unit }: FunctionRef): FunctionRef[] {
  if (unit.kind !== "callback" || unit.parent === null)
    return graph.callersOf(file, unit.key).map(({ caller }) => caller);
  return [{ file, unit: project.codeFile(file)!.facts().functions[unit.parent]! }];
}

/** Breadth first, so the entry point is a nearest one. `ends` are the functions that nothing is known to call. */
function climb(project: Project, graph: CallGraph, start: FunctionRef): { entry: Trail | undefined; ends: Trail[] } {
  const trails = new Map<string, Trail>([[`${start.file}\0${start.unit.key}`, { ...start, below: null }]]);
  const ends: Trail[] = [];
  for (const trail of trails.values()) {
    if (graph.roleOf(trail.file, trail.unit) === "entry point") return { entry: trail, ends };
    const callers = callersOf(project, graph, trail);
    if (callers.length === 0) ends.push(trail);
    const fresh = callers.filter(({ file, unit }) => trails.size < MOST_CALLERS && !trails.has(`${file}\0${unit.key}`));
    fresh.forEach((caller) => trails.set(`${caller.file}\0${caller.unit.key}`, { ...caller, below: trail }));
  }
  return { entry: undefined, ends };
}

async function firstDecorated(project: Project, ends: readonly Trail[]): Promise<Trail | undefined> {
  const files = await surveyed(project, [...new Set(ends.map(({ file }) => project.file(file)!))]);
  const isDecorated = ({ file, unit }: Trail): boolean =>
    files.some(
      ({ path, facts }) => path === file && facts.functions.some(({ key, decorated }) => key === unit.key && decorated),
    );
  return ends.find(isDecorated);
}

const namesOf = (trail: Trail | null): string[] => (trail ? [trail.unit.symbol, ...namesOf(trail.below)] : []);

function rowOf(source: string, trail: Trail): Section["rows"][number] {
  if (!trail.below) return { text: `it is ${source}, and nothing here is known to call it` };
  const names = namesOf(trail);
  const way = names.length > 5 ? [...names.slice(0, 2), "…", ...names.slice(-2)] : names;
  return { text: `reached from ${source}: ${way.join(" → ")}`, location: atFunction(trail.file, trail.unit) };
}

/** Whether an entry point leads to a function, along the calls that heal could resolve. */
export async function reachRow(project: Project, start: FunctionRef): Promise<Section["rows"][number]> {
  const { entry, ends } = climb(project, await callGraph(project), start);
  if (entry) return entry.below ? rowOf("an entry point", entry) : { text: "it is an entry point" };
  const decorated = await firstDecorated(project, ends.slice(0, MOST_ENDS));
  if (decorated) return rowOf("a decorated function, which a framework may call", decorated);
  const exported = ends.find(({ unit }) => unit.exported);
  if (exported) return rowOf("a public function", exported);
  return { text: "no entry point is known to reach it; calls through values and interfaces are not followed" };
}
