import scales from "../../../calibration/structure.json";
import { sum } from "../../model/collections.js";
import type { Finding, Location, Measurement } from "../../model/finding.js";
import type { Observer, Section } from "../../model/observer.js";
import { nameOf } from "../../model/paths.js";
import { perProject, type CodeFile, type Project } from "../../model/project.js";
import { count } from "../../model/words.js";
import { reportsCycles } from "../../syntax/resolve/index.js";
import { largestWithout, shortestCycle, stronglyConnected, within } from "./graph/cycles.js";
import { EDGE_SIZE, edgeTable, runtimeTargets } from "./graph/edges.js";
import { fingerprintOf } from "./graph/fingerprint.js";
import { importGraph } from "./graph/imports.js";
import { atLine, importRateSection, shortSection } from "./graph/sections.js";

/** Files that all load each other. They are numbered by their place in `files`. */
interface Tangle {
  files: CodeFile[];
  successors: number[][];
  cycle: number[];
  /** Where one of them imports another. */
  importAt(from: number, to: number): Location;
}

const tanglesOf = perProject(async (project): Promise<Tangle[]> => {
  const { rows } = await edgeTable(project);
  const all = rows.map((row, file) => (reportsCycles(project.code[file]!.language) ? runtimeTargets(row) : []));
  return stronglyConnected(all).map((group) => {
    const files = group.map((file) => project.code[file]!);
    const successors = within(all, group);
    const importAt = (from: number, to: number): Location => {
      const row = rows[group[from]!]!;
      return atLine(
        files[from]!.path,
        row[row.findIndex((node, at) => at % EDGE_SIZE === 0 && node === group[to]) + 2]!,
      );
    };
    return { files, successors, cycle: shortestCycle(successors), importAt };
  });
});

const MOST_NAMED = 4;

function cycleText({ files, cycle }: Tangle): string {
  const paths = cycle.slice(0, MOST_NAMED).map((file) => files[file]!.path);
  const distinct = new Set(paths.map(nameOf)).size === paths.length;
  const names = paths.map((path) => (distinct ? nameOf(path) : path.split("/").slice(-2).join("/")));
  return [...names, ...(cycle.length > MOST_NAMED ? ["…"] : []), names[0]].join(" → ");
}

function measure(tangle: Tangle): Measurement {
  const { files, successors, cycle, importAt } = tangle;
  const onward = new Map(cycle.map((file, at) => [file, cycle[(at + 1) % cycle.length]!]));
  // The first file in path order names the group, since edits within the group cannot change which that is.
  const members = [...new Set([0, ...cycle, ...files.keys()])];
  const [location, ...related] = members.map((file) => importAt(file, onward.get(file) ?? successors[file]![0]!));
  const whole = files.length === cycle.length;
  return {
    key: "",
    location: location!,
    related,
    summary: whole ? cycleText(tangle) : `${count(files.length, "file")} in cycles, the shortest ${cycleText(tangle)}`,
    values: { files: files.length, shortest_cycle: cycle.length },
    scores: { import_cycle: files.length },
    fingerprint: fingerprintOf(files),
  };
}

/** Each try costs a search of the group, so a large one gets only some. */
const CUT_BUDGET = 5_000_000;
const REEXPORT_WEIGHT = 100;

function cutRows({ files, successors, importAt }: Tangle): Section["rows"] {
  const edges = successors.flatMap((onward, from) => onward.map((to) => ({ from, to })));
  const weightOf = (from: number, to: number): number => {
    const imports = files[from]!.imports().filter(({ line }) => line === importAt(from, to).line);
    // An index exists to re-export, so the import to drop is the one that leads back to it.
    return sum(imports.map(({ kind, names }) => (kind === "reexport" ? REEXPORT_WEIGHT : names.length)));
  };
  return edges
    .slice(0, Math.ceil(CUT_BUDGET / edges.length))
    .map(({ from, to }) => ({ from, to, left: largestWithout(successors, from, to) }))
    .filter(({ left }) => left < files.length)
    .map((cut) => ({ ...cut, weight: weightOf(cut.from, cut.to) }))
    .sort((a, b) => a.left - b.left || a.weight - b.weight)
    .slice(0, 3)
    .map(({ from, to, left }) => ({
      text: `without its import of ${files[to]!.path}, ${left ? `${left} files stay in cycles` : "no cycle is left"}`,
      location: importAt(from, to),
    }));
}

async function explain({ location }: Finding, project: Project): Promise<Section[]> {
  const tangle = (await tanglesOf(project)).find(({ files }) => files[0]!.path === location.file);
  if (!tangle) return [];
  const { files, cycle, importAt } = tangle;
  const steps = cycle.map((from, at) => {
    const to = cycle[(at + 1) % cycle.length]!;
    return { text: `imports ${files[to]!.path}`, location: importAt(from, to) };
  });
  return [
    ...shortSection("Shortest cycle", steps),
    ...shortSection("Imports that hold the most together", cutRows(tangle)),
    importRateSection((await importGraph(project)).rate),
  ];
}

export const importCycle: Observer = {
  metric: "import_cycle",
  family: "code",
  what: "Files that load each other, directly or through others. Type-only and lazy imports do not count.",
  why: "They can only be understood, tested and changed together, and whichever loads first sees the others half made.",
  remedy:
    "Move what they share into a module that imports neither, import from the defining file and not from an index, or pass the dependency in.",
  maxSeverity: "high",
  scales: { import_cycle: scales.import_cycle },
  structural: true,
  peers: true,
  observe: async (project) => (await tanglesOf(project)).map(measure),
  // Most cycles have two files, so a repository's own percentiles would make every one of three High.
  samples: () => [],
  explain,
};
