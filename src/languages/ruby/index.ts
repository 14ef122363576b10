import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { byOperator, each, unquoted, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { exhaustiveArm, sectionFinder, stringWithout, typeNames } from "../shared/idioms.js";
import { ecosystem } from "./imports.js";

const BINDERS =
  /parameters?$|^(left_assignment_list|destructured_left_assignment|rest_assignment)$|_(variable|pattern)$/;

function isBound({ field, parent }: SyntaxNode): boolean {
  if (field === "left") return parent!.type.endsWith("assignment");
  return field === "pattern" || (field !== "value" && BINDERS.test(parent!.type));
}

/** `total` is a variable if its method binds that name, and otherwise a call without arguments. */
function markBareCalls(method: SyntaxNode): void {
  const names = method.collect((node) => node.type === "identifier");
  const variables = new Set(names.filter(isBound).map((name) => name.text));
  for (const name of names) {
    if (name.field !== "method" && name.field !== "name" && !variables.has(name.text)) name.type = "bare_call";
  }
}

const isClass = (node: SyntaxNode): boolean => node.named && (node.type === "class" || node.type === "module");

/** The arguments of a call such as `include A` or `attr_reader :a`, if it is one of those named. */
function argumentsOf(call: SyntaxNode, names: RegExp): SyntaxNode[] {
  const matches = call.type === "call" && !call.get("receiver") && names.test(call.get("method")?.text ?? "");
  return matches ? (call.get("arguments")?.parts ?? []) : [];
}

function requiredPath(call: SyntaxNode): SyntaxNode | undefined {
  const path = argumentsOf(call, /^(require|require_relative|autoload)$/).at(-1);
  return path?.type === "string" && !path.find("interpolation") ? path : undefined;
}

function importsOf(call: SyntaxNode): Import[] {
  const path = unquoted(requiredPath(call));
  const method = call.get("method")!;
  const specifier = method.is("require_relative") && !/^\.\.?\//.test(path) ? `./${path}` : path;
  return [{ specifier, line: call.line, kind: method.is("autoload") ? "lazy" : "value", names: [["*", "*"]] }];
}

function elseKind({ parent }: SyntaxNode): Kind {
  if (parent!.type.startsWith("case")) return "default";
  return /^(if|unless|elsif)$/.test(parent!.type) ? "else block" : "block";
}

const sectionOf = sectionFinder((node) => node.is("private") || node.is("public") || node.is("protected"));

function describeFunction(node: SyntaxNode): FunctionTraits {
  const name = node.get("name");
  if (!name) return { exported: false };
  const marker = node.parent!.type === "argument_list" ? node.parent!.previous : sectionOf(node);
  const onClass = node.type === "singleton_method" || node.parent!.parent?.type === "singleton_class";
  return {
    exported: node.type === "singleton_method" || marker?.is("private") !== true,
    isConstructor: name.is("initialize"),
    variant: onClass ? "self" : undefined,
  };
}

function describeClass(node: SyntaxNode): ClassTraits {
  const body = node.get("body")?.parts ?? [];
  const listed = (names: RegExp): SyntaxNode[] => body.flatMap((call) => argumentsOf(call, names));
  const used = body.flatMap((part) => part.collect((inner) => inner.type === "instance_variable" || isClass(inner)));
  const fields = [...listed(/^attr_/), ...used.filter((found) => !isClass(found))];
  return {
    name: node.get("name")?.text.replace(/^::/, "").replaceAll("::", "."),
    declared: true,
    abstract: node.type === "module",
    bases: typeNames([...(node.get("superclass")?.parts ?? []), ...listed(/^(include|extend|prepend)$/)]),
    fields: [...new Set(fields.map((field) => field.text.replace(/^[@:]/, "")))],
  };
}

function exportsOf(root: SyntaxNode): string[] {
  const defined = root.parts.filter((part) => isClass(part) || part.type === "method");
  return [...new Set(defined.flatMap((part) => part.get("name")?.text ?? []))];
}

export const ruby: Language = {
  name: "ruby",
  title: "Ruby",
  grammars: { rb: "ruby", rake: "ruby" },
  paths: { testFile: /_(test|spec)\.rb$|^(test|spec)_\w+\.rb$/, testFolder: /^step_definitions$/ },
  reshape: { method: markBareCalls, singleton_method: markBareCalls },
  nodes: {
    ...each("method singleton_method lambda", "function"),
    ...each("block do_block", (node) => (node.parent!.type === "lambda" ? "block" : "function")),
    ...each("class module", "class"),
    ...each("body_statement block_body then do begin ensure", "block"),
    ...each("if unless if_modifier unless_modifier", "if"),
    elsif: "else if",
    else: elseKind,
    conditional: "ternary",
    ...each("for while until while_modifier until_modifier", "loop"),
    ...each("rescue rescue_modifier", "catch"),
    ...each("case case_match", "switch"),
    when: "case",
    in_clause: (node) => (node.parent!.children.at(-2)?.type === "else" ? "case" : exhaustiveArm(node)),
    ...each("if_guard unless_guard", "guard"),
    binary: byOperator({ "&&": "and", and: "and", "||": "or", or: "or" }),
    operator_assignment: byOperator({ "||=": "coalesce", "&&=": "coalesce" }),
    call: (node) => (requiredPath(node) ? "import" : "call"),
    bare_call: "call",
    ...each("instance_variable class_variable", "own field"),
    uninterpreted: "comment",
    ...each("string regex heredoc_body", stringWithout("interpolation")),
    ...each("array hash string_array symbol_array", "collection"),
    parenthesized_statements: (node) => (node.parts.length === 1 ? "parentheses" : "block"),
  },
  bindings: { assignment: "left", operator_assignment: "left", pair: "key" },
  self: ["self"],
  implicitSelf: true,
  describeFunction,
  describeClass,
  calleeOf: (call) => (call.type === "call" ? [call.get("receiver"), call.get("method")] : [undefined, call]),
  importsOf,
  exportsOf,
  ecosystem,
  tests: async () => (await import("./tests.js")).frameworks,
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};
