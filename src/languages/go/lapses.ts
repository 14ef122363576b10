import { catchOf, type Catch, type Discard, type LapseRules } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { isDiscarded, statementsOf } from "../../syntax/notes/reading.js";
import type { Handler } from "../../syntax/notes/rules.js";
import { returnsError } from "./notes.js";

/** The statement that set the error which an `if` tests. */
const sourceOf = (test: SyntaxNode): SyntaxNode | undefined =>
  test.get("initializer") ?? test.parent!.parts.findLast(({ end }) => end <= test.start);

function testOf(file: IndexedFile, handler: Handler): Catch[] {
  const unit = file.unitOf(handler.node);
  // A bare return hands back the named results, with the error among them.
  if (unit.node.get("result") && handler.statements.at(-1)?.is("return")) return [];
  const isAnswer = unit.node.get("result")?.type === "pointer_type" && handler.statements[0]?.is("return nil");
  const leaves = /^(return|continue)/.test(handler.statements.at(-1)?.text ?? "");
  const isNeedless = leaves && returnsError(unit) && unit.node.type !== "func_literal";
  return [{ ...handler, guarded: sourceOf(handler.node), isNeedless, isAnswer }];
}

/** `recover()`, `_ = recover()` and `if r := recover(); r != nil { … }` */
function recoveryOf({ node }: CallSite): Catch[] {
  const deferred = node.closest(({ type }) => type === "defer_statement");
  const statement = node.parent!.parent!;
  if (!deferred) return [];
  if (isDiscarded(node) || statement.text.startsWith("_ = ")) return [catchOf(deferred, [])];
  return statement.field === "initializer"
    ? [catchOf(deferred, statementsOf(statement.parent!.get("consequence")))]
    : [];
}

/** `_ = err` */
const blanks = (file: IndexedFile): Catch[] =>
  file
    .ofType("assignment_statement")
    .filter(({ text }) => /^_ = (err|\w+Err)$/.test(text))
    .map((node) => catchOf(node, [], sourceOf(node)));

const handlers = (file: IndexedFile): Catch[] => [
  ...file.rules.handlers(file).flatMap((handler) => testOf(file, handler)),
  ...file.callsTo(/^recover$/).flatMap(recoveryOf),
  ...blanks(file),
];

/** These write to memory or to a reader who has gone, or fail only if the program names a flag wrongly. */
const CANNOT_HELP = /^(fmt\.|recover$)|\.Write(String|Byte|Rune|Header)?$|\.Mark\w+$|Flag|Completion/;
/** These have no use without their error. Elsewhere the last result may be no error at all. */
const FALLIBLE =
  /^((os|io|io\/ioutil)\.(Read(File|All|Dir)|Open(File)?|Create|Copy)|strconv\.(Atoi|Parse\w+)|(time|net\/url)\.Parse\w*|net\/http\.(Get|Post|NewRequest\w*)|encoding\/json\.Marshal\w*)$|\.((Exec|Query)(Context)?|(Combined)?Output)$|(^|\.)([lL]oad|[fF]etch|[cC]reate|[oO]pen)[A-Z]\w*$/;

function discardOf(file: IndexedFile, call: CallSite): Discard[] {
  const { node, path, written } = call;
  if (CANNOT_HELP.test(path) || node.text.startsWith("json.NewEncoder(w).")) return [];
  const checked = ["rr := ", "rr = ", "return "].map((start) => start + node.text);
  if (isDiscarded(node)) return [{ node, call, isError: file.rules.calls.fallible?.test(path) === true, checked }];
  const statement = node.parent!.parent!;
  const targets = node.parent!.field === "right" && node.parent!.parts.length === 1 ? statement.get("left")?.parts : [];
  if (!targets?.at(-1)?.is("_")) return [];
  const isError = targets.every((target) => target.is("_")) || FALLIBLE.test(path);
  return [{ node: statement, call, isError, mayBeError: node.source.includes(`, err := ${written}(`), checked }];
}

export const rules: LapseRules = {
  handlers,
  discards: (file) => file.calls.flatMap((call) => discardOf(file, call)),
  directives: [
    /^\/\/ ?(nolint)(: ?[\w-]+(?:, ?[\w-]+)*)?/,
    /^\/\/ ?(lint:(?:file-)?ignore|#nosec)( [A-Z]+\d+(?:[, ]+[A-Z]+\d+)*)?/,
  ],
  serious: /errcheck|unused|\ball\b/,
  silencers: () => [],
  debugs: /^(print(ln)?|runtime\.Breakpoint|runtime\/debug\.PrintStack)$|\b(spew|litter)\.(Dump|Printf)$/,
  prints: ({ path, args }) =>
    /^(fmt|log)\.Print(f|ln)?$/.test(path) ||
    (path.startsWith("fmt.Fprint") && /^os\.Std(err|out)$/.test(args[0]?.text ?? "")),
  program: /^package main\b|spf13\/cobra|urfave\/cli/m,
};
