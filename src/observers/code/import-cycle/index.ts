import scales from "../../../../calibration/structure.json";
import { isIndex } from "../../../languages/imports.js";
import { sum } from "../../../model/collections.js";
import type { Finding, Location, Measurement } from "../../../model/finding.js";
import type { Observer, Section } from "../../../model/observer.js";
import { nameOf } from "../../../model/paths.js";
import type { Project } from "../../../model/project.js";
import { count } from "../../../model/words.js";
import { atLine, shortSection } from "../../sections.js";
import { fingerprintOf } from "../graph/fingerprint.js";
import { importGraph, importRateSection, relinks } from "../graph/imports.js";
import { largestWithout } from "./cycles.js";
import { cycleGroupsOf, type CycleGroup } from "./groups.js";

const importAt = ({ paths, successors, lines }: CycleGroup, from: number, to: number): Location =>
  atLine(paths[from]!, lines[from]![successors[from]!.indexOf(to)]!);

const MOST_NAMED = 4;

function cycleText({ paths, cycle }: CycleGroup): string {
  const shown = cycle.slice(0, MOST_NAMED).map((file) => paths[file]!);
  const distinct = new Set(shown.map(nameOf)).size === shown.length;
  const names = shown.map((path) => (distinct && !isIndex(path) ? nameOf(path) : path.split("/").slice(-2).join("/")));
  return [...names, ...(cycle.length > MOST_NAMED ? ["…"] : []), names[0]].join(" → ");
}

function measure(group: CycleGroup, project: Project): Measurement {
  const { paths, successors, cycle } = group;
  const onward = new Map(cycle.map((file, at) => [file, cycle[(at + 1) % cycle.length]!]));
  // The first file in path order names the group, since edits within the group cannot change which that is.
  const members = [...new Set([0, ...cycle, ...paths.keys()])];
  const [location, ...related] = members.map((file) =>
    importAt(group, file, onward.get(file) ?? successors[file]![0]!),
  );
  const whole = paths.length === cycle.length && cycle.length <= MOST_NAMED;
  return {
    key: "",
    location: location!,
    related,
    summary: whole ? cycleText(group) : `${count(paths.length, "file")} in cycles, the shortest ${cycleText(group)}`,
    values: { files: paths.length, shortest_cycle: cycle.length },
    scores: { import_cycle: paths.length },
    fingerprint: fingerprintOf(paths.map((path) => project.codeFile(path)!)),
  };
}

/** Each try costs a search of the group, so a large one gets only some. */
const CUT_BUDGET = 5_000_000;
const REEXPORT_WEIGHT = 100;

function cutRows(group: CycleGroup, project: Project): Section["rows"] {
  const { paths, successors } = group;
  const edges = successors.flatMap((onward, from) => onward.map((to) => ({ from, to })));
  const weightOf = (from: number, to: number): number => {
    const imports = project
      .codeFile(paths[from]!)!
      .imports()
      .filter(({ line }) => line === importAt(group, from, to).line);
    // An index exists to re-export, so the import to drop is the one that leads back to it.
    return sum(imports.map(({ kind, names }) => (kind === "reexport" ? REEXPORT_WEIGHT : names.length)));
  };
  return edges
    .slice(0, Math.ceil(CUT_BUDGET / edges.length))
    .map(({ from, to }) => ({ from, to, left: largestWithout(successors, from, to) }))
    .filter(({ left }) => left < paths.length)
    .map((cut) => ({ ...cut, weight: weightOf(cut.from, cut.to) }))
    .sort((a, b) => a.left - b.left || a.weight - b.weight)
    .slice(0, 3)
    .map(({ from, to, left }) => ({
      text: `without its import of ${paths[to]}, ${left ? `${left} files stay in cycles` : "no cycle is left"}`,
      location: importAt(group, from, to),
    }));
}

async function explain({ location }: Finding, project: Project): Promise<Section[]> {
  const group = (await cycleGroupsOf(project)).find(({ paths }) => paths[0] === location.file);
  if (!group) return [];
  const { paths, cycle } = group;
  const steps = cycle.map((from, at) => {
    const to = cycle[(at + 1) % cycle.length]!;
    return { text: `imports ${paths[to]}`, location: importAt(group, from, to) };
  });
  return [
    ...shortSection("Shortest cycle", steps),
    ...shortSection("Imports that hold the most together", cutRows(group, project)),
    importRateSection((await importGraph(project)).rate),
  ];
}

export const importCycle: Observer = {
  metric: "import_cycle",
  family: "code",
  reads: ["code", "manifests"],
  what: "Files that load each other, directly or through others. Type-only and lazy imports do not count.",
  why: "They can only be understood, tested and changed together, and whichever loads first sees the others half made.",
  remedy:
    "Move what they share into a module that imports neither, import from the defining file and not from an index, or pass the dependency in.",
  task: { action: () => "break the import cycle", places: "group" },
  maxSeverity: "high",
  scales: { import_cycle: scales.import_cycle },
  peers: true,
  observe: async (project) => (await cycleGroupsOf(project)).map((group) => measure(group, project)),
  mayWorsen: relinks,
  // Most cycles have two files, so a repository's own percentiles would make every one of three High.
  samples: () => [],
  explain,
  compare: { merges: true, isAlwaysTold: () => true },
  verify: async () => (await import("./verify.js")).rules,
};
