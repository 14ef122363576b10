import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, typeName, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { exhaustiveArm } from "../shared/idioms.js";
import { ecosystem } from "./imports.js";

const isPublic = (item: SyntaxNode): boolean => item.find("visibility_modifier") !== undefined;

const labelledJump = (node: SyntaxNode): Kind | null => (node.find("label") ? "jump" : null);

function attributesOf(item: SyntaxNode): SyntaxNode[] {
  const found = item.parent ? [] : item.all("inner_attribute_item");
  for (let above = item.previous; above?.type === "attribute_item" || above?.isComment; above = above.previous)
    found.push(above);
  return found;
}

const TEST_ATTRIBUTE = /^#!?\[(cfg\((all\((.*,)?)?test[,)]|(\w+::)*(test|bench|rstest)[\](])/;

const marksTest = (attribute: SyntaxNode): boolean => TEST_ATTRIBUTE.test(attribute.text.replace(/\s+/g, ""));

const isTest = (item: SyntaxNode): boolean => attributesOf(item).some(marksTest);

function describeFunction(node: SyntaxNode): FunctionTraits {
  const holder = node.parent?.parent;
  const trait = node.type === "function_item" && holder?.type === "impl_item" ? holder.get("trait") : undefined;
  const takesSelf = node.get("parameters")?.find("self_parameter") !== undefined;
  return {
    exported: isPublic(node) || trait !== undefined || holder?.type === "trait_item",
    overrides: trait !== undefined,
    variant: trait?.text.replace(/\s+/g, ""),
    isConstructor: !takesSelf && /^(new|default|from|with)(_|$)/.test(node.get("name")?.text ?? ""),
  };
}

function describeClass(node: SyntaxNode): ClassTraits {
  const trait = typeName(node.get("trait"));
  return {
    name: node.get("name")?.text ?? typeName(node.get("type")),
    declared: node.type !== "impl_item",
    abstract: node.type === "trait_item",
    bases: trait ? [trait] : [],
    fields:
      node
        .get("body")
        ?.all("field_declaration")
        .flatMap((field) => field.get("name")?.text ?? []) ?? [],
  };
}

const segmentsOf = (path: SyntaxNode | undefined): string[] =>
  path?.text.split("::").map((segment) => segment.trim()) ?? [];

/** Each leaf of a use tree, as its whole path and its name here. */
function leavesOf(tree: SyntaxNode, prefix: string[]): [string[], string][] {
  if (tree.type === "use_list") return tree.parts.flatMap((part) => leavesOf(part, prefix));
  if (tree.type === "scoped_use_list")
    return tree.all("use_list").flatMap((list) => leavesOf(list, [...prefix, ...segmentsOf(tree.get("path"))]));
  const path = [...prefix, ...segmentsOf(tree.type === "use_as_clause" ? tree.get("path") : tree)];
  if (path.length > 1 && path.at(-1) === "self") path.pop();
  return [[path, tree.get("alias")?.text ?? path.at(-1)!]];
}

/** A `use` becomes one import for each leaf, whose specifier is the whole path: its end may be a module or an item. */
function importsOf(node: SyntaxNode): Import[] {
  const { line } = node;
  const name = node.get("name")?.text;
  if (name) return node.type === "mod_item" ? [{ specifier: name, line, kind: "module", names: [["*", name]] }] : [];
  const argument = node.get("argument");
  const kind = isPublic(node) ? "reexport" : "value";
  return (argument ? leavesOf(argument, []) : []).map(([path, local]) => ({
    specifier: path.filter((segment) => segment !== "*").join("::"),
    line,
    kind,
    names: [[path.at(-1)!, local]],
  }));
}

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  let callee = call.get("function") ?? call.get("macro");
  if (callee?.type === "generic_function") callee = callee.get("function");
  return callee && callee.children.length > 1 ? [callee.children[0], callee.children.at(-1)] : [undefined, callee];
}

/** A macro's arguments stay a row of tokens, in which `self.name` can still be seen. */
function identifierKind(node: SyntaxNode): Kind | null {
  const dot = node.parent!.type === "token_tree" ? node.previous : undefined;
  return dot?.is(".") && dot.previous?.type === "self" ? "own field" : null;
}

export const rust: Language = {
  name: "rust",
  title: "Rust",
  grammars: { rs: "rust" },
  paths: { testFile: /^(\w+_)?tests?\.rs$|^test_?(utils?|helpers?|support)\.rs$/ },
  nodes: {
    ...each("function_item closure_expression", "function"),
    ...each("struct_item enum_item union_item trait_item impl_item", "class"),
    mod_item: (node) => (node.get("body") ? "scope" : "import"),
    block: "block",
    if_expression: "if",
    let_declaration: (node) => (node.get("alternative") ? "let else" : null),
    else_clause: "else",
    ...each("for_expression while_expression loop_expression", "loop"),
    match_expression: "switch",
    match_arm: exhaustiveArm,
    match_pattern: (node) => (node.get("condition") ? "guard" : null),
    binary_expression: byOperator({ "&&": "and", "||": "or" }),
    let_chain: "and",
    try_expression: "propagate",
    ...each("break_expression continue_expression", labelledJump),
    ...each("call_expression macro_invocation", "call"),
    field_expression: "member",
    identifier: identifierKind,
    ...each("use_declaration extern_crate_declaration", "import"),
    attribute_item: (node) => (marksTest(node) ? "comment" : "attribute"),
    ...each("string_literal raw_string_literal", "string"),
    ...each("array_expression field_declaration_list enum_variant_list function_signature_item", "collection"),
    token_tree: (node) => (node.previous?.previous?.is("vec") ? "collection" : null),
    parenthesized_expression: "parentheses",
  },
  bindings: { let_declaration: "pattern", field_initializer: "field", static_item: "name", const_item: "name" },
  self: ["self", "Self"],
  hoistsImports: true,
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf: (root) => root.parts.filter(isPublic).flatMap((item) => item.get("name")?.text ?? []),
  isTest,
  ecosystem,
  holdsTests: true,
  testsOpening: /^#\[cfg\(.*\btest\b.*\n(#.*\n)*(pub\S* )?mod \w+ \{|^[ \t]*#\[(\w+::)*(rs)?test\b/m,
  // Its reports list every module that was compiled.
  isLeftOutOfBuild: () => true,
  nominalTypes: true,
  hiddenCallers: { methods: /^(_|is_empty$)/, marksOverrides: true },
  flow: async () => (await import("./flow/index.js")).loweringOf(isTest),
  tests: async () => (await import("./tests.js")).frameworks,
  notes: async () => (await import("./notes.js")).rules,
  lapses: {
    cue: /Err\((_\w*|\.\.|\w+\) => (\{\s*\}|\(\)))|\b_ = |\.ok\(\);|\.is_err\(\) \{|let Ok\(.*\s+else|fs::read(_to_string)?\(|::from_(str|slice|reader)\b|\[(allow|expect)\(|\b(e?print(ln)?|dbg|todo)!|sleep\(|blocking::|TcpStream/,
    mayLoosen: ({ removed, added }) =>
      removed.some((line) => /\)\?|\.await\?|Err\(/.test(line)) &&
      added.some((line) => /\.(ok|unwrap_or\w*)\(|let Ok\(/.test(line)),
    rules: async () => (await import("./lapses.js")).rules,
  },
  linking: async () => (await import("./linking.js")).linking,
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};
