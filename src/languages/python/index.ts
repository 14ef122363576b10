import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import {
  byOperator,
  each,
  typeName,
  unquoted,
  type ClassTraits,
  type FunctionTraits,
  type Kind,
} from "../../syntax/table.js";
import type { Language } from "../language.js";
import { ecosystem } from "./imports.js";

const isPublic = (name: string): boolean => !name.startsWith("_") || /^__\w+__$/.test(name);

const isDocstring = (node: SyntaxNode | undefined): boolean =>
  node?.type === "expression_statement" && node.children.length === 1 && node.children[0]!.type === "string";

const decoratorsOf = (node: SyntaxNode): string[] =>
  node.field === "definition" ? node.parent!.all("decorator").flatMap((decorator) => typeName(decorator) ?? []) : [];

/** `case _:` and `case name:` take whatever is left. */
function armKind(arm: SyntaxNode): Kind {
  const patterns = arm.all("case_pattern");
  const catchAll = patterns.length === 1 && /^(?!None$|True$|False$)[A-Za-z_]\w*$/.test(patterns[0]!.text);
  return catchAll && !arm.get("guard") ? "default" : "case";
}

function describeFunction(node: SyntaxNode): FunctionTraits {
  const name = node.get("name")?.text;
  if (name === undefined) return { exported: false };
  const decorators = decoratorsOf(node);
  const outer = node.closest(
    (ancestor) => ancestor.type.endsWith("_definition") && ancestor.type !== "decorated_definition",
  );
  const bound = outer?.type === "class_definition" && !decorators.includes("staticmethod");
  return {
    exported: isPublic(name) && outer?.type !== "function_definition",
    receiver: bound ? /^\w+/.exec(node.get("parameters")?.parts[0]?.text ?? "")?.[0] : undefined,
    isConstructor: ["__init__", "__new__", "__post_init__"].includes(name),
    overrides: decorators.includes("override") || /^__\w+__$/.test(name),
    documented: isDocstring(node.get("body")?.parts[0]),
  };
}

const assignedIn = (node: SyntaxNode): SyntaxNode[] =>
  node.collect((inner) => inner.type === "assignment").flatMap((assignment) => assignment.get("left") ?? []);

function fieldsOf(body: SyntaxNode | undefined): string[] {
  const declared = body?.all("expression_statement").flatMap(assignedIn) ?? [];
  const stored = body ? assignedIn(body).filter((target) => target.get("object")?.is("self")) : [];
  return [...new Set([...declared, ...stored].map((target) => (target.get("attribute") ?? target).text))];
}

function describeClass(node: SyntaxNode): ClassTraits {
  const bases = node.get("superclasses")?.parts.flatMap((base) => typeName(base) ?? []) ?? [];
  const abstract = bases.some((base) => ["ABC", "ABCMeta", "Protocol"].includes(base));
  return { name: node.get("name")?.text, declared: true, abstract, bases, fields: fieldsOf(node.get("body")) };
}

function isUnder(node: SyntaxNode, condition: RegExp): boolean {
  const isGuarded = (block: SyntaxNode): boolean =>
    block.field === "consequence" && condition.test(block.parent!.get("condition")?.text ?? "");
  return node.closest(isGuarded) !== undefined;
}

function importKindOf(node: SyntaxNode): Import["kind"] {
  if (isUnder(node, /^(\w+\.)?TYPE_CHECKING$/)) return "type";
  return isUnder(node, /^__name__\s*==\s*["']__main__["']$/) ? "lazy" : "value";
}

function importsOf(node: SyntaxNode): Import[] {
  const kind = importKindOf(node);
  const { line } = node;
  const names = node.children
    .filter((child) => child.field === "name")
    .map((child): [string, string] => [(child.get("name") ?? child).text, (child.get("alias") ?? child).text]);
  const from = node.get("module_name")?.text;
  if (from !== undefined)
    return [{ specifier: from, line, kind, names: node.find("wildcard_import") ? [["*", "*"]] : names }];
  return names.map(([specifier, local]) => ({ specifier, line, kind, names: [["*", local]] }));
}

function exportsOf(root: SyntaxNode): string[] {
  const assigned = root.all("expression_statement").flatMap(assignedIn);
  const listed = assigned.find((target) => target.is("__all__"))?.parent?.get("right");
  const defined = root.parts.flatMap((part) =>
    part.type.endsWith("_definition") ? ((part.get("definition") ?? part).get("name") ?? []) : [],
  );
  const names = [...defined, ...assigned.filter((target) => target.type === "identifier")].map((name) => name.text);
  return [
    ...new Set([...names.filter((name) => !name.startsWith("_")), ...(listed?.all("string").map(unquoted) ?? [])]),
  ];
}

export const python: Language = {
  name: "python",
  title: "Python",
  grammars: { py: "python", pyw: "python" },
  paths: { testFile: /^(test_.*|.*_test|tests?|conftest)\.py$/, generatedFile: /_pb2(_grpc)?\.py$/ },
  nodes: {
    ...each("function_definition lambda", "function"),
    class_definition: "class",
    // The arms of a match stand in a block, and are not statements.
    block: (node) => (node.parent!.type === "match_statement" ? null : "block"),
    if_statement: "if",
    elif_clause: "else if",
    else_clause: (node) => (node.parent!.type === "try_statement" ? null : "else"),
    conditional_expression: "ternary",
    ...each("for_statement while_statement", "loop"),
    ...each("except_clause except_group_clause", "catch"),
    match_statement: "switch",
    case_clause: armKind,
    if_clause: (node) => (node.parent!.type === "case_clause" ? "guard" : "comprehension"),
    for_in_clause: "comprehension",
    boolean_operator: byOperator({ and: "and", or: "or" }),
    call: "call",
    attribute: "member",
    ...each("import_statement import_from_statement", "import"),
    future_import_statement: "comment",
    line_continuation: "comment",
    expression_statement: (node) => (isDocstring(node) ? "comment" : null),
    string: (node) => (node.find("interpolation") ? null : "string"),
    ...each("list dictionary set tuple", "collection"),
    parenthesized_expression: "parentheses",
  },
  bindings: { assignment: "left", pair: "key" },
  self: ["self"],
  describeFunction,
  describeClass,
  importsOf,
  exportsOf,
  ecosystem,
  hiddenCallers: { methods: /^(pytest_|test|_\w+_$)/ },
  tests: async () => (await import("./tests.js")).frameworks,
  notes: async () => (await import("./notes.js")).rules,
  lapses: {
    cue: /\bexcept\b(?! \(?[\w.]+Error.*\s+(raise|log|print))|\bpass\n|suppress\(|# ?(type|pyright|pylint|mypy|ruff|flake8|ty|pyre)[:-]|(?:noqa|NOQA|nosec)|cast\(|no_type_check|print(_stack)?\(|std(out|err)\.write|breakpoint\(|set_trace|\b(ic|embed|eval|exec|open|urlopen|socket|connect|ZipFile|sleep|create_task|ensure_future)\(|\b(requests|httpx)\./,
    rules: async () => (await import("./lapses.js")).rules,
  },
  linking: async () => (await import("./linking.js")).linking,
  flow: async () => (await import("./flow/index.js")).lowering,
  syntaxErrors: async () => (await import("./linking.js")).offsideLines,
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};
