import type { Lexeme, LexemeKind } from "../model/versions.js";
import type { SyntaxNode } from "./node.js";
import type { KindOf } from "./table.js";

const NAME = /identifier|^(name|constant)$/;
const ACCESS = new Set([".", "?.", "::", "->"]);
const BINDING_FIELDS = new Set(["name", "pattern", "left", "alias", "declarator", "parameter"]);
/** These use the binding fields for a name that they only refer to. */
const REFERRING = /export|jsx_|binary|boolean|struct_expression|invocation|call/;
const BINDING_LISTS = /pattern|parameters$/;

function isBound(node: SyntaxNode): boolean {
  const parent = node.parent!;
  if (node.type.endsWith("pattern")) return true;
  if (parent.type === "expression_list") return parent.field === "left";
  if (BINDING_FIELDS.has(node.field ?? "")) return !REFERRING.test(parent.type);
  return node.field !== "right" && BINDING_LISTS.test(parent.type);
}

const isMember = (node: SyntaxNode): boolean =>
  ACCESS.has(node.previous?.text ?? "") ||
  node.field === "key" ||
  (node.field === "name" && node.parent!.type === "keyword_argument");

function kindOfLeaf(node: SyntaxNode, importing: boolean): LexemeKind {
  if (!node.named || /^(this|self|super|primitive_type|mutable_specifier)$/.test(node.type)) return "mark";
  if (!NAME.test(node.type)) return "literal";
  if (importing) return "imported";
  if (isMember(node)) return "member";
  return isBound(node) ? "declared" : "name";
}

const unquote = (text: string): string => text.replace(/^\w*#*["'`]+|["'`]+#*$/g, "");

const isType = ({ type }: SyntaxNode): boolean =>
  /^(type|type_(annotation|identifier|query|arguments)|nested_type_identifier)$/.test(type);

type Surroundings = Pick<Lexeme, "unit" | "inType"> & { importing: boolean };

/** `units` gives the index of each node that is a function. */
export function lexemesOf(root: SyntaxNode, kindOf: KindOf, units: ReadonlyMap<SyntaxNode, number>): Lexeme[] {
  const lexemes: Lexeme[] = [];
  const enter = (node: SyntaxNode, outer: Surroundings): Surroundings => ({
    unit: units.get(node) ?? outer.unit,
    inType: outer.inType || isType(node),
    importing: outer.importing || kindOf(node) === "import",
  });
  const visit = (node: SyntaxNode, outer: Surroundings): void => {
    const kind = kindOf(node);
    const here = enter(node, outer);
    const place = { line: node.line, unit: here.unit, inType: here.inType };
    if (kind === "comment") return;
    if (kind === "string") return void lexemes.push({ text: unquote(node.text), kind: "literal", ...place });
    if (node.children.length === 0 && node.text.trim() !== "")
      lexemes.push({ text: node.text, kind: kindOfLeaf(node, here.importing), ...place });
    for (const child of node.children) visit(child, here);
  };
  visit(root, { unit: null, inType: false, importing: false });
  return lexemes;
}
