// Variables, borrows and copies. A shared borrow is the value itself, and a mutable one is a pointer.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { described } from "../../shared/flow.js";
import { methodOf, part, receiverOf, variant, type Context } from "./context.js";
import * as names from "./names.js";

const isName = ({ type }: SyntaxNode): boolean => type === "identifier" || type === "self";

const isDereference = (node: SyntaxNode): boolean => node.type === "unary_expression" && node.children[0]!.is("*");

export function variable(at: SyntaxNode, name: string = at.text): Flow {
  const value = flow.name(at, name);
  return names.isBorrowed(names.bindingOf(at, name)) ? flow.operator(at, "pointee", value) : value;
}

export function named(node: SyntaxNode): Flow {
  const path = names.pathOf(node);
  const last = path.at(-1)!;
  if (names.isCapital(last) && !names.isConstant(node, last)) return variant(node, names.tagOf(path));
  return path.length === 1 ? variable(node, last) : flow.field(node, holderOf(node, path), last);
}

export function holderOf(at: SyntaxNode, path: string[]): Flow {
  const text = path.slice(0, -1).join("::");
  return flow.name(described(at, text), names.bindingOf(at, text) ? `${text}::` : text);
}

/** A module and a variable may have one name. Before the variable is made, the module gets a second one. */
export function hiddenModules(fn: SyntaxNode): string[] {
  const paths = new Set(fn.text.match(/\b[a-z]\w*(?=::)/g));
  const variables = new Set(fn.text.match(/\b[a-z]\w*\b(?!::)/g));
  return fn.type === "function_item" ? [...paths].filter((name) => variables.has(name)) : [];
}

/** What is handed to a function or stored: a variable that holds a pointer gives the pointer. */
export const passed = (node: SyntaxNode, { lower }: Context): Flow =>
  isName(node) && names.isBorrowed(names.bindingOf(node)) ? flow.name(node) : lower(node);

const pointed = (node: SyntaxNode, context: Context): Flow =>
  flow.field(node, passed(flow.bare(node.parts[0]!), context), "*");

/** `*x` is `x`, unless something may write through it. */
export function dereference(node: SyntaxNode, context: Context): Flow {
  const inner = flow.bare(node.parts[0]!);
  const binding = isName(inner) ? names.bindingOf(inner) : undefined;
  const varies =
    names.isBorrowed(binding) ||
    names.isAssigned(node, node.text) ||
    (names.isMutable(binding) && names.isChangedWithin(inner));
  return varies ? pointed(node, context) : context.lower(inner);
}

const isNumbered = (node: SyntaxNode): boolean => node.get("field")?.type === "integer_literal";

export function member(node: SyntaxNode, { lower }: Context): Flow {
  const [object, key] = [node.get("value")!, node.get("field")!.text];
  const isPart = isNumbered(node) && object.type !== "self" && !names.isAssigned(node, node.text);
  return isPart ? part(node, "", lower(object), Number(key)) : flow.field(node, lower(object), key);
}

/** A tuple is a value that cannot change, so a change to a part of one is not followed. */
export const isInTuple = (node: SyntaxNode): boolean => isNumbered(node) && node.get("value")!.type !== "self";

/** As the target of an assignment. `through` is for a method, which goes through a pointer unasked. */
export function placeOf(written: SyntaxNode, context: Context, through = false): Flow {
  const node = flow.bare(written);
  if (isDereference(node)) return pointed(node, context);
  if (!isName(node)) return context.lower(node);
  return through && !names.isMutable(names.bindingOf(node)) ? flow.field(node, flow.name(node), "*") : flow.name(node);
}

export function borrowed(written: SyntaxNode, context: Context): Flow {
  const node = flow.bare(written);
  if (isDereference(node)) return passed(flow.bare(node.parts[0]!), context);
  if (isInTuple(node)) return flow.opaque(node.parent!);
  if (node.type === "field_expression")
    return variant(node, "&", context.lower(node.get("value")!), flow.literal(node, node.get("field")!.text));
  if (node.type === "index_expression")
    return flow.call(node, borrowed(node.parts[0]!, context), "index_mut", [context.lower(node.parts[1]!)]);
  const isVariable = isName(node) && names.isMutable(names.bindingOf(node));
  return isVariable ? { kind: "pointer", name: node.text, at: node } : passed(node, context);
}

/** The object of a method that may change it. */
export const changed = (node: SyntaxNode, context: Context): Flow =>
  isName(node) ? borrowed(node, context) : context.lower(node);

/** What patterns take apart. If they borrow the parts of a variable mutably, other code may now write to it. */
export function subjectOf(written: SyntaxNode, patterns: SyntaxNode[], context: Context): Flow {
  const node = flow.bare(written);
  const inner = names.isMutableBorrow(node)
    ? flow.bare(node.get("value")!)
    : methodOf(node) === "as_mut"
      ? receiverOf(node)
      : node;
  const root = isDereference(inner) ? flow.bare(inner.parts[0]!) : inner;
  const borrows =
    inner !== node || names.isBorrowed(names.bindingOf(root)) || patterns.some(({ text }) => /\bref mut\b/.test(text));
  if (!borrows || root.type !== "identifier" || patterns.flatMap(names.namesIn).length === 0)
    return context.lower(inner);
  // A pointer that an operator gets inside another value counts as given away.
  const given = flow.operator(node, "borrow", variant(node, "", borrowed(root, context)));
  return flow.sequence(node, [given, context.lower(inner)]);
}

export const copyOf = (at: SyntaxNode, value: Flow): Flow => flow.call(at, flow.name(at, "copy"), undefined, [value]);

/** A value of these types is moved, or has nothing within it to change. */
const NEVER_COPIED = /^(&|impl |[iuf](\d+|size)$|(Vec|VecDeque|String|PathBuf|Box|Command|(Hash|BTree)(Map|Set))\b)/;

/** Only the type says whether a value is moved or copied, and that matters once the new variable is changed within. */
export function owned(binding: SyntaxNode, value: Flow): Flow {
  const isPlain = NEVER_COPIED.test(binding.parent!.get("type")?.text ?? "");
  if (!names.isMutable(binding) || !names.isChangedWithin(binding)) return value;
  const source = binding.parent!.type === "let_declaration" ? binding.parent!.get("value") : undefined;
  const isClone = source !== undefined && /^(clone|to_owned|to_vec|to_path_buf|to_string)$/.test(methodOf(source));
  const mayBeShared = isClone || (!isPlain && (!source || names.isPlace(source) || isDereference(source)));
  const isCopied = value.kind === "call" && value.target.kind === "name" && value.target.name === "copy";
  return mayBeShared && !isCopied && value.kind !== "literal" ? copyOf(binding, value) : value;
}
