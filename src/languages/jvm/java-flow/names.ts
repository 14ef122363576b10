// What a name stands for, and what type an expression has, as far as its own file says.
import { oncePer } from "../../../model/collections.js";
import { bare, inField } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { argumentsOf, hasModifier } from "./context.js";

export const isClassBody = ({ type }: SyntaxNode): boolean => /^(class|interface|enum)_body$/.test(type);

export const isAnonymous = (body: SyntaxNode): boolean => !body.parent!.type.endsWith("_declaration");

export const membersOf = (body: SyntaxNode): SyntaxNode[] =>
  body.parts.flatMap((part) => (part.type === "enum_body_declarations" ? part.parts : part));

export const nameOf = (declared: SyntaxNode): string =>
  (declared.find("variable_declarator") ?? declared).get("name")?.text ?? declared.parts.at(-1)?.text ?? declared.text;

export const parametersOf = (fn: SyntaxNode): SyntaxNode[] => {
  const list = fn.get("parameters");
  return list?.type === "identifier" ? [list] : (list?.parts.filter(({ type }) => type !== "receiver_parameter") ?? []);
};

function classesAround(node: SyntaxNode): SyntaxNode[] {
  const body = node.closest(isClassBody);
  return body ? [body, ...classesAround(body)] : [];
}

export const isClassAround = (node: SyntaxNode, name: string): boolean =>
  classesAround(node).some((body) => body.parent!.get("name")?.is(name));

/** The methods of that name in the nearest class that has any. */
export function methodsNamed(node: SyntaxNode, name: string): SyntaxNode[] {
  const isNamed = (member: SyntaxNode): boolean => member.type === "method_declaration" && member.get("name")!.is(name);
  const found = classesAround(node).map((body) => membersOf(body).filter(isNamed));
  return found.find(({ length }) => length > 0) ?? [];
}

export const isOwnObject = (object: SyntaxNode | undefined): boolean =>
  !object || object.type === "this" || (object.type === "identifier" && isClassAround(object, object.text));

/** The one method of this file that a call can mean. */
export function methodOf(call: SyntaxNode): SyntaxNode | undefined {
  const named = isOwnObject(call.get("object")) ? methodsNamed(call, call.get("name")!.text) : [];
  const fitting = named.filter((method) => parametersOf(method).length === argumentsOf(call).length);
  return fitting.length === 1 ? fitting[0] : undefined;
}

function declaredBy(node: SyntaxNode): SyntaxNode[] {
  if (/^(formal_parameters|inferred_parameters|resource_specification)$/.test(node.type)) return node.parts;
  if (node.type === "switch_block_statement_group") return node.parts.flatMap(declaredBy);
  if (node.type === "enum_constant" || node.type === "catch_formal_parameter") return [node];
  return node.type === "identifier" && node.field === "parameters" ? [node] : inField(node, "declarator");
}

const variablesIn = oncePer((scope: SyntaxNode) => {
  const own = scope.type === "enhanced_for_statement" ? [scope] : [];
  return [...own, ...membersOf(scope).flatMap(declaredBy)].map((node) => ({ name: nameOf(node), node }));
});

/** Where a variable or a field is declared. The variables of patterns are not found. */
export function declarationOf(at: SyntaxNode, name: string): SyntaxNode | undefined {
  for (let scope = at.parent; scope; scope = scope.parent) {
    const isEverywhere = isClassBody(scope);
    const found = variablesIn(scope).findLast(
      (one) => one.name === name && (isEverywhere || one.node.start <= at.start),
    );
    if (found) return found.node;
  }
  return undefined;
}

export const fieldNamed = (at: SyntaxNode, name: string): SyntaxNode | undefined => {
  const body = at.closest(isClassBody);
  return body && variablesIn(body).find((one) => one.name === name)?.node;
};

export const isConstant = (field: SyntaxNode): boolean =>
  field.type === "constant_declaration" || (hasModifier(field, "static") && hasModifier(field, "final"));

