import type { ClassFacts, FunctionFacts } from "../model/facts.js";
import { bindingOf, label, nameAt } from "./naming.js";
import type { SyntaxNode } from "./node.js";
import type { FunctionTraits, KindOf, LanguageTable } from "./table.js";
import { Unit } from "./unit.js";

/** Where in a file the walk stands. */
export interface Scope {
  /** The qualified name of what encloses it. */
  path: string[];
  /** The class whose body it is directly in. */
  owner: string | null;
  test: boolean;
}

interface Context {
  table: LanguageTable;
  kindOf: KindOf;
  scope: Scope;
  unit: Unit;
}

function parameterName(node: SyntaxNode): string {
  const inner = node.get("name") ?? node.get("pattern") ?? node.get("left") ?? node.get("declarator");
  if (inner) return parameterName(inner);
  if (node.type === "self_parameter") return "self";
  return node.children.length === 0 || node.type.endsWith("pattern")
    ? label(node.text)
    : parameterName(node.parts[0] ?? node.children[0]!);
}

function parametersOf(node: SyntaxNode): string[] {
  const list = node.get("parameter") ?? node.get("parameters");
  if (!list) return [];
  return (list.children.length === 0 ? [list] : list.parts)
    .filter((part) => !part.type.endsWith("separator"))
    .map(parameterName);
}

/** Whether a comment stands right above the statement that declares it. */
function hasCommentAbove({ kindOf }: Context, node: SyntaxNode): boolean {
  let first = node;
  while (first.parent?.parent && first.parent.line === first.line && first.previous?.isComment !== true)
    first = first.parent;
  while (first.previous && kindOf(first.previous) === "attribute") first = first.previous;
  return first.previous?.isComment === true && first.previous.endLine >= first.line - 1;
}

/** Decorators and annotations are part of some declarations, which for heal start where their name is. */
const lineOf = (node: SyntaxNode): number => node.get("name")?.line ?? node.line;

function kindOfFunction(traits: FunctionTraits, owner: string | null, anonymous: boolean): FunctionFacts["kind"] {
  if (anonymous) return "callback";
  if (owner === null) return "function";
  return traits.isConstructor ? "constructor" : "method";
}

function adopt(unit: Unit, { table, unit: outer }: Context, receiver: string | undefined): Unit {
  unit.facts.parent = outer.index;
  if (unit.facts.owner === null) return Object.assign(unit, { method: outer.method, self: outer.self });
  return Object.assign(unit, { method: unit, self: receiver ? [receiver] : table.self });
}

export function declareFunction(context: Context, node: SyntaxNode): Unit {
  const { scope, table } = context;
  const traits = table.describeFunction(node);
  const { path, anonymous, nested } = nameAt(context, node, traits.name ?? node.get("name")?.text);
  const prefix = traits.owner ? [...scope.path, traits.owner] : scope.path;
  const inClass = anonymous || nested ? null : scope.owner;
  const owner = traits.owner ? prefix.join(".") : inClass;
  const unit = new Unit(node, {
    symbol: [...prefix, ...path].join("."),
    name: path.at(-1)!,
    kind: kindOfFunction(traits, owner, anonymous),
    owner,
    exported: traits.exported,
    overrides: traits.overrides === true,
    documented: traits.documented ?? hasCommentAbove(context, node),
    test: scope.test,
    parameters: traits.parameters ?? parametersOf(node),
  });
  unit.facts.line = traits.line ?? lineOf(node);
  unit.variant = traits.variant ?? "";
  unit.isSwitch = traits.isSwitch === true;
  return adopt(unit, context, traits.receiver);
}

export function declareInitializer(context: Context, node: SyntaxNode): Unit {
  const { scope } = context;
  const name = label(bindingOf(context.table, node)?.text ?? "<initializer>");
  const unit = new Unit(node, { symbol: [...scope.path, name].join("."), name, kind: "initializer", test: scope.test });
  return adopt(unit, context, undefined);
}

export function declareClass(context: Context, node: SyntaxNode): ClassFacts {
  const traits = context.table.describeClass(node);
  const { path, anonymous } = nameAt(context, node, traits.name);
  const name = [...context.scope.path, ...(anonymous ? [...path.slice(0, -1), "<class>"] : path)].join(".");
  return {
    ...traits,
    name,
    line: lineOf(node),
    endLine: node.endLine,
    test: context.scope.test,
  };
}

/** Adds a class to those of its file. A type's declaration and each block of its methods make one class. */
export function mergeClass(classes: Map<string, ClassFacts>, part: ClassFacts): void {
  const known = classes.get(part.name);
  if (!known) return void classes.set(part.name, part);
  const lead = part.declared && !known.declared ? part : known;
  classes.set(part.name, {
    ...lead,
    endLine: Math.max(known.endLine, part.endLine),
    bases: [...new Set([...known.bases, ...part.bases])],
    fields: [...new Set([...known.fields, ...part.fields])],
  });
}
