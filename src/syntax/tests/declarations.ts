import type { Skip } from "../../model/tests.js";
import type { SyntaxNode } from "../node.js";
import { operandsOf, type Chain } from "./chain.js";
import { skipBy, titleOf, type Declared, type TestFrameworks } from "./frameworks.js";

const FUNCTION =
  /^((generator_)?function_(declaration|definition|item)|method(_declaration|_definition)?|local_function_statement|macro_definition)$/;
const LAMBDA =
  /^(arrow_function|function_expression|func_literal|lambda\w*|closure_expression|anonymous_function|do_block)$/;
const CLASS = /^(class(_declaration|_definition)?|object_(declaration|definition)|mod_item)$/;
const MARK = /^(decorator|(marker_)?annotation|attribute|attribute_item)$/;
const MARK_HOLDER = /^(modifiers|attribute_list|attribute_group)$/;
const STRING = /string/;

export const isFunction = (node: SyntaxNode): boolean => FUNCTION.test(node.type);

export const isLambda = (node: SyntaxNode): boolean =>
  LAMBDA.test(node.type) || (node.type === "block" && /^(block|arguments)$/.test(node.field ?? ""));

export function nameNodeOf(declaration: SyntaxNode): SyntaxNode | undefined {
  return declaration.get("name") ?? declaration.get("declarator")?.get("declarator");
}

function marksWithin(node: SyntaxNode): SyntaxNode[] {
  return node.parts.flatMap((part) => {
    if (MARK_HOLDER.test(part.type)) return marksWithin(part);
    return MARK.test(part.type) ? [part] : [];
  });
}

const standsAbove = (node: SyntaxNode): boolean => node.isComment || MARK.test(node.type);

export function marksOf(declaration: SyntaxNode): SyntaxNode[] {
  const marks = marksWithin(declaration);
  for (let above = declaration.previous; above && standsAbove(above); above = above.previous) marks.push(above);
  return marks;
}

/** A comment is kept whole: PHPUnit reads `@test` in one. */
const markText = (mark: SyntaxNode): string =>
  mark.isComment ? `/${mark.text}` : mark.text.slice(0, 500).replace(/^(@|#\[)|\]$|\s+/g, "");

/** A class or module is a group, whether or not it holds tests. */
export function declaredByDefinition(node: SyntaxNode, { functions }: TestFrameworks): Declared | null {
  const isGroup = CLASS.test(node.type);
  if (!functions || !(isGroup || isFunction(node))) return null;
  const marks = marksOf(node);
  const marked = (pattern: RegExp | undefined): SyntaxNode[] => marks.filter((mark) => pattern?.test(markText(mark)));
  const name = titleOf(nameNodeOf(node));
  const declared = { name, separator: ".", body: bodyOf(node), skip: skipBy(functions.skips, marks.map(markText)) };
  if (isGroup) return { ...declared, kind: "group" };
  const isTest = marked(functions.mark).length > 0 || (functions.name?.test(name) && !isNested(node));
  if (!isTest || marked(functions.notMark).length > 0) return null;
  return { ...declared, kind: "test", checks: marked(functions.checkMark) };
}

const bodyOf = (node: SyntaxNode): SyntaxNode | undefined => node.get("body") ?? node.find("function_body");

const isNested = (node: SyntaxNode): boolean => node.closest(isFunction) !== undefined;

const SKIP_OPTION = /^(skip|ignore|pending|todo|enabled)\s*[:=]>?\s*([^]*)/;

/** `{ skip: true }`, `skip: "slow"`, `:skip` and `enabled = false`. */
function skipOfOption(option: SyntaxNode): Skip | null {
  const text = option.text.slice(0, 80);
  if (/^:(skip|pending)$/.test(text)) return "always";
  const [, key, value = ""] = SKIP_OPTION.exec(text) ?? [];
  const [off, on] = key === "enabled" ? [/^false$/, /^true$/] : [/^(true$|["'`])/, /^false$/];
  if (!key || on.test(value)) return null;
  if (key === "todo") return "todo";
  return off.test(value) ? "always" : "conditional";
}

function skipOfOptions(operands: SyntaxNode[]): Skip | null {
  const options = operands.flatMap((operand) => (/^(object|hash)$/.test(operand.type) ? operand.parts : [operand]));
  return options.map(skipOfOption).find(Boolean) ?? null;
}

/** With a literal for its condition, `skipIf(true)` is a plain skip. */
function isConstantSkip({ links }: Chain): boolean {
  return links.some(({ name, args }) => args?.[0]?.is(name === "runIf" ? "false" : "true") && name.endsWith("If"));
}

/** The first link that holds a title: in `it.each(rows)("adds", …)` it is the last string before the body. */
function titleIn({ links }: Chain): SyntaxNode | undefined {
  const named = links.find(({ name, args }) => args && name !== "skipIf" && name !== "runIf") ?? links.at(-1)!;
  const args = (named.args ?? []).filter((arg) => !isLambda(arg));
  return args.findLast((arg) => STRING.test(arg.type)) ?? args[0];
}

function kindOfSpec({ signature }: Chain, specs: NonNullable<TestFrameworks["specs"]>): Declared["kind"] | null {
  if (specs.group.test(signature)) return "group";
  return specs.test.test(signature) ? "test" : null;
}

export function declaredByCall(chain: Chain, { specs }: TestFrameworks): Declared | null {
  const kind = specs && kindOfSpec(chain, specs);
  if (!kind) return null;
  const operands = operandsOf(chain);
  const body = operands.findLast(isLambda);
  const title = titleIn(chain);
  const skip = isConstantSkip(chain) ? "always" : (skipBy(specs.skips, [chain.signature]) ?? skipOfOptions(operands));
  if (!body && !namesABody(operands, skip)) return null;
  const focused = specs.focus?.test(chain.signature) ?? false;
  return { kind, name: titleOf(title), separator: " > ", body: body ?? operands[1], skip, focused };
}

/** `it("adds", checkSum)` and `it.todo("adds")` are tests; `test("input")` and `test.skip(isMac, "why")` are not. */
function namesABody([title, second]: SyntaxNode[], skip: Skip | null): boolean {
  if (!title || !STRING.test(title.type)) return false;
  return second ? /^(identifier|call_expression)$/.test(second.type) : skip !== null;
}
