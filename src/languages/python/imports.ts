import { obtain, once } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import { folderOf, foldersAbove, isWithin, nameOf } from "../../model/paths.js";
import { joined, Namesakes, type Ecosystem, type Layout, type Link, type Resolution } from "../shared/layout.js";

/** Standard modules whose names projects also give to files. Such a file hides one only from a script beside it. */
const STANDARD = new Set(
  `abc argparse array ast asyncio base64 builtins calendar cmd code codecs collections concurrent configparser contextlib
  copy csv dataclasses datetime decimal email enum functools glob gzip hashlib html http importlib inspect io itertools
  json locale logging math multiprocessing numbers operator os pathlib pickle platform profile queue random re resource
  secrets select signal site socket sqlite3 ssl stat statistics string struct subprocess sys tempfile threading time
  token tokenize trace traceback types typing unittest urllib uuid warnings xml`.split(/\s+/),
);

class PythonResolver {
  private readonly roots = new Map<string, string[]>();
  private readonly index = once(() => this.indexFolders());

  constructor(private readonly layout: Layout) {}

  resolve(from: string, imported: Import): Resolution {
    const [, dots = "", dotted = ""] = /^(\.*)([^]*)$/.exec(imported.specifier.replace(/\s+/g, ""))!;
    const path = dotted.replaceAll(".", "/");
    if (dots) return this.linksAt(joined(folderOf(from), "../".repeat(dots.length - 1) + path), imported);
    const roots = this.rootsWith(dotted.split(".", 1)[0]!, from);
    const links = roots.map((root) => this.linksAt(joined(root, path), imported)).find(Boolean);
    return links ?? (roots.some((root) => this.moduleAt(joined(root, path.split("/", 1)[0]!))) ? null : []);
  }

  /** In `from a import b`, `b` is either a module or a name in `a`. */
  private linksAt(path: string, { names }: Import): Resolution {
    const module = this.moduleAt(path);
    const links = names.flatMap(([name, local]): Link[] => {
      const child = name === "*" ? undefined : this.moduleAt(joined(path, name));
      if (child !== undefined) return [{ target: child, names: [["*", local]] }];
      return module === undefined ? [] : [{ target: module, names: [[name, local]] }];
    });
    return links.length > 0 ? links : null;
  }

  private moduleAt(path: string): string | undefined {
    return [joined(path, "__init__.py"), `${path}.py`].find((file) => this.layout.modules.has(file));
  }

  private isPackage(folder: string): boolean {
    return this.layout.modules.has(joined(folder, "__init__.py"));
  }

  /** The folders that could be on the import path, and that hold something of this name. */
  private rootsWith(top: string, from: string): string[] {
    if (STANDARD.has(top)) return [];
    const { folders, packages } = this.index();
    const near = obtain(this.roots, folderOf(from), () =>
      foldersAbove(from)
        .filter((folder) => folder === "" || !this.isPackage(folder))
        .flatMap((folder) => [folder, joined(folder, "src"), joined(folder, "lib")])
        .filter((folder) => folder === "" || (folders.has(folder) && !this.isPackage(folder))),
    );
    const holds = (path: string): boolean => folders.has(path) || (this.moduleAt(path) ?? from) !== from;
    const elsewhere = packages.nearest(top, from);
    const own = near.filter((root) => holds(joined(root, top)));
    return elsewhere === undefined ? own : [...own, folderOf(elsewhere)];
  }

  /** Every folder with Python below it, and the packages that can be installed under their own name. */
  private indexFolders(): { folders: Set<string>; packages: Namesakes } {
    const folders = new Set<string>();
    for (const { path, language } of this.layout.modules.values()) {
      if (language !== "python") continue;
      for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
    }
    const packages = new Namesakes();
    const isTop = (folder: string): boolean =>
      this.isPackage(folder) && !foldersAbove(folder).some((outer) => outer !== "" && this.isPackage(outer));
    for (const folder of [...folders].filter(isTop)) packages.add(nameOf(folder), folder);
    return { folders, packages };
  }
}

/** A package is loaded before any module in it, so `import pkg` from inside it only gives it a name. */
function namesOwnPackage(from: string, { target, names }: Link): boolean {
  const [name, local] = names[0]!;
  return name === "*" && local !== "*" && nameOf(target) === "__init__.py" && isWithin(from, folderOf(target));
}

export const ecosystem: Ecosystem = {
  name: "python",
  packageFile: /pyproject\.toml|setup\.(py|cfg)/,
  cyclesHarm: true,
  facade: /(^|\/)__init__\.py$/,
  resolver(layout) {
    const resolver = new PythonResolver(layout);
    return (from, imported) =>
      resolver.resolve(from, imported)?.map((link) => ({ ...link, deferred: namesOwnPackage(from, link) })) ?? null;
  },
};
