// Rust as flow.
import { oncePer } from "../../../model/collections.js";
import type { Definition, Flow } from "../../../model/flow.js";
import { newJumps, opaque, sequence, wordsOf, type Lowering } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { loadGrammar, parse } from "../../../syntax/parser.js";
import { said } from "../../shared/flow.js";
import { call } from "./calls.js";
import { attributesOf, isActive, type Context, type Rules } from "./context.js";
import { EXPRESSIONS } from "./expressions.js";
import { asLoop } from "./iterators.js";
import { semantics } from "./library.js";
import { expand, type Parse } from "./macros.js";
import { ownerOf } from "./names.js";
import { functionOf, STATEMENTS } from "./statements.js";

function contextWith(parseCode: Parse): Context {
  const calls: Rules = {
    call_expression: (node) => asLoop(node, context) ?? call(node, context),
    macro_invocation: (node) => expand(node, context, parseCode),
  };
  const rules = new Map(Object.entries({ ...EXPRESSIONS, ...STATEMENTS, ...calls }));
  const context: Context = {
    lower: (node) => rules.get(node.type)?.(node, context) ?? opaque(node),
    jumpsOf: oncePer(newJumps),
  };
  return context;
}

/** The attributes of an item and of the blocks around it, and the trait that it is a part of. */
function marksOf(item: SyntaxNode): string[] {
  const holder = item.closest(({ type }) => type === "impl_item" || type === "mod_item");
  const trait = item.get("trait") ? [wordsOf(item.get("trait")!)] : [];
  return [...(holder ? marksOf(holder) : []), ...attributesOf(item).map(wordsOf), ...trait];
}

function marked(item: SyntaxNode, parts: SyntaxNode[]): Flow {
  const text = [...marksOf(item), ...parts.map(wordsOf)].join(" ").replace(/\bpub (\( [^()]* \) )?/g, "");
  return said(item, text);
}

type Fields = Pick<Definition, "kind" | "value">;

function fieldsOf(item: SyntaxNode, context: Context): Fields {
  const [marks, written] = [marksOf(item), item.get("value")];
  if (item.type === "function_item")
    return { kind: "function", value: { ...functionOf(item, context), header: marks.join(" ") } };
  if (!written) return { kind: item.get("name") ? "type" : "statement", value: marked(item, [item]) };
  const value = marks.length > 0 ? sequence(item, [marked(item, []), context.lower(written)]) : context.lower(written);
  const isShared = item.type === "static_item" && !item.get("type")!.text.startsWith("&");
  return { kind: isShared ? "variable" : "constant", value };
}

function definitionsIn(item: SyntaxNode, context: Context, isTest: (item: SyntaxNode) => boolean): Definition[] {
  const { type } = item;
  if (/^(use_declaration|attribute_item|empty_statement)$/.test(type) || isTest(item)) return [];
  if (type === "inner_attribute_item" && !isActive(item)) return [];
  const inner = /^(impl|trait|mod)_item$/.test(type) ? item.get("body")?.parts : undefined;
  if (inner?.length || (inner && !item.get("trait")))
    return inner.flatMap((one) => definitionsIn(one, context, isTest));
  const holder = item.parent!.parent;
  const exported =
    item.find("visibility_modifier") !== undefined ||
    holder?.type === "trait_item" ||
    holder?.get("trait") !== undefined;
  return [
    {
      name: item.get("name")?.text ?? "",
      owner: ownerOf(item) ?? null,
      exported,
      at: item,
      ...fieldsOf(item, context),
    },
  ];
}

/** Tests in the file are no part of what it does. */
export async function loweringOf(isTest: (item: SyntaxNode) => boolean): Promise<Lowering> {
  const grammar = await loadGrammar("rust");
  const context = contextWith((code) => {
    const tree = parse(grammar, code);
    return "skipped" in tree || tree.errorLines.length > 0 ? undefined : tree.root;
  });
  return { semantics, definitionsOf: (root) => root.parts.flatMap((item) => definitionsIn(item, context, isTest)) };
}
