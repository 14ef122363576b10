// The callers that no file of the repository shows: a framework, a base class, or the users of a library.
import { isIndex, packageOf } from "../../languages/imports.js";
import { parsedLanguageOf } from "../../languages/index.js";
import type { HiddenCallers } from "../../languages/language.js";
import { nameKey } from "../../model/normal-form.js";
import type { Outline } from "../../model/notes.js";
import { folderOf } from "../../model/paths.js";
import { perProject, type CodeFile, type Project } from "../../model/project.js";
import { importGraph, type ImportEdge } from "../../observers/code/graph/imports.js";
import { basesOf, functionsWith, homeOf, type Defined } from "./functions.js";

const INTERNAL = /(^|\/)(internal|impl|_[a-z]\w*)[/.]/;
const PLAIN_BASES = new Set(["object", "ABC"]);

export const hiddenCallersOf = ({ path }: CodeFile): HiddenCallers | undefined => parsedLanguageOf(path)?.hiddenCallers;

/** A base class from outside the repository may call any method. */
function hasForeignBase(project: Project, file: CodeFile, type: string, seen: readonly string[] = []): boolean {
  return basesOf(file, type).some((base) => {
    if (seen.includes(base) || PLAIN_BASES.has(base)) return false;
    const holder = project.code.find(({ digest }) => digest.classes.some(({ name }) => name === base));
    return !holder || hasForeignBase(project, holder, base, [...seen, base]);
  });
}

export function mayRunUnnamed(project: Project, { file, unit }: Defined, { visibility, decorated }: Outline): boolean {
  if (decorated || unit.owner === null) return decorated || visibility === null;
  const { methods, marksOverrides } = hiddenCallersOf(file)!;
  if (methods?.test(unit.name)) return true;
  return !marksOverrides && visibility !== "file" && hasForeignBase(project, file, unit.owner);
}

const mainsOf = perProject((project) => functionsWith(project, new Set([nameKey("main")])));

function isInProgram(project: Project, { path, language }: CodeFile): boolean {
  const home = homeOf(project, path);
  return mainsOf(project).some(({ file }) => file.language === language && homeOf(project, file.path) === home);
}

/** Another file passes on all its names, or nothing imports it and that is usual in its folder. */
async function isEntryFile(project: Project, file: CodeFile): Promise<boolean> {
  if (packageOf(file)) return false;
  const graph = await importGraph(project);
  const passesOnAll = ({ from, line, kind }: ImportEdge): boolean =>
    (kind === "reexport" || isIndex(from)) &&
    project
      .codeFile(from)!
      .imports()
      .some((one) => one.line === line && one.kind !== "module" && one.names.some(([name]) => name === "*"));
  const importers = graph.importersOf(file.path);
  if (importers.length > 0) return importers.some(passesOnAll);
  const others = project.code.filter(({ path }) => path !== file.path && folderOf(path) === folderOf(file.path));
  return others.filter(({ path }) => graph.importersOf(path).length > 0).length <= others.length / 2;
}

/** Whether code outside the repository is meant to call it. */
export async function isOffered(project: Project, { file, unit }: Defined): Promise<boolean> {
  if (!unit.exported) return false;
  const isFree = unit.owner === null;
  if (isFree && ((isIndex(file.path) && !isInProgram(project, file)) || (await isEntryFile(project, file))))
    return true;
  if (!unit.documented || INTERNAL.test(file.path)) return false;
  if (!hiddenCallersOf(file)!.offersByEntry) return !isInProgram(project, file);
  const importers = (await importGraph(project)).importersOf(file.path);
  return !isFree && (isIndex(file.path) || importers.some(({ kind }) => kind === "reexport"));
}
