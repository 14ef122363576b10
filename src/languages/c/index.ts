import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { namesPlatform } from "../shared/idioms.js";
import { declaredName, describeClass, describeFunction, exportsOf, signatureOf, unqualified } from "./declarations.js";
import { ecosystem } from "./imports.js";
import { extract } from "./macros.js";

/** Inside a function, `WITH_LOCK(mutex) { … }` looks like a definition. */
function definitionKind(node: SyntaxNode): Kind | null {
  if (node.get("body") === undefined && !node.find("try_statement")) return null;
  const holder = node.parent!;
  if (holder.type !== "compound_statement" || (node.get("type") && signatureOf(node))) return "function";
  return holder.closest((outer) => outer.type === "function_definition" && !isMisread(outer)) ? null : "function";
}

/** A namespace or class behind a macro also looks like a definition, but has no parameters. */
const isMisread = (node: SyntaxNode): boolean => node.get("declarator")?.type.endsWith("identifier") === true;

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  const callee = call.get("function") ?? call.get("type");
  if (callee?.type === "field_expression") return [callee.get("argument"), unqualified(callee.get("field")).name];
  const { scopes, name } = unqualified(callee);
  return [scopes.at(-1), name];
}

function importsOf(node: SyntaxNode): Import[] {
  const path = node.type === "preproc_include" ? node.get("path")?.text : undefined;
  if (!path || !/^["<]/.test(path)) return [];
  return [{ specifier: path.replaceAll('"', ""), line: node.line, kind: "value", names: [["*", "*"]] }];
}

export const c: Language = {
  name: "c",
  title: "C",
  grammars: { c: "c", h: "c" },
  paths: {
    testFile:
      /^(test|bench(mark)?)[-_]|[-_](unit)?tests?(_\w+)?\.\w+$|[-_](fuzzer|bench(mark)?)\.\w+$|^test(s|utils?)?\./,
    generatedFile: /\.pb(-c)?\.\w+$|\.tab\.\w+$|\.yy\.\w+$|^(moc|qrc)_/,
    testFolder: /^unittests?$/,
    vendoredFolder: /^(deps|extern|externals?|subprojects|bundled|g(oogle)?test|gmock)$/i,
  },
  extract,
  nodes: {
    function_definition: (node) => (isMisread(node) ? null : definitionKind(node)),
    lambda_expression: "function",
    ...each("class_specifier struct_specifier", (node) => (node.get("body") ? "class" : null)),
    compound_statement: (node) => (node.parent!.type === "switch_statement" ? null : "block"),
    if_statement: "if",
    else_clause: "else",
    conditional_expression: "ternary",
    ...each("for_statement for_range_loop while_statement do_statement", "loop"),
    ...each("catch_clause seh_except_clause", "catch"),
    switch_statement: "switch",
    case_statement: (node) => (node.get("value") ? "case" : "default"),
    binary_expression: byOperator({ "&&": "and", and: "and", "||": "or", or: "or" }),
    goto_statement: "jump",
    ...each("call_expression new_expression", "call"),
    field_expression: "member",
    ...each("preproc_include using_declaration", "import"),
    ...each("string_literal raw_string_literal concatenated_string char_literal", "string"),
    ...each("initializer_list enumerator_list field_declaration_list parameter_list", "collection"),
    parenthesized_expression: "parentheses",
  },
  bindings: { init_declarator: declaredName, assignment_expression: "left" },
  self: ["this"],
  implicitSelf: true,
  hoistsImports: true,
  errorCheck: /^((err(or)?|r|rc|rv|res|ret(val)?|result|status)(<0|!=0)?|!\w+\.ok\(\))$/,
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf,
  namespaceOf: (root) => root.find("namespace_definition")?.get("name")?.text,
  ecosystem,
  hasMethods: false,
  isLeftOutOfBuild: (path) => /\.(c|cc|cpp|cxx|h|hpp)$/.test(path) && namesPlatform(path),
  tests: async () => (await import("./tests.js")).frameworks,
};

export const cpp: Language = {
  ...c,
  name: "cpp",
  title: "C++",
  grammars: Object.fromEntries("cc cpp cxx c++ hh hpp hxx h++ ipp tpp inl".split(" ").map((name) => [name, "cpp"])),
  hasMethods: true,
};
