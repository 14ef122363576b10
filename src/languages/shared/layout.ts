import type { Import } from "../../model/facts.js";
import { foldersAbove } from "../../model/paths.js";
import type { Derivation } from "../../model/project.js";
import type { Manifest } from "./manifests.js";

/** A source file, with what it declares where the language imports by declared name. */
export interface Module {
  path: string;
  language: string;
  namespace: string | null;
  types: string[];
}

/** All that resolution may read of a tree. */
export interface Layout {
  modules: ReadonlyMap<string, Module>;
  manifests: ReadonlyMap<string, Manifest>;
}

/** Where an import leads: to a file's path, or to a package's id. */
export interface Link {
  target: string;
  /** As in `Import`, but relative to the target: "*" is the target itself, and `A.b` is a member of `A`. */
  names: Import["names"];
  /** The target is being loaded anyway, and the import takes nothing out of it until later. */
  deferred?: boolean;
}

/** Empty for an import of something outside the repository; null for one that should be inside and was not found. */
export type Resolution = Link[] | null;

export type Resolve = (from: string, imported: Import) => Resolution;

/** A family of languages that can import each other, and how they do it. */
export interface Ecosystem {
  name: string;
  resolver(layout: Layout, isOwn: (module: Module) => boolean): Resolve;
  /** How to read a file whose content changes resolution; undefined for any other file. Asked of every path. */
  manifestReader?(path: string): Derivation<Manifest> | undefined;
  /** The whole name of a file that marks its folder as a package, in which tests may be run. */
  packageFile?: RegExp;
  /** The files at the root that list workspaces. */
  workspaceLists?: Record<string, WorkspaceList>;
  /** Whether files run in import order, so that a cycle can hand out a half-loaded module. */
  cyclesHarm?: boolean;
  /** Whether imports name what files declare, and not where they lie. */
  byDeclaration?: boolean;
  /** The package whose files see each other's names without an import. */
  packageOf?(module: Module): string;
  /** Whether no import can name one file of a package. */
  importsWholePackages?: boolean;
  /** Any file can reach any other with no import: by a "name" that is global, or by a "path" as an import spells it. */
  reachesBy?: "name" | "path";
  /** Whether a file of this name passes on every name that it imports. */
  facade?: RegExp;
}

export interface WorkspaceList {
  /** The file that a folder needs in order to be a workspace. */
  manifest: string;
  /** The patterns for their folders. */
  read(text: string): string[];
}

/** No path starts with a slash. */
export const packageId = (ecosystem: string, name: string): string => `/${ecosystem}/${name}`;

export const isPackage = (target: string): boolean => target.startsWith("/");

export const linkTo = (target: string | undefined, { names }: Import): Resolution =>
  target === undefined ? null : [{ target, names }];

/** A path that climbs out of the repository keeps its `..`, and so names no file. */
export function joined(folder: string, relative: string): string {
  const segments = folder === "" ? [] : folder.split("/");
  for (const segment of relative.split("/")) {
    if (segment === ".." && (segments.at(-1) ?? "..") !== "..") segments.pop();
    else if (segment !== "." && segment !== "") segments.push(segment);
  }
  return segments.join("/");
}

export function firstOf<T, R>(items: Iterable<T>, attempt: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** Paths that answer to one name, of which an importer means the one that shares the most folders with it. */
export class Namesakes {
  /** By name and enclosing folder. null where that folder holds several. */
  private readonly within = new Map<string, string | null>();

  add(name: string, path: string): void {
    for (const folder of foldersAbove(path)) {
      const key = `${name}\0${folder}`;
      this.within.set(key, this.within.has(key) && this.within.get(key) !== path ? null : path);
    }
  }

  has(name: string): boolean {
    return this.within.has(`${name}\0`);
  }

  /** undefined if there is none, or if two are equally near. */
  nearest(name: string, from: string): string | undefined {
    const anywhere = this.within.get(`${name}\0`);
    if (anywhere !== null) return anywhere;
    return firstOf(foldersAbove(from), (folder) => this.within.get(`${name}\0${folder}`)) ?? undefined;
  }
}

/** Files by their path below each folder that could be on the search path. */
export function byEnding({ modules }: Layout, file: RegExp, isRoot: (folder: string) => boolean): Namesakes {
  const endings = new Namesakes();
  for (const path of [...modules.keys()].filter((candidate) => file.test(candidate))) {
    for (const folder of foldersAbove(path).filter(isRoot))
      endings.add(folder === "" ? path : path.slice(folder.length + 1), path);
  }
  return endings;
}
