import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, typeName, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { exhaustiveArm, functionWithBody, isOpen, modifiersOf, namesOf, typeNames } from "../shared/idioms.js";
import { argumentsKind, JVM, jvmImport } from "./family.js";

const isMember = (node: SyntaxNode): boolean => /^(class|enum|interface)_body/.test(node.parent?.type ?? "");

function declaratorKind(declarator: SyntaxNode): Kind | null {
  const value = isMember(declarator.parent!) ? declarator.get("value") : undefined;
  return value?.children.length && value.type !== "lambda_expression" ? "initializer" : null;
}

/** A switch whose value is used must be exhaustive. */
const USES_VALUE = /^(variable_declarator|return_statement|argument_list|yield_statement|\w+_expression)$/;

function armKind(arm: SyntaxNode): Kind {
  if (arm.find("switch_label")?.children.at(-1)?.is("default")) return "default";
  return USES_VALUE.test(arm.parent!.parent?.parent?.type ?? "") ? exhaustiveArm(arm) : "case";
}

function describeFunction(node: SyntaxNode): FunctionTraits {
  if (node.type === "lambda_expression") return { exported: false };
  const parameters = node.get("parameters")?.parts ?? [];
  return {
    exported: isOpen(node),
    isConstructor: node.type !== "method_declaration",
    overrides: modifiersOf(node).includes("Override") || node.parent!.parent?.type === "object_creation_expression",
    parameters: namesOf(parameters.map((parameter) => parameter.find("variable_declarator") ?? parameter)),
  };
}

function fieldsOf(body: SyntaxNode | undefined): string[] {
  const members = (body?.find("enum_body_declarations") ?? body)?.all("field_declaration") ?? [];
  // A constant is not state.
  const state = members.filter((field) => !["static", "final"].every((word) => modifiersOf(field).includes(word)));
  return namesOf(state.flatMap((field) => field.all("variable_declarator")));
}

function describeClass(node: SyntaxNode): ClassTraits {
  if (node.type === "class_body") {
    const base = typeName(node.parent!.get("type"));
    return { name: undefined, declared: true, abstract: false, bases: base ? [base] : [], fields: fieldsOf(node) };
  }
  const interfaces = (node.get("interfaces") ?? node.find("extends_interfaces"))?.find("type_list");
  return {
    name: node.get("name")?.text,
    declared: true,
    abstract: node.type === "interface_declaration" || modifiersOf(node).includes("abstract"),
    bases: [...typeNames(node.get("superclass")?.parts), ...typeNames(interfaces?.parts)],
    fields: [...namesOf(node.get("parameters")?.parts ?? []), ...fieldsOf(node.get("body"))],
  };
}

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  if (call.type === "method_reference") return [call.children[0], call.children.at(-1)];
  const type = call.get("type");
  return [call.get("object"), call.get("name") ?? (type?.type === "generic_type" ? type.children[0] : type)];
}

const pathOf = (node: SyntaxNode): string[] =>
  node.collect((inner) => inner.type === "identifier" || inner.type === "asterisk").map((name) => name.text);

const importsOf = (node: SyntaxNode): Import[] =>
  node.type === "import_declaration" ? [jvmImport(node.line, pathOf(node))] : [];

export const java: Language = {
  name: "java",
  title: "Java",
  grammars: { java: "java" },
  ...JVM,
  nodes: {
    ...each("constructor_declaration compact_constructor_declaration lambda_expression", "function"),
    method_declaration: functionWithBody,
    static_initializer: "initializer",
    variable_declarator: declaratorKind,
    ...each("class_declaration interface_declaration enum_declaration record_declaration", "class"),
    annotation_type_declaration: "class",
    class_body: (node) => (/^(object_creation_expression|enum_constant)$/.test(node.parent!.type) ? "class" : null),
    block: (node) => (isMember(node) ? "initializer" : "block"),
    constructor_body: "block",
    if_statement: "if",
    ternary_expression: "ternary",
    ...each("for_statement enhanced_for_statement while_statement do_statement", "loop"),
    catch_clause: "catch",
    switch_expression: "switch",
    ...each("switch_block_statement_group switch_rule", armKind),
    guard: "guard",
    binary_expression: byOperator({ "&&": "and", "||": "or" }),
    ...each("break_statement continue_statement", (node) => (node.find("identifier") ? "jump" : null)),
    ...each("method_invocation object_creation_expression method_reference", "call"),
    field_access: "member",
    ...each("import_declaration package_declaration", "import"),
    string_literal: "string",
    ...each("array_initializer element_value_array_initializer enum_body interface_body", "collection"),
    argument_list: argumentsKind,
    parenthesized_expression: "parentheses",
  },
  bindings: { variable_declarator: "name", assignment_expression: "left", enum_constant: "name" },
  self: ["this"],
  implicitSelf: true,
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf: (root) => namesOf(root.parts),
  namespaceOf: (root) => root.find("package_declaration")?.parts.slice(-1).flatMap(pathOf).join("."),
  nominalTypes: true,
  hiddenCallers: {
    methods: /^((pre|agent)?main|(read|write)(Object\w*|Resolve|Replace)|toString|equals|hashCode|finalize|valueOf)$/,
    marksOverrides: true,
    publicWord: "public",
  },
  flow: async () => (await import("./java-flow/index.js")).lowering,
  tests: async () => (await import("./tests.js")).java,
  notes: async () => (await import("./notes.js")).rules,
  lapses: {
    cue: /\bcatch\b|Suppress\w+\(|NOSONAR|NOPMD|CHECKSTYLE|noinspection|System\.(out|err)|printStackTrace|dumpStack|UnsupportedOperation|new (File\w+|\w*Socket|ZipFile|RandomAccessFile)\(|Files\.new|getConnection\(/,
    rules: async () => (await import("./lapses.js")).rules,
  },
};
