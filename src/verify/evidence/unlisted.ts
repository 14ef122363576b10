import { readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { readBytes } from "../../inputs/files.js";
import { decode } from "../../inputs/text.js";
import { outlineOf } from "../../languages/outline.js";
import { extensionOf, folderOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { productionOf, sourceAt, type Code, type FileVersion, type Sides } from "../../model/versions.js";

/** Where an import might lead, whichever language it is in. */
function guesses(importer: string, specifier: string): string[] {
  const path = specifier.includes("/") ? specifier.replace(/\.\w+$/, "") : specifier.replace(/\.|::/g, "/");
  const extension = extensionOf(importer);
  return [folderOf(importer), "", "src"]
    .map((folder) => posix.join(folder, `./${path}.${extension}`))
    .filter((guess) => !guess.startsWith("../"));
}

function newlyImported(file: Code, earlier: FileVersion | undefined): string[] {
  const known = new Set(earlier?.outline?.facts.imports.map(({ specifier }) => specifier));
  return file.outline.facts.imports
    .filter(({ specifier }) => !known.has(specifier))
    .flatMap(({ specifier }) => guesses(file.path, specifier));
}

function siblings(root: string, path: string): string[] {
  const folder = folderOf(path);
  if (!statSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(join(root, folder))
    .filter((name) => extensionOf(name) === extensionOf(path))
    .map((name) => posix.join(folder, name));
}

async function readUnlisted(root: string, path: string): Promise<FileVersion[]> {
  const bytes = readBytes(root, path);
  const content = bytes === null || "skipped" in bytes ? null : decode(bytes);
  if (content === null || "skipped" in content) return [];
  return [
    { path, text: content.text, role: "unlisted", measured: false, outline: await outlineOf(path, content.text) },
  ];
}

/**
 * Ignored and excluded files that the change may have put code in. Only those it points at are read: a build folder
 * holds a copy of everything.
 */
export async function unlistedSources(
  projects: Sides<Project>,
  changed: Sides<FileVersion[]>,
  near: string,
): Promise<FileVersion[]> {
  const { before, after } = projects;
  const earlier = new Set(before.paths);
  const paths = new Set([
    ...changed.before.map(({ path }) => path),
    ...after.paths.filter((path) => !earlier.has(path)),
    ...siblings(after.root, near).filter((path) => !earlier.has(path)),
    ...productionOf(changed.after).flatMap((file) => newlyImported(file, sourceAt(changed.before, file.path))),
  ]);
  const unlisted = [...paths].filter((path) => !after.file(path)).sort();
  return (await Promise.all(unlisted.map((path) => readUnlisted(after.root, path)))).flat();
}
