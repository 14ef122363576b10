import type { SyntaxNode } from "../../syntax/node.js";
import { typeName, type ClassTraits, type FunctionTraits } from "../../syntax/table.js";
import { sectionFinder, typeNames } from "../shared/idioms.js";

const innerOf = (declarator: SyntaxNode): SyntaxNode | undefined =>
  declarator.get("declarator") ??
  (/^(reference|parenthesized|attributed)_declarator$/.test(declarator.type) ? declarator.parts[0] : undefined);

/** A declarator and those inside it, outermost first. The last is the name. */
function layersOf(declarator: SyntaxNode | undefined): SyntaxNode[] {
  const layers: SyntaxNode[] = [];
  for (let layer = declarator; layer; layer = innerOf(layer)) layers.push(layer);
  return layers;
}

export const declaredName = (node: SyntaxNode): SyntaxNode | undefined => layersOf(node.get("declarator")).at(-1);

/** The declarator that holds a function's parameters. One around a pointer declares a variable. */
export function signatureOf(node: SyntaxNode): SyntaxNode | undefined {
  const signature = layersOf(node.get("declarator")).findLast((layer) => layer.type.endsWith("function_declarator"));
  return signature?.get("declarator")?.type === "parenthesized_declarator" ? undefined : signature;
}

/** `a::B<T>::run` is run, in B, in a. */
export function unqualified(name: SyntaxNode | undefined): { scopes: SyntaxNode[]; name: SyntaxNode | undefined } {
  const scopes: SyntaxNode[] = [];
  for (; name?.get("name"); name = name.get("name")) if (name.get("scope")) scopes.push(name.get("scope")!);
  return { scopes, name };
}

const isStatic = (node: SyntaxNode): boolean => node.all("storage_class_specifier").some((word) => word.is("static"));

const sectionOf = sectionFinder((node) => node.type === "access_specifier");

function isVisible(node: SyntaxNode): boolean {
  const member = node.parent!.type === "template_declaration" ? node.parent! : node;
  if (member.parent!.type !== "field_declaration_list") {
    return !isStatic(node) && !node.closest((outer) => outer.type === "namespace_definition" && !outer.get("name"));
  }
  const section = sectionOf(member);
  return section ? !section.is("private") : member.parent!.parent?.type !== "class_specifier";
}

/** `operator int()` has its parameters inside its name, and `HANDLER(open)` is known by its arguments. */
function titleOf(node: SyntaxNode, name: SyntaxNode | undefined): string | undefined {
  const cast = [node.get("declarator"), name].find((part) => part?.type === "operator_cast");
  if (cast) return `operator(${typeName(cast.get("type"))})`;
  const byMacro = !node.get("type") && /^[A-Z\d]+(_[A-Z\d]+)+$|^TEST$/.test(name?.text ?? "");
  return byMacro ? node.get("declarator")!.text : name?.text;
}

export function describeFunction(node: SyntaxNode): FunctionTraits {
  const signature = signatureOf(node);
  const parameters = signature?.get("parameters")?.parts.flatMap((part) => declaredName(part)?.text ?? []) ?? [];
  if (node.type === "lambda_expression") return { exported: false, parameters };
  const { scopes, name } = unqualified(declaredName(node));
  const title = titleOf(node, name) ?? "<unnamed>";
  return {
    name: title,
    line: name?.line,
    owner: typeNames(scopes).join(".") || undefined,
    exported: isVisible(node),
    isConstructor: !node.get("type") && !title.startsWith("operator"),
    overrides: signature?.find("virtual_specifier") !== undefined,
    parameters,
  };
}

const isPure = (member: SyntaxNode): boolean =>
  member.find("pure_virtual_clause") !== undefined ||
  (member.find("virtual") !== undefined && member.get("default_value") !== undefined);

export function describeClass(node: SyntaxNode): ClassTraits {
  const members = node.get("body")?.parts ?? [];
  const data = members.filter((member) => member.type === "field_declaration" && !signatureOf(member));
  const declarators = data.flatMap((member) => member.children.filter((child) => child.field === "declarator"));
  const { scopes, name } = unqualified(node.get("name") ?? declaredName(node.parent!));
  return {
    name: name && [...typeNames(scopes), name.text].join("."),
    declared: true,
    abstract: members.some(isPure),
    bases: typeNames(node.find("base_class_clause")?.parts.filter((part) => part.type !== "access_specifier")),
    fields: declarators.map((declarator) => layersOf(declarator).at(-1)!.text),
  };
}

const CONTAINERS = /^(namespace_definition|linkage_specification|declaration_list|template_declaration)$/;

function exportedBy(node: SyntaxNode): string[] {
  if (CONTAINERS.test(node.type)) return node.parts.flatMap(exportedBy);
  const type = node.type.endsWith("_specifier") ? node : node.get("type");
  const names = [type?.get("body") && type.get("name"), declaredName(node)];
  const plain = names.filter((name) => name?.children.length === 0);
  return plain.length > 0 && isVisible(node) ? plain.map((name) => name!.text) : [];
}

export const exportsOf = (root: SyntaxNode): string[] => [...new Set(root.parts.flatMap(exportedBy))];
