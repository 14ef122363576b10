import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../node.js";
import { isOpen } from "./idioms.js";
import { jvmImport } from "./jvm.js";

function selected(line: number, path: string[], selector: SyntaxNode): Import[] {
  if (selector.type === "namespace_selectors") return selector.parts.flatMap((part) => selected(line, path, part));
  const alias = selector.get("alias")?.text;
  // `Name => _` hides a name.
  return alias === "_" ? [] : [jvmImport(line, [...path, (selector.get("name") ?? selector).text], alias)];
}

/** One declaration can list several paths, each ending in a name or in selectors. */
export function importsOf(node: SyntaxNode): Import[] {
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

export const exportsOf = (root: SyntaxNode): string[] => [...new Set(root.parts.flatMap(exportedBy))];

/** Clauses in a row name a package inside a package. */
export function namespaceOf(root: SyntaxNode): string | undefined {
  const names = root.all("package_clause").flatMap((clause) => clause.get("name")?.text ?? []);
  return names.join(".") || undefined;
}
