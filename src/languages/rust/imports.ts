import { parse as parseToml } from "smol-toml";
import type { Import } from "../../model/facts.js";
import { folderOf, foldersAbove, nameOf } from "../../model/paths.js";
import { firstOf, joined, Namesakes, type Ecosystem, type Layout, type Resolution } from "../shared/layout.js";
import {
  isNamed,
  listedTexts,
  listIn,
  namedManifests,
  reader,
  tableIn,
  textIn,
  textsIn,
  type Manifest,
} from "../shared/manifests.js";

/** Files that Cargo builds as crates of their own without being told. */
export const CRATE_ROOT = /(^|\/)(lib|main|build|(bin|tests|examples|benches)\/[^/]+)\.rs$/;

function namesOf({ names }: Import, items: string[]): Import["names"] {
  const local = names[0]?.[1] ?? "*";
  if (items.length === 0) return [["*", local]];
  return local === "*" ? [] : [[items.join("."), local]];
}

class RustResolver {
  private readonly libraries = new Namesakes();
  /** The roots that manifests name, by folder. */
  private readonly declared = new Map<string, string>();

  constructor(private readonly layout: Layout) {
    for (const [path, name] of namedManifests(layout.manifests, "Cargo.toml")) {
      const { library, programs } = layout.manifests.get(path)!;
      const roots = [...textsIn(programs), textIn(library) ?? "src/lib.rs"].map((root) => joined(folderOf(path), root));
      for (const root of roots.filter((file) => this.has(file))) this.declared.set(folderOf(root), root);
      if (this.has(roots.at(-1)!)) this.libraries.add(name.replaceAll("-", "_"), roots.at(-1)!);
    }
  }

  resolve(from: string, imported: Import): Resolution {
    const path = imported.specifier.split("::").filter(Boolean);
    const first = path.shift() ?? "";
    let file = this.start(from, first);
    if (file === undefined) return imported.kind === "module" || ["crate", "super"].includes(first) ? null : [];
    for (let next = this.step(file, path[0]); next !== undefined; next = this.step(file, path[0])) {
      file = next;
      path.shift();
    }
    return [{ target: file, names: namesOf(imported, path) }];
  }

  private has(path: string): boolean {
    return this.layout.modules.has(path);
  }

  private isRoot(file: string): boolean {
    return CRATE_ROOT.test(file) || this.declared.get(folderOf(file)) === file;
  }

  /** The folder that holds a module's children. */
  private folderFor(file: string): string {
    return this.isRoot(file) || nameOf(file) === "mod.rs" ? folderOf(file) : file.slice(0, -3);
  }

  private rootIn(folder: string): string | undefined {
    const usual = [joined(folder, "lib.rs"), joined(folder, "main.rs")].find((file) => this.has(file));
    return this.declared.get(folder) ?? usual;
  }

  private moduleAt(path: string): string | undefined {
    return [`${path}.rs`, joined(path, "mod.rs")].find((file) => this.has(file));
  }

  private start(from: string, name: string): string | undefined {
    if (name === "self") return from;
    if (name !== "crate") return this.step(from, name) ?? this.libraries.nearest(name, from);
    return this.isRoot(from) ? from : firstOf(foldersAbove(from), (folder) => this.rootIn(folder));
  }

  private step(file: string, name: string | undefined): string | undefined {
    if (name === undefined) return undefined;
    if (name !== "super") return this.moduleAt(joined(this.folderFor(file), name.replace(/^r#/, "")));
    // In a crate's root, only a module written inline can say `super`.
    if (this.isRoot(file)) return file;
    const outer = folderOf(this.folderFor(file));
    return this.moduleAt(outer) ?? this.rootIn(outer);
  }
}

const cargo = reader("cargo-manifest", async (text) => {
  const whole = parseToml(text);
  const library = tableIn(whole.lib);
  return {
    name: library.name ?? tableIn(whole.package).name,
    library: library.path,
    programs: listIn(whole.bin).map((program) => tableIn(program).path),
  };
});

function inCargoToml(text: string): string[] {
  const workspace = parseToml(text).workspace as Manifest | undefined;
  return [...listedTexts(workspace?.members), ...listedTexts(workspace?.exclude).map((folder) => `!${folder}`)];
}

export const ecosystem: Ecosystem = {
  name: "rust",
  manifestReader: (path) => (isNamed(path, "Cargo.toml") ? cargo : undefined),
  packageFile: /Cargo\.toml/,
  workspaceLists: { "Cargo.toml": { manifest: "Cargo.toml", read: inCargoToml } },
  reachesBy: "path",
  resolver(layout) {
    const resolver = new RustResolver(layout);
    return (from, imported) => resolver.resolve(from, imported);
  },
};
