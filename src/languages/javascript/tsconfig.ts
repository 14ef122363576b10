import { obtain } from "../../model/collections.js";
import { folderOf, foldersAbove } from "../../model/paths.js";
import { firstOf, joined } from "../shared/layout.js";
import { listIn, tableIn, textIn, textsIn, type Manifest } from "../shared/manifests.js";
import { matchPattern, type NodePackages } from "./packages.js";

/** A config's options with those it extends. Folders are relative to the repository's root. */
export interface CompilerPaths {
  baseUrl?: string;
  outDir?: string;
  rootDir?: string;
  paths?: { table: Manifest; folder: string };
}

const MAX_EXTENDS = 32;

function ownOptions(manifest: Manifest, folder: string): CompilerPaths {
  const options: CompilerPaths = manifest.paths ? { paths: { table: tableIn(manifest.paths), folder } } : {};
  for (const key of ["baseUrl", "outDir", "rootDir"] as const) {
    const value = textIn(manifest[key]);
    if (value !== undefined) options[key] = joined(folder, value);
  }
  return options;
}

/** The tsconfig.json and jsconfig.json files of a tree. */
export class CompilerConfigs {
  private readonly byPath = new Map<string, CompilerPaths>();
  private readonly byFolder = new Map<string, { folder: string; options: CompilerPaths }[]>();

  constructor(
    private readonly manifests: ReadonlyMap<string, Manifest>,
    private readonly packages: NodePackages,
  ) {}

  /** The options of a folder's own config. */
  in(folder: string): CompilerPaths {
    const path = this.configIn(folder);
    return path === undefined ? {} : this.optionsOf(path, 0);
  }

  /** The paths that `paths` gives a specifier, and the one that `baseUrl` does. */
  candidates(from: string, specifier: string): { aliased: string[]; based: string[] } {
    const configs = obtain(this.byFolder, folderOf(from), () => this.governing(from));
    const aliased = configs.flatMap(({ folder, options: { paths, baseUrl } }) =>
      matchPattern(paths?.table ?? {}, specifier, textsIn).map((target) =>
        target.startsWith("${configDir}") ? joined(folder, target.slice(12)) : joined(baseUrl ?? paths!.folder, target),
      ),
    );
    const bases = configs.flatMap(({ options }) => options.baseUrl ?? []);
    return { aliased, based: bases.map((base) => joined(base, specifier)) };
  }

  private configIn(folder: string): string | undefined {
    return [joined(folder, "tsconfig.json"), joined(folder, "jsconfig.json")].find((path) => this.manifests.has(path));
  }

  /** The nearest config, and those beside it that it refers to: a solution file holds no options itself. */
  private governing(from: string): { folder: string; options: CompilerPaths }[] {
    const nearest = firstOf(foldersAbove(from), (folder) => this.configIn(folder));
    if (nearest === undefined) return [];
    const folder = folderOf(nearest);
    const referred = listIn(this.manifests.get(nearest)!.references)
      .flatMap((reference) => this.locate(nearest, `./${textIn(tableIn(reference).path)}`) ?? [])
      .filter((path) => folderOf(path) === folder);
    return [nearest, ...referred].map((path) => ({ folder, options: this.optionsOf(path, 0) }));
  }

  private locate(from: string, specifier: string): string | undefined {
    const inPackage = specifier.startsWith(".") ? undefined : this.packages.named(specifier, from);
    const base = inPackage ? joined(inPackage.folder, inPackage.subpath) : joined(folderOf(from), specifier);
    return [base, `${base}.json`, joined(base, "tsconfig.json")].find((path) => this.manifests.has(path));
  }

  private optionsOf(path: string, depth: number): CompilerPaths {
    if (depth > MAX_EXTENDS) return {};
    return obtain(this.byPath, `${depth}:${path}`, () => {
      const manifest = this.manifests.get(path)!;
      const parents = textsIn(manifest.extends).flatMap((specifier) => this.locate(path, specifier) ?? []);
      const inherited = parents.map((parent) => this.optionsOf(parent, depth + 1));
      return Object.assign({}, ...inherited, ownOptions(manifest, folderOf(path))) as CompilerPaths;
    });
  }
}
