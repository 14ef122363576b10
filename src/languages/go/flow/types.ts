// What can be told of a type from one file: its sort, its fields and its zero value.
import type { Entry, Flow, Literal, Span } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, type Context, type Declared } from "./context.js";

const NUMBER = /^(u?int(8|16|32|64|ptr)?|float(32|64)|byte|rune|time\.Duration|(os|fs)\.FileMode)$/;

const INTERFACE =
  /^(any|error|context\.Context|io\.(Read|Write|Close|Seek)+e?r|(os|fs)\.(FileInfo|DirEntry|FS)|net\.(Conn|Listener)|http\.(Handler|ResponseWriter|RoundTripper)|hash\.Hash|testing\.TB)$/;

/** Those that refer to what they hold, as a map does. */
const REFERENCE = /^(\w+\.\w*Func|http\.Header|url\.Values|json\.RawMessage)$/;

const STRUCT = /^(strings\.Builder|bytes\.Buffer|time\.Time|sync\.(RW)?(Mutex|WaitGroup|Once|Map))$/;

export const nameOfType = (type: SyntaxNode): string => flow.wordsOf(bare(type)).replaceAll(" ", "");

/** The types that a file or a function declares, by name. Those of the functions in it are left out. */
export function typesIn(code: SyntaxNode): [string, SyntaxNode][] {
  const found = code.collect(({ type }) =>
    /^(type_spec|type_alias|func_literal|(function|method)_declaration)$/.test(type),
  );
  return found.flatMap((spec) => (spec.get("type") ? [[spec.get("name")!.text, spec.get("type")!]] : []));
}

export function underlying(written: SyntaxNode, { types }: Pick<Declared, "types">): SyntaxNode {
  const chain = new Set([bare(written)]);
  for (const type of chain) chain.add(bare(types.get((type.get("type") ?? type).text) ?? type));
  return [...chain].at(-1)!;
}

type Sort = "number" | "string" | "bool" | "interface" | "reference" | "struct" | "unknown";

export function sortOf(written: SyntaxNode, file: Pick<Declared, "types">): Sort {
  const { type, text } = underlying(written, file);
  if (text === "string" || text === "bool") return text;
  if (NUMBER.test(text)) return "number";
  if (type === "interface_type" || INTERFACE.test(text)) return "interface";
  if (/^(pointer|slice|map|channel|function)_type$/.test(type) || REFERENCE.test(text)) return "reference";
  return /^(struct|array)_type$/.test(type) || STRUCT.test(text) ? "struct" : "unknown";
}

const ZEROS: Partial<Record<Sort, Literal>> = { number: 0, string: "", bool: false, interface: null, reference: null };

/** The fields of a struct that the file declares. One that is embedded has its type for a name. */
export function fieldsOf(type: SyntaxNode, file: Declared): { name: string; type: SyntaxNode }[] {
  const lines = underlying(type, file).find("field_declaration_list")?.parts ?? [];
  return lines.flatMap((line) =>
    (line.get("name") ? flow.inField(line, "name") : [line]).map(({ text }) => ({
      name: text,
      type: line.get("type")!,
    })),
  );
}

/** A struct, with the zero values that are known for the fields that are not given. */
export function structOf(at: Span, type: SyntaxNode, given: Entry[], file: Declared): Flow {
  const isGiven = (name: string): boolean =>
    given.some(({ key }) => typeof key === "object" && key.kind === "literal" && key.value === name);
  const zeros = fieldsOf(type, file).flatMap(({ name, type: own }) => {
    const sort = sortOf(own, file);
    return sort in ZEROS && !isGiven(name) ? { key: flow.literal(at, name), value: flow.literal(at, ZEROS[sort]) } : [];
  });
  return { kind: "collection", shape: `value ${nameOfType(type)}`, entries: [...given, ...zeros], at };
}

/** A variable of an unknown type that is never assigned is of use only as a struct. */
export function zeroOf(at: Span, type: SyntaxNode, isAssigned: boolean, { around: { file } }: Context): Flow {
  const sort = sortOf(type, file);
  if (sort in ZEROS) return flow.literal(at, ZEROS[sort]);
  return sort === "unknown" && isAssigned ? flow.operator(at, "zero") : structOf(at, type, [], file);
}
