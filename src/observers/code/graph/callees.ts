import { ecosystemOf } from "../../../languages/imports.js";
import { parsedLanguageOf } from "../../../languages/index.js";
import { obtain } from "../../../model/collections.js";
import type { Call, FunctionFacts } from "../../../model/facts.js";
import { capitalised } from "../../../model/words.js";
import { spelling, type FileNames } from "./file-names.js";
import { wordsOf } from "./name-words.js";
import { only, type Declared, type Meaning, type Symbols } from "./symbols.js";

/** A production function. */
export interface FunctionRef {
  file: string;
  unit: FunctionFacts;
}

const SEPARATOR = /\?\.|\.|::|->/;
const BASE_OBJECT = /^(super|base|parent)$/;

/** The function that calling something runs. Overloads cannot be told apart without types. */
function functionOf(meaning: Meaning | undefined): FunctionRef | undefined {
  if (typeof meaning !== "object") return undefined;
  const { names, symbol } = meaning;
  const unit = only((names.classes.has(symbol) ? names.constructors : names.functions).get(symbol));
  return unit && { file: names.file.path, unit };
}

/** Resolves the calls that one file makes. */
export class CallResolver {
  private readonly classes = new Map<string, Declared[]>();

  constructor(
    private readonly names: FileNames,
    private readonly symbols: Symbols,
  ) {}

  calleeOf(unit: FunctionFacts, call: Call): FunctionRef | undefined {
    const scopes = this.names.enclosing(unit);
    const { name, receiver } = call;
    if (receiver === "?") return undefined;
    if (receiver === null) return this.bare(scopes, name);
    if (receiver === "self") return functionOf(this.symbols.descend(this.ownClass(scopes), [name]));
    if (BASE_OBJECT.test(receiver)) return this.inBase(scopes, name);
    const path = receiver.split(SEPARATOR);
    const object = this.named(scopes, path) ?? this.namedAfterClass(path.at(-1)!);
    return functionOf(this.symbols.descend(object, [name]));
  }

  private bare(scopes: FunctionFacts[], name: string): FunctionRef | undefined {
    const meaning = this.inScope(scopes, name);
    return functionOf(typeof meaning === "string" ? this.symbols.defaultOf(meaning, name) : meaning);
  }

  private inBase(scopes: FunctionFacts[], name: string): FunctionRef | undefined {
    const type = this.ownClass(scopes);
    return type && functionOf(this.symbols.inherited(type, name));
  }

  private ownClass(scopes: FunctionFacts[]): Declared | undefined {
    const owner = scopes.find((scope) => scope.owner !== null)?.owner;
    return owner ? { names: this.names, symbol: spelling(owner) } : undefined;
  }

  private inScope(scopes: FunctionFacts[], name: string): Meaning | undefined {
    if (scopes.some(({ parameters }) => parameters.includes(name))) return undefined;
    const implicit = parsedLanguageOf(this.names.file.path)?.implicitSelf === true;
    const inherited = implicit ? this.symbols.descend(this.ownClass(scopes), [name]) : undefined;
    return this.lexical(scopes[0]!, name, implicit) ?? inherited ?? this.symbols.visible(this.names, name);
  }

  /** A declaration in a function or namespace around the caller. A class's members need their object named. */
  private lexical(unit: FunctionFacts, name: string, implicit: boolean): Declared | undefined {
    const { names } = this;
    const inner = spelling(unit.symbol);
    for (let end = inner.length; end > 0; end = inner.lastIndexOf(".", end - 1)) {
      const outer = inner.slice(0, end);
      const open = implicit || names.functions.has(outer) || outer.endsWith(">");
      if (open && names.declared.has(`${outer}.${name}`)) return { names, symbol: `${outer}.${name}` };
    }
    return undefined;
  }

  /** A module, a class or an object of functions, by its name. */
  private named(scopes: FunctionFacts[], path: string[]): Meaning | undefined {
    const { names, symbols } = this;
    const found = symbols.descend(this.inScope(scopes, path[0]!), path.slice(1));
    const whole = path.length > 1 && names.bindings.has(path.join("."));
    if (found || whole) return found ?? symbols.visible(names, path.join("."));
    const variable = scopes.some(({ parameters }) => parameters.includes(path[0]!));
    return ecosystemOf(names.file.language)?.reachesBy === "path" && !variable
      ? symbols.atPath(names, path)
      : undefined;
  }

  /** `queryRunner.release()` is taken to be a `QueryRunner`'s, if the file can see just one class of that name. */
  private namedAfterClass(variable: string): Declared | undefined {
    if (this.names.bindings.get(variable) === null) return undefined;
    return only(obtain(this.classes, wordsOf(variable).map(capitalised).join(""), (name) => this.classesNamed(name)));
  }

  private classesNamed(name: string): Declared[] {
    const { names, symbols } = this;
    const own = symbols.visible(names, name);
    const modules = own ? [] : [...names.bindings.values()].filter((binding) => binding?.path.length === 0);
    return [own, ...modules.map((module) => symbols.descend(module!.target, [name]))].filter(isClass);
  }
}

const isClass = (meaning: Meaning | undefined): meaning is Declared =>
  typeof meaning === "object" && meaning.names.classes.has(meaning.symbol);
