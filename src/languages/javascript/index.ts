import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, typeName, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { repairTypes } from "./grammar-gaps.js";
import { ecosystem } from "./imports.js";
import { erasingImportsOf, exportsOf, importsOf, isImportCall } from "./modules.js";

const FUNCTIONS =
  "function_declaration function_expression generator_function generator_function_declaration arrow_function method_definition";
const FUNCTION_TYPES = new Set(FUNCTIONS.split(" "));
const FIELD_TYPES = new Set(["public_field_definition", "field_definition"]);

const holdsFunction = (field: SyntaxNode): boolean => FUNCTION_TYPES.has(field.get("value")?.type ?? "");

const fieldKind = (field: SyntaxNode): Kind | null =>
  field.get("value")?.children.length && !holdsFunction(field) ? "initializer" : null;

const labelledJump = (node: SyntaxNode): Kind | null => (node.get("label") ? "jump" : null);

function isPublic(member: SyntaxNode): boolean {
  const access = member.find("accessibility_modifier")?.text ?? "public";
  return access === "public" && !member.find("private_property_identifier");
}

function describeFunction(node: SyntaxNode): FunctionTraits {
  const member = FIELD_TYPES.has(node.parent!.type) ? node.parent! : node;
  if (member.parent!.type === "class_body") {
    return {
      exported: isPublic(member),
      isConstructor: node.get("name")?.is("constructor") === true,
      overrides: member.find("override_modifier") !== undefined,
    };
  }
  const statement = node.parent!.type === "variable_declarator" ? node.parent!.parent! : node;
  const exported = statement.parent?.type === "export_statement";
  return {
    exported,
    name: exported && node.field === "value" && statement === node && !node.get("name") ? "default" : undefined,
  };
}

function fieldsOf(body: SyntaxNode | undefined): string[] {
  const members = body?.parts ?? [];
  const declared = members.filter((member) => FIELD_TYPES.has(member.type) && !holdsFunction(member));
  const parameters = members.find((member) => member.get("name")?.is("constructor"))?.get("parameters")?.parts ?? [];
  const promoted = parameters.filter(
    (parameter) => parameter.find("accessibility_modifier") ?? parameter.find("readonly"),
  );
  return [...declared, ...promoted].flatMap(
    (field) => (field.get("name") ?? field.get("property") ?? field.get("pattern"))?.text ?? [],
  );
}

function describeClass(node: SyntaxNode): ClassTraits {
  const heritage = node.find("class_heritage")?.parts ?? [];
  const bases = heritage.flatMap((clause) => (clause.type.endsWith("_clause") ? clause.parts : [clause]));
  return {
    name: node.get("name")?.text,
    declared: true,
    abstract: node.type === "abstract_class_declaration" || node.type === "interface_declaration",
    bases: bases.flatMap((base) => (base.type === "type_arguments" ? [] : (typeName(base) ?? []))),
    fields: fieldsOf(node.get("body")),
  };
}

function isRendering(chain: SyntaxNode): boolean {
  const holder = chain.closest((outer) => outer.type !== "parenthesized_expression");
  if (holder?.type === "jsx_expression" && holder.parent?.type !== "jsx_attribute") return true;
  let last = chain.get("right");
  while (last?.type === "parenthesized_expression") last = last.parts[0];
  return last?.type.startsWith("jsx_") ?? false;
}

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  let callee = call.get("function") ?? call.get("constructor");
  // The TypeScript grammar reads `await f<T>()` as a call of `await f`.
  while (callee?.type === "await_expression" || callee?.type === "non_null_expression") callee = callee.parts[0];
  return callee?.type === "member_expression" ? [callee.get("object"), callee.get("property")] : [undefined, callee];
}

export const javascript: Language = {
  name: "javascript",
  title: "JavaScript",
  grammars: { js: "javascript", jsx: "javascript", mjs: "javascript", cjs: "javascript" },
  paths: {
    testFile:
      /[._-](test|spec|bench|e2e|cy|stories|mock|test-d)\.\w+$|^(tests?|setupTests|test-?(utils?|helpers?|setup))\.\w+$/i,
  },
  nodes: {
    ...each(FUNCTIONS, "function"),
    ...each("public_field_definition field_definition", fieldKind),
    class_static_block: "initializer",
    ...each("class class_declaration abstract_class_declaration interface_declaration", "class"),
    internal_module: "scope",
    statement_block: "block",
    if_statement: "if",
    else_clause: "else",
    ternary_expression: "ternary",
    ...each("for_statement for_in_statement while_statement do_statement", "loop"),
    catch_clause: "catch",
    switch_statement: "switch",
    switch_case: "case",
    switch_default: "default",
    binary_expression: byOperator({ "&&": "and", "||": "or", "??": "coalesce" }),
    augmented_assignment_expression: byOperator({ "&&=": "coalesce", "||=": "coalesce", "??=": "coalesce" }),
    ...each("break_statement continue_statement", labelledJump),
    call_expression: (node) => (isImportCall(node) ? "import" : "call"),
    new_expression: "call",
    member_expression: "member",
    import_statement: "import",
    export_statement: (node) => (node.get("source") ? "import" : null),
    lexical_declaration: (node) =>
      node.parts.every((declarator) => isImportCall(declarator.get("value"))) ? "import" : null,
    decorator: "attribute",
    hash_bang_line: "comment",
    ...each("string regex jsx_text", "string"),
    template_string: (node) => (node.find("template_substitution") ? null : "string"),
    ...each("array object enum_body interface_body object_type type_alias_declaration", "collection"),
    ...each("function_signature method_signature abstract_method_signature type_parameters", "collection"),
    parenthesized_expression: "parentheses",
    // `(x) => x` and `x => x` differ only in layout.
    formal_parameters: (node) =>
      node.parent!.type === "arrow_function" && node.parts.length === 1 ? "parentheses" : null,
  },
  bindings: {
    variable_declarator: "name",
    assignment_expression: "left",
    augmented_assignment_expression: "left",
    pair: "key",
    public_field_definition: "name",
    field_definition: "property",
  },
  self: ["this"],
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf,
  isRendering,
  ecosystem,
  hiddenCallers: { methods: /^(to(JSON|String)|valueOf|then|next|return|throw|ng[A-Z]\w+)$/, offersByEntry: true },
  tests: async () => (await import("./tests.js")).frameworks,
  notes: async () => (await import("./notes.js")).rules,
  lapses: {
    cue: /\bcatch\b|@ts-|lint[-:]|biome-ignore|\bas (any|unknown as|never)\b|[:<] ?any\b|\bdebugger\b|\bconsole\.(log|debug|dir|trace|table|info|error|warn)|std(out|err)\.write|\b(eval|Function|open(Sync)?|fetch)\(|(pbkdf2|scrypt|zip|hash|compare)Sync|forEach\(async|promises\./,
    rules: async () => (await import("./lapses.js")).rules,
  },
  linking: async () => (await import("./linking.js")).linking,
  flow: async () => (await import("./flow/index.js")).lowering,
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};

export const typescript: Language = {
  ...javascript,
  name: "typescript",
  title: "TypeScript",
  grammars: { ts: "typescript", mts: "typescript", cts: "typescript", tsx: "tsx" },
  extract: repairTypes,
  importsOf: erasingImportsOf,
};
