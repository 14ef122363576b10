import { catchOf, type Catch, type LapseRules, type Silencer } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite } from "../../syntax/notes/file.js";
import { statementsOf, uses, wrapped } from "../../syntax/notes/reading.js";

function uncasted(node: SyntaxNode): SyntaxNode {
  const outer = wrapped(node);
  return outer.parent!.type === "as_expression" ? uncasted(outer.parent!) : outer;
}

/** `.catch(() => {})` */
function rejectionHandler({ node, name, object, args: [callback] }: CallSite): Catch[] {
  if (name !== "catch" || !callback) return [];
  const body = callback.get("body");
  if (!body && !/^(\w+\.)?noop$/i.test(callback.text)) return [];
  const statements = body?.type === "statement_block" ? statementsOf(body) : body ? [body] : [];
  const isAnswer = /^(null|undefined|false)$/.test(body?.text ?? "") && uncasted(node).field === "value";
  const parameter = callback.get("parameter") ?? callback.get("parameters")?.parts[0];
  return [{ ...catchOf(callback, statements, object), error: parameter?.text.split(":")[0], isAnswer }];
}

/** `try { x = f(); } catch {}`, and then `if (x)`. */
function isTestedNext(attempt: SyntaxNode): boolean {
  const [only, ...others] = statementsOf(attempt.get("body"));
  const name = others.length === 0 && /^([\w$]+) = /.exec(only?.text ?? "")?.[1];
  const test = attempt.parent!.parts.find(({ start }) => start >= attempt.end)?.get("condition");
  return !!name && test !== undefined && uses(test, name);
}

/** A double cast in new code mostly adapts one library's type to another's. These are its line before it was put in. */
function uncast({ source, start, end, parts: [inner, type] }: SyntaxNode): string[] {
  const lead = source.slice(source.lastIndexOf("\n", start) + 1, start) + inner!.parts[0]!.text;
  const rest = /.*/.exec(source.slice(end, end + 200))![0];
  return [`${lead} as ${type!.text}`, lead + rest];
}

function castOf(node: SyntaxNode): Silencer[] {
  const [value, type] = node.type === "type_assertion" ? node.parts.toReversed() : node.parts;
  const at = node.children.at(node.type === "type_assertion" ? 0 : -1)!;
  if (/^<?any(\[\])?>?$/.test(type?.text ?? "")) return [{ node: at, form: "as any" }];
  const isDouble = value?.type === "as_expression" && value.parts[1]?.is("unknown") === true;
  return isDouble ? [{ node: at, form: "as unknown as", ifItLost: uncast(node) }] : [];
}

/** `const rows: any = …` casts what it is given, and so does a parameter that has lost its type. */
function anyOf(node: SyntaxNode): Silencer[] {
  const holder = node.parent!;
  if (!/^: ?any(\[\])?$/.test(node.text)) return [];
  if (holder.type === "variable_declarator") return holder.get("value") ? [{ node, form: ": any" }] : [];
  return holder.type.endsWith("_parameter")
    ? [{ node, form: ": any", ifItHad: `${holder.get("pattern")?.text}:` }]
    : [];
}

export const rules: LapseRules = {
  handlers: (file) => [
    ...file.rules
      .handlers(file)
      .map((one) => ({ ...one, isNeedless: /^[^_]/.test(one.error ?? ""), isAnswer: isTestedNext(one.node.parent!) })),
    ...file.calls.flatMap(rejectionHandler),
  ],
  serious: /any|unsafe|unused|promise|exhaustive-deps|debugger|eval/i,
  // A test for a member of a tuple needs its cast.
  routine: /\.includes\([\w.]+ as any\)/,
  directives: [
    /^[/*\s]+(@ts-(?:ignore|nocheck|expect-error))/,
    /^[/*\s]+((?:es|ox)lint-disable(?:-next-line|-line)?|tslint:disable(?:-next-line|-line)?|deno-lint-ignore(?:-file)?|biome-ignore(?:-all)?)( +[\w@][\w@/-]*(?:, *[\w@/-]+)*)?/,
  ],
  silencers: (file) => [
    ...file.ofType("as_expression", "type_assertion").flatMap(castOf),
    ...file.ofType("type_annotation").flatMap(anyOf),
  ],
  debugs: /^console\.trace$/,
  prints: ({ path }) => /^console\.(log|debug|dir|table|info|error|warn)$|^process\.std(out|err)\.write$/.test(path),
  breakpoints: ["debugger_statement"],
  program: /^#!|\bprocess\.(argv|exit)\b|["'](commander|yargs|cac|chalk|picocolors|inquirer|(node:)?readline)["']/,
  awaited: (call) => [`await ${call}`, `all([${call}`, `${call}])`],
};
