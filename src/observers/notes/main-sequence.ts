import { groupBy, round } from "../../model/collections.js";
import type { TypeOutline } from "../../model/notes.js";
import { folderOf } from "../../model/paths.js";
import { importGraph, type ImportGraph } from "../code/graph/imports.js";
import { withNoteFacts, type FileWithFacts, type Remark, type Rules } from "./detector.js";

const LEAST_TYPES = 3;
const LEAST_DEPENDANTS = 4;
/** How near a corner of the plane a folder has to be, on both axes. */
const CORNER = 0.2;

/** Robert Martin's package metrics, with a folder as the package. */
interface Position {
  abstractness: number;
  instability: number;
  dependants: number;
}

/** An interface without methods describes data, and is neither concrete nor abstract behaviour. */
const isCounted = ({ declared, test, abstract, methods }: TypeOutline): boolean =>
  declared && !test && (!abstract || methods.length > 0);

function positionOf(folder: string, members: FileWithFacts[], graph: ImportGraph): Position | null {
  const outside = (paths: string[]): number => new Set(paths.map(folderOf).filter((other) => other !== folder)).size;
  const dependants = outside(members.flatMap(({ path }) => graph.importersOf(path).map(({ from }) => from)));
  const dependencies = outside(members.flatMap(({ path }) => graph.importsOf(path).map(({ to }) => to)));
  const types = members.flatMap(({ facts }) => facts.types).filter(isCounted);
  if (types.length < LEAST_TYPES || dependants + dependencies === 0) return null;
  return {
    abstractness: types.filter(({ abstract }) => abstract).length / types.length,
    instability: dependencies / (dependants + dependencies),
    dependants,
  };
}

function zoneOf({ abstractness, instability, dependants }: Position): string | null {
  if (Math.min(abstractness, instability) > 1 - CORNER) return "is abstract, yet little depends on it";
  const isPainful = Math.max(abstractness, instability) < CORNER && dependants >= LEAST_DEPENDANTS;
  return isPainful ? `is concrete, yet ${dependants} folders depend on it` : null;
}

function remarkOn(file: FileWithFacts, position: Position | null): Remark[] {
  const zone = position && zoneOf(position);
  if (!zone) return [];
  const { abstractness, instability } = position;
  const distance = Math.abs(abstractness + instability - 1);
  const values = `abstractness ${round(abstractness)}, instability ${round(instability)}, distance ${round(distance)}`;
  const symbol = `${folderOf(file.path) || "."}/`;
  return [{ file, line: file.facts.types[0]!.line, symbol, message: `${zone}: ${values}`, weight: distance }];
}

export const packages = {
  main_sequence: {
    what: "A folder far from the main sequence: concrete and much depended on, or abstract and unused.",
    why: "The first is hard to change without breaking its users; the second is an interface that nobody needs.",
    remedy: "Put an interface before what others depend on, or delete the unused abstractions.",
    byName: true,
    async observe(files, project) {
      const graph = await importGraph(project);
      const chosen = new Set(files.map(({ path }) => folderOf(path)));
      const members = project.code.filter(({ path }) => chosen.has(folderOf(path)));
      const folders = groupBy(await withNoteFacts(project, members), ({ path }) => folderOf(path));
      const withTypes = files.filter(({ facts }) => facts.types.length > 0);
      return [...groupBy(withTypes, ({ path }) => folderOf(path))].flatMap(([folder, [first]]) =>
        remarkOn(first!, positionOf(folder, folders.get(folder) ?? [], graph)),
      );
    },
  },
} satisfies Rules;
