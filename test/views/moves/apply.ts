// Makes a proposed cut in TypeScript, JavaScript or Python. All that it knows of variables and exits is what the cut
// says; it parses only to find the jumps to rewrite and a place for the new function.
import { parseFile } from "../../../src/languages/analyse.js";
import type { Cut } from "../../../src/model/moves.js";
import type { SyntaxNode } from "../../../src/syntax/node.js";

export const HELPER = "extracted_job";

type Edit = [start: number, end: number, text: string];

const edited = (text: string, edits: Edit[]) =>
  edits
    .toSorted((a, b) => b[0] - a[0])
    .reduce((all, [start, end, put]) => all.slice(0, start) + put + all.slice(end), text);

const isFunction = ({ type, named }: SyntaxNode) =>
  named && /^(\w*function(_expression|_declaration|_definition)?|method_definition|lambda)$/.test(type);

const isLoop = ({ type }: SyntaxNode) => /^(for|for_in|while|do)_statement$/.test(type);

interface Site {
  cut: Cut;
  text: string;
  fn: SyntaxNode;
  start: number;
  end: number;
  indent: string;
  /** Outside a class, `this` may be any object, so it is handed over like a variable. */
  passesThis: boolean;
  /** The lines that move, with each jump that leaves them replaced. */
  body(replace: (value: string | undefined) => string): string;
}

function siteOf(root: SyntaxNode, text: string, cut: Cut): Site {
  const lines = text.split("\n");
  const offsetOf = (line: number) => lines.slice(0, line - 1).reduce((all, { length }) => all + length + 1, 0);
  const [start, end] = [offsetOf(cut.line), offsetOf(cut.end_line + 1) - 1];
  const inside = root.collect((node) => node.start >= start && node.end <= end && !node.isComment);
  const leaves = (jump: SyntaxNode) => {
    if (jump.type === "return_statement") return true;
    const isBreak = jump.type === "break_statement";
    const isTarget = (node: SyntaxNode) =>
      node.field === "body" && (isLoop(node.parent!) || (isBreak && node.type === "switch_body"));
    return (isTarget(jump) ? jump : jump.closest(isTarget)!).parent!.start < start;
  };
  const jumps = inside
    .flatMap((node) => node.collect((one) => isFunction(one) || /^(return|break|continue)_statement$/.test(one.type)))
    .filter((node) => !isFunction(node) && leaves(node));
  const fn = inside[0].closest(isFunction)!;
  const passesThis = fn.type !== "arrow_function" && fn.parent!.type !== "class_body";
  const hasOwnThis = (node: SyntaxNode) => isFunction(node) && node.type !== "arrow_function";
  const selves = inside
    .flatMap((node) => node.collect((one) => hasOwnThis(one) || one.type === "this"))
    .filter(({ type }) => passesThis && type === "this");
  const written = (from: number, to: number, edits: Edit[] = []) => {
    const isFree = (self: SyntaxNode) =>
      self.start >= from && self.end <= to && !edits.some(([first, last]) => self.start >= first && self.end <= last);
    const all = [...edits, ...selves.filter(isFree).map((self): Edit => [self.start, self.end, "this_"])];
    return edited(
      text.slice(from, to),
      all.map(([first, last, put]) => [first - from, last - from, put]),
    );
  };
  const valueOf = ({ parts: [value] }: SyntaxNode) => value && written(value.start, value.end);
  return {
    ...{ cut, text, start, end, fn, passesThis },
    indent: /^[ \t]*/.exec(lines[inside[0].line - 1])![0],
    body: (replace) =>
      written(
        start,
        end,
        cut.call === "returned" ? [] : jumps.map((jump) => [jump.start, jump.end, replace(valueOf(jump))]),
      ),
  };
}

/** The edits that put a helper beside a function. `declare` is told what it must be to see the same object. */
function beside(fn: SyntaxNode, hasThis: boolean, declare: (as: "method" | "arrow" | "function") => string): Edit[] {
  if (hasThis && fn.parent!.type === "class_body")
    return [[fn.end, fn.end, `\n${fn.find("static") ? "static " : ""}${declare("method")}`]];
  const isHolder = ({ type }: SyntaxNode) => /^(program|statement_block|switch_case|switch_default)$/.test(type);
  const isExpressionBody = (node: SyntaxNode) => node.field === "body" && node.parent!.type === "arrow_function";
  let at = fn;
  while (!isHolder(at.parent!) && !isExpressionBody(at) && !(hasThis && at.parent!.type === "class_body"))
    at = at.parent!;
  if (at.parent!.type === "class_body") return [[at.start, at.start, `${declare("method")}\n`]];
  const helper = declare(hasThis ? "arrow" : "function");
  if (!isExpressionBody(at)) return [[at.start, at.start, `${helper}\n`]];
  return [
    [at.start, at.start, `{\n${helper}\nreturn `],
    [at.end, at.end, ";\n}"],
  ];
}

