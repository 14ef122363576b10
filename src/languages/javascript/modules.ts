import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { unquoted } from "../../syntax/table.js";
import { TYPE_STAR } from "./grammar-gaps.js";

/** `require("x")` or `import("x")`. */
export function isImportCall(node: SyntaxNode | undefined): boolean {
  const callee = node?.type === "call_expression" ? node.children[0]! : undefined;
  if (!callee || !(callee.type === "import" || callee.is("require"))) return false;
  return node!.get("arguments")?.parts[0]?.type === "string";
}

function specifierNames(specifier: SyntaxNode): [string, string] {
  const name = unquoted(specifier.get("name"));
  return [name, unquoted(specifier.get("alias")) || name];
}

function clauseNames(part: SyntaxNode): Import["names"] {
  if (part.type === "identifier") return [["default", part.text]];
  if (part.type.startsWith("namespace_")) return [["*", part.parts[0]?.text ?? "*"]];
  return part.parts.map(specifierNames);
}

function isTypeOnly(statement: SyntaxNode): boolean {
  const parts = statement.find("import_clause")?.parts ?? statement.all("export_clause");
  const allTypes = (part: SyntaxNode): boolean =>
    part.parts.length > 0 && part.parts.every((specifier) => specifier.find("type"));
  return (
    /^(import|export)\s+type\s+(?!from\s*["'])/.test(statement.text) ||
    statement.text.startsWith(TYPE_STAR) ||
    (parts.length > 0 && parts.every(allTypes))
  );
}

function fromStatement(statement: SyntaxNode): Import {
  const required = statement.find("import_require_clause");
  const specifier = unquoted((required ?? statement).get("source"));
  const { line } = statement;
  if (required) return { specifier, line, kind: "value", names: [["*", required.children[0]!.text]] };
  const typeOnly = isTypeOnly(statement);
  if (statement.type === "import_statement") {
    return {
      specifier,
      line,
      kind: typeOnly ? "type" : "value",
      names: statement.find("import_clause")?.parts.flatMap(clauseNames) ?? [],
    };
  }
  const clause = statement.find("export_clause") ?? statement.find("namespace_export");
  return { specifier, line, kind: typeOnly ? "type" : "reexport", names: clause ? clauseNames(clause) : [["*", "*"]] };
}

function boundNames(pattern: SyntaxNode | undefined): Import["names"] {
  if (!pattern) return [];
  if (pattern.type === "identifier") return [["*", pattern.text]];
  return pattern.parts.map((part) => [(part.get("key") ?? part).text, (part.get("value") ?? part).text]);
}

function fromCall(call: SyntaxNode): Import {
  const holder = call.closest((outer) => outer.type !== "await_expression");
  return {
    specifier: unquoted(call.get("arguments")!.parts[0]),
    line: call.line,
    kind: call.children[0]!.type === "import" ? "lazy" : "value",
    names: boundNames(holder?.type === "variable_declarator" ? holder.get("name") : undefined),
  };
}

export function importsOf(node: SyntaxNode): Import[] {
  return node.type.endsWith("_statement") ? [fromStatement(node)] : node.collect(isImportCall).map(fromCall);
}

const ERASED = new Set(
  "import_statement type_annotation type_arguments type_parameters type_query nested_type_identifier type_alias_declaration interface_declaration implements_clause".split(
    " ",
  ),
);

function addValues(node: SyntaxNode, values: Set<string>): Set<string> {
  for (const child of node.children) {
    if (child.type === "identifier" || child.type === "shorthand_property_identifier") values.add(child.text);
    else if (child.children.length > 0 && !ERASED.has(child.type)) addValues(child, values);
  }
  return values;
}

const valuesOf = new WeakMap<SyntaxNode, Set<string>>();

/** TypeScript's compiler also erases an import whose names are only ever used as types. */
export function erasingImportsOf(node: SyntaxNode): Import[] {
  const imports = importsOf(node);
  const [found] = imports;
  if (node.type !== "import_statement" || found?.kind !== "value" || found.names.length === 0) return imports;
  const root = node.parent!;
  if (!valuesOf.has(root)) valuesOf.set(root, addValues(root, new Set()));
  return found.names.some(([, local]) => valuesOf.get(root)!.has(local)) ? imports : [{ ...found, kind: "type" }];
}

function declaredNames(declaration: SyntaxNode): string[] {
  const declarators = declaration.all("variable_declarator");
  const names = (declarators.length > 0 ? declarators : [declaration]).flatMap((part) => part.get("name") ?? []);
  return names.flatMap((name) => name.collect((node) => node.type.includes("identifier")).map((node) => node.text));
}

/** `module.exports = { a }`, `module.exports = a` and `exports.a = …`. */
function commonJsNames(expression: SyntaxNode | undefined): string[] {
  const match = /^(?:module\.)?exports(?:\.(\w+))?$/.exec(
    expression?.type === "assignment_expression" ? expression.get("left")!.text : "",
  );
  if (!match) return [];
  const value = expression!.get("right");
  if (match[1] || value?.type !== "object") return [match[1] ?? "default"];
  return value.parts.map((part) => unquoted(part.get("key") ?? part.get("name") ?? part));
}

function exportedBy(statement: SyntaxNode): string[] {
  if (statement.type === "expression_statement") return commonJsNames(statement.children[0]);
  if (statement.type !== "export_statement") return [];
  if (statement.find("default")) return ["default"];
  const declaration = statement.get("declaration");
  const clause = statement.find("export_clause") ?? statement.find("namespace_export");
  if (declaration) return declaredNames(declaration);
  return clause ? clauseNames(clause).map(([, name]) => name) : [];
}

export const exportsOf = (root: SyntaxNode): string[] => [...new Set(root.children.flatMap(exportedBy))];