const staticImports = oncePer((root: SyntaxNode) => {
  const paths = root.all("import_declaration").filter((one) => one.find("static") && !one.find("asterisk"));
  return new Map(paths.map(({ parts }) => parts[0]!.text.split(".")).map((path) => [path.at(-1), path.at(-2)]));
});

/** The class from which a name is imported with `import static`. */
export const importerOf = (at: SyntaxNode, name: string): string | undefined =>
  staticImports(at.closest(({ parent }) => !parent)!).get(name);

/** Without its arguments, which are erased. */
export const typeText = (type: SyntaxNode | undefined): string => type?.text.replace(/<.*>|@\w+|\s/gs, "") ?? "";

export function declaredType(declared: SyntaxNode | undefined): string {
  if (!declared) return "";
  const isVariable = declared.type === "variable_declarator";
  const type = typeText((isVariable ? declared.parent! : declared).get("type"));
  if (type !== "var") return type + typeText(declared.get("dimensions"));
  return isVariable ? typeOf(declared.get("value")) : "";
}

const NUMBERS = ["double", "float", "long", "int"];

export const unboxed = (type: string): string =>
  ({ Integer: "int", Character: "char" })[type] ??
  type.replace(/^(Double|Float|Long|Short|Byte)$/, (box) => box.toLowerCase());

/** The type in which an operator works on these. "" if that is not known. */
export function promoted(op: string, ...operands: string[]): string {
  const types = (/^(<<|>>)/.test(op) ? operands.slice(0, 1) : operands).map(unboxed);
  if (op === "+" && types.includes("String")) return "String";
  const isSmall = types.every((type) => /^(int|char|short|byte)$/.test(type));
  return isSmall ? "int" : (NUMBERS.slice(0, -1).find((type) => types.includes(type)) ?? "");
}

function literalType({ type, text }: SyntaxNode): string {
  if (type.endsWith("integer_literal")) return /l$/i.test(text) ? "long" : "int";
  if (type.endsWith("point_literal")) return /f$/i.test(text) ? "float" : "double";
  return { string_literal: "String", character_literal: "char" }[type] ?? "";
}

/** Some well-known methods give the type that they are called on. */
function passedOn(call: SyntaxNode): string {
  const object = call.get("object");
  if (object?.is("Optional")) return "Optional";
  const method = call.get("name")!.text;
  if (/^find(First|Any)$/.test(method)) return "Optional";
  return /^(append|map|filter)$/.test(method) ? typeOf(object) : "";
}

const TYPES: Record<string, (node: SyntaxNode) => string> = {
  identifier: (node) => {
    const declared = declarationOf(node, node.text);
    return declared &&
      declared.start <= node.start &&
      node.end <= declared.end &&
      declared.type === "variable_declarator"
      ? ""
      : declaredType(declared);
  },
  field_access: (node) =>
    isOwnObject(node.get("object")) ? declaredType(fieldNamed(node, node.get("field")!.text)) : "",
  array_access: (node) => typeOf(node.get("array")).replace(/\[\]$/, ""),
  method_invocation: (node) => typeText(methodOf(node)?.get("type")) || passedOn(node),
  cast_expression: (node) => typeText(node.get("type")),
  object_creation_expression: (node) => typeText(node.get("type")),
  unary_expression: (node) => promoted("-", typeOf(node.get("operand"))),
  update_expression: (node) => typeOf(node.parts[0]),
  assignment_expression: (node) => typeOf(node.get("left")),
  ternary_expression: (node) => {
    const [a, b] = [typeOf(node.get("consequence")), typeOf(node.get("alternative"))];
    return a === b ? a : promoted("?", a, b);
  },
  binary_expression: (node) => {
    const op = node.get("operator")!.text;
    return /^([=!<>]=|[<>]|&&|\|\|)$/.test(op)
      ? "boolean"
      : promoted(op, typeOf(node.get("left")), typeOf(node.get("right")));
  },
};

const knownType = oncePer((node: SyntaxNode): string => (TYPES[node.type] ?? literalType)(node));

/** "" if it is not known. */
export const typeOf = (node: SyntaxNode | undefined): string => (node ? knownType(bare(node)) : "");
