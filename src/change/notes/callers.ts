// The callers that no file of the repository shows: a framework, a base class, or the users of a library.
import { ecosystemOf, isIndex, moduleNameOf, packageOf } from "../../languages/imports.js";
import { parsedLanguageOf } from "../../languages/index.js";
import type { HiddenCallers } from "../../languages/language.js";
import type { Import } from "../../model/facts.js";
import { hashOf } from "../../model/hash.js";
import { nameKey } from "../../model/normal-form.js";
import type { Outline } from "../../model/notes.js";
import { folderOf } from "../../model/paths.js";
import { perProject, type CodeFile, type Project } from "../../model/project.js";
import { importGraph, type ImportEdge, type ImportGraph } from "../../observers/code/graph/imports.js";
import { basesOf, functionsWith, homeOf, signatureOf, type Defined } from "./functions.js";

export const INTERNAL = /(^|\/)(internal|impl|_[a-z]\w*)[/.]/;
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

/** The files that pass a name of this one on as their own. "*" asks for those that pass on all. */
function passersOf(project: Project, importers: readonly ImportEdge[], name: string): CodeFile[] {
  return importers.flatMap(({ from, line }) => {
    const file = project.codeFile(from)!;
    const passes = ({ kind, names }: Import): boolean =>
      names.some(([there, here]) =>
        kind === "reexport"
          ? there === name || there === "*"
          : ecosystemOf(file.language)?.facade?.test(from) && (there === name || here === "*"),
      );
    return file.imports().some((one) => one.line === line && passes(one)) ? file : [];
  });
}

/** Whether all that a file exports is offered: by a library's index, or to whatever loads a file that nothing imports. */
function isEntryFile(project: Project, graph: ImportGraph, file: CodeFile, seen: readonly CodeFile[] = []): boolean {
  if (packageOf(file) || seen.includes(file)) return false;
  const { path } = file;
  const isRoot = folderOf(path).replace(/(^|\/)(src|lib)$/, "") === homeOf(project, path);
  const isFacade = isIndex(path) && (isRoot || ecosystemOf(file.language)?.facade?.test(path));
  if (isFacade && !INTERNAL.test(path) && !isInProgram(project, file)) return true;
  const importers = graph.importersOf(path);
  if (importers.length > 0)
    return passersOf(project, importers, "*").some((from) => isEntryFile(project, graph, from, [...seen, file]));
  // Among modules that are imported, one that is not is as dead as its functions.
  const others = project.code.filter((other) => other !== file && folderOf(other.path) === folderOf(path));
  return (
    isIndex(path) || others.filter((other) => graph.importersOf(other.path).length > 0).length <= others.length / 2
  );
}

/** Whether a file is a module that its parent declares and keeps to itself. */
const isClosed = (project: Project, { path }: CodeFile, importers: readonly ImportEdge[]): boolean =>
  importers.some(
    ({ from, kind }) => kind === "module" && !project.codeFile(from)!.facts().exports.includes(moduleNameOf(path)),
  );

function isPublic(fn: Defined, { visibility }: Outline): boolean {
  const { publicWord } = hiddenCallersOf(fn.file)!;
  return (
    fn.unit.exported && visibility !== "repository" && (!publicWord || signatureOf(fn).includes(hashOf(publicWord)))
  );
}

/** Whether code outside the repository is meant to call it, or only able to. */
export async function exposureOf(project: Project, fn: Defined, outline: Outline): Promise<"meant" | "able" | null> {
  const { file, unit } = fn;
  if (!isPublic(fn, outline)) return null;
  const graph = await importGraph(project);
  const isEntry = isEntryFile(project, graph, file);
  if (isEntry && unit.owner === null) return "meant";
  const importers = graph.importersOf(file.path);
  const [isLibrary, isInternal] = [!isInProgram(project, file), INTERNAL.test(file.path)];
  const isOpen = !hiddenCallersOf(file)!.offersByEntry && !isInternal && !isClosed(project, file, importers);
  const isOfOfferedType = unit.owner !== null && (isEntry || passersOf(project, importers, unit.owner).length > 0);
  // A program that takes a type out of a private folder does so for its plug-ins.
  if (!(isLibrary ? isOpen || isOfOfferedType : isInternal && isOfOfferedType)) return null;
  return unit.documented ? "meant" : "able";
}
