import type { SyntaxNode } from "./node.js";
import { unquoted, type KindOf, type LanguageTable } from "./table.js";
import type { Unit } from "./unit.js";

interface Grammar {
  table: LanguageTable;
  kindOf: KindOf;
}

/** Text as part of a symbol: short, and the same in any layout. */
export function label(text: string): string {
  return text
    .slice(0, 400)
    .replace(/^(this|self)\.|[\s"'`]+/g, "")
    .slice(0, 60);
}

export function calleeOf(
  { table, kindOf }: Grammar,
  call: SyntaxNode,
): [SyntaxNode | undefined, SyntaxNode | undefined] {
  if (table.calleeOf) return table.calleeOf(call);
  const callee = call.get("function") ?? call.children[0];
  return callee && kindOf(callee) === "member" ? [callee.children[0], callee.children.at(-1)] : [undefined, callee];
}

/** Outside strings, what is not ASCII is part of a name. A pattern of Unicode's letters is slow to compile. */
const WORD = /^[\w$#@\u0080-\uffff]+[?!]?$/;

/** Whether a node is one name, and not an expression. */
export const isName = (node: SyntaxNode | undefined): node is SyntaxNode =>
  node !== undefined &&
  (node.children.length === 0 || node.children[0]!.end - node.children[0]!.start === node.end - node.start) &&
  node.end - node.start < 200 &&
  WORD.test(node.text);

/** `<map callback>`, or `<get "/users" callback>` where a string says which call it is. */
function callbackName(grammar: Grammar, node: SyntaxNode): string {
  const call = [node.parent, node.parent?.parent, node.parent?.parent?.parent].find(
    (outer) => outer && grammar.kindOf(outer) === "call",
  );
  const name = call ? calleeOf(grammar, call)[1] : undefined;
  if (!isName(name)) return "<closure>";
  let first = call!.get("arguments")?.children.find((child) => child.named && !child.isComment);
  if (first?.type.endsWith("argument")) first = first.children[0];
  const topic =
    first && grammar.kindOf(first) === "string" ? ` "${unquoted(first).replace(/\s+/g, " ").slice(0, 40)}"` : "";
  return `<${name.text}${topic} callback>`;
}

const BOUNDARIES = new Set(["function", "initializer", "class", "scope", "block"]);

/** The name that a declaration or assignment gives to its value. */
export function bindingOf({ bindings }: LanguageTable, holder: SyntaxNode): SyntaxNode | undefined {
  const binding = Object.hasOwn(bindings, holder.type) ? bindings[holder.type] : undefined;
  return typeof binding === "string" ? holder.get(binding) : binding?.(holder);
}

/** Whether a node only wraps a value, as brackets do. */
const wraps = ({ kindOf }: Grammar, outer: SyntaxNode, value: SyntaxNode): boolean =>
  outer.field !== "arguments" &&
  kindOf(outer) !== "collection" &&
  outer.children.every((child) => child === value || !child.named || child.isComment);

function boundName({ table }: Grammar, value: SyntaxNode): string | undefined {
  const name = bindingOf(table, value.parent!);
  // A pattern that takes a value apart is not its name.
  return name && name !== value && !/^[[{(]/.test(name.source.charAt(name.start)) ? label(name.text) : undefined;
}

/** The names that a value is stored under within its statement, outermost first, and whether the last is its own. */
function placeOf(grammar: Grammar, node: SyntaxNode): { names: string[]; direct: boolean } {
  const names: string[] = [];
  let direct = false;
  let alone = true;
  for (let value = node; value.parent && !BOUNDARIES.has(grammar.kindOf(value.parent) ?? ""); value = value.parent) {
    const name = boundName(grammar, value);
    if (name) names.unshift(name);
    direct ||= alone && name !== undefined;
    alone &&= wraps(grammar, value.parent, value);
  }
  return { names, direct };
}

/** The path of a function or class below the scope it stands in. One without a name is named after where it sits. */
export function nameAt(
  grammar: Grammar,
  node: SyntaxNode,
  own: string | undefined,
): { path: string[]; anonymous: boolean; nested: boolean } {
  const { names, direct } = placeOf(grammar, node);
  const path = direct ? names : [...names, own === undefined ? callbackName(grammar, node) : label(own)];
  return { path, anonymous: !direct && own === undefined, nested: path.length > 1 };
}

/**
 * Makes each symbol unique in its file. Among namesakes, those with decisions are numbered first, so that adding a
 * one-line callback does not renumber the one that has a finding.
 */
export function assignKeys(units: readonly Unit[]): void {
  const taken = new Map<string, number>();
  for (const { facts, variant } of units.toSorted((a, b) => Number(b.facts.ccn > 3) - Number(a.facts.ccn > 3))) {
    const name = variant ? `${facts.symbol} as ${variant}` : facts.symbol;
    const place = (taken.get(name) ?? 0) + 1;
    taken.set(name, place);
    facts.key = place === 1 ? name : `${name}#${place}`;
  }
}
