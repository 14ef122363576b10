import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { insideCheckout, readText } from "../inputs/files.js";
import { packagePath } from "../inputs/package.js";
import { byText } from "../model/collections.js";
import { HealError } from "../model/error.js";
import { hashText } from "../model/hash.js";
import { fieldsOf, isFolder, pruneAbove, readRaw, withLf, writeRaw } from "./disk.js";

/** Lists the hash of each file as heal wrote it. It is committed with the skill, so any clone can tell an edit. */
export const MANIFEST = ".heal-skill.json";

type Hashes = Map<string, string>;

/** One skill in one agent's folder, as three sets of file hashes. */
export interface SkillCopy {
  root: string;
  name: string;
  /** A repository path. */
  folder: string;
  shipped: Hashes;
  /** null where heal has not installed it. */
  written: Hashes | null;
  present: Hashes;
}

function filesIn(folder: string): string[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)).map((file) => `${entry.name}/${file}`) : [entry.name],
  );
}

function hashesIn(folder: string): Hashes {
  const files = filesIn(folder).filter((file) => file !== MANIFEST);
  const hashOf = (file: string): string => hashText(withLf(readRaw(join(folder, file)) ?? ""));
  return new Map(files.sort(byText).map((file) => [file, hashOf(file)]));
}

function readManifest(root: string, path: string): Hashes | null {
  const text = readText(root, path);
  if (text === null) return null;
  // With nothing on record, every file that differs from the shipped one counts as edited, and is kept.
  const { version, files } = fieldsOf<{ version: unknown; files: object }>(text);
  if (Number(version) > 1)
    throw new HealError(`${path} was written by a newer heal; upgrade heal to change this skill`);
  return new Map(Object.entries({ ...files }));
}

export function readCopy(root: string, skillsFolder: string, name: string): SkillCopy {
  const folder = `${skillsFolder}/${name}`;
  return {
    root,
    name,
    folder,
    shipped: hashesIn(packagePath("skills", name)),
    present: hashesIn(insideCheckout(root, folder)),
    written: readManifest(root, `${folder}/${MANIFEST}`),
  };
}

function isEdited({ shipped, written, present }: SkillCopy, file: string): boolean {
  return present.get(file) !== shipped.get(file) && present.get(file) !== written?.get(file);
}

const filesOf = ({ shipped, written }: SkillCopy): string[] =>
  [...new Set([...shipped.keys(), ...(written?.keys() ?? [])])].sort(byText);

/** heal's files that the user changed or deleted. Files that the user added are not heal's concern. */
export const editedFiles = (copy: SkillCopy): string[] => filesOf(copy).filter((file) => isEdited(copy, file));

/** The files that this heal ships in another version than the one installed. */
export const outdatedFiles = (copy: SkillCopy): string[] =>
  filesOf(copy).filter((file) => ![copy.written, copy.present].some((at) => at?.get(file) === copy.shipped.get(file)));

function remove({ root, folder }: SkillCopy, file: string): void {
  const path = insideCheckout(root, `${folder}/${file}`);
  rmSync(path, { force: true });
  pruneAbove(path, root);
}

function writeManifest(copy: SkillCopy, hashes: [string, string][]): boolean {
  const path = `${copy.folder}/${MANIFEST}`;
  const text = `${JSON.stringify({ version: 1, files: Object.fromEntries(hashes) }, null, 2)}\n`;
  return readText(copy.root, path) !== text && writeRaw(insideCheckout(copy.root, path), text);
}

/** Makes the copy equal what is shipped, but for the files to keep. Returns whether anything changed. */
export function syncCopy(copy: SkillCopy, keep: readonly string[]): boolean {
  const { root, folder, name, shipped, written, present } = copy;
  const stale = filesOf(copy).filter((file) => !keep.includes(file) && present.get(file) !== shipped.get(file));
  for (const file of stale) {
    if (!shipped.has(file)) remove(copy, file);
    else writeRaw(insideCheckout(root, `${folder}/${file}`), readRaw(packagePath("skills", name, file))!);
  }
  if (shipped.size === 0) {
    remove(copy, MANIFEST);
    return true;
  }
  // An edited file keeps the hash that it started from, so that a newer version of it is still reported.
  const recorded = (file: string, hash: string): string => (keep.includes(file) ? (written?.get(file) ?? hash) : hash);
  const hashes = [...shipped].map(([file, hash]): [string, string] => [file, recorded(file, hash)]);
  return writeManifest(copy, hashes) || stale.length > 0;
}

export function removeCopy(copy: SkillCopy): void {
  for (const file of [...filesOf(copy).filter((file) => copy.present.has(file)), MANIFEST]) remove(copy, file);
}
