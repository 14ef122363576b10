import { join, posix } from "node:path";
import { namesIn } from "../../inputs/files.js";
import { mayIgnore } from "../../inputs/git/ignored.js";
import type { Import } from "../../model/facts.js";
import { extensionOf, folderOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import type { Code, Sides } from "../../model/versions.js";
import { dialectOf } from "./dialects.js";
import type { Names } from "./names.js";

/** An import, and the path without an extension at which it expects a file. */
export interface Unresolved {
  file: Code;
  imported: Import;
  place: string;
}

/** What a build step or a framework makes, and so need not be there yet. */
const MADE = /generated|(^|[/._-])(gen|pb2?|dist|build|node_modules)($|[/._-])|(^|\/)[$+]|\/_version$/i;

function scriptPlace({ path }: Code, { specifier }: Import): string | null {
  if (!/^\.\.?\//.test(specifier)) return null;
  return posix.join(folderOf(path), specifier.replace(/(\.[cm]?[jt]sx?|\/)?([?#].*)?$/, ""));
}

/** A relative import, or one that starts at a package that the importer is in. */
function pythonPlace({ path, text }: Code, { specifier }: Import): string | null {
  if (/except\b.*(ImportError|ModuleNotFoundError)/.test(text)) return null;
  const dots = /^\.*/.exec(specifier)![0].length;
  const segments = specifier.slice(dots).split(".");
  if (dots > 0) return posix.join(folderOf(path), "../".repeat(dots - 1), ...segments).replace(/\/$/, "");
  const folders = folderOf(path).split("/");
  const top = folders.lastIndexOf(segments[0]!);
  return top < 0 ? null : posix.join(...folders.slice(0, top), ...segments);
}

/** An attribute or an inline module can put a module's file anywhere. */
function rustPlace({ path, text }: Code, { specifier, kind }: Import): string | null {
  if (kind !== "module" || /\bpath\s*=\s*"|^[ \t]+(pub\S* )?mod \w+;/m.test(text)) return null;
  return posix.join(path.replace(/(^|\/)(lib|main|mod)\.rs$|\.rs$/, ""), specifier);
}

const PLACES = { script: scriptPlace, python: pythonPlace, rust: rustPlace };

async function unresolvedIn(file: Code, names: Names): Promise<Unresolved[]> {
  const dialect = dialectOf(file.path);
  const found: Unresolved[] = [];
  for (const imported of file.outline.facts.imports) {
    const place = dialect && PLACES[dialect](file, imported);
    if (place && (await names.resolve(file, imported)) === null) found.push({ file, imported, place });
  }
  return found;
}

/** Under any extension: a compiled module, a stub, or a file that heal does not list. */
function isOnDisk(root: string, place: string): boolean {
  const stem = nameOf(place);
  return namesIn(join(root, folderOf(place))).some((name) => name === stem || name.startsWith(`${stem}.`));
}

function isIgnored(root: string, { file, place }: Unresolved): boolean {
  const endings = ["", "/index.js", ".js", `.${extensionOf(file.path)}`];
  return mayIgnore(
    root,
    endings.map((ending) => place + ending),
  );
}

function mayExist({ root, paths }: Project, unresolved: Unresolved): boolean {
  const { place } = unresolved;
  if (place.startsWith("..") || MADE.test(unresolved.imported.specifier) || MADE.test(`/${nameOf(place)}`)) return true;
  return paths.some((path) => place.startsWith(`${path}/`)) || isOnDisk(root, place) || isIgnored(root, unresolved);
}

/** New imports of the repository's own files that are not there. One that never resolved is beyond heal, and not wrong. */
export async function missingFiles(files: Sides<Code[]>, names: Sides<Names>, project: Project): Promise<Unresolved[]> {
  const on = async (side: keyof Sides<unknown>): Promise<Unresolved[]> =>
    (await Promise.all(files[side].map((file) => unresolvedIn(file, names[side])))).flat();
  const known = new Set((await on("before")).map(({ place }) => nameOf(place)));
  return (await on("after")).filter((each) => !known.has(nameOf(each.place)) && !mayExist(project, each));
}
