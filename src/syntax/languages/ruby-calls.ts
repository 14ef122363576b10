import type { SyntaxNode } from "../node.js";

const BINDERS =
  /parameters?$|^(left_assignment_list|destructured_left_assignment|rest_assignment)$|_(variable|pattern)$/;

function isBound({ field, parent }: SyntaxNode): boolean {
  if (field === "left") return parent!.type.endsWith("assignment");
  return field === "pattern" || (field !== "value" && BINDERS.test(parent!.type));
}

/** `total` is a variable if its method binds that name, and otherwise a call without arguments. */
export function markBareCalls(method: SyntaxNode): void {
  const names = method.collect((node) => node.type === "identifier");
  const variables = new Set(names.filter(isBound).map((name) => name.text));
  for (const name of names) {
    if (name.field !== "method" && name.field !== "name" && !variables.has(name.text)) name.type = "bare_call";
  }
}
