import { firstWhere } from "../../model/collections.js";
import type { SyntaxNode } from "../node.js";
import type { IndexedFile } from "./file.js";

/** The statement or declarator that a name stands in, past the list or pattern that holds it. */
function holderOf(name: SyntaxNode): [holder: SyntaxNode, field: string | null] {
  const parent = name.parent!;
  return /^(expression_list|pattern_list|(object|array|tuple)_pattern)$/.test(parent.type)
    ? holderOf(parent)
    : [parent, name.field];
}

/** The nodes within a scope that declare a variable. */
export function declarationsOf(file: IndexedFile, scope: SyntaxNode, variable: string): SyntaxNode[] {
  const uses = file.variables(variable);
  const firstFrom = (offset: number): number => firstWhere(uses.length, (at) => uses[at]!.start >= offset);
  return uses
    .slice(firstFrom(scope.start), firstFrom(scope.end))
    .map(holderOf)
    .filter(([holder, field]) => field === file.rules.declarations[holder.type])
    .map(([holder]) => holder);
}

/** Whether the function around a use declares that name with a value that matches. */
export function isAssigned(file: IndexedFile, use: SyntaxNode, value: RegExp): boolean {
  const scope = file.hostsOf(file.unitOf(use)).at(-1)!.node;
  return declarationsOf(file, scope, use.text).some((holder) => value.test(holder.parts.at(-1)!.text));
}
