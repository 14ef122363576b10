// One version of the changed files, and what each name in them stands for.
import { groupBy, obtain, oncePer } from "../../model/collections.js";
import { nodesOf, type Definition, type FileFlow, type Flow } from "../../model/flow.js";
import { folderOf } from "../../model/paths.js";

export interface Imported {
  /** Its name where it comes from, or "*" for the whole module. */
  name: string;
  /** The files that it comes from, or else what the import says. */
  from: string[];
}

export interface Module extends FileFlow {
  path: string;
  /** By the name that this file uses. */
  imports: ReadonlyMap<string, Imported>;
}

export interface Member {
  module: Module;
  definition: Definition;
}

/** What a name outside any function is. `name` and `origin` are the same in both versions. */
export interface Global {
  name: string;
  origin: string;
  mutable: boolean;
  member?: Member | undefined;
}

const namesWhere = (module: Module, kind: "let" | "set" | "pointer"): string[] =>
  module.definitions.flatMap(({ value }) => nodesOf(value).flatMap((node) => (node.kind === kind ? node.name : [])));

const filledIn = oncePer((module: Module) => {
  const changed = (node: Flow): Flow | undefined =>
    node.kind === "store"
      ? node.object
      : node.kind === "call" && node.method && node.discarded
        ? node.target
        : undefined;
  const objects = module.definitions.flatMap(({ value }) => nodesOf(value).flatMap((node) => changed(node) ?? []));
  return new Set(objects.map(({ at }) => at.text.split(".").at(-1)));
});

/** Whether its file stores into a table, or calls a method of it for the effect. */
const isFilled = (module: Module, name: string): boolean => filledIn(module).has(name);

const isConstantName = (name: unknown): boolean => typeof name === "string" && /^[A-Z]/.test(name);

export class Program {
  readonly members: Member[];
  /** The earlier version of each definition that has one. */
  readonly earlier = new Map<Definition, Member>();
  /** Those that only this version has. */
  readonly unpaired = new Set<Definition>();
  /** The methods that the other version calls. Where this one calls the same, it need not mean a new one. */
  knownMethods: ReadonlySet<string> = new Set();
  private readonly byName: Map<string, Member[]>;
  private readonly assigned = new Map<Module, Set<string>>();

  constructor(
    readonly modules: readonly Module[],
    private readonly oldPath: (path: string) => string = (path) => path,
  ) {
    this.members = modules.flatMap((module) => module.definitions.map((definition) => ({ module, definition })));
    const values = this.members.filter(({ definition }) => definition.kind !== "type" && definition.name !== "");
    this.byName = groupBy(values, ({ definition }) => definition.name);
  }

  /** `owner` is the class whose code uses the name. */
  global(module: Module, name: string, owner: string | null): Global {
    const { implicitReceiver, sharedFolder } = module.semantics;
    const sees = (member: Member): boolean =>
      (member.definition.owner === null || (!!implicitReceiver && member.definition.kind === "constant")) &&
      (member.module === module ||
        (!!sharedFolder && !member.definition.owner && folderOf(member.module.path) === folderOf(module.path)));
    const visible = this.named(name).filter(sees);
    const own = visible.length > 1 ? visible.filter(({ definition }) => definition.owner === owner) : visible;
    if (own.length > 0) return { ...this.globalOf(own[0]!), member: own.length === 1 ? own[0] : undefined };
    const imported = module.imports.get(name);
    return imported ? this.imported(imported) : { name, origin: "", mutable: this.isAssigned(module, name) };
  }

  globalOf(member: Member): Global {
    const { module, definition } = this.earlier.get(member.definition) ?? member;
    const mutable = member.definition.kind === "variable";
    return { name: definition.name, origin: this.oldPath(module.path), mutable, member };
  }

  /** A new file's exports may be reached through an index, or an alias that heal cannot follow. */
  private imported({ name, from }: Imported): Global {
    const offered = this.named(name).filter(({ definition }) => definition.owner === null);
    const member =
      offered.find(({ module }) => from.includes(module.path)) ??
      only(offered.filter(({ definition }) => definition.exported && this.unpaired.has(definition)));
    return member ? this.globalOf(member) : { name, origin: this.oldPath(from[0] ?? ""), mutable: false };
  }

  /** What `holder.name` is, where the holder is a module or a class. */
  memberOf(module: Module, holder: string, name: string, arity?: number): Member | undefined {
    const from = module.imports.get(holder)?.from ?? [];
    const owner = module.imports.get(holder)?.name ?? holder;
    const isHeld = ({ definition, module: home }: Member): boolean =>
      definition.owner === null ? from.includes(home.path) && !this.named(owner).length : definition.owner === owner;
    return this.overload(this.named(name).filter(isHeld), arity);
  }

  /** The method of `owner`; of any other object, only a new one whose name nothing else has. */
  method(name: string, owner: string | null, arity?: number): Member | undefined {
    const methods = this.named(name).filter(({ definition }) => definition.owner && definition.kind !== "variable");
    const own = methods.filter(({ definition }) => definition.owner === owner);
    if (own.length > 0) return this.overload(own, arity);
    return this.knownMethods.has(name) ? undefined : this.overload(methods, arity);
  }

  hasNewMethod(name: string): boolean {
    return this.named(name).some(({ definition }) => definition.owner !== null && this.unpaired.has(definition));
  }

  /** Whether to work a constant out where it is used gives the same as to work it out once. */
  isInert({ module, definition }: Member): boolean {
    const isPure = (node: Flow): boolean => {
      if (node.kind === "field") return node.key.kind === "literal" && isConstantName(node.key.value);
      if (node.kind === "name") return !this.global(module, node.name, definition.owner).mutable;
      if (node.kind !== "call") return !["store", "effect", "opaque", "set", "defer"].includes(node.kind);
      const dotted = node.method === undefined ? node.target.at.text : `${node.target.at.text}.${node.method}`;
      const purity = module.semantics.library.get(dotted) ?? module.semantics.library.get(`.${node.method}`);
      return purity === "value" || purity === "fresh";
    };
    const own = nodesOf(definition.value, ({ kind }) => kind !== "function");
    return own.every(isPure) && !(own.some(({ kind }) => kind === "collection") && isFilled(module, definition.name));
  }

  private named(name: string): Member[] {
    return this.byName.get(name) ?? [];
  }

  private overload(members: Member[], arity?: number): Member | undefined {
    const fits = ({ definition: { value } }: Member): boolean =>
      value.kind === "function" && value.parameters.length === arity;
    return only(members.length > 1 ? members.filter(fits) : members);
  }

  /** A variable of another file, which this one assigns to. */
  private isAssigned(module: Module, name: string): boolean {
    const assigned = (): Set<string> => new Set([...namesWhere(module, "set"), ...namesWhere(module, "pointer")]);
    return obtain(this.assigned, module, assigned).has(name);
  }
}

const only = <T>(items: readonly T[]): T | undefined => (items.length === 1 ? items[0] : undefined);
