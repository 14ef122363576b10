import { join } from "node:path";
import { namesIn } from "../../inputs/files.js";
import { mayIgnore } from "../../inputs/git/tree.js";
import { builtPathsAt } from "../../languages/outline.js";
import type { Import } from "../../model/facts.js";
import { folderOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import type { Code, Sides } from "../../model/versions.js";
import type { Names } from "./names.js";

/** An import, and the path without an extension at which it expects a file. */
export interface Unresolved {
  file: Code;
  imported: Import;
  place: string;
}

/** What a build step or a framework makes, and so need not be there yet. */
const MADE = /generated|(^|[/._-])(gen|pb2?|dist|build|node_modules)($|[/._-])|(^|\/)[$+]|\/_version$/i;

async function unresolvedIn(file: Code, names: Names): Promise<Unresolved[]> {
  const found: Unresolved[] = [];
  for (const imported of file.outline.facts.imports) {
    const place = file.outline.linking?.placeOf(file, imported);
    if (place && (await names.resolve(file, imported)) === null) found.push({ file, imported, place });
  }
  return found;
}

/** Under any extension: a compiled module, a stub, or a file that heal does not list. */
function isOnDisk(root: string, place: string): boolean {
  const stem = nameOf(place);
  return namesIn(join(root, folderOf(place))).some((name) => name === stem || name.startsWith(`${stem}.`));
}

function mayExist({ root, paths }: Project, { file, imported, place }: Unresolved): boolean {
  if (place.startsWith("..") || MADE.test(imported.specifier) || MADE.test(`/${nameOf(place)}`)) return true;
  return (
    paths.some((path) => place.startsWith(`${path}/`)) ||
    isOnDisk(root, place) ||
    mayIgnore(root, builtPathsAt(place, file.path))
  );
}

/** New imports of the repository's own files that are not there. One that never resolved is beyond heal, and not wrong. */
export async function missingFiles(files: Sides<Code[]>, names: Sides<Names>, project: Project): Promise<Unresolved[]> {
  const on = async (side: keyof Sides<unknown>): Promise<Unresolved[]> =>
    (await Promise.all(files[side].map((file) => unresolvedIn(file, names[side])))).flat();
  const known = new Set((await on("before")).map(({ place }) => nameOf(place)));
  return (await on("after")).filter((each) => !known.has(nameOf(each.place)) && !mayExist(project, each));
}
