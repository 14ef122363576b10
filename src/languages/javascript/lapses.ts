import type { LapseRules, Silencer } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { statementsOf } from "../../syntax/notes/reading.js";
import type { Handler } from "../../syntax/notes/rules.js";

/** `.catch(() => {})` */
function rejectionHandler({ name, object, args: [callback] }: CallSite): Handler[] {
  if (name !== "catch" || !callback) return [];
  const body = callback.get("body");
  if (!body && !/^(\w+\.)?noop$/i.test(callback.text)) return [];
  const statements = body?.type === "statement_block" ? statementsOf(body) : body ? [body] : [];
  return [{ node: callback, statements, error: undefined, catches: "any error", guarded: object, raises: undefined }];
}

function castOf(node: SyntaxNode): Silencer[] {
  const [value, type] = node.type === "type_assertion" ? node.parts.toReversed() : node.parts;
  const at = node.children.at(node.type === "type_assertion" ? 0 : -1)!;
  if (/^<?any(\[\])?>?$/.test(type?.text ?? "")) return [{ node: at, form: "as any" }];
  return value?.type === "as_expression" && value.parts[1]?.is("unknown") ? [{ node: at, form: "as unknown as" }] : [];
}

/** `const rows: any = …` casts what it is given. */
const anyVariables = (file: IndexedFile): Silencer[] =>
  file
    .ofType("type_annotation")
    .filter(
      ({ text, parent }) => /^: ?any$/.test(text) && parent!.type === "variable_declarator" && parent!.get("value"),
    )
    .map((node) => ({ node, form: ": any" }));

export const rules: LapseRules = {
  handlers: (file) => [...file.rules.handlers(file), ...file.calls.flatMap(rejectionHandler)],
  directives: [
    /^[/*\s]+(@ts-(?:ignore|nocheck|expect-error))/,
    /^[/*\s]+((?:es|ox)lint-disable(?:-next-line|-line)?|tslint:disable(?:-next-line|-line)?|deno-lint-ignore(?:-file)?|biome-ignore(?:-all)?)( +[\w@][\w@/-]*(?:, *[\w@/-]+)*)?/,
  ],
  silencers: (file) => [...file.ofType("as_expression", "type_assertion").flatMap(castOf), ...anyVariables(file)],
  debugs: /^console\.trace$/,
  prints: ({ path }) => /^console\.(log|debug|dir|table|info|error|warn)$|^process\.std(out|err)\.write$/.test(path),
  breakpoints: ["debugger_statement"],
  program: /^#!|\bprocess\.(argv|exit)\b|["'](commander|yargs|cac|chalk|picocolors|inquirer|(node:)?readline)["']/,
  awaited: (call) => `await ${call}`,
};
