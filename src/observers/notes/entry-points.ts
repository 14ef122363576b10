import type { Section } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { callGraph, type CallGraph, type FunctionRef } from "../code/graph/calls.js";
import { atFunction } from "../sections.js";
import { withNoteFacts } from "./detector.js";

/** Each step up reads the facts of more files. */
const MOST_CALLERS = 150;
/** Each costs a parse, to see its decorators. */
const MOST_ENDS = 8;

/** A function, and the way down from it to the one that was asked about. */
interface CallPath extends FunctionRef {
  below: CallPath | null;
}

/** An anonymous function is reached with the function it stands in. */
function callersOf(project: Project, graph: CallGraph, { file, unit }: FunctionRef): FunctionRef[] {
  if (unit.kind !== "callback" || unit.parent === null)
    return graph.callersOf(file, unit.key).map(({ caller }) => caller);
  return [{ file, unit: project.codeFile(file)!.facts().functions[unit.parent]! }];
}

/** Breadth first, so the entry point is a nearest one. `ends` are the functions that nothing is known to call. */
function climb(
  project: Project,
  graph: CallGraph,
  start: FunctionRef,
): { entry: CallPath | undefined; ends: CallPath[] } {
  const steps = new Map<string, CallPath>([[`${start.file}\0${start.unit.key}`, { ...start, below: null }]]);
  const ends: CallPath[] = [];
  for (const step of steps.values()) {
    if (graph.roleOf(step.file, step.unit) === "entry point") return { entry: step, ends };
    const callers = callersOf(project, graph, step);
    if (callers.length === 0) ends.push(step);
    const fresh = callers.filter(({ file, unit }) => steps.size < MOST_CALLERS && !steps.has(`${file}\0${unit.key}`));
    fresh.forEach((caller) => steps.set(`${caller.file}\0${caller.unit.key}`, { ...caller, below: step }));
  }
  return { entry: undefined, ends };
}

async function firstDecorated(project: Project, ends: readonly CallPath[]): Promise<CallPath | undefined> {
  const files = await withNoteFacts(project, [...new Set(ends.map(({ file }) => project.file(file)!))]);
  const isDecorated = ({ file, unit }: CallPath): boolean =>
    files.some(
      ({ path, facts }) => path === file && facts.functions.some(({ key, decorated }) => key === unit.key && decorated),
    );
  return ends.find(isDecorated);
}

const namesOf = (step: CallPath | null): string[] => (step ? [step.unit.symbol, ...namesOf(step.below)] : []);

function rowOf(source: string, step: CallPath): Section["rows"][number] {
  if (!step.below) return { text: `it is ${source}, and nothing here is known to call it` };
  const names = namesOf(step);
  const way = names.length > 5 ? [...names.slice(0, 2), "…", ...names.slice(-2)] : names;
  return { text: `reached from ${source}: ${way.join(" → ")}`, location: atFunction(step.file, step.unit) };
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
