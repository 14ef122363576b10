import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, typeName, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { namesPlatform } from "../shared/idioms.js";
import { ecosystem, importsOf, isExported } from "./imports.js";

const namesIn = (node: SyntaxNode): string[] =>
  node.children.filter((child) => child.field === "name" && child.named).map((child) => child.text);

const labelledJump = (node: SyntaxNode): Kind | null => (node.find("label_name") ? "jump" : null);

function describeFunction(node: SyntaxNode): FunctionTraits {
  const receiver = node.get("receiver")?.parts[0];
  return {
    exported: isExported(node.get("name")?.text ?? ""),
    owner: typeName(receiver?.get("type")),
    receiver: receiver?.get("name")?.text,
    parameters:
      node.get("parameters")?.parts.flatMap((parameter) => (parameter.get("name") ? namesIn(parameter) : ["_"])) ?? [],
  };
}

function describeClass(node: SyntaxNode): ClassTraits {
  const type = node.get("type");
  const fields = type?.find("field_declaration_list")?.all("field_declaration") ?? [];
  const embedded = fields.filter((field) => !field.get("name")).flatMap((field) => typeName(field.get("type")) ?? []);
  return {
    name: node.get("name")?.text,
    declared: true,
    abstract: type?.type === "interface_type",
    bases: embedded,
    fields: [...fields.flatMap(namesIn), ...embedded],
  };
}

function exportsOf(root: SyntaxNode): string[] {
  const declarations = root.parts.filter(
    (part) => part.type !== "method_declaration" && part.type !== "import_declaration",
  );
  return declarations
    .flatMap((part) => part.collect((node) => node.get("name") !== undefined).flatMap(namesIn))
    .filter(isExported);
}

export const go: Language = {
  name: "go",
  title: "Go",
  grammars: { go: "go" },
  paths: {
    testFile: /_test\.go$|_mock\.go$|^mock_.*\.go$|^testing\.go$/,
    generatedFile: /\.pb(\.gw)?\.go$|^zz_generated/,
    testFolder: /^(\w+mocks?|testutils?)$/,
  },
  nodes: {
    ...each("function_declaration method_declaration func_literal", "function"),
    type_spec: "class",
    ...each("block statement_list", "block"),
    if_statement: "if",
    for_statement: "loop",
    ...each("expression_switch_statement type_switch_statement select_statement", "switch"),
    ...each("expression_case type_case communication_case", "case"),
    default_case: "default",
    binary_expression: byOperator({ "&&": "and", "||": "or" }),
    goto_statement: "jump",
    ...each("break_statement continue_statement", labelledJump),
    call_expression: "call",
    selector_expression: "member",
    ...each("import_declaration package_clause", "import"),
    ...each("interpreted_string_literal raw_string_literal", "string"),
    ...each("literal_value const_declaration struct_type interface_type", "collection"),
    parenthesized_expression: "parentheses",
  },
  bindings: { short_var_declaration: "left", assignment_statement: "left", var_spec: "name", keyed_element: "key" },
  self: [],
  errorCheck: /^(e|err\w*|\w+Err(or)?)!=nil$/,
  describeFunction,
  describeClass,
  importsOf,
  exportsOf,
  namespaceOf: (root) => root.find("package_clause")?.parts[0]?.text,
  ecosystem,
  isLeftOutOfBuild: namesPlatform,
  buildConstraint: /^(\/\/go:build|\/\/ \+build)/m,
  nominalTypes: true,
  hiddenCallers: {
    methods:
      /^((Go)?String|Error|Unwrap|Is|As|Format|(Unm|M)arshal\w*|Gob\w+|Len|Less|Swap|Push|Pop|Read\w{0,4}|Write\w{0,6}|Close|Seek|Flush|Scan|Value|Set|Type|ServeHTTP|RoundTrip|Init|Update|View|FilterValue|LogValue|Timeout|Temporary)$/,
    marksOverrides: true,
  },
  tests: async () => (await import("./tests.js")).frameworks,
  notes: async () => (await import("./notes.js")).rules,
  lapses: {
    cue: /[eE]rr != nil \{\s*(\/\/|\}|_ =|continue|break|return( .*\bnil)?\n)|\b_ :?= (?!range)|^\s*(os|json|xml|ioutil)\.\w+\(|recover\(|nolint|lint:|nosec|\b[pP]rint(f|ln)?\(|os\.Std(err|out)|spew\.|Breakpoint|PrintStack|\.(Open(File)?|Create(Temp)?|Dial|Do)\(|http\.(Get|Post|Head)/m,
    rules: async () => (await import("./lapses.js")).rules,
  },
  flow: async () => (await import("./flow/index.js")).lowering,
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};
