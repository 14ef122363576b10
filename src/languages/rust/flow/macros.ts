// The grammar leaves a macro's arguments as tokens. Those of the well-known macros are parsed again, as expressions.
import type { Flow } from "../../../model/flow.js";
import * as flow from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { panic } from "./combinators.js";
import { itemsOf, variant, words, type Context } from "./context.js";
import { textOf } from "./expressions.js";
import * as names from "./names.js";
import { borrowed, variable } from "./places.js";
import { leaveWith } from "./statements.js";

/** The tree of some code, if it has no error. */
export type Parse = (code: string) => SyntaxNode | undefined;

/** Parses an expression that stands for a macro, and hangs it where the macro is, so that its names can be looked up. */
function parsed(macro: SyntaxNode, code: string, parse: Parse): SyntaxNode | undefined {
  const expression = parse(`const A: A = ${code};\n`)?.parts[0]?.get("value");
  const shift = (node: SyntaxNode): void => {
    node.line += macro.line - 1;
    node.endLine += macro.line - 1;
    node.children.forEach(shift);
  };
  if (!expression) return undefined;
  shift(expression);
  return Object.assign(expression, { parent: macro, index: 0, field: null });
}

const isString = (node: SyntaxNode | undefined): boolean => node?.type.endsWith("string_literal") === true;

const PLACEHOLDER = /(\{\{|\}\}|\{[^{}]*\})/;

/** undefined unless the first argument is a template. */
function formatted(at: SyntaxNode, [template, ...rest]: SyntaxNode[], { lower }: Context): Flow | undefined {
  if (!template) return flow.literal(at, "");
  if (!isString(template) || template.text.includes(".*}")) return undefined;
  const args = rest.map((node) => {
    const key = node.type === "assignment_expression" ? node.get("left")!.text : undefined;
    return { key, node: key ? node.get("right")! : node, name: flow.temporary() };
  });
  const valueOf = (key: string): Flow => {
    const arg = /^\d/.test(key) ? args[Number(key)] : args.find((one) => one.key === key);
    return arg ? flow.name(arg.node, arg.name) : variable(template, key);
  };
  let next = 0;
  const parts = textOf(template)
    .split(PLACEHOLDER)
    .map((piece, place) => {
      if (place % 2 === 0 || piece === "{{" || piece === "}}")
        return flow.literal(template, place % 2 ? piece[0] : piece);
      const [, key, form] = /^\{\s*([^:\s]*)\s*:?(.*)\}$/s.exec(piece)!;
      const value = valueOf(key || `${next++}`);
      const sizes = [...form!.matchAll(/\w+(?=\$)/g)].map(([name]) => valueOf(name));
      return form ? flow.operator(template, `format ${form.replace(/\w+\$/g, "$$")}`, value, ...sizes) : value;
    });
  const text =
    parts.length === 3 && /^"\{[^{}]*\}"$/.test(template.text) ? parts[1]! : flow.operator(at, "concat", ...parts);
  return flow.sequence(at, [...args.map(({ node, name }) => flow.declare(node, name, lower(node))), text]);
}

interface Macro {
  at: SyntaxNode;
  name: string;
  args: SyntaxNode[];
  /** The arguments from a place on, as a message. */
  text(from?: number): Flow;
  context: Context;
}

const callOf = (at: SyntaxNode, name: string, ...args: Flow[]): Flow =>
  flow.call(at, flow.name(at, `${name}!`), undefined, args);

/** `anyhow!(error)` is the error. */
const errorOf = ({ at, args, text }: Macro, from: number): Flow =>
  isString(args[from]) ? callOf(at, "anyhow", text(from)) : text(from);

const failure = (macro: Macro, from: number): Flow =>
  leaveWith(macro.at, variant(macro.at, "Err", errorOf(macro, from)));

const lineOf = ({ at, name }: Macro, text: Flow): Flow =>
  name.endsWith("ln") ? flow.operator(at, "concat", text, flow.literal(at, "\n")) : text;

function assertion({ at, name, args, text, context: { lower } }: Macro): Flow {
  const op = name.endsWith("_eq") ? "==" : name.endsWith("_ne") ? "!=" : undefined;
  const holds = op ? flow.comparison(at, op, lower(args[0]!), lower(args[1]!)) : lower(args[0]!);
  const check = flow.branch(at, holds, flow.nothing(at), panic(at, text(op ? 2 : 1)));
  return name.startsWith("debug") ? flow.branch(at, flow.operator(at, "debug assertions"), check) : check;
}

const each = (list: string, rule: (macro: Macro) => Flow): [string, typeof rule][] =>
  list.split(" ").map((name) => [name, rule]);

/** Fields come before the message. One without a name is named after its value. */
function log({ at, name, args, text, context: { lower } }: Macro): Flow {
  const count = args.some(isString) ? args.findIndex(isString) : args.length;
  const fields = args.slice(0, count).map((field) => {
    const isNamed = field.type === "assignment_expression";
    return variant(
      field,
      (isNamed ? field.get("left")! : field).text.replace(/^[-&]/, ""),
      lower(isNamed ? field.get("right")! : field),
    );
  });
  return flow.discarded(callOf(at, name, ...fields, text(count)));
}

const LOGS = "trace debug info warn error";

