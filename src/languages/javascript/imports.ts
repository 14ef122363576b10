import { obtain } from "../../model/collections.js";
import { folderOf, isWithin } from "../../model/paths.js";
import { firstOf, joined, linkTo, type Ecosystem, type Layout } from "../shared/layout.js";
import { manifestReader, workspaceLists } from "./manifests.js";
import { NodePackages } from "./packages.js";
import { CompilerConfigs } from "./tsconfig.js";

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts", ".vue", ".svelte", ".d.ts"];
const SOURCES_OF: Record<string, string[]> = {
  js: [".ts", ".tsx", ".js", ".jsx", ".d.ts"],
  jsx: [".tsx", ".jsx"],
  mjs: [".mts", ".mjs", ".d.mts"],
  cjs: [".cts", ".cjs", ".d.cts"],
};
const SCRIPT = /\.(jsx?|[cm]js)$/;
const BUILT_EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;
const BUILT_FOLDERS = /^((dist|build|lib|out|es|esm|cjs|umd|types)(-\w+)?\/)+/;
const ASSET =
  /\.(json5?|css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|html?|mdx?|txt|ya?ml|toml|wasm|node|graphql|gql|woff2?|ttf|mp[34])$/i;
/** Aliases that frameworks set up outside any manifest. */
const ALIASED_FOLDERS = new Map([
  ["@", ["src", "app", ""]],
  ["~", ["src", "app", ""]],
  ["@@", [""]],
  ["~~", [""]],
  ["$lib", ["src/lib"]],
]);

/** A file's path; null for one that should be here and is not; undefined for something outside the repository. */
type Found = string | null | undefined;

class NodeResolver {
  private readonly packages: NodePackages;
  private readonly configs: CompilerConfigs;

  constructor(private readonly layout: Layout) {
    this.packages = new NodePackages(layout.manifests);
    this.configs = new CompilerConfigs(layout.manifests, this.packages);
  }

  find(from: string, specifier: string): Found {
    const found = /^\.\.?(\/|$)/.test(specifier) ? this.relative(from, specifier) : this.bare(from, specifier);
    return found === null && ASSET.test(specifier) ? undefined : found;
  }

  private relative(from: string, specifier: string): Found {
    const path = joined(folderOf(from), specifier);
    return (/(^|\/)\.*$/.test(specifier) ? this.folderAt(path) : this.moduleAt(path)) ?? null;
  }

  private bare(from: string, specifier: string): Found {
    const { aliased, based } = this.configs.candidates(from, specifier);
    const found = firstOf([...aliased, ...based], (path) => this.moduleAt(path)) ?? this.inPackage(from, specifier);
    if (found !== undefined) return found;
    // A catch-all pattern maps every outside package too.
    const meant = aliased.some((path) => !path.endsWith(specifier) && !path.includes("node_modules"));
    return meant ? null : undefined;
  }

  private inPackage(from: string, specifier: string): Found {
    if (specifier.startsWith("#")) return this.internal(from, specifier);
    const alias = specifier.split("/", 1)[0]!;
    const aliased = ALIASED_FOLDERS.get(alias)?.map((folder) => joined(folder, specifier.slice(alias.length)));
    if (aliased) return this.sourceIn(this.packages.around(from), aliased);
    const named = this.packages.named(specifier, from);
    if (!named) return undefined;
    const { folder, subpath } = named;
    return this.sourceIn(folder, [...this.packages.entries(folder, subpath), joined("src", subpath), subpath]);
  }

  private internal(from: string, specifier: string): Found {
    const folder = this.packages.around(from);
    const targets = this.packages.internal(folder, specifier);
    const own = targets.filter((target) => target.startsWith("./"));
    return own.length === 0 && targets.length > 0 ? undefined : this.sourceIn(folder, own);
  }

  /** Entry points name what a build would make, so the source that it is made from is looked for first. */
  private sourceIn(folder: string, entries: string[]): string | null {
    const unbuilt = entries.flatMap((entry) => this.sourcesOfBuilt(folder, joined("", entry)));
    const written = entries.map((entry) => joined(folder, entry));
    return firstOf([...unbuilt, ...written], (path) => this.fileAt(path) ?? this.indexIn(path)) ?? null;
  }

  private sourcesOfBuilt(folder: string, entry: string): string[] {
    const { outDir, rootDir } = this.configs.in(folder);
    const path = joined(folder, entry);
    const inner = outDir && isWithin(path, outDir) ? path.slice(outDir.length + 1) : entry;
    const stem = inner.replace(BUILT_FOLDERS, "");
    if (stem === entry) return [];
    const roots = [rootDir ?? [], joined(folder, "src"), joined(folder, "source")].flat();
    const names = [inner, stem].map((name) => name.replace(BUILT_EXTENSION, ""));
    const beside = stem.startsWith("src/") ? [joined(folder, names[1]!)] : [];
    return [...roots.flatMap((root) => names.map((name) => joined(root, name))), ...beside];
  }

  private moduleAt(path: string): string | undefined {
    return this.fileAt(path) ?? this.folderAt(path);
  }

  private folderAt(folder: string): string | undefined {
    const entries = this.packages.entries(folder, ".");
    return (entries.length > 0 ? this.sourceIn(folder, entries) : null) ?? this.indexIn(folder);
  }

  private indexIn(folder: string): string | undefined {
    return this.withExtension(joined(folder, "index"), EXTENSIONS);
  }

  private fileAt(path: string): string | undefined {
    const script = SCRIPT.exec(path);
    const source = script ? this.withExtension(path.slice(0, script.index), SOURCES_OF[script[1]!]!) : undefined;
    return source ?? (this.layout.modules.has(path) ? path : this.withExtension(path, EXTENSIONS));
  }

  private withExtension(stem: string, extensions: string[]): string | undefined {
    const extension = extensions.find((ending) => this.layout.modules.has(stem + ending));
    return extension && stem + extension;
  }
}

export const ecosystem: Ecosystem = {
  name: "node",
  manifestReader,
  packageFile: /package\.json|project\.json|deno\.jsonc?/,
  workspaceLists,
  cyclesHarm: true,
  resolver(layout) {
    const resolver = new NodeResolver(layout);
    const known = new Map<string, { found: Found }>();
    return (from, imported) => {
      const { found } = obtain(known, `${folderOf(from)}\0${imported.specifier}`, () => ({
        found: resolver.find(from, imported.specifier.replace(/\?[^]*/, "")),
      }));
      return found === undefined ? [] : linkTo(found ?? undefined, imported);
    };
  },
};
