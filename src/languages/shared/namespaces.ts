import type { Import } from "../../model/facts.js";
import { nameOf } from "../../model/paths.js";
import { Namesakes, packageId, type Ecosystem, type Module, type Resolution } from "./layout.js";

const dotted = (name: string): string => name.replaceAll("\\", ".").replace(/^(\.|_root_\.|global::)/, "");

const packageOf = ({ namespace }: Module): string => dotted(namespace ?? "");

/** The types and packages that the files of one ecosystem declare. */
class Declarations {
  private readonly types = new Namesakes();
  private readonly packages = new Set<string>();

  constructor(
    private readonly ecosystem: string,
    modules: Module[],
  ) {
    for (const module of modules) {
      const prefix = `${packageOf(module)}.`;
      this.packages.add(packageOf(module));
      // A type without methods is known only by its file's name.
      for (const type of new Set([nameOf(module.path).replace(/\.\w+$/, ""), ...module.types]))
        this.types.add(prefix + type, module.path);
    }
  }

  resolve(from: string, { specifier, names }: Import): Resolution {
    const name = dotted(specifier);
    const local = names[0]?.[1] ?? "*";
    if (local === "*" && this.packages.has(name)) return [{ target: packageId(this.ecosystem, name), names }];
    const segments = name.split(".");
    const length = segments.findIndex((_, at) => this.types.has(segments.slice(0, at + 1).join("."))) + 1;
    if (length === 0) return this.inPackage(segments, local);
    const target = this.types.nearest(segments.slice(0, length).join("."), from);
    return target === undefined ? null : [{ target, names: [[segments.slice(length - 1).join("."), local]] }];
  }

  /** A function or constant at the top of some file of a package, or a package under another name. */
  private inPackage(segments: string[], local: string): Resolution {
    const whole = this.packages.has(segments.join("."));
    const name = (whole ? segments : segments.slice(0, -1)).join(".");
    if (name === "" || local === "*" || !this.packages.has(name)) return [];
    return [{ target: packageId(this.ecosystem, name), names: [[whole ? "*" : segments.at(-1)!, local]] }];
  }
}

export function byNamespace(name: string, packageFile: RegExp): Ecosystem {
  return {
    name,
    packageFile,
    byDeclaration: true,
    packageOf,
    resolver({ modules }, isOwn) {
      const declarations = new Declarations(name, [...modules.values()].filter(isOwn));
      return (from, imported) => declarations.resolve(from, imported);
    },
  };
}
