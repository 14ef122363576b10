import { catchOf, type Catch, type Discard, type LapseRules, type Silencer } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { isDiscarded, statementsOf, unwrapped, wrapped } from "../../syntax/notes/reading.js";

const ANY_ERROR = /^Err\(([a-z_]\w*|\.\.)\)$/;

function handlerOf(node: SyntaxNode, body: SyntaxNode, guarded: SyntaxNode | undefined): Catch {
  const statements = body.type === "block" ? statementsOf(body) : [body];
  const error = /^(?:if let )?Err\((\w+)\)/.exec(node.text)?.[1];
  return { ...catchOf(node, statements, guarded), error, succeeds: /^(return )?Ok\(/.test(statements[0]?.text ?? "") };
}

/** `if let Err(_) = … { … }` and `if ….is_err() { … }` */
function testOf(node: SyntaxNode): Catch[] {
  const test = node.get("condition")!;
  const isForError = ANY_ERROR.test(test.get("pattern")?.text ?? "") || /^[^!|&]*\.is_err\(\)$/.test(test.text);
  return isForError && !node.get("alternative") ? [handlerOf(node, node.get("consequence")!, test)] : [];
}

const handlers = (file: IndexedFile): Catch[] => [
  ...file
    .ofType("match_arm")
    .filter((arm) => ANY_ERROR.test(arm.get("pattern")!.text))
    .map((arm) => handlerOf(arm, arm.get("value")!, arm.parent!.parent!.get("value"))),
  ...file.ofType("if_expression").flatMap(testOf),
  ...file
    .ofType("let_declaration")
    .filter((node) => node.get("alternative") && node.get("pattern")!.text.startsWith("Ok("))
    .map((node) => ({
      ...handlerOf(node, node.get("alternative")!, node.get("value")),
      checked: checked(node.get("value")!),
    })),
];

/** These fail only when the other side has gone or was first, tune an option, or return a handle or a value that is no error. */
const CANNOT_HELP =
  /^((try_)?(send|recv)\w*|spawn|queue|join|wait|timeout|set(_\w+)?|lock|insert|take|pop|next|get\w*|write_(str|fmt))$/;
/** A default for these passes off a broken file as an empty one. */
const READS = /\bfs\.read(_to_string)?$|^(serde_\w+|toml)\.from_/;

const checked = ({ text }: SyntaxNode): string[] =>
  ["?", ".context(", ".with_context(", ".map_err("].map((end) => text + end).concat(`Err(e) = ${text}`);

/** `.ok()` and `.unwrap_or(…)`, which an option has too. */
function defaultOf(file: IndexedFile, { node, name, object, args }: CallSite): Discard[] {
  const call = file.callAt(unwrapped(object!));
  const looksAtIt =
    /^\|[a-z]/.test(args[0]?.text ?? "") || [object!, wrapped(node)].some(({ type }) => type === "try_expression");
  if (!call || looksAtIt || /^(map|inspect)_err$/.test(call.name)) return [];
  const isError = name === "ok" ? isDiscarded(wrapped(node)) && !CANNOT_HELP.test(call.name) : READS.test(call.path);
  return [{ node, call, isError, checked: checked(object!) }];
}

function discardOf(file: IndexedFile, call: CallSite): Discard[] {
  if (/^(ok|unwrap_or(_default|_else)?)$/.test(call.name) && call.object) return defaultOf(file, call);
  const value = wrapped(call.node);
  const node = value.parent!;
  if (value.type === "try_expression" || node.type === "match_arm" || /^(map|inspect)_err$/.test(call.name)) return [];
  const pattern = (node.get("pattern") ?? node.get("left"))?.text ?? "";
  const isOnlyOk = pattern.startsWith("Ok(") && node.type === "let_condition" && !node.parent!.get("alternative");
  // A closure that is run for its effect has no one to hand an error to.
  const isError =
    pattern === "_" &&
    call.node.type !== "macro_invocation" &&
    !CANNOT_HELP.test(call.name) &&
    call.unit.facts.kind !== "callback";
  return pattern === "_" || isOnlyOk ? [{ node, call, isError, checked: checked(value) }] : [];
}

function allowanceOf(node: SyntaxNode): Silencer[] {
  const [, verb, lints] = /^#!?\[(allow|expect)\(\s*([^]*?),?\s*\)\]$/.exec(node.text) ?? [];
  if (!lints || /\breason\s*=/.test(lints)) return [];
  const doubtful =
    !node.text.startsWith("#!") && !/\b(dead_code|unused|unused_(must_use|variables)|warnings|all)\b/.test(lints);
  return [{ node, form: `${verb}(${lints.replace(/\s+/g, " ").slice(0, 80)})`, doubtful }];
}

export const rules: LapseRules = {
  handlers,
  discards: (file) => file.calls.flatMap((call) => discardOf(file, call)),
  directives: [],
  routine: /\((deprecated|non_(snake|camel)_case\w*)\)/,
  silencers: (file) => file.ofType("attribute_item", "inner_attribute_item").flatMap(allowanceOf),
  debugs: /^(std\.)?dbg$/,
  prints: ({ written, node }) =>
    /^e?print(ln)?$/.test(written) && node.type === "macro_invocation" && !node.text.includes('"cargo:'),
  program: /\bfn main\(|\bclap::/,
  isPlaceholder: ({ name, node }) => name === "todo" && node.type === "macro_invocation",
  isUnwritten: ({ text }) => text.startsWith("unimplemented!"),
  awaited: (call) => [`${call}.await`],
};
