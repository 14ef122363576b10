import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, typeName, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { exhaustiveArm, functionWithBody, modifiersOf, namesOf, stringWithout, typeNames } from "../shared/idioms.js";
import { byNamespace } from "../shared/namespaces.js";
import { withoutDirectives } from "../shared/preprocessor.js";

const isComputed = (property: SyntaxNode): boolean => property.get("value")?.type === "arrow_expression_clause";

function propertyKind(property: SyntaxNode): Kind | null {
  if (isComputed(property)) return "function";
  return property.get("value")?.children.length ? "initializer" : null;
}

function declaratorKind(declarator: SyntaxNode): Kind | null {
  const value = declarator.parent!.parent?.type === "field_declaration" ? declarator.children.at(-1) : undefined;
  return value?.children.length && value.type !== "lambda_expression" ? "initializer" : null;
}

function nameOf(member: SyntaxNode): string | undefined {
  if (member.type === "indexer_declaration") return "this[]";
  if (member.type === "destructor_declaration") return `~${member.get("name")?.text}`;
  if (!member.type.endsWith("operator_declaration")) return member.get("name")?.text;
  return `operator${member.get("operator")?.text ?? `(${typeName(member.get("type"))})`}`;
}

function describeFunction(node: SyntaxNode): FunctionTraits {
  const accessor = node.type === "accessor_declaration";
  const member = accessor ? (node.parent!.parent ?? node) : node;
  const modifiers = modifiersOf(member);
  const contract = typeName(member.find("explicit_interface_specifier"));
  const list = member.get("parameters");
  return {
    name: nameOf(member),
    variant: accessor ? node.get("name")?.text : contract,
    exported: contract !== undefined || modifiers.some((word) => ["public", "protected", "internal"].includes(word)),
    isConstructor: node.type === "constructor_declaration",
    overrides: contract !== undefined || modifiers.includes("override"),
    // A `params` parameter has no node of its own.
    ...(list?.children.length && { parameters: namesOf([...list.all("parameter"), list]) }),
  };
}

const isStored = (property: SyntaxNode): boolean =>
  property.get("accessors")?.parts.every((accessor) => !accessor.get("body")) ?? false;

function fieldsOf(body: SyntaxNode | undefined): string[] {
  const members = body?.parts.filter((member) => !modifiersOf(member).includes("const")) ?? [];
  return namesOf(
    members.flatMap((member) => {
      if (member.type === "property_declaration") return isStored(member) ? [member] : [];
      return member.find("variable_declaration")?.all("variable_declarator") ?? [];
    }),
  );
}

function describeClass(node: SyntaxNode): ClassTraits {
  const modifiers = modifiersOf(node);
  return {
    name: node.get("name")?.text,
    declared: !modifiers.includes("partial"),
    abstract: node.type === "interface_declaration" || modifiers.includes("abstract"),
    bases: typeNames(node.find("base_list")?.parts.filter((part) => part.type !== "argument_list")),
    fields: [...namesOf(node.find("parameter_list")?.parts ?? []), ...fieldsOf(node.get("body"))],
  };
}

const bare = (name: SyntaxNode | undefined): SyntaxNode | undefined =>
  name?.type === "generic_name" ? name.children[0] : name;

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  const callee = call.get("function") ?? call.get("type");
  const name = (callee?.find("member_binding_expression") ?? callee)?.get("name");
  return name ? [callee!.children[0], bare(name)] : [undefined, bare(callee)];
}

function importsOf(node: SyntaxNode): Import[] {
  const specifier = node.parts.at(-1)?.text.replace(/^global::|<[^]*|\s/g, "");
  if (node.type !== "using_directive" || !specifier) return [];
  return [{ specifier, line: node.line, kind: "value", names: [["*", node.get("name")?.text ?? "*"]] }];
}

const isNamespace = (node: SyntaxNode): boolean => node.type.endsWith("namespace_declaration");

function exportsOf(holder: SyntaxNode): string[] {
  const parts = holder.parts.filter((part) => part.type.endsWith("_declaration"));
  return parts.flatMap((part) =>
    isNamespace(part) ? part.all("declaration_list").flatMap(exportsOf) : namesOf([part]),
  );
}

function namespaceOf(holder: SyntaxNode | undefined): string | undefined {
  const namespace = holder?.children.find(isNamespace);
  return namespace && [namespace.get("name")?.text, namespaceOf(namespace.get("body"))].filter(Boolean).join(".");
}

export const csharp: Language = {
  name: "csharp",
  title: "C#",
  grammars: { cs: "c_sharp" },
  paths: {
    testFile: /[a-z\d]Tests?\.cs$/,
    generatedFile: /\.(designer|g|g\.i)\.cs$|ModelSnapshot\.cs$|^\d{14}_\w+\.cs$/i,
    testFolder: /(^|\.)(\w*Tests?|Specs|Benchmarks?|Test(Utilities|Utils|Helpers?))(\.|$)/,
  },
  extract: (text, grammar) => ({ source: withoutDirectives(text).source, grammar }),
  nodes: {
    ...each("method_declaration constructor_declaration destructor_declaration accessor_declaration", functionWithBody),
    ...each("operator_declaration conversion_operator_declaration local_function_statement", functionWithBody),
    ...each("lambda_expression anonymous_method_expression", "function"),
    ...each("property_declaration indexer_declaration", propertyKind),
    variable_declarator: declaratorKind,
    ...each("class_declaration struct_declaration record_declaration interface_declaration", "class"),
    ...each("block arrow_expression_clause", "block"),
    if_statement: "if",
    conditional_expression: "ternary",
    ...each("for_statement foreach_statement while_statement do_statement", "loop"),
    catch_clause: "catch",
    ...each("switch_statement switch_expression", "switch"),
    switch_section: (node) => (node.find("default") ? "default" : "case"),
    switch_expression_arm: exhaustiveArm,
    ...each("when_clause catch_filter_clause", "guard"),
    ...each("from_clause join_clause where_clause", "comprehension"),
    binary_expression: byOperator({ "&&": "and", "||": "or", "??": "coalesce" }),
    assignment_expression: byOperator({ "??=": "coalesce" }),
    goto_statement: "jump",
    ...each("invocation_expression object_creation_expression", "call"),
    member_access_expression: "member",
    ...each("using_directive file_scoped_namespace_declaration", "import"),
    ...each("string_literal verbatim_string_literal raw_string_literal character_literal", "string"),
    interpolated_string_expression: stringWithout("interpolation"),
    ...each("initializer_expression collection_expression enum_member_declaration_list declaration_list", "collection"),
    parenthesized_expression: "parentheses",
  },
  bindings: {
    variable_declarator: "name",
    assignment_expression: "left",
    property_declaration: (node) => node.get("value") && node.get("name"),
  },
  self: ["this"],
  implicitSelf: true,
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf,
  namespaceOf,
  ecosystem: byNamespace("dotnet", /.+\.csproj/),
  tests: async () => (await import("./tests.js")).frameworks,
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};
