import type { Discard, LapseRules } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { isDiscarded } from "../../syntax/notes/reading.js";
import type { Handler } from "../../syntax/notes/rules.js";

/** The statement that set the error which an `if` tests. */
const sourceOf = (test: SyntaxNode): SyntaxNode | undefined =>
  test.get("initializer") ?? test.parent!.parts.findLast(({ end }) => end <= test.start);

const handlers = (file: IndexedFile): Handler[] => [
  ...file.rules.handlers(file).map((handler) => ({ ...handler, guarded: sourceOf(handler.node) })),
  ...file
    .callsTo(/^recover$/)
    .filter(({ node }) => isDiscarded(node) || /^_ = /.test(node.parent!.parent!.text))
    .map(({ node }): Handler => ({
      node,
      statements: [],
      error: undefined,
      catches: "everything",
      guarded: undefined,
      raises: undefined,
    })),
];

/** These write to memory, or to a reader who has gone if they fail. */
const CANNOT_HELP = /^(fmt\.|recover$)|\.Write(String|Byte|Rune|Header)?$/;

function discardOf(file: IndexedFile, call: CallSite): Discard[] {
  const { node, path } = call;
  if (CANNOT_HELP.test(path)) return [];
  if (isDiscarded(node)) return file.rules.calls.fallible?.test(path) ? [{ node, call, isError: true }] : [];
  const statement = node.parent!.parent!;
  const isBlank =
    node.parent!.field === "right" && node.parent!.parts.length === 1 && statement.get("left")?.parts.at(-1)?.is("_");
  return isBlank ? [{ node: statement, call, isError: true }] : [];
}

export const rules: LapseRules = {
  handlers,
  discards: (file) => file.calls.flatMap((call) => discardOf(file, call)),
  directives: [
    /^\/\/ ?(nolint)(: ?[\w-]+(?:, ?[\w-]+)*)?/,
    /^\/\/ ?(lint:(?:file-)?ignore|#nosec)( [A-Z]+\d+(?:[, ]+[A-Z]+\d+)*)?/,
  ],
  silencers: () => [],
  debugs: /^(print(ln)?|runtime\.Breakpoint|runtime\/debug\.PrintStack)$|\b(spew|litter)\.(Dump|Printf)$/,
  prints: ({ path, args }) =>
    /^(fmt|log)\.Print(f|ln)?$/.test(path) ||
    (path.startsWith("fmt.Fprint") && /^os\.Std(err|out)$/.test(args[0]?.text ?? "")),
  program: /^package main\b|spf13\/cobra|urfave\/cli/m,
};
