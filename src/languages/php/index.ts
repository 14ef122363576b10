import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, unquoted, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { functionWithBody, isOpen, modifiersOf, namesOf, typeNames } from "../shared/idioms.js";
import { byNamespace } from "../shared/namespaces.js";

function variableKind(node: SyntaxNode): Kind {
  const scope = node.field === "name" ? node.parent!.get("scope") : undefined;
  return scope?.type === "relative_scope" ? "own field" : "name";
}

function describeFunction(node: SyntaxNode): FunctionTraits {
  const name = node.get("name");
  return {
    exported: name !== undefined && isOpen(node),
    isConstructor: name?.is("__construct") === true,
    overrides: name?.text.startsWith("__") === true || /\bOverride\b/.test(node.get("attributes")?.text ?? ""),
  };
}

function describeClass(node: SyntaxNode): ClassTraits {
  const members = node.get("body")?.parts ?? [];
  const constructor = members.find((member) => member.get("name")?.is("__construct"));
  const promoted = constructor?.get("parameters")?.all("property_promotion_parameter") ?? [];
  const clauses = [...node.parts, ...members].filter((part) => /_clause$|^use_declaration$/.test(part.type));
  const fields = namesOf([...members.flatMap((member) => member.all("property_element")), ...promoted]);
  return {
    name: node.get("name")?.text,
    declared: true,
    abstract: /^(interface|trait)_/.test(node.type) || modifiersOf(node).includes("abstract"),
    bases: typeNames(clauses.flatMap((clause) => clause.parts.filter((part) => part.type.endsWith("name")))),
    fields: fields.map((name) => name.replace(/^&?\$/, "")),
  };
}

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  const object = call.get("object") ?? call.get("scope");
  const callee = object ? call.get("name") : call.parts[0];
  if (callee?.type === "qualified_name") return [callee.find("namespace_name"), callee.children.at(-1)];
  return [object, callee?.type === "name" ? callee : undefined];
}

/** The file of `require "a.php"` or `require __DIR__ . "/a.php"`. Any other expression is only known at run time. */
function includedPath(node: SyntaxNode): string | undefined {
  const found = /^\(?\s*((?:__DIR__|dirname\(\s*__FILE__\s*\))\s*\.\s*)?(["'][^"'$]+["'])\s*\)?$/.exec(
    node.parts[0]?.text ?? "",
  );
  return found ? (found[1] ? "." : "") + found[2]!.slice(1, -1) : undefined;
}

function importsOf(node: SyntaxNode): Import[] {
  const { line } = node;
  const path = node.type.endsWith("_expression") ? includedPath(node) : undefined;
  if (path) return [{ specifier: path, line, kind: "value", names: [["*", "*"]] }];
  const group = node.get("body");
  const prefix = group ? `${node.find("namespace_name")?.text}\\` : "";
  return (group ?? node).all("namespace_use_clause").map((clause) => {
    const specifier = (prefix + unquoted(clause.parts[0])).replace(/^\\/, "");
    const name = specifier.split("\\").at(-1)!;
    return { specifier, line, kind: "value", names: [[name, clause.get("alias")?.text ?? name]] };
  });
}

function exportsOf(holder: SyntaxNode): string[] {
  return holder.parts.flatMap((part) =>
    part.type === "namespace_definition" ? part.all("compound_statement").flatMap(exportsOf) : namesOf([part]),
  );
}

export const php: Language = {
  name: "php",
  title: "PHP",
  grammars: { php: "php" },
  paths: { testFile: /[a-z\d](Test|Cest)\.php$/, generatedFile: /^_ide_helper/ },
  nodes: {
    ...each("function_definition anonymous_function arrow_function", "function"),
    ...each("method_declaration property_hook", functionWithBody),
    ...each("class_declaration interface_declaration trait_declaration enum_declaration anonymous_class", "class"),
    ...each("compound_statement colon_block", "block"),
    if_statement: "if",
    else_if_clause: "else if",
    else_clause: "else",
    // `a ?: b` only fills in a default.
    conditional_expression: (node) => (node.get("body") ? "ternary" : "coalesce"),
    ...each("for_statement foreach_statement while_statement do_statement", "loop"),
    catch_clause: "catch",
    ...each("switch_statement match_expression", "switch"),
    case_statement: "case",
    match_conditional_expression: (node) =>
      node.parent!.children.findLast((arm) => arm.named && !arm.isComment) === node ? "default" : "case",
    ...each("default_statement match_default_expression", "default"),
    binary_expression: byOperator({ "&&": "and", and: "and", "||": "or", or: "or", "??": "coalesce" }),
    augmented_assignment_expression: byOperator({ "??=": "coalesce" }),
    goto_statement: "jump",
    ...each("break_statement continue_statement", (node) => (Number(node.parts[0]?.text) > 1 ? "jump" : null)),
    ...each("function_call_expression member_call_expression nullsafe_member_call_expression", "call"),
    ...each("scoped_call_expression object_creation_expression", "call"),
    ...each("member_access_expression nullsafe_member_access_expression", "member"),
    variable_name: variableKind,
    ...each("namespace_use_declaration declare_statement", (node) =>
      node.find("compound_statement") ? null : "import",
    ),
    namespace_definition: (node) => (node.get("body") ? null : "import"),
    ...each("require_expression require_once_expression include_expression include_once_expression", (node) =>
      includedPath(node) ? "import" : null,
    ),
    ...each("string nowdoc text", "string"),
    array_creation_expression: "collection",
    parenthesized_expression: "parentheses",
  },
  bindings: { assignment_expression: "left" },
  self: ["$this", "self", "static"],
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf,
  namespaceOf: (root) => root.find("namespace_definition")?.get("name")?.text,
  ecosystem: byNamespace("php", /composer\.json/),
  tests: async () => (await import("./tests.js")).frameworks,
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};
