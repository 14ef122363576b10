import type { Disguise } from "../model/versions.js";
import type { SyntaxNode } from "./node.js";
import type { KindOf } from "./table.js";

// A condition that selects where no branch is counted, and a function that is the body of such a branch.

const COMPARISONS = /^(===?|!==?|<=?|>=?|in|not in|is|is not|instanceof|!|not)$/;
const TRUTH = /^(Boolean|bool)\(/;
const NUMBER = /^(Number|String|int|[iu](\d+|size)::from|b(ool)?(2|To)[iI]\w*)$/;

const operatorOf = (node: SyntaxNode): string => node.children.find((child) => !child.named)?.type ?? "";

/** Some grammars put each argument in a node of its own. */
const argumentsOf = (call: SyntaxNode): SyntaxNode[] =>
  (call.get("arguments")?.parts ?? []).map((part) => (/^(value_)?argument$/.test(part.type) ? part.parts[0]! : part));

/** What is inside brackets, a sign or a cast. */
function unwrapped(node: SyntaxNode): SyntaxNode | undefined {
  if (/parenthesized|cast_expression|^as_expression/.test(node.type) || node.children[0]?.is("+")) return node.parts[0];
  return NUMBER.test(node.get("function")?.text ?? "") ? argumentsOf(node)[0] : undefined;
}

function isCondition(node: SyntaxNode, kindOf: KindOf): boolean {
  const inner = unwrapped(node);
  if (inner) return isCondition(inner, kindOf);
  return (
    (/binary|unary|comparison|not_operator/.test(node.type) && COMPARISONS.test(operatorOf(node))) ||
    (kindOf(node) === "call" && TRUTH.test(node.text))
  );
}

/** `(a > 1) & (b < 2)`, `price * (count > 9)`, `count += Number(a > 1)`. */
const isArithmetic = (node: SyntaxNode, kindOf: KindOf): boolean =>
  /binary|augmented|compound_assign/.test(node.type) &&
  /^([&|*]|[-+]=)$/.test(operatorOf(node)) &&
  node.parts.some((part) => isCondition(part, kindOf));

const FOLD_AFTER =
  /^\s*\.\s*((every|some)\(\s*(Boolean|\(?(\w+)\)?\s*=>\s*\4\s*\))|(includes|contains)\(&?(true|false)\)|(into_)?iter\(\)\s*\.\s*(all|any)\(\|&?(\w+)\|\s*\*?\9\))/;

/** How many operators `[a, b].every(Boolean)` or `all([a, b])` stands for. */
function folded(node: SyntaxNode, kindOf: KindOf): number {
  if (kindOf(node) !== "collection" && node.type !== "tuple") return 0;
  const before = node.source.slice(Math.max(0, node.start - 30), node.start);
  const folds = /(?<![\w.])(all|any)\(\s*$/.test(before) || FOLD_AFTER.test(node.source.slice(node.end, node.end + 80));
  return folds ? Math.max(0, node.parts.length - 1) : 0;
}

/** A list of two that is written out, or a map whose keys are true and false. */
function isTwoWay(table: SyntaxNode): boolean {
  if (table.type.includes("parenthesized")) return isTwoWay(table.parts[0]!);
  if (/^(map\[bool\]|(\{|Map\.of\()\s*\[?(true|false)\]?\s*[:,])/i.test(table.text)) return true;
  const list = table.type === "composite_literal" && table.text.startsWith("[") ? table.get("body") : table;
  return /^(array|list|tuple|literal_value)/.test(list?.type ?? "") && list!.parts.length === 2;
}

/** `[no, yes][+(a > 1)]`, `{true: yes, false: no}[flag]`, `steps.get(a > 1)`. */
function isChoice(node: SyntaxNode, kindOf: KindOf): boolean {
  const callee = kindOf(node) === "call" ? (node.get("function") ?? node) : undefined;
  const isGet = (callee?.get("name") ?? callee?.children.at(-1))?.is("get");
  const looked = isGet ? [callee!.children[0], argumentsOf(node)[0]] : [];
  const [table, key] = /subscript|index_expression|array_access/.test(node.type) ? node.parts : looked;
  return table !== undefined && key !== undefined && (isTwoWay(table) || isCondition(key, kindOf));
}

/** `ready && send()` as a statement. */
const isBareShortCircuit = (node: SyntaxNode, kindOf: KindOf): boolean =>
  node.parent?.type === "expression_statement" && ["and", "or"].includes(kindOf(node) ?? "");

/** Whether nothing uses the value of a chain of calls, so that its callbacks are there for what they do. */
function isDiscarded(call: SyntaxNode, kindOf: KindOf): boolean {
  let chain = call;
  while (chain.index === 0 && ["call", "member"].includes(kindOf(chain.parent!) ?? "")) chain = chain.parent!;
  if (chain.parent!.type.startsWith("await")) chain = chain.parent!;
  return chain.parent!.type === "expression_statement";
}

/** A callback that is there for its effect, one that waits beside a value as in `when(ready, () => …)`, or one side of a choice. */
function isBody(fn: SyntaxNode, takesNothing: boolean, kindOf: KindOf): boolean {
  const holder = fn.closest((outer) => isChoice(outer, kindOf) || /^(call|block|function)$/.test(kindOf(outer) ?? ""));
  if (!holder || isChoice(holder, kindOf)) return holder !== undefined;
  const given = kindOf(holder) === "call" ? argumentsOf(holder) : [];
  if (!given.includes(fn)) return false;
  const assigns = fn.collect(({ type }) => /assign|^update_expression/.test(type)).length > 0;
  return (
    assigns ||
    isDiscarded(holder, kindOf) ||
    (takesNothing && !["function", "string"].includes(kindOf(given[0]!) ?? ""))
  );
}

interface Unit {
  node: SyntaxNode;
  facts: { parameters: string[] };
}

export function disguisesOf(root: SyntaxNode, kindOf: KindOf, units: readonly Unit[]): Disguise[] {
  const places = new Map(units.map(({ node }, at) => [node, at]));
  const found: Disguise[] = [];
  const visit = (node: SyntaxNode, outer: number | null): void => {
    if (node.children.length === 0) return;
    const unit = places.get(node) ?? outer;
    const add = (kind: Disguise["kind"], times: number | boolean): void =>
      void found.push(...Array<Disguise>(Number(times)).fill({ kind, unit, line: node.line }));
    if (unit !== outer) add("body", isBody(node, units[unit!]!.facts.parameters.length === 0, kindOf));
    add("operator", Number(isArithmetic(node, kindOf)) + folded(node, kindOf));
    add("branch", isChoice(node, kindOf) || isBareShortCircuit(node, kindOf));
    for (const child of node.children) visit(child, unit);
  };
  visit(root, null);
  return found;
}
