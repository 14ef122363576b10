import { ecosystemOf, type Link, type Resolver } from "../../../languages/imports.js";
import { append, groupBy } from "../../../model/collections.js";
import type { ClassFacts, FileFacts, FunctionFacts, Import } from "../../../model/facts.js";
import type { CodeFile } from "../../../model/project.js";

/** What an imported name stands for. */
export interface Binding {
  target: string;
  /** The path to it inside the target; empty for the target itself. */
  path: string[];
  /** Whether other files can get it from this one. */
  passedOn: boolean;
}

const EXPORT_OBJECT = /^(module\.)?exports(\.|$)/;

/** A symbol as other code spells it. */
export const spelling = (symbol: string): string => symbol.replace(EXPORT_OBJECT, "") || "default";

/** The names that one file declares and imports. */
export class FileNames {
  readonly facts: FileFacts;
  /** By qualified name. Overloads share one. */
  readonly functions = new Map<string, FunctionFacts[]>();
  /** By the name of their class. */
  readonly constructors: Map<string, FunctionFacts[]>;
  readonly classes = new Map<string, ClassFacts>();
  /** The qualified name of every function and class, and of whatever holds one. */
  readonly declared = new Set<string>();
  /** null for a name from outside the repository. */
  readonly bindings = new Map<string, Binding | null>();
  readonly wildcards: Binding[] = [];

  constructor(
    readonly file: CodeFile,
    resolve: Resolver,
  ) {
    this.facts = file.facts();
    for (const unit of this.facts.functions.filter(isCallable)) append(this.functions, this.declare(unit.symbol), unit);
    for (const type of this.facts.classes) this.classes.set(this.declare(type.name), type);
    const constructors = this.facts.functions.filter(({ kind }) => kind === "constructor");
    this.constructors = groupBy(constructors, ({ owner }) => spelling(owner!));
    const exported = new Set(this.facts.exports);
    for (const imported of this.facts.imports) {
      for (const [, local] of imported.names) this.bindings.set(local, null);
      for (const link of resolve(file, imported) ?? []) this.bind(link, imported, exported);
    }
  }

  /** A function, and then each that it is nested in. */
  enclosing(unit: FunctionFacts): FunctionFacts[] {
    const chain = [unit];
    for (let { parent } = unit; parent !== null; parent = chain.at(-1)!.parent)
      chain.push(this.facts.functions[parent]!);
    return chain;
  }

  /** Whether code that imports this file can reach names that this file imports. */
  get passesNamesOn(): boolean {
    const bindings = [...this.bindings.values(), ...this.wildcards];
    return bindings.some((binding) => binding?.passedOn) || this.facts.classes.some(({ bases }) => bases.length > 0);
  }

  private declare(symbol: string): string {
    const name = spelling(symbol);
    for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) this.declared.add(name.slice(0, end));
    return name;
  }

  private bind({ target, names }: Link, { kind }: Import, exported: Set<string>): void {
    const facade = ecosystemOf(this.file.language)?.facade?.test(this.file.path) === true;
    for (const [name, local] of names) {
      const passedOn = facade || kind === "reexport" || kind === "module" || exported.has(local);
      const binding = { target, path: name === "*" ? [] : name.split("."), passedOn };
      if (local === "*") this.wildcards.push(binding);
      else this.bindings.set(local, binding);
    }
  }
}

const isCallable = ({ kind, test }: FunctionFacts): boolean =>
  !test && (kind === "function" || kind === "method" || kind === "constructor");
