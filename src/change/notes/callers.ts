// The callers that no file of the repository shows: a framework, a base class, or the users of a library.
import { isIndex, moduleNameOf, packageOf } from "../../languages/imports.js";
import { parsedLanguageOf } from "../../languages/index.js";
import type { HiddenCallers } from "../../languages/language.js";
import type { Import } from "../../model/facts.js";
import { hashOf } from "../../model/hash.js";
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

const REFLECTS = /\b(getattr|globals|locals|vars|dir|eval|getmembers|getMethod)\(|\bthis( as \w+\))?\[/;
const LOOKS_UP = /\bgetattr\(\s*(self|cls)\s*,\s*[\w.]+\s*[,)]|\bthis( as \w+\))?\[[\w.]+\]\(/;

/** Whether its file looks methods up by any name, or holds the start of its name in a string, as in `"visit_" + kind`. */
export function mayBeLookedUp({ unit: { name, owner, exported } }: Defined, text: string): boolean {
  const stem = /^_*[a-z]+_?/.exec(name)?.[0];
  const spellsStem = new RegExp(`["'\`]${stem}(\\w*_)?(\\$?\\{|%s|["'\`]\\s*\\+|(?<=_)["'])`);
  const isBuilt = stem !== undefined && REFLECTS.test(text) && spellsStem.test(text);
  return isBuilt || (owner !== null && exported && LOOKS_UP.test(text));
}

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

/** Whether a file is a module that its parent declares and keeps to itself. */
const isClosed = (project: Project, { path }: CodeFile, importers: readonly ImportEdge[]): boolean =>
  importers.some(
    ({ from, kind }) => kind === "module" && !project.codeFile(from)!.facts().exports.includes(moduleNameOf(path)),
  );

function isPassedOn(project: Project, type: string, importers: readonly ImportEdge[]): boolean {
  const names = ({ names: pairs }: Import): boolean => pairs.some(([name]) => name === type || name === "*");
  return importers.some(
    ({ from, line, kind }) =>
      (kind === "reexport" || (kind === "value" && isIndex(from))) &&
      project
        .codeFile(from)!
        .imports()
        .some((one) => one.line === line && names(one)),
  );
}

function isPublic({ file, unit }: Defined, { visibility }: Outline): boolean {
  const { publicWord } = hiddenCallersOf(file)!;
  const signature = file.tokens().hashes.subarray(unit.tokens[0], unit.bodyStart);
  return unit.exported && visibility !== "repository" && (!publicWord || signature.includes(hashOf(publicWord)));
}

/** Whether code outside the repository is meant to call it, or only able to. */
export async function exposureOf(project: Project, fn: Defined, outline: Outline): Promise<"meant" | "able" | null> {
  const { file, unit } = fn;
  if (!isPublic(fn, outline)) return null;
  const { offersByEntry } = hiddenCallersOf(file)!;
  const importers = (await importGraph(project)).importersOf(file.path);
  const isLibrary = !isInProgram(project, file);
  const isOpen = isLibrary && !INTERNAL.test(file.path) && !isClosed(project, file, importers);
  const isEntry = isOpen && isIndex(file.path);
  if (unit.owner === null && (isEntry || (await isEntryFile(project, file)))) return "meant";
  const isOfPublicType =
    unit.owner !== null && (isLibrary || INTERNAL.test(file.path)) && isPassedOn(project, unit.owner, importers);
  if (!isEntry && !isOfPublicType && !(isOpen && !offersByEntry)) return null;
  return unit.documented ? "meant" : "able";
}
