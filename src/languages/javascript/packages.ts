import { folderOf, foldersAbove } from "../../model/paths.js";
import { joined, Namesakes } from "../shared/layout.js";
import { namedManifests, tableIn, textsIn, type Manifest } from "../shared/manifests.js";

/** The targets of the key that fits best, exact or else with the longest start before its `*`, with the `*` filled in. */
export function matchPattern(table: Manifest, specifier: string, targetsOf: (value: unknown) => string[]): string[] {
  if (Object.hasOwn(table, specifier)) return targetsOf(table[specifier]);
  const fits = (key: string): boolean => {
    const star = key.indexOf("*");
    const long = star >= 0 && specifier.length >= key.length - 1;
    return long && specifier.startsWith(key.slice(0, star)) && specifier.endsWith(key.slice(star + 1));
  };
  const [key] = Object.keys(table)
    .filter(fits)
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  if (key === undefined) return [];
  const star = key.indexOf("*");
  const filling = specifier.slice(star, specifier.length - (key.length - star - 1));
  return targetsOf(table[key]).map((target) => target.split("*").join(filling));
}

/** The paths under every condition: whichever a build picks, they come from one source file. */
function underConditions(value: unknown): string[] {
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(underConditions) : textsIn(value);
}

/** The package.json files of a tree. */
export class NodePackages {
  private readonly names = new Namesakes();

  constructor(private readonly manifests: ReadonlyMap<string, Manifest>) {
    for (const [path, name] of namedManifests(manifests, "package.json")) this.names.add(name, path);
  }

  /** The package of this repository that a bare specifier starts with. The subpath is "." or "./…". */
  named(specifier: string, from: string): { folder: string; subpath: string } | undefined {
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    const path = this.names.nearest(name, from);
    return path === undefined ? undefined : { folder: folderOf(path), subpath: `.${specifier.slice(name.length)}` };
  }

  /** The folder of the package that a file belongs to. */
  around(path: string): string {
    return foldersAbove(path).find((folder) => this.manifestIn(folder)) ?? "";
  }

  /** What a package's manifest says that a subpath is, relative to its folder. */
  entries(folder: string, subpath: string): string[] {
    const { exports, source, module, main, types } = this.manifestIn(folder) ?? {};
    const bySubpath = Object.keys(tableIn(exports)).some((key) => key.startsWith("."));
    const exported = matchPattern(bySubpath ? tableIn(exports) : { ".": exports }, subpath, underConditions);
    return subpath === "." ? textsIn([source, ...exported, module, main, types]) : exported;
  }

  /** What a `#name` is, by a package's `imports`. */
  internal(folder: string, specifier: string): string[] {
    return matchPattern(tableIn(this.manifestIn(folder)?.imports), specifier, underConditions);
  }

  private manifestIn(folder: string): Manifest | undefined {
    return this.manifests.get(joined(folder, "package.json"));
  }
}
