import type { Discard, LapseRules, Silencer } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { CallSite, IndexedFile } from "../../syntax/notes/file.js";
import { isDiscarded, statementsOf, unwrapped, wrapped } from "../../syntax/notes/reading.js";
import type { Handler } from "../../syntax/notes/rules.js";

const ANY_ERROR = /^Err\(([a-z_]\w*|\.\.)\)$/;

function handlerOf(node: SyntaxNode, body: SyntaxNode, guarded: SyntaxNode | undefined): Handler {
  const statements = body.type === "block" ? statementsOf(body) : [body];
  const succeeds = /^return Ok\(\(\)\);?$/.test(statements[0]?.text ?? "");
  return { node, statements, error: undefined, catches: "any error", guarded, raises: undefined, succeeds };
}

const handlers = (file: IndexedFile): Handler[] => [
  ...file
    .ofType("match_arm")
    .filter((arm) => ANY_ERROR.test(arm.get("pattern")!.text))
    .map((arm) => handlerOf(arm, arm.get("value")!, arm.parent!.parent!.get("value"))),
  ...file
    .ofType("let_condition")
    .filter(
      (test) =>
        ANY_ERROR.test(test.get("pattern")!.text) &&
        test.parent!.type === "if_expression" &&
        !test.parent!.get("alternative"),
    )
    .map((test) => handlerOf(test.parent!, test.parent!.get("consequence")!, test.get("value"))),
];

function discardOf(file: IndexedFile, call: CallSite): Discard[] {
  const value = wrapped(call.node);
  const holder = value.parent!;
  if (/^(ok|unwrap_or(_default|_else)?)$/.test(call.name) && call.object) {
    const inner = file.callAt(unwrapped(call.object));
    const looksAtIt =
      /^\|[a-z]/.test(call.args[0]?.text ?? "") ||
      call.object.type === "try_expression" ||
      value.type === "try_expression";
    return inner && !looksAtIt
      ? [
          {
            node: call.node,
            call: inner,
            isError: call.name === "ok" && isDiscarded(value),
            checked: `${call.object.text}?`,
          },
        ]
      : [];
  }
  if (value.type === "try_expression") return [];
  const pattern = (holder.get("pattern") ?? holder.get("left"))?.text ?? "";
  if (pattern === "_") return [{ node: holder, call, isError: call.node.type !== "macro_invocation" }];
  const isOnlyOk = pattern.startsWith("Ok(") && holder.type === "let_condition" && !holder.parent!.get("alternative");
  return isOnlyOk ? [{ node: holder, call, isError: false, checked: `${value.text}?` }] : [];
}

function allowanceOf(node: SyntaxNode): Silencer[] {
  const [, verb, lints] = /^#!?\[(allow|expect)\(\s*([^]*?),?\s*\)\]$/.exec(node.text) ?? [];
  if (!lints || /\breason\s*=/.test(lints)) return [];
  return [{ node, form: `${verb}(${lints.replace(/\s+/g, " ").slice(0, 80)})` }];
}

export const rules: LapseRules = {
  handlers,
  discards: (file) => file.calls.flatMap((call) => discardOf(file, call)),
  directives: [],
  silencers: (file) => file.ofType("attribute_item", "inner_attribute_item").flatMap(allowanceOf),
  debugs: /^(std\.)?dbg$/,
  prints: ({ written, node }) => /^e?print(ln)?$/.test(written) && node.type === "macro_invocation",
  program: /\bfn main\(|\bclap::/,
  isUnwritten: ({ text }) => /^(todo!|unimplemented!\(\))/.test(text),
  awaited: (call) => `${call}.await`,
};