/** The marks of a log's fields become operators: `%x` is shown as it is, and `?x` in another form. */
function argumentsIn(name: string, tokens: SyntaxNode): string {
  const isMark = ({ text, previous }: SyntaxNode): boolean => /^[%?]$/.test(text) && /^[(,=]$/.test(previous!.text);
  const marks = RULES.get(name) === log ? tokens.children.filter(isMark) : [];
  const spell = (text: string, { start, text: mark }: SyntaxNode): string =>
    text.slice(0, start - tokens.start) + (mark === "%" ? "&" : "-") + text.slice(start - tokens.start + 1);
  return `f(${marks.reduce(spell, tokens.text).slice(1, -1)})`;
}

const RULES = new Map([
  ...each(LOGS, log),
  ...each("format format_args", ({ text }) => text()),
  ...each("anyhow", (macro) => errorOf(macro, 0)),
  ...each("bail", (macro) => failure(macro, 0)),
  ...each("ensure", (macro) =>
    flow.branch(macro.at, macro.context.lower(macro.args[0]!), flow.nothing(macro.at), failure(macro, 1)),
  ),
  ...each("panic", ({ at, text }) => panic(at, text())),
  ...each("unreachable todo unimplemented", ({ at, name, text }) => panic(at, flow.literal(at, name), text())),
  ...each("assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne", assertion),
  ...each("print println eprint eprintln", (macro) =>
    flow.discarded(callOf(macro.at, macro.name.replace(/ln$/, ""), lineOf(macro, macro.text()))),
  ),
  ...each("write writeln", (macro) =>
    callOf(macro.at, "write", borrowed(macro.args[0]!, macro.context), lineOf(macro, macro.text(1))),
  ),
]);

const NEEDED_ARGUMENTS = /_(eq|ne)$|^(ensure|write|writeln|(debug_)?assert)$/;

/** They work on their tokens alone. */
const CONSTANT = words("cfg env option_env concat stringify include_str include_bytes file module_path");

/** Its words, with a number for each variable, so that to rename one changes nothing. */
function unexpanded(at: SyntaxNode, name: string): Flow {
  const reads: string[] = [];
  const read = (word: string): string => {
    if (!reads.includes(word)) reads.push(word);
    return names.bindingOf(at, word) ? `#${reads.indexOf(word)}` : word;
  };
  const wordOf = (token: SyntaxNode): string => {
    if (isString(token)) return token.text.replace(/(?<=\{)[a-z_]\w*(?=[:}])|\w+(?=\$)/gi, read);
    if (!/^(identifier|self)$/.test(token.type) || token.previous?.is(".")) return token.text;
    const next = token.next?.text ?? "";

    // A macro may make a key of a variable's name.
    const isKey = name !== "json" && (/^[=:]$/.test(next) || !/^(=|=>)$/.test(token.previous?.text ?? ""));
    return read(token.text) + (isKey ? token.text : "");
  };
  const tokens = at.collect((node) => node.isComment || node.children.length === 0 || isString(node));
  const text = tokens.flatMap((token) => (token.isComment ? [] : wordOf(token))).join(" ");
  if (CONSTANT.has(name)) return flow.operator(at, flow.wordsOf(at));
  const leaves = name !== "json" || /[)\w] \?|\b(return|break|continue)\b/.test(text);
  const writes = reads.filter((word) => leaves && names.isMutable(names.bindingOf(at, word)));
  return { kind: "opaque", words: text, reads, writes, leaves, at };
}

/** `matches!` and `vec!` as the expressions that they stand for. */
function rewritten(name: string, tokens: SyntaxNode): string | undefined {
  const inside = tokens.text.slice(1, -1);
  if (name === "vec") return `[${inside}]`;
  const comma = name === "matches" ? tokens.find(",") : undefined;
  const cut = comma && comma.start - tokens.start - 1;
  return cut === undefined
    ? undefined
    : `match (${inside.slice(0, cut)}) {${inside.slice(cut + 1).replace(/,\s*$/, "")} => true, _ => false }`;
}

/** A macro of this file may leave the function that it is used in. */
const mayLeave = (at: SyntaxNode, name: string): boolean =>
  at
    .closest(({ parent }) => !parent)!
    .collect(({ type }) => type === "macro_definition")
    .some((one) => one.get("name")!.is(name) && /\b(return|break|continue)\b|\)\?/.test(one.text));

export function expand(at: SyntaxNode, context: Context, parse: Parse): Flow {
  const [name, tokens] = [at.get("macro")!.text.split("::").at(-1)!, at.find("token_tree")!];
  const whole = rewritten(name, tokens);
  const rule = RULES.get(name);
  const takesText = isString(tokens.parts[0]) && !CONSTANT.has(name) && !/bail|ensure|try/.test(name);
  const expression = (whole ?? rule ?? takesText) ? parsed(at, whole ?? argumentsIn(name, tokens), parse) : undefined;
  if (!expression || (!whole && !rule && mayLeave(at, name))) return unexpanded(at, name);
  if (whole) return context.lower(expression);
  const args = itemsOf(expression.get("arguments"));
  if (NEEDED_ARGUMENTS.test(name) && args.length < (name.includes("_eq") || name.includes("_ne") ? 2 : 1))
    return unexpanded(at, name);
  const text = (from = 0): Flow => {
    const values = args.slice(from);
    return (
      formatted(at, values, context) ??
      (values.length === 1 ? context.lower(values[0]!) : variant(at, "", ...values.map(context.lower)))
    );
  };
  return rule ? rule({ at, name, args, text, context }) : callOf(at, name, text());
}
