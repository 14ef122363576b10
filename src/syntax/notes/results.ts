import type { Outline } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import { typeName } from "../table.js";
import type { Unit } from "../unit.js";
import type { IndexedFile } from "./file.js";
import { unwrapped } from "./reading.js";

const CONTAINER = /^(Ok|Some|(Box|Rc|Arc)\.new)$/;
const NOT_A_PRODUCT =
  /^(Err|Promise|Map|Set|Date|RegExp|Array|String|Number|Boolean|Vec|Path|Self)$|(Error|Exception)$/;

/** The values that an expression in tail position can have. */
function branchesOf(node: SyntaxNode | undefined): SyntaxNode[] {
  if (node?.type === "block" || node?.type === "expression_statement")
    return node.children.at(-1)!.is(";") ? [] : branchesOf(node.parts.at(-1));
  if (node?.type !== "match_expression") return node ? [node] : [];
  return (node.get("body")?.all("match_arm") ?? []).flatMap((arm) => branchesOf(arm.get("value")));
}

function returnedBy({ statements, node }: Unit): SyntaxNode[] {
  const returns = statements.flatMap((statement) => {
    const own = statement.type === "expression_statement" ? statement.parts[0] : statement;
    return own?.type.startsWith("return_") ? own.parts.slice(0, 1) : [];
  });
  const tail = node.type === "function_item" || node.type === "arrow_function" ? branchesOf(node.get("body")) : [];
  return [...returns, ...tail].map((value) => unwrapped(value.type === "expression_list" ? value.parts[0]! : value));
}

function productOf(file: IndexedFile, value: SyntaxNode): string | undefined {
  const literal = value.get("operand") ?? value;
  if (/^(composite_literal|struct_expression)$/.test(literal.type)) return typeName(literal.parts[0]);
  const call = file.callAt(value);
  if (!call) return undefined;
  if (CONTAINER.test(call.written)) return call.args[0] && productOf(file, call.args[0]);
  // Where `new` is no keyword, a type is called like a function, and only its capital tells them apart.
  const isMade = value.type === "new_expression" || value.type === "call";
  return (isMade ? /^([A-Z]\w*)$/.exec(call.name) : /(?:^|\.)([A-Z]\w*)\.new$/.exec(call.written))?.[1];
}

export function resultsOf(file: IndexedFile, unit: Unit): Pick<Outline, "creates" | "returnsSelf"> {
  const values = returnedBy(unit);
  const products = values.flatMap((value) => productOf(file, value) ?? []);
  return {
    creates: [...new Set(products.filter((name) => !NOT_A_PRODUCT.test(name)))],
    returnsSelf: values.some((value) => unit.self.some((name) => value.is(name))),
  };
}
