import { ecosystemOf, isPackage, packageOf, type Resolver } from "../../../languages/imports.js";
import { append, obtain } from "../../../model/collections.js";
import type { Project } from "../../../model/project.js";
import { FileNames, type Binding } from "./file-names.js";
import type { ImportGraph } from "./imports.js";

/** Something that a file declares, by its qualified name. */
export interface Declared {
  names: FileNames;
  symbol: string;
}

/** What a name stands for: a declaration, or the path of a whole file, or the id of a package. */
export type Meaning = Declared | string;

/** Longer chains of re-exports and base classes are given up, so that the stack holds whatever the input. */
const MAX_HOPS = 64;

/** The state of one search, which asks each place for each name once. */
class Lookup {
  private readonly asked = new Set<string>();
  private hops = 0;

  visit(step: string, search: () => Meaning | undefined): Meaning | undefined {
    if (this.asked.has(step) || this.hops > MAX_HOPS) return undefined;
    this.asked.add(step);
    this.hops++;
    const found = search();
    this.hops--;
    return found;
  }
}

export function only<T>(items: readonly T[] | undefined): T | undefined {
  return items?.length === 1 ? items[0] : undefined;
}

const declaredIn = (names: FileNames, symbol: string): Declared | undefined =>
  names.declared.has(symbol) ? { names, symbol } : undefined;

/** Follows names from file to file, reading each file's facts when it is first reached. */
export class Symbols {
  private readonly files = new Map<string, FileNames>();
  private readonly groups = new Map<string, Map<string, FileNames[]>>();

  constructor(
    private readonly project: Project,
    private readonly graph: ImportGraph,
    private readonly resolve: Resolver,
  ) {}

  namesOf(path: string): FileNames | undefined {
    const file = this.project.codeFile(path);
    return file && obtain(this.files, path, () => new FileNames(file, this.resolve));
  }

  /** What a name means at the top of a file. */
  visible(names: FileNames, name: string, lookup = new Lookup()): Meaning | undefined {
    // A block of methods names a type that is declared elsewhere.
    const own = declaredIn(names, name);
    if (own && names.classes.get(name)?.declared !== false) return own;
    const binding = names.bindings.get(name);
    if (binding === null) return undefined;
    if (binding) return this.follow(binding, name, lookup);
    return this.through(names.wildcards, name, lookup) ?? this.unimported(names, name) ?? own;
  }

  /** What a path means that is spelled as an import would be. */
  atPath({ file }: FileNames, path: string[]): Meaning | undefined {
    const imported = { specifier: path.join("::"), line: 1, kind: "value" as const };
    const [link] = this.resolve(file, { ...imported, names: [["", ""]] }) ?? [];
    const inner = link?.names[0]?.[0] ?? "*";
    return link && this.descend(link.target, inner === "*" ? [] : inner.split("."));
  }

  descend(start: Meaning | undefined, path: string[], lookup = new Lookup()): Meaning | undefined {
    return path.reduce<Meaning | undefined>((outer, name) => outer && this.member(outer, name, lookup), start);
  }

  /** What a base class of a class calls by this name. */
  inherited({ names, symbol }: Declared, name: string, lookup = new Lookup()): Meaning | undefined {
    for (const base of names.classes.get(symbol)?.bases ?? []) {
      const found = this.descend(this.visible(names, base, lookup), [name], lookup);
      if (found) return found;
    }
    return undefined;
  }

  /** A default export has any name, most often the one that its importer gives it. */
  defaultOf(path: string, local: string): Declared | undefined {
    const names = this.namesOf(path);
    return names && (declaredIn(names, "default") ?? declaredIn(names, local));
  }

  private follow({ target, path }: Binding, local: string, lookup: Lookup): Meaning | undefined {
    return (path[0] === "default" ? this.defaultOf(target, local) : undefined) ?? this.descend(target, path, lookup);
  }

  private member(outer: Meaning, name: string, lookup: Lookup): Meaning | undefined {
    if (typeof outer === "string") return lookup.visit(`${outer}\0${name}`, () => this.offered(outer, name, lookup));
    return lookup.visit(`${outer.names.file.path}\0${outer.symbol}.${name}`, () => this.inside(outer, name, lookup));
  }

  private inside(outer: Declared, name: string, lookup: Lookup): Meaning | undefined {
    const symbol = `${outer.symbol}.${name}`;
    return (
      declaredIn(outer.names, symbol) ?? this.unimported(outer.names, symbol) ?? this.inherited(outer, name, lookup)
    );
  }

  /** What a file or a package gives to those who import it. */
  private offered(target: string, name: string, lookup: Lookup): Meaning | undefined {
    if (isPackage(target)) return this.inGroup(target, () => this.graph.filesOf(target), name);
    const names = this.namesOf(target);
    if (!names) return undefined;
    const binding = names.bindings.get(name);
    if (binding?.passedOn) return declaredIn(names, name) ?? this.follow(binding, name, lookup);
    const passed = names.wildcards.filter(({ passedOn }) => passedOn);
    return declaredIn(names, name) ?? this.through(passed, name, lookup);
  }

  private through(wildcards: Binding[], name: string, lookup: Lookup): Meaning | undefined {
    for (const { target, path } of wildcards) {
      const found = this.descend(target, [...path, name], lookup);
      if (found) return found;
    }
    return undefined;
  }

  /** A name that a file sees without an import: in its package, or anywhere if the language's names are global. */
  private unimported({ file }: FileNames, symbol: string): Declared | undefined {
    const ecosystem = ecosystemOf(file.language);
    if (ecosystem?.reachesBy === "name")
      return this.inGroup(ecosystem.name, () => this.filesInEcosystem(file.language), symbol);
    const id = packageOf(file);
    return id === undefined ? undefined : this.inGroup(id, () => this.graph.filesOf(id), symbol);
  }

  /** The files of a language, and of those that it can import. */
  filesInEcosystem(language: string): string[] {
    return this.project.code.flatMap((file) => (ecosystemOf(file.language) === ecosystemOf(language) ? file.path : []));
  }

  private inGroup(id: string, paths: () => string[], symbol: string): Declared | undefined {
    const files = obtain(this.groups, id, () => this.byDeclaration(paths())).get(symbol) ?? [];
    const names = only(files) ?? only(files.filter(({ classes }) => classes.get(symbol)?.declared));
    return names && { names, symbol };
  }

  /** Where names are global, a function that is not exported is its file's own, unless others include that file. */
  private sharedBy({ file, declared, functions }: FileNames): string[] {
    const closed = ecosystemOf(file.language)?.reachesBy === "name" && this.graph.importersOf(file.path).length === 0;
    const isOwn = (symbol: string): boolean =>
      functions.get(symbol)?.every(({ kind, exported }) => kind === "function" && !exported) === true;
    return [...declared].filter((symbol) => !closed || !isOwn(symbol));
  }

  private byDeclaration(paths: string[]): Map<string, FileNames[]> {
    const index = new Map<string, FileNames[]>();
    for (const names of paths.map((path) => this.namesOf(path)!))
      for (const symbol of this.sharedBy(names)) append(index, symbol, names);
    return index;
  }
}
