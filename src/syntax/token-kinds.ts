// What each token is, as far as a comparison under other names and without types needs to know.
import { obtain } from "../model/collections.js";
import { TOKEN } from "../model/facts.js";
import type { SyntaxNode } from "./node.js";

/** Every token asks, and a grammar has few types of node. */
function byType(pattern: RegExp): (node: SyntaxNode) => boolean {
  const known = new Map<string, boolean>();
  const matches = (type: string): boolean => pattern.test(type);
  return ({ type }) => obtain(known, type, matches);
}

const isName = byType(/identifier|^(name|constant)$/);
const isAccess = byType(/^(\.|\?\.|::|->|optional_chain)$/);
const isPattern = byType(/pattern|parameters$|^typed_parameter$/);
const onlyRefers = byType(/export|jsx_|binary|boolean|struct_expression|invocation|call|assignment_|instanceof/);
const isTyped = byType(/declaration|parameter|var_spec|^assignment$|function|method|for_statement|closure/);
const BINDING_FIELDS = new Set(["name", "pattern", "left", "alias", "declarator", "parameter", "parameters"]);

/** In a pattern, a name with a capital is the type or the constant that is matched. */
const hasCapital = ({ source, start }: SyntaxNode): boolean => source[start]! >= "A" && source[start]! <= "Z";

function isDeclared(node: SyntaxNode): boolean {
  const place = node.parent!.type === "expression_list" ? node.parent! : node;
  if (BINDING_FIELDS.has(place.field ?? "")) return !onlyRefers(place.parent!);
  return node.field !== "right" && isPattern(node.parent!) && !hasCapital(node);
}

export function tokenKindOf(node: SyntaxNode): number {
  if (!node.named || !node.parent) return TOKEN.mark;
  if (!isName(node)) return TOKEN.literal;
  const isKey = node.field === "key" || (node.field === "name" && node.parent.type === "keyword_argument");
  if (isKey || (node.index > 0 && isAccess(node.previous!))) return TOKEN.member;
  return isDeclared(node) ? TOKEN.declared : TOKEN.name;
}

/** The type that a variable, a parameter or a result is declared with, that a call is given, or that is asserted. */
export function isAnnotation({ type, field, parent, index }: SyntaxNode): boolean {
  if (field === "type") return isTyped(parent!);
  if (field === "return_type" || field === "result" || type === "type_arguments") return true;
  return index > 0 && (parent!.type === "as_expression" || parent!.type === "non_null_expression");
}
