// What can be told of a type from one file: its zero value, and whether to assign a value of it makes a copy.
import type { Flow, Literal, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, everywhere, type Changes, type Context, type Declared } from "./context.js";

const NUMBER = /^(u?int(8|16|32|64|ptr)?|float(32|64)|byte|rune|time\.Duration|(os|fs)\.FileMode)$/;

const INTERFACE =
  /^(any|error|context\.Context|io\.(Read|Write|Close|Seek)+e?r|(os|fs)\.(FileInfo|DirEntry|FS)|net\.(Conn|Listener)|http\.(Handler|ResponseWriter|RoundTripper)|hash\.Hash|testing\.TB)$/;

/** Those that refer to what they hold, as a map does. */
const REFERENCE = /^(\w+\.\w*Func|http\.Header|url\.Values|json\.RawMessage)$/;

const STRUCT = /^(strings\.Builder|bytes\.Buffer|time\.Time|sync\.(RW)?(Mutex|WaitGroup|Once|Map))$/;

export const nameOfType = (type: SyntaxNode): string => flow.wordsOf(bare(type)).replaceAll(" ", "");

export function underlying(written: SyntaxNode, { types }: Declared): SyntaxNode {
  const chain = new Set([bare(written)]);
  for (const type of chain) chain.add(bare(types.get((type.get("type") ?? type).text) ?? type));
  return [...chain].at(-1)!;
}

type Sort = "number" | "string" | "bool" | "interface" | "reference" | "struct" | "unknown";

export function sortOf(written: SyntaxNode, file: Declared): Sort {
  const { type, text } = underlying(written, file);
  if (text === "string" || text === "bool") return text;
  if (NUMBER.test(text)) return "number";
  if (type === "interface_type" || INTERFACE.test(text)) return "interface";
  if (/^(pointer|slice|map|channel|function)_type$/.test(type) || REFERENCE.test(text)) return "reference";
  return /^(struct|array)_type$/.test(type) || STRUCT.test(text) ? "struct" : "unknown";
}

const ZEROS: Partial<Record<Sort, Literal>> = { number: 0, string: "", bool: false, interface: null, reference: null };

/** A variable of an unknown type that is never assigned is of use only as a struct. */
export function zeroOf(at: Span, type: SyntaxNode, isAssigned: boolean, { around }: Context): Flow {
  const sort = sortOf(type, around.file);
  if (sort in ZEROS) return flow.literal(at, ZEROS[sort]);
  if (sort === "unknown" && isAssigned) return flow.operator(at, "zero");
  return { kind: "collection", shape: `value ${nameOfType(type)}`, entries: [], at };
}

const isMember = ({ type }: SyntaxNode): boolean => type === "selector_expression" || type === "index_expression";

/** `a.b` and `a` for `a.b.c`. */
function holdersOf(place: SyntaxNode): SyntaxNode[] {
  const holder = isMember(place) && bare(place.get("operand")!);
  return holder ? [holder, ...holdersOf(holder)] : [];
}

const CHANGING =
  /^(set|add|append|push|pop|put|insert|write|read|store|delete|remove|clear|reset|update|merge|next|inc|dec|load|parse|scan|unmarshal|decode)(?![a-z])/i;

function exposedBy(node: SyntaxNode, { pointerMethods }: Declared): SyntaxNode[] {
  if (node.type === "unary_expression") return node.find("&") ? [bare(node.get("operand")!)] : [];
  const callee = node.get("function")!;
  const method = callee.get("field")?.text ?? "";
  const isCommand = node.parent!.type.endsWith("statement") || CHANGING.test(method.replace(/(?<=.)[A-Z]/, " "));
  return method && (isCommand || pointerMethods.has(method)) ? holdersOf(callee).slice(0, 1) : [];
}

export function changesIn(code: SyntaxNode, file: Declared): Changes {
  const isWrite = ({ type, parent }: SyntaxNode): boolean =>
    /^(assignment|inc|dec)_statement$/.test(type) || (type === ":=" && parent!.get("left")?.parts.length !== 1);
  const targets = everywhere(code, isWrite).flatMap((node) =>
    ((node.named ? node : node.parent!).get("left") ?? node).parts.map(bare),
  );
  const uses = everywhere(code, ({ type }) => type === "call_expression" || type === "unary_expression");
  const exposed = uses.flatMap((node) => exposedBy(node, file));
  const texts = (nodes: SyntaxNode[]): Set<string> => new Set(nodes.map(({ text }) => text));
  return {
    assigned: texts(targets),
    edited: texts(targets.flatMap(holdersOf)),
    exposed: texts([...exposed, ...exposed.flatMap(holdersOf)]),
  };
}

/** A value that may be a copy of a struct. It equals only a copy of the same value that is made at the same point. */
function copyOf(value: Flow): Flow {
  const { at } = value;
  const names = ["%copy"];
  const step: Flow = { kind: "opaque", words: "copy", reads: names, writes: names, leaves: false, at };
  return flow.block(at, [flow.declare(at, names[0]!, value), step, flow.name(at, names[0])]);
}

/** A copy can be told from its original only if one of them is edited. */
export function assignedValue(target: SyntaxNode, source: SyntaxNode, context: Context): Flow {
  const { edited } = context.around.changes;
  const place = bare(source);
  const pointer = place.find("*") && place.type === "unary_expression" ? place.get("operand") : undefined;
  const isPlace = pointer ?? (place.type === "identifier" || isMember(place));
  const isCopy = isPlace && (edited.has(target.text) || edited.has((pointer ?? place).text));
  return isCopy ? copyOf(context.lower(source)) : context.lower(source);
}

/** What a function does to a struct that it gets by value, its caller does not see. */
export function received(name: SyntaxNode, type: SyntaxNode, { around: { file, changes } }: Context): Flow[] {
  const { text } = name;
  if (!/^(struct|unknown)$/.test(sortOf(type, file))) return [];
  if (changes.edited.has(text)) return [flow.assign(name, text, copyOf(flow.name(name)))];
  // It may as well be an interface. `leaves` ties the step to this function, so that it is never matched in a helper.
  const step: Flow = { kind: "opaque", words: "received", reads: [text], writes: [], leaves: true, at: name };
  return changes.exposed.has(text) ? [step] : [];
}