function inJavaScript({ cut, text, fn, passesThis, start, end, body }: Site): string {
  const { gives, declares, locals, awaits, call, exits } = cut;
  const hasThis = cut.takes.includes("this") && !passesThis;
  const passed = cut.takes.filter((name) => name !== "this" || passesThis);
  const takes = passed.map((name) => (name === "this" ? "this_" : name));
  const isChecked = call === "checked";
  const result = isChecked || gives.length > 1 ? `{ ${[...(isChecked ? ["left: false"] : []), ...gives]} }` : gives[0];
  const early = (value = "undefined") =>
    isChecked ? `return { left: true, value: (${value}) };` : `return ${result ?? ""};`;
  const steps = [...locals.map((name) => `let ${name};`), body(early), ...(result ? [`return ${result};`] : [])];
  let callee = HELPER;
  const edits = beside(fn, hasThis, (as) => {
    const [mark, block] = [awaits ? "async " : "", `{\n${steps.join("\n")}\n}`];
    callee = as === "method" ? `this.${HELPER}` : HELPER;
    if (as === "arrow") return `const ${HELPER} = ${mark}(${takes}) => ${block};`;
    return `${mark}${as === "function" ? "function " : ""}${HELPER}(${takes}) ${block}`;
  });
  const made = `${awaits ? "await " : ""}${callee}(${passed})`;
  const isWhole = !isChecked && gives.length === 1;
  const lines = [
    call === "returned" ? `return ${made};` : result ? `const outcome_ = ${made};` : `${made};`,
    ...(isChecked ? [`if (outcome_.left) ${exits[0] === "return" ? "return outcome_.value" : exits[0]};`] : []),
    ...gives.map((name) => `${declares.includes(name) ? "let " : ""}${name} = outcome_${isWhole ? "" : `.${name}`};`),
  ];
  return edited(text, [...edits, [start, end, `;${lines.join("\n")}`]]);
}

function inPython({ cut, text, fn, start, end, indent, body }: Site): string {
  const { gives, awaits, call, exits, imports, sets_outer } = cut;
  const own = fn.field === "definition" ? fn.parent! : fn;
  const type = own.parent!.parent?.type === "class_definition" ? own.parent!.parent : undefined;
  const object =
    type && cut.takes.find((name) => name === fn.get("parameters")!.parts[0]?.text && /^(self|cls)$/.test(name));
  const takes = cut.takes.filter((name) => name !== object);
  const place = type && !object ? (type.field === "definition" ? type.parent! : type) : own;
  const margin = text.slice(text.lastIndexOf("\n", place.start - 1) + 1, place.start);
  const isChecked = call === "checked";
  const results = [...(isChecked ? ["False", "None"] : []), ...gives].join(", ");
  const early = (value = "None") =>
    `return ${isChecked ? ["True", `(${value})`, ...gives.map(() => "None")].join(", ") : results}`;
  const outer = (name: string) =>
    `${new RegExp(`\\bglobal .*\\b${name}\\b`).test(fn.text) ? "global" : "nonlocal"} ${name}`;
  const importAt = (line: number) =>
    fn.collect((node) => /^import(_from)?_statement$/.test(node.type) && node.line === line)[0].text;
  const helper = [
    ...(object === "cls" ? [`@classmethod\n${margin}`] : []),
    `${awaits ? "async " : ""}def ${HELPER}(${[...(object ? [object] : []), ...takes].join(", ")}):\n`,
    ...[...sets_outer.map(outer), ...imports.map(importAt)].map((line) => `${indent}${line}\n`),
    `${body(early)}\n`,
    ...(results ? [`${indent}return ${results}\n`] : []),
    `\n${margin}`,
  ];
  const made = `${awaits ? "await " : ""}${object ? `${object}.` : ""}${HELPER}(${takes.join(", ")})`;
  const targets = [...(isChecked ? ["left_", "value_"] : []), ...gives].join(", ");
  const lines = [
    call === "returned" ? `return ${made}` : targets ? `${targets} = ${made}` : made,
    ...(isChecked ? [`if left_: ${exits[0] === "return" ? "return value_" : exits[0]}`] : []),
  ];
  return edited(text, [
    [place.start, place.start, helper.join("")],
    [start, end, lines.map((line) => indent + line).join("\n")],
  ]);
}

export async function applyCut(path: string, text: string, cut: Cut): Promise<string> {
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) throw new Error(`${path}: ${parsed.skipped}`);
  return (path.endsWith(".py") ? inPython : inJavaScript)(siteOf(parsed.root, text, cut));
}
