import type { LineHits } from "../../model/coverage.js";
import type { Outline } from "../../model/notes.js";
import type { Project } from "../../model/project.js";
import { importGraph, type ImportEdge } from "../code/graph/imports.js";
import { coverageOf } from "../test/coverage.js";
import type { FileWithFacts, Remark, Rules } from "./detector.js";
import { unmentioned, type Suspect } from "./mentions.js";

/** By where a function can be used from: how sure its being unnamed there makes heal, and why. */
const EVIDENCE: Record<NonNullable<Outline["visibility"]>, [confidence: number, reach: string, unnamed: string]> = {
  file: [0.95, "it is private to its file", "nothing in its file names it"],
  folder: [0.95, "it is private to its package", "nothing in its package names it"],
  repository: [0.85, "it is no public API", "nothing in the repository names it"],
  public: [0.65, "it is exported, so code outside the repository may use it", "nothing in the repository names it"],
};

/** A base class can call a method by a name that only the base class's own source holds. */
function mayBeInherited({ file, unit }: Suspect): boolean {
  const bases = file.facts.types.find(({ name }) => name === unit.owner)?.bases ?? [];
  return unit.visibility !== "file" && unit.visibility !== "folder" && bases.some((base) => base !== "object");
}

/** Whoever documents a public function means it for others, unless its folder is closed to them. */
const isOffered = ({ path }: FileWithFacts, { visibility, documented }: Outline): boolean =>
  visibility === "public" && documented && !path.split("/").includes("internal");

function suspectsIn(file: FileWithFacts, isPublic: boolean): Suspect[] {
  return file.facts.functions
    .filter(({ visibility }) => visibility !== null && (visibility === "public") === isPublic)
    .filter(
      ({ name, test, overrides, decorated }) => !(test || overrides || decorated) && /^#?[\p{L}\p{N}_$]+$/u.test(name),
    )
    .filter((unit) => !isOffered(file, unit))
    .map((unit) => ({ file, unit }))
    .filter((suspect) => !mayBeInherited(suspect));
}

/** A function's first line runs when it is defined, so only the lines below it count. */
function remarkOn({ file, unit }: Suspect, hits: LineHits | null): Remark[] {
  const isInBody = (line: number): boolean => unit.line < line && line <= unit.endLine;
  if (hits?.covered.some(isInBody)) return [];
  const [confidence, reach, message] = EVIDENCE[unit.visibility!];
  const untested = hits?.uncovered.some(isInBody) ? ["no test runs it"] : [];
  const reasons = [reach, message, "no decorator, interface or base class can call it", ...untested];
  return [{ file, line: unit.line, symbol: unit.symbol, message, confidence, reasons, weight: confidence }];
}

async function deadIn(files: readonly FileWithFacts[], project: Project, isPublic: boolean): Promise<Remark[]> {
  const suspects = files.flatMap((file) => suspectsIn(file, isPublic));
  const remarks: Remark[] = [];
  for (const suspect of await unmentioned(project, suspects))
    remarks.push(...remarkOn(suspect, await (await coverageOf(project)).lines(suspect.file.path)));
  return remarks;
}

/** Whether an import takes all of a file's names without spelling them. */
function takesAll(project: Project, { from, line, kind }: ImportEdge): boolean {
  const imports = project.codeFile(from)!.imports();
  return kind === "lazy" || imports.some((one) => one.line === line && one.names.some(([, local]) => local === "*"));
}

export const deadCode = {
  unused_function: {
    what: "A private function whose name appears nowhere that could use it.",
    why: "It is read, searched and kept up, and never runs.",
    remedy: "Delete it.",
    observe: (files, project) => deadIn(files, project, false),
  },
  unused_export: {
    what: "An undocumented, exported function that no file names, in a module that others import by name.",
    why: "Unless it is public API, it never runs; if it is, no test or doc knows of it.",
    remedy: "Delete it, or test and document it.",
    async observe(files, project) {
      const graph = await importGraph(project);
      // A file that nothing imports is an entry point, or is loaded by a framework that knows its exports.
      const inner = files.filter(({ path }) => {
        const importers = graph.importersOf(path);
        return importers.length > 0 && !importers.some((edge) => takesAll(project, edge));
      });
      return deadIn(inner, project, true);
    },
  },
} satisfies Rules;
