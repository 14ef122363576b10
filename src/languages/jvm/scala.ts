import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { each, type ClassTraits, type FunctionTraits, type Kind } from "../../syntax/table.js";
import type { Language } from "../language.js";
import { exhaustiveArm, isOpen, modifiersOf, nameAfter, namesOf, stringWithout, typeNames } from "../shared/idioms.js";
import { argumentsKind, JVM, jvmImport } from "./family.js";

function selected(line: number, path: string[], selector: SyntaxNode): Import[] {
  if (selector.type === "namespace_selectors") return selector.parts.flatMap((part) => selected(line, path, part));
  const alias = selector.get("alias")?.text;
  // `Name => _` hides a name.
  return alias === "_" ? [] : [jvmImport(line, [...path, (selector.get("name") ?? selector).text], alias)];
}

/** One declaration can list several paths, each ending in a name or in selectors. */
function importsOf(node: SyntaxNode): Import[] {
  const paths: SyntaxNode[][] = [[]];
  for (const child of node.type === "import_declaration" ? node.children : []) {
    if (child.type === ",") paths.push([]);
    else if (child.named && !child.isComment) paths.at(-1)!.push(child);
  }
  return paths.flatMap((path) => {
    const prefix = path.slice(0, -1).map((segment) => segment.text);
    return path.slice(-1).flatMap((last) => selected(node.line, prefix, last));
  });
}

function exportedBy(part: SyntaxNode): string[] {
  if (part.type.startsWith("package_")) return part.get("body")?.parts.flatMap(exportedBy) ?? [];
  const name =
    part.type.endsWith("_definition") && isOpen(part) ? (part.get("name") ?? part.get("pattern")) : undefined;
  return name ? [name.text] : [];
}

const exportsOf = (root: SyntaxNode): string[] => [...new Set(root.parts.flatMap(exportedBy))];

/** Clauses in a row name a package inside a package. */
function namespaceOf(root: SyntaxNode): string | undefined {
  const names = root.all("package_clause").flatMap((clause) => clause.get("name")?.text ?? []);
  return names.join(".") || undefined;
}

const GAP = String.raw`(?:[ \t]*(?://.*)?\n){1,50}[ \t]*`;

/** A logical operator with a line break on either side, or else a comment or string to step over. */
const BROKEN_CHAIN = new RegExp(
  String.raw`(&&|\|\|)(${GAP})|(?<=\S)(${GAP})(?=&& |\|\| )|//.*|/\*[^]*?(?:\*/|$(?![^]))|"""[^]*?(?:"""|$(?![^]))|'\\?"'|"(?:\\.|[^"\\\n])*"?`,
  "g",
);

/** The grammar ends an expression at such a line break, unless the break is inside a comment. */
function repairScala(text: string, grammar: string): { source: string; grammar: string } {
  const source = text.replace(BROKEN_CHAIN, (whole, operator: string = "", after?: string, before?: string) => {
    const gap = after ?? before;
    return gap === undefined ? whole : `${operator} /*${gap.replace(/[^\n]/g, "")}*/ `;
  });
  return { source, grammar };
}

function logicalKind(node: SyntaxNode | undefined): Kind | null {
  const operator = node?.type === "infix_expression" ? node.get("operator") : undefined;
  if (operator?.is("&&")) return "and";
  return operator?.is("||") ? "or" : null;
}

/** The grammar knows no precedence, and reads `a && b == c` as `(a && b) == c`. */
function bindTighter(node: SyntaxNode): void {
  const [left, ...rest] = node.children;
  if (logicalKind(node) || !logicalKind(left)) return;
  const head = left!.children.slice(0, -1);
  const operand = left!.children.at(-1)!;
  [operand.field, left!.field] = ["left", "right"];
  left!.adopt([operand, ...rest]);
  node.adopt([...head, left!]);
}

/** In `{ x => a; b }` the grammar ends the lambda after `a`. The braces are the function. */
function widenLambda(block: SyntaxNode): void {
  const lambda = block.children.find((child) => child.named && !child.isComment);
  if (lambda?.type !== "lambda_expression" || !lambda.previous?.is("{")) return;
  block.adopt(block.children.flatMap((child) => (child === lambda ? child.children : child)));
  block.type = "lambda_expression";
  nameAfter(block, "=>", "body");
}

const isCatch = (cases: SyntaxNode): boolean => cases.parent?.type === "catch_clause";

/** Cases that no `match` or `catch` owns are a function. */
const casesKind = (cases: SyntaxNode): Kind | null =>
  cases.parent!.type === "match_expression" || isCatch(cases) ? null : "function";

