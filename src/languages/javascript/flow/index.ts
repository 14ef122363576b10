// JavaScript and TypeScript as flow.
import type { Definition, Flow, Semantics } from "../../../model/flow.js";
import { libraryOf, members, nothing, opaque, type Lowering } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { isFunction } from "./calls.js";
import { bare, type Context } from "./context.js";
import { EXPRESSIONS } from "./expressions.js";
import { namesIn } from "./patterns.js";
import { ERASED, STATEMENTS } from "./statements.js";

const semantics: Semantics = {
  looseArity: true,
  awaitsResult: true,
  missingEntry: "undefined",
  library: libraryOf({
    value: `String Number Boolean BigInt parseInt parseFloat isNaN isFinite encodeURIComponent encodeURI Array.isArray
      ${members("Number", "isNaN isFinite isInteger isSafeInteger parseInt parseFloat")}
      ${members("Math", "abs ceil floor round trunc sign min max pow sqrt log log2 log10")}
      ${members("path", "join resolve dirname basename extname relative normalize isAbsolute")}
      .trim .trimStart .trimEnd .toLowerCase .toUpperCase .startsWith .endsWith .charAt .charCodeAt .codePointAt
      .substring .substr .padStart .padEnd .repeat .replace .replaceAll .toFixed .localeCompare .test`,
    reads: `JSON.stringify Object.hasOwn .indexOf .lastIndexOf .join .at .toString .hasOwnProperty .match .slice .concat`,
    fresh: `Object.keys Object.values Object.entries Object.fromEntries Object.freeze Array.from .split
      Error.new TypeError.new RangeError.new Set.new Map.new`,
    get: ".get",
    has: ".has .includes .hasKey",
    output: members("console", "log info warn error debug"),
  }),
};

const RULES = new Map(Object.entries({ ...EXPRESSIONS, ...STATEMENTS }));

function contextWith(jumps: Context["jumps"]): Context {
  const context: Context = {
    jumps,
    lower: (written) => {
      const node = bare(written);
      return RULES.get(node.type)?.(node, context) ?? opaque(node);
    },
    within: (more, node) => contextWith({ ...jumps, ...more }).lower(node),
  };
  return context;
}

const { lower } = contextWith({});

type Fields = Pick<Definition, "kind" | "name" | "value"> & Partial<Definition>;

const define = (at: SyntaxNode, fields: Fields): Definition => ({ owner: null, exported: false, at, ...fields });

const statement = (node: SyntaxNode): Definition => define(node, { kind: "statement", name: "", value: lower(node) });

/** A table that is frozen is the table. */
function initial(node: SyntaxNode): Flow {
  const frozen = bare(node).get("function")?.is("Object.freeze") ? bare(node).get("arguments")!.parts[0] : undefined;
  return lower(frozen ?? node);
}

function variables(node: SyntaxNode): Definition[] {
  return node.all("variable_declarator").flatMap((part): Definition | [] => {
    const [name, value] = [part.get("name")!, part.get("value")];
    if (value && /^require\(/.test(value.text)) return [];
    if (name.type !== "identifier") return define(part, { kind: "statement", name: "", value: lower(node) });
    const kind = !node.find("const") ? "variable" : value && isFunction(value) ? "function" : "constant";
    return define(node, { kind, name: name.text, value: value ? initial(value) : nothing(part) });
  });
}

function member(node: SyntaxNode, owner: string): Definition[] {
  const name = (node.get("name") ?? node.get("property"))?.text ?? "";
  const exported = !name.startsWith("#") && node.find("accessibility_modifier")?.text !== "private";
  const written = node.type === "method_definition" ? node : node.get("value");
  if (node.type === "decorator" || node.type.endsWith("signature")) return [];
  const value = written ? initial(written) : opaque(node);
  const accessor = (node.find("get") ?? node.find("set"))?.text;
  if (value.kind === "function" && !node.find("decorator"))
    return [
      define(node, {
        kind: "function",
        name: accessor ? `${accessor} ${name}` : name,
        owner,
        exported,
        value: { ...value, receiver: "this" },
      }),
    ];
  const isConstant = node.find("readonly") && node.find("static");
  const isDecorated = node.find("decorator") !== undefined;
  const kind = isConstant ? "constant" : written || node.type === "class_static_block" ? "variable" : "type";
  return [define(node, { kind, name, owner, exported, value: isDecorated ? opaque(node) : value })];
}

function classOf(node: SyntaxNode): Definition[] {
  const name = node.get("name")?.text ?? "default";
  const decorators = [
    ...(node.parent?.all("decorator") ?? []),
    ...node.all("decorator"),
    ...node.all("class_heritage"),
  ];
  const value: Flow = { kind: "sequence", steps: decorators.map(opaque), at: node };
  const at = { line: node.line, endLine: node.get("body")!.line, text: name };
  return [
    define(node, { kind: "type", name, value, at }),
    ...node.get("body")!.parts.flatMap((part) => member(part, name)),
  ];
}

const EXPORTED_NAMES = /^(module\.)?exports(\.\w+)?\s*=\s*(\w+|\{[\w\s,]*\});?$/;

function definitionsIn(node: SyntaxNode): Definition[] {
  const { type } = node;
  if (ERASED.has(type) || type === "hash_bang_line" || EXPORTED_NAMES.test(node.text)) return [];
  if (type === "import_statement") return node.find("import_clause") ? [] : [statement(node)];
  if (type === "export_statement") {
    const inner = node.get("declaration") ?? node.get("value");
    const isValue = inner?.field === "value" && !isFunction(inner) && inner.type !== "class";
    if (isValue) return [define(node, { kind: "constant", name: "default", exported: true, value: lower(inner) })];
    return inner ? definitionsIn(inner).map((one) => (one.owner ? one : { ...one, exported: true })) : [];
  }
  if (type === "lexical_declaration" || type === "variable_declaration") return variables(node);
  if (/^(abstract_)?class(_declaration)?$/.test(type)) return classOf(node);
  if (type === "enum_declaration")
    return [define(node, { kind: "type", name: node.get("name")!.text, value: opaque(node) })];
  if (!isFunction(node)) return [statement(node)];
  return [define(node, { kind: "function", name: node.get("name")?.text ?? "default", value: lower(node) })];
}

/** The names in `export { a }` and `module.exports = { a }`. */
function exportedLater(root: SyntaxNode): Set<string> {
  const lists = root.parts.filter(
    (node) => node.find("export_clause") ?? node.find("default") ?? /^(module\.)?exports\b/.test(node.text),
  );
  const isName = ({ type }: SyntaxNode): boolean =>
    /^(shorthand_property_)?identifier$/.test(type) || type === "statement_block";
  return new Set(
    lists.flatMap((node) =>
      node.collect(isName).flatMap((one) => (one.type === "identifier" ? namesIn(one) : one.text)),
    ),
  );
}

export const lowering: Lowering = {
  semantics,
  definitionsOf(root) {
    const later = exportedLater(root);
    return root.parts
      .flatMap(definitionsIn)
      .map((one) => (!one.owner && later.has(one.name) ? { ...one, exported: true } : one));
  },
};
