// The names that a function, a class or a file binds.
import type { SyntaxNode } from "../../../syntax/node.js";
import { partsOf } from "./context.js";

const SCOPES = new Set(["function_definition", "class_definition", "lambda"]);

/** The nodes of a scope. Of a scope inside it, only what is worked out outside that. */
export function ownNodes(node: SyntaxNode, found: SyntaxNode[] = []): SyntaxNode[] {
  found.push(node);
  for (const child of node.children)
    if (child.named && !(child.field === "body" && SCOPES.has(node.type))) ownNodes(child, found);
  return found;
}

/** The variables among the targets of an assignment. */
export function targetsIn(node: SyntaxNode | undefined): string[] {
  if (!node || node.type === "attribute" || node.type === "subscript") return [];
  return node.type === "identifier" ? [node.text] : node.parts.flatMap(targetsIn);
}

/** The variables that the pattern of a `case` sets. */
export function capturesIn(node: SyntaxNode): string[] {
  if (node.type === "dotted_name") return node.parts.length === 1 ? [node.text] : [];
  if (node.type === "identifier") return [node.text];
  return node.parts.slice(/^(class|keyword)_pattern$/.test(node.type) ? 1 : 0).flatMap(capturesIn);
}

function boundBy(node: SyntaxNode): string[] {
  if (/^(assignment|augmented_assignment|for_statement)$/.test(node.type)) return targetsIn(node.get("left"));
  if (/^(named_expression|function_definition|class_definition)$/.test(node.type)) return targetsIn(node.get("name"));
  if (node.type === "case_clause") return node.all("case_pattern").flatMap(capturesIn);
  return node.type === "as_pattern_target" || node.type === "delete_statement" ? targetsIn(node) : [];
}

/** A name is listed each time that something other than an import binds it. */
export const assignedIn = (nodes: readonly SyntaxNode[]): string[] => nodes.flatMap(boundBy);

export const declaredIn = (nodes: readonly SyntaxNode[], keyword: "global" | "nonlocal"): string[] =>
  nodes.filter(({ type }) => type === `${keyword}_statement`).flatMap(targetsIn);

export const isImport = ({ type }: SyntaxNode): boolean => /^import(_from)?_statement$/.test(type);

export interface ImportedName {
  name: string;
  /** What the name stands for. */
  origin: string;
  /** What is loaded: `import a.b` binds `a`. */
  loads: string;
}

export function importedBy(node: SyntaxNode): ImportedName[] {
  const from = node.get("module_name")?.text;
  const written = isImport(node) ? partsOf(node).filter(({ field }) => field === "name") : [];
  return written.map((part) => {
    const [path, alias] = [(part.get("name") ?? part).text, part.get("alias")?.text];
    const [name, loads] = [alias ?? path.split(".")[0]!, from ? `${from}:${path}` : path];
    return { name, origin: from || alias ? loads : name, loads };
  });
}

/** Where each imported name comes from, if all its imports agree and the file gives it no other value. */
export function importsIn(root: SyntaxNode, assigned: readonly string[]): Map<string, string | null> {
  const origins = new Map<string, string | null>();
  for (const { name, origin } of root.collect(isImport).flatMap(importedBy)) {
    const agrees = origins.has(name) ? origins.get(name) === origin : !assigned.includes(name);
    origins.set(name, agrees ? origin : null);
  }
  return origins;
}

const isHead = ({ type }: SyntaxNode): boolean => /^(type|parameters|lambda_parameters)$/.test(type);

const isRead = ({ type, field }: SyntaxNode): boolean =>
  type === "identifier" && field !== "name" && field !== "attribute";

/** The names that a file reads as it loads, itself or in the functions that it calls, before it binds them. */
export function usedEarly(root: SyntaxNode): Set<string> {
  const [early, bound, uncalled] = [new Set<string>(), new Set<string>(), new Map<string, SyntaxNode>()];
  const read = (nodes: SyntaxNode[]): void => {
    const own = new Set(assignedIn(nodes));
    for (const { text, field } of nodes.filter((node) => isRead(node) && !node.closest(isHead))) {
      if (!bound.has(text) && !own.has(text)) early.add(text);
      const body = field === "function" ? uncalled.get(text) : undefined;
      if (body && uncalled.delete(text)) read(ownNodes(body));
    }
  };
  for (const part of root.parts) {
    const [nodes, definition] = [ownNodes(part), part.get("definition") ?? part];
    read(nodes);
    for (const name of assignedIn(nodes)) bound.add(name);
    if (definition.type === "function_definition") uncalled.set(definition.get("name")!.text, definition.get("body")!);
  }
  return early;
}
