import { reportsCycles } from "../../../languages/imports.js";
import { perProject, type Project } from "../../../model/project.js";
import { whileImportsLast } from "../graph/batches.js";
import { EDGE_SIZE, edgeTable, runtimeTargets } from "../graph/edges.js";
import { shortestCycle, stronglyConnected, within } from "./cycles.js";

/** Files that all load each other. They are numbered by their place in `paths`, which is in path order. */
export interface CycleGroup {
  paths: string[];
  successors: number[][];
  /** In step with `successors`: the line of each import. */
  lines: number[][];
  cycle: number[];
}

function linesOf(row: number[], targets: number[]): number[] {
  const lines = new Map<number, number>();
  for (let at = 0; at < row.length; at += EDGE_SIZE) lines.set(row[at]!, row[at + 2]!);
  return targets.map((target) => lines.get(target)!);
}

async function findCycleGroups(project: Project): Promise<CycleGroup[]> {
  const { rows } = await edgeTable(project);
  const all = rows.map((row, file) => (reportsCycles(project.code[file]!.language) ? runtimeTargets(row) : []));
  return stronglyConnected(all).map((group) => {
    const successors = within(all, group);
    const targets = successors.map((onward) => onward.map((place) => group[place]!));
    return {
      paths: group.map((file) => project.code[file]!.path),
      successors,
      lines: group.map((file, place) => linesOf(rows[file]!, targets[place]!)),
      cycle: shortestCycle(successors),
    };
  });
}

export const cycleGroupsOf = perProject((project) =>
  whileImportsLast(project, "import-cycles", () => findCycleGroups(project)),
);
