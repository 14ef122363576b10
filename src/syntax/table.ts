import type { ClassFacts, Construct, Import } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";

/** What a node is to heal. Most nodes are none of these, and are only walked through. */
export type Kind =
  // A decision. "else if" and "else" name a clause of their own; an `if` that follows an `else` is found without help.
  | Construct
  // The arm of a switch that adds no path.
  | "default"
  // An `if` whose only branch is written after an `else`.
  | "let else"
  // An `else` clause that holds statements, so that an `if` in it is nested.
  | "else block"
  | "function"
  // Code that runs by itself but is no function: a class field's value, a static block.
  | "initializer"
  | "class"
  // A namespace or module: it qualifies the names in it.
  | "scope"
  // Its named children are statements.
  | "block"
  | "call"
  // `a.b`
  | "member"
  // A name that by itself means a field of the current object.
  | "own field"
  // A variable's name that the grammar splits, such as `$this`.
  | "name"
  | "import"
  | "comment"
  // An attribute or decorator that stands before its declaration as a sibling.
  | "attribute"
  // One token, whatever its children.
  | "string"
  // A list or map literal, or a declaration of types: one token if it is long and holds no code.
  | "collection"
  // Brackets that only group, and that a formatter may add or drop.
  | "parentheses";

export type Rule = Kind | ((node: SyntaxNode) => Kind | null);

/** What only the language can say of a function. Whatever is left out is worked out from the usual fields. */
export interface FunctionTraits {
  name?: string | undefined;
  /** Where its name is, if not in its `name` field. */
  line?: number | undefined;
  /** The type it is a method of, where it is not written inside that type. */
  owner?: string | undefined;
  /** What it calls the current object, where that is not one of the table's `self`. */
  receiver?: string | undefined;
  /** Tells it from a method of the same name, as a trait does. */
  variant?: string | undefined;
  isConstructor?: boolean;
  exported: boolean;
  overrides?: boolean;
  documented?: boolean;
  parameters?: string[];
  /** Its children are the arms of a switch on its argument. */
  isSwitch?: boolean;
}

export type ClassTraits = Pick<ClassFacts, "declared" | "abstract" | "bases" | "fields"> & { name: string | undefined };

/** Everything heal knows of one language's syntax. */
export interface LanguageTable {
  /** By node type, what gives a tree the fields and shape that other grammars have. Children are reshaped first. */
  reshape?: Record<string, (node: SyntaxNode) => void>;
  /** By the type of a named node. A type that ends in "comment" needs no entry. */
  nodes: Record<string, Rule>;
  /** For each node that gives a value a name, the field that holds the name, or a way to find it. */
  bindings: Record<string, string | ((node: SyntaxNode) => SyntaxNode | undefined)>;
  /** What the current object is called. */
  self: string[];
  /** Whether a method can use its object's members by their bare names. */
  implicitSelf?: boolean;
  describeFunction(node: SyntaxNode): FunctionTraits;
  describeClass(node: SyntaxNode): ClassTraits;
  /** The object and the name of a call. By default its `function` field, taken apart if that is a member. */
  calleeOf?(call: SyntaxNode): [receiver: SyntaxNode | undefined, name: SyntaxNode | undefined];
  importsOf(node: SyntaxNode): Import[];
  /** Whether an import inside a function is resolved before the program runs, like any other. */
  hoistsImports?: boolean;
  exportsOf(root: SyntaxNode): string[];
  namespaceOf?(root: SyntaxNode): string | undefined;
  /** Whether a function, class, scope, import or the whole file is test code inside production code. */
  isTest?(node: SyntaxNode): boolean;
  /** In a language that returns its errors: the condition that tests for one, without spaces or outer brackets. */
  errorCheck?: RegExp;
  /** Whether a chain of `&&` and `||` only chooses what to render. */
  isRendering?(chain: SyntaxNode): boolean;
}

const rulesOf = new WeakMap<LanguageTable, Map<string, Rule>>();

export type KindOf = (node: SyntaxNode) => Kind | null;

export function classifier(table: LanguageTable): KindOf {
  const rules = rulesOf.get(table) ?? new Map(Object.entries(table.nodes));
  rulesOf.set(table, rules);
  return (node) => {
    if (!node.named) return null;
    const rule = rules.get(node.type);
    if (rule === undefined) return node.isComment ? "comment" : null;
    return typeof rule === "string" ? rule : rule(node);
  };
}

/** A rule for a node whose kind depends on its operator. */
export function byOperator(kinds: Record<string, Kind>): Rule {
  const known = new Map(Object.entries(kinds));
  return (node) => known.get((node.get("operator") ?? node.children[1])?.type ?? "") ?? null;
}

/** The same rule for several node types. */
export function each(types: string, rule: Rule): Record<string, Rule> {
  return Object.fromEntries(types.split(" ").map((type) => [type, rule]));
}

export const unquoted = (node: SyntaxNode | undefined): string => node?.text.replace(/^["'`<]|["'`>]$/g, "") ?? "";

/** `Box` of `*pkg.Box[T]` or `&'a mut Box<T>`. */
export function typeName(node: SyntaxNode | undefined): string | undefined {
  const bare = node?.text.slice(0, 300).replace(/(?<=\w)\s*[<[(][^]*/, "");
  return bare?.match(/[\p{L}\p{N}_$]+/gu)?.at(-1);
}
