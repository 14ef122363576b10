// Valid Kotlin that makes its grammar lose the whole class, rewritten in place into something that it knows.
import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import {
  exhaustiveArm,
  functionWithBody,
  isOpen,
  modifiersOf,
  nameAfter,
  stringWithout,
  typeNames,
} from "../shared/idioms.js";
import { argumentsKind, JVM, jvmImport } from "./family.js";

/** Stands where the `if` of a guarded `when` arm was, whose condition is read as one more of the arm's. */
const GUARD = "/*if*/";

const MODIFIER = String.raw`(?:@[\w.]+(?:\([^\n]*\))?|private|internal|protected|public|actual)`;
const DETACHED_CONSTRUCTOR = new RegExp(
  String.raw`(?<=\bclass \w+(?:<[^\n]*>)?)\n\s*(?:${MODIFIER}\s+){0,8}(?=constructor\b)`,
  "g",
);

function repairKotlin(text: string, grammar: string): { source: string; grammar: string } {
  const source = text
    // A line break inside a comment does not end the declaration.
    .replace(DETACHED_CONSTRUCTOR, (gap) => gap.replaceAll("\n", "/*\n*/"))
    .replace(/^([ \t]*(?:!?is |!?in )?(?!else\b|return\b)[\w.<>*?]+) if (?=.*->)/gm, `$1,${GUARD}`)
    // The last member of a class needs a line break or a semicolon after it.
    .replace(/(\b(?:object|class|interface)\b[^{"\n]{0,200}\{ [^\n]{0,300}[^;\s]) \}(?=[),]*$)/gm, "$1;}");
  return { source, grammar };
}

const variableOf = (property: SyntaxNode): SyntaxNode | undefined => property.find("variable_declaration")?.children[0];

const identifiersOf = (nodes: SyntaxNode[] = []): string[] =>
  nodes.flatMap((node) => node.find("identifier")?.text ?? []);

function propertyKind(property: SyntaxNode): Kind | null {
  if (!property.parent!.type.endsWith("class_body")) return null;
  const value = property.find("property_delegate") ?? property.find("=")?.next;
  return value?.children.length && value.type !== "lambda_literal" ? "initializer" : null;
}

/** A `when` whose value is used must be exhaustive. */
function armKind(arm: SyntaxNode): Kind {
  if (arm.find("else")) return "default";
  const when = arm.parent!;
  return when.field === "body" || when.parent?.type === "block" ? "case" : exhaustiveArm(arm);
}

function describeFunction(node: SyntaxNode): FunctionTraits {
  const member = node.type === "getter" || node.type === "setter" ? node.parent! : node;
  const isConstructor = node.type === "secondary_constructor";
  return {
    name: isConstructor ? "constructor" : undefined,
    variant: member === node ? undefined : node.type.slice(0, 3),
    exported: /_(declaration|constructor)$/.test(member.type) && member.parent?.type !== "block" && isOpen(member),
    isConstructor,
    overrides: modifiersOf(member).includes("override"),
    parameters: identifiersOf(
      node.find("function_value_parameters")?.all("parameter") ?? node.find("lambda_parameters")?.parts,
    ),
  };
}

function describeClass(node: SyntaxNode): ClassTraits {
  const parameters = node.find("primary_constructor")?.find("class_parameters")?.parts ?? [];
  const properties = (node.find("class_body") ?? node.find("enum_class_body"))?.all("property_declaration") ?? [];
  const stored = properties.filter((property) => !property.find("getter") || property.find("="));
  return {
    name: node.get("name")?.text ?? (node.type === "companion_object" ? "Companion" : undefined),
    declared: true,
    abstract:
      node.find("interface") !== undefined || modifiersOf(node).some((word) => /^(abstract|sealed)$/.test(word)),
    bases: typeNames(node.find("delegation_specifiers")?.parts.map((base) => base.parts[0]?.find("user_type") ?? base)),
    fields: [
      ...identifiersOf(parameters.filter((parameter) => parameter.find("val") ?? parameter.find("var"))),
      ...stored.flatMap((property) => variableOf(property)?.text ?? []),
    ],
  };
}

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  const callee = call.children[0];
  return callee?.type === "navigation_expression" ? [callee.children[0], callee.children.at(-1)] : [undefined, callee];
}

/** The grammar reads `f(a) { … }` as a call of a call. */
function joinTrailingLambda(call: SyntaxNode): void {
  const [inner, ...rest] = call.children;
  if (inner!.type === "call_expression" && rest[0]?.type === "annotated_lambda")
    call.adopt([...inner!.children, ...rest]);
  for (const child of call.children)
    if (/^(value_arguments|annotated_lambda)$/.test(child.type)) child.field = "arguments";
}

function nameBody(node: SyntaxNode): void {
  const body = node.find("function_body") ?? node.find("block");
  if (body) body.field = "body";
}

function nameLoopParts(loop: SyntaxNode): void {
  const range = loop.find("in")?.next;
  if (range) range.field = "value";
  nameAfter(loop, ")", "body");
}

const pathOf = (node: SyntaxNode | undefined): string[] =>
  node?.find("qualified_identifier")?.parts.map((name) => name.text) ?? [];

function importsOf(node: SyntaxNode): Import[] {
  if (node.type !== "import") return [];
  return [jvmImport(node.line, [...pathOf(node), ...(node.find("*") ? ["*"] : [])], node.find("as")?.next?.text)];
}

const exportsOf = (root: SyntaxNode): string[] =>
  root.parts
    .filter((part) => /_declaration$|^type_alias$/.test(part.type) && isOpen(part))
    .flatMap((part) => (variableOf(part) ?? part.find("identifier"))?.text ?? []);

export const kotlin: Language = {
  name: "kotlin",
  title: "Kotlin",
  grammars: { kt: "kotlin", kts: "kotlin" },
  ...JVM,
  extract: repairKotlin,
  reshape: {
    function_declaration: nameBody,
    secondary_constructor: nameBody,
    anonymous_function: nameBody,
    getter: nameBody,
    setter: nameBody,
    lambda_literal: (node) => nameAfter(node, "->", "body"),
    if_expression: (node) => nameAfter(node, ")", "consequence"),
    for_statement: nameLoopParts,
    while_statement: nameLoopParts,
    when_subject: (node) => void (node.field = "subject"),
    call_expression: joinTrailingLambda,
  },
  nodes: {
    ...each("function_declaration getter setter", functionWithBody),
    ...each("secondary_constructor anonymous_function lambda_literal", "function"),
    anonymous_initializer: "initializer",
    property_declaration: propertyKind,
    ...each("class_declaration object_declaration companion_object object_literal", "class"),
    ...each("block function_body", "block"),
    if_expression: "if",
    ...each("for_statement while_statement do_while_statement", "loop"),
    catch_block: "catch",
    when_expression: "switch",
    when_entry: armKind,
    block_comment: (node) => (node.is(GUARD) ? "guard" : "comment"),
    binary_expression: byOperator({ "&&": "and", "||": "or", "?:": "coalesce" }),
    labeled_expression: (node) => (/^(break|continue)@/.test(node.children[0]!.text) ? "jump" : null),
    call_expression: "call",
    navigation_expression: "member",
    this_expression: "name",
    ...each("import package_header", "import"),
    ...each("string_literal multiline_string_literal", stringWithout("interpolation")),
    ...each("collection_literal enum_class_body function_value_parameters class_parameters", "collection"),
    value_arguments: argumentsKind,
    parenthesized_expression: "parentheses",
  },
  bindings: { property_declaration: variableOf, assignment: "left", enum_entry: (node) => node.find("identifier") },
  self: ["this"],
  implicitSelf: true,
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf,
  namespaceOf: (root) => pathOf(root.find("package_header")).join(".") || undefined,
  tests: async () => (await import("./tests.js")).kotlin,
};