function valueKind(node: SyntaxNode): Kind | null {
  const value = node.parent!.type === "template_body" ? node.get("value") : undefined;
  return value?.children.length && !/^(lambda_expression|case_block)$/.test(value.type) ? "initializer" : null;
}

function enumeratorKind(node: SyntaxNode): Kind | null {
  // The first generator of a plain `for` is the loop itself.
  return node.find("<-") && (node.index > 0 || node.parent!.parent?.find("yield")) ? "comprehension" : null;
}

function describeFunction(node: SyntaxNode): FunctionTraits {
  // One case only takes its argument apart.
  if (node.type !== "function_definition") return { exported: false, isSwitch: node.all("case_clause").length > 1 };
  return {
    exported: isOpen(node) && !node.parent!.type.endsWith("block"),
    isConstructor: node.get("name")?.is("this") === true,
    overrides: modifiersOf(node).includes("override"),
    parameters: namesOf(node.all("parameters").flatMap((list) => list.parts)),
  };
}

function describeClass(node: SyntaxNode): ClassTraits {
  const anonymous = node.type === "template_body";
  const members = (anonymous ? node : node.get("body"))?.parts ?? [];
  const values = members.filter((member) => /^va[lr]_/.test(member.type));
  const bases = (anonymous ? node.parent : node.get("extend"))?.parts.filter((part) => part.type.includes("type"));
  return {
    name: node.get("name")?.text,
    declared: true,
    abstract: node.type === "trait_definition" || modifiersOf(node).includes("abstract"),
    bases: typeNames(bases),
    fields: [
      ...namesOf(node.all("class_parameters").flatMap((list) => list.parts)),
      ...values.flatMap((value) => value.find("identifier")?.text ?? []),
    ],
  };
}

function calleeOf(call: SyntaxNode): [SyntaxNode | undefined, SyntaxNode | undefined] {
  if (call.type === "infix_expression") return [call.get("left"), call.get("operator")];
  let callee = call.get("function") ?? call.parts[0];
  // Further argument lists and type arguments belong to the same call.
  while (callee?.get("function") ?? callee?.type === "generic_type") callee = callee!.children[0];
  return callee?.type === "field_expression" ? [callee.get("value"), callee.get("field")] : [undefined, callee];
}

export const scala: Language = {
  name: "scala",
  title: "Scala",
  grammars: { scala: "scala", sc: "scala" },
  ...JVM,
  extract: repairScala,
  reshape: {
    infix_expression: bindTighter,
    block: widenLambda,
    lambda_expression: (node) => nameAfter(node, "=>", "body"),
    enumerators: (node) => void (node.field = "value"),
  },
  nodes: {
    ...each("function_definition lambda_expression", "function"),
    ...each("case_block indented_cases", casesKind),
    colon_argument: (node) => (node.get("lambda_start") ? "function" : null),
    ...each("val_definition var_definition", valueKind),
    ...each("class_definition object_definition trait_definition enum_definition package_object", "class"),
    template_body: (node) => (node.parent!.type === "instance_expression" ? "class" : null),
    block: "block",
    // A line break before a lone expression is only layout.
    indented_block: (node) => (node.parts.length === 1 ? "parentheses" : "block"),
    if_expression: "if",
    ...each("while_expression do_while_expression", "loop"),
    for_expression: (node) => (node.find("yield") ? null : "loop"),
    enumerator: enumeratorKind,
    match_expression: "switch",
    case_clause: (node) => (isCatch(node.parent!) ? "catch" : exhaustiveArm(node)),
    catch_clause: (node) => ((node.find("case_block") ?? node.find("indented_cases")) ? null : "catch"),
    guard: (node) => (node.parent!.type === "enumerator" ? "comprehension" : "guard"),
    infix_expression: (node) => logicalKind(node) ?? (node.get("operator")?.type === "identifier" ? "call" : null),
    ...each("call_expression instance_expression", "call"),
    field_expression: "member",
    import_declaration: "import",
    package_clause: (node) => (node.get("body") ? null : "import"),
    arguments: argumentsKind,
    class_parameters: "collection",
    string: "string",
    interpolated_string: stringWithout("interpolation"),
    parenthesized_expression: "parentheses",
  },
  bindings: { val_definition: "pattern", var_definition: "pattern", assignment_expression: "left" },
  self: ["this"],
  implicitSelf: true,
  hoistsImports: true,
  describeFunction,
  describeClass,
  calleeOf,
  importsOf,
  exportsOf,
  namespaceOf,
  tests: async () => (await import("./tests.js")).scala,
};
