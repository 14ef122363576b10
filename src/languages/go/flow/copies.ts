// Go copies a struct wherever it is assigned or passed. That shows only where the copy or its original is then changed.
import type { Flow, FlowOf } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, everywhere, kept, type Changes, type Context, type Declared, type Surroundings } from "./context.js";
import { sortOf, underlying } from "./types.js";

export const isMember = ({ type }: SyntaxNode): boolean =>
  type === "selector_expression" || type === "index_expression";

/** `a.b` and `a` for `a.b.c`. What has an index is taken to be a slice or a map, which is not copied. */
function holdersOf(place: SyntaxNode): SyntaxNode[] {
  const holder = place.type === "selector_expression" && bare(place.get("operand")!);
  return holder ? [holder, ...holdersOf(holder)] : [];
}

const operandOf = (node: SyntaxNode, op: string): SyntaxNode | undefined =>
  node.type === "unary_expression" && node.find(op) ? bare(node.get("operand")!) : undefined;

const CHANGING =
  /^(Set|Add|Append|Push|Pop|Put|Insert|Write|Read|Store|Delete|Remove|Clear|Reset|Update|Merge|Next|Inc|Dec|Load|Parse|Scan|Unmarshal|Decode)(?![a-z])/;

/** The object of a call, if the method may take a pointer to it. */
function calledBy(call: SyntaxNode, { pointerMethods }: Declared): SyntaxNode[] {
  const callee = call.get("function")!;
  const method = callee.get("field")?.text ?? "";
  const changes = CHANGING.test(method.replace(/^./, (first) => first.toUpperCase())) || pointerMethods.has(method);
  return changes || call.parent!.type.endsWith("statement") ? holdersOf(callee) : [];
}

function pointersIn(code: SyntaxNode): Set<string> {
  const declarations = everywhere(code, ({ type }) => /^(var_spec|parameter_declaration|:=)$/.test(type));
  const namesOf = (node: SyntaxNode): string[] =>
    (node.named ? flow.inField(node, "name") : (node.previous?.parts ?? [])).map(({ text }) => text);
  const others = new Set(declarations.filter((node) => node.get("type")?.type !== "pointer_type").flatMap(namesOf));
  return new Set(declarations.flatMap(namesOf).filter((name) => !others.has(name)));
}

export function changesIn(code: SyntaxNode, file: Declared): Changes {
  const isWrite = ({ type, parent }: SyntaxNode): boolean =>
    /^(assignment|inc|dec)_statement$/.test(type) || (type === ":=" && parent!.get("left")?.parts.length !== 1);
  const targets = everywhere(code, isWrite).flatMap((node) =>
    ((node.named ? node : node.parent!).get("left") ?? node).parts.map(bare),
  );
  const uses = everywhere(code, ({ type }) => type === "call_expression" || type === "unary_expression");
  const pointed = uses.flatMap((node) => operandOf(node, "&") ?? []);
  const ends = (nodes: SyntaxNode[]): Map<string, number> =>
    new Map(nodes.sort((a, b) => a.start - b.start).map(({ text, start }) => [text, start]));
  return {
    pointers: pointersIn(code),
    assigned: ends(targets),
    filled: ends(
      [...targets, ...pointed]
        .flatMap((target) => [target, ...holdersOf(target)])
        .flatMap((place) => (place.type === "index_expression" ? place.get("operand")! : [])),
    ),
    edited: ends([...pointed, ...[...targets, ...pointed].flatMap(holdersOf)]),
    called: ends(uses.flatMap((node) => (node.type === "call_expression" ? calledBy(node, file) : []))),
  };
}

/** Whether a field of a place is changed within. That may be a struct, which is copied with it, or a pointer. */
const isChangedWithin = (place: string, { edited, called }: Changes): boolean =>
  [...edited.keys(), ...called.keys()].some((inner) => inner.startsWith(`${place}.`));

/** Where to copy field by field may be wrong, the value is shared first, so that its fields are no longer known. */
function copyOf(value: Flow, unknown: FlowOf<"copy">["unknown"], byField: boolean): Flow {
  const shared = (held: Flow): Flow => flow.sequence(value.at, [flow.operator(value.at, "share", kept(held)), held]);
  return { kind: "copy", value: byField ? value : flow.withValue(value, shared), unknown, at: value.at };
}

/** An argument, or an element of a literal. */
export function passedValue(source: SyntaxNode, { lower, around: { changes } }: Context): Flow {
  const { text, end } = bare(source);
  const isEditedLater = (changes.edited.get(text) ?? 0) > end;
  return isEditedLater ? copyOf(lower(source), "reference", true) : lower(source);
}

/** Whether it gives what is also kept elsewhere. A member of a package is a constant, unless a field of it is set. */
function isKept(source: SyntaxNode, target: SyntaxNode, { file, changes }: Surroundings): boolean {
  const callee = source.get("function");
  if (callee) return file.getters.has((callee.get("field") ?? callee).text);
  if (!isMember(source)) return source.type === "identifier";
  const isOfPackage = file.packages.has(source.get("operand")!.text);
  return !isOfPackage || [...changes.assigned.keys()].some((place) => place.startsWith(`${target.text}.`));
}

export function assignedValue(target: SyntaxNode, source: SyntaxNode, { lower, around }: Context): Flow {
  const { changes } = around;
  const pointer = operandOf(bare(source), "*");
  const isPointer = [target, source].some(({ text }) => changes.pointers.has(text));
  const edited = [target, pointer ?? bare(source)].filter(({ text }) => (changes.edited.get(text) ?? 0) > source.end);
  if (isPointer || edited.length === 0 || !(pointer ?? isKept(bare(source), target, around))) return lower(source);
  return copyOf(lower(source), "struct", !edited.some(({ text }) => isChangedWithin(text, changes)));
}

/** What a function does to a struct that it gets by value, its caller does not see. */
export function received(name: SyntaxNode, type: SyntaxNode, { around: { file, changes } }: Context): Flow[] {
  const { text } = name;
  const sort = sortOf(type, file);
  const isArray = underlying(type, file).type === "array_type";
  const isEdited = changes.edited.has(text) || (isArray && changes.filled.has(text));
  if (!/^(struct|unknown)$/.test(sort) || !(isEdited || changes.called.has(text))) return [];
  const byField = (isEdited || sort === "struct") && !isChangedWithin(text, changes) && !isArray;
  return [flow.assign(name, text, copyOf(flow.name(name), isEdited ? "struct" : "either", byField))];
}
