// What a name stands for, as far as its own file says.
import { oncePer } from "../../../model/collections.js";
import { bare } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { typeName } from "../../../syntax/table.js";
import { callOn, methodOf } from "./context.js";
import { mayChange } from "./library.js";

export const isCapital = (name: string): boolean => /^[A-Z]/.test(name);

const isConstantName = (name: string): boolean => /^[A-Z][A-Z\d_]+$/.test(name);

/** The names that a pattern binds. */
export function namesIn(pattern: SyntaxNode): SyntaxNode[] {
  const isLeaf = ({ type, field }: SyntaxNode): boolean =>
    /^(\w*identifier|self)$/.test(type) || field === "condition" || field === "type";
  const binds = ({ type, field, text }: SyntaxNode): boolean =>
    /^(identifier|shorthand_field_identifier|self)$/.test(type) && field !== "condition" && !isCapital(text);
  return pattern.collect(isLeaf).filter(binds);
}

/** The names that a node makes for what follows it in its parent. */
const boundBy = oncePer((node: SyntaxNode): SyntaxNode[] => {
  if (/^let_(declaration|condition)$/.test(node.type)) return namesIn(node.get("pattern")!);
  if (node.type === "let_chain") return node.parts.flatMap(boundBy);
  return node.field === "parameters" || (node.field === "pattern" && !node.parent!.type.startsWith("let_"))
    ? namesIn(node)
    : [];
});

/** Where a variable is made. */
export function bindingOf(at: SyntaxNode, name: string = at.text): SyntaxNode | undefined {
  for (let inner = at; inner.parent && inner.type !== "function_item"; inner = inner.parent) {
    const isOutside =
      inner.field === "alternative" || (inner.field === "value" && inner.parent.type === "for_expression");
    for (let earlier = isOutside ? undefined : inner.previous; earlier; earlier = earlier.previous) {
      const found = boundBy(earlier).findLast((one) => one.is(name));
      if (found) return found;
    }
  }
  return undefined;
}

/** `N` may be a constant or a case of an enum. */
export const isConstant = (at: SyntaxNode, name: string): boolean =>
  isConstantName(name) ||
  (name.length === 1 && new RegExp(`\\b(const|static) ${name}:`).test(at.closest(({ parent }) => !parent)!.source));

export const isMutable = (binding: SyntaxNode | undefined): boolean =>
  binding?.previous?.type === "mutable_specifier" && !binding.parent!.find("&");

/** Whether a variable is declared to be `&mut`, and so may hold a pointer. */
export function isBorrowed(binding: SyntaxNode | undefined): boolean {
  if (binding?.type === "self") return binding.parent!.text.startsWith("&") && binding.parent!.text.includes("mut");
  const declared =
    binding?.field === "pattern" ? (binding.parent!.get("type") ?? binding.parent!.get("value")) : undefined;
  return (
    declared !== undefined && /^reference_/.test(declared.type) && declared.find("mutable_specifier") !== undefined
  );
}

export const isPlace = ({ type }: SyntaxNode): boolean =>
  /^(identifier|self|field_expression|index_expression)$/.test(type);

/** The variable at the start of `a.b[c]`. */
export function rootOf(written: SyntaxNode): SyntaxNode {
  const node = bare(written);
  return /^(field|index|unary)_expression$/.test(node.type) ? rootOf(node.parts[0]!) : node;
}

export const isMutableBorrow = (node: SyntaxNode): boolean =>
  node.type === "reference_expression" && node.find("mutable_specifier") !== undefined;

/** The places that a function may change, as they are written: by assigning to them, or from within. */
const changesIn = oncePer((fn: SyntaxNode) => {
  const changes = { assigned: [] as string[], within: [] as string[] };
  const visit = (node: SyntaxNode): void => {
    const call = callOn(node);
    if (node.field === "left" && /assignment/.test(node.parent!.type)) changes.assigned.push(node.text);
    else if (isMutableBorrow(node)) changes.within.push(node.get("value")!.text);
    else if (call && node.field === "value" && mayChange(methodOf(call))) changes.within.push(node.text);
    node.children.forEach(visit);
  };
  visit(fn);
  return changes;
});

const changesAround = (at: SyntaxNode): ReturnType<typeof changesIn> =>
  changesIn(at.closest(({ type, parent }) => type === "function_item" || !parent?.parent) ?? at);

export const isAssigned = (at: SyntaxNode, place: string): boolean => changesAround(at).assigned.includes(place);

/** Whether the function around may change what a place holds, other than by assigning to the whole of it. */
export function isChangedWithin(at: SyntaxNode, place: string = at.text): boolean {
  const { assigned, within } = changesAround(at);
  const isInside = (text: string): boolean => text.startsWith(`${place}.`) || text.startsWith(`${place}[`);
  return assigned.some(isInside) || within.some((text) => text === place || isInside(text));
}

export const ownerOf = (at: SyntaxNode): string | undefined => {
  const holder = at.closest(({ type }) => type === "impl_item" || type === "trait_item");
  return holder && (holder.get("name")?.text ?? typeName(holder.get("type")) ?? holder.get("type")!.text);
};

/** A path without what does not tell one thing from another: the way to a type, and the standard library's name. */
export function pathOf(node: SyntaxNode): string[] {
  const text = node.text.startsWith("<") ? node.text : node.text.replace(/(::)?<.*>/s, "");
  const path = text
    .replace(/\s/g, "")
    .split("::")
    .map((one) => (one === "Self" ? (ownerOf(node) ?? one) : one));
  const type = path.findIndex(isCapital);
  if (type >= 0 && !isConstantName(path[type]!))
    return path.slice(path[type] === "Error" && type > 0 ? type - 1 : type);
  return /^(std|core|self)$/.test(path[0]!) && path.length > 1 ? path.slice(1) : path;
}

/** A case is known by its own name, unless that is also one of `Option` or `Result`. */
export function tagOf(path: string[]): string {
  const [holder, name] = [path.at(-2), path.at(-1)!];
  return holder && /^(Some|None|Ok|Err)$/.test(name) && !/^(Option|Result)$/.test(holder) ? `${holder}::${name}` : name;
}

const importsCases = oncePer((root: SyntaxNode) => /\buse\s[^;]*\b[A-Z]\w*::/.test(root.text));

/** Whether `Name { … }` may be a case of an enum, and not a struct. */
export function isCase(type: SyntaxNode): boolean {
  const path = pathOf(type);
  if (isCapital(path.at(-2) ?? "")) return true;
  const root = type.closest(({ parent }) => !parent)!;
  const isOwnStruct = type.is("Self") || root.all("struct_item").some((item) => item.get("name")!.is(path.at(-1)!));
  return !isOwnStruct && !type.text.includes("::") && importsCases(root);
}
