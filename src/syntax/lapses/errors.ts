import type { SyntaxNode } from "../node.js";
import type { CallSite, IndexedFile } from "../notes/file.js";
import { ASKS, TIDIES } from "../notes/handlers.js";
import { statementsOf } from "../notes/reading.js";
import type { Handler } from "../notes/rules.js";
import { commentAbove, commentsOn, givesReason } from "./reasons.js";
import { spotted, type Discard, type LapseRules, type Spotted } from "./rules.js";

const BLANK = String.raw`(null|nil|None|undefined|[fF]alse|[tT]rue|-?[01]|""|''|\[\]|\(?\{\}\)?|\(\)|vec!\[\]|[\w.:]*(empty\w*|\.of|::new|::default)\(\)|(new )?(\w*(List|Map|Set)(<>)?|list|dict|set)\(\)|(\[\])?[\w.]+\{\})`;
const BLANKS = String.raw`(Ok\(${BLANK}\)|${BLANK})(, ${BLANK})*`;
/** A statement that carries on with a fixed value, or with none. */
const CARRIES_ON = new RegExp(String.raw`^(continue|break|return|(return |[\w.]+ = )?${BLANKS});?$`);
const DOES_NOTHING = /^(;|void \w+;?|_ = \w+|undefined|null|\(\))$/;

/** Calls that change something lasting, so that to carry on after a failure loses work. */
const WRITES =
  /^_*(save|store|write|persist|insert|update|upsert|commit|upload|publish|create|put|post|append|rename|copy|migrate|apply|sync|dump|execute)(?![a-z])/i;
const DECODES = /^(Unmarshal|Decode)$/;
/** What reports a failure has nowhere to report its own. */
const REPORTS = /(^|[._])(log|logger|logging|console|debug|trace|telemetry|metrics?|stderr|stdout)|cache/i;
/** The code around it says that a failure is allowed for. */
const ALLOWS =
  /best.effort|ignor|non.?(fatal|critical|blocking)|optional|forget|fall.?back|\b(may|might|try|attempt|if (available|possible|present|any|it)|fails?|errors?)\b/i;

const isIncidental = ({ name, written }: CallSite): boolean => TIDIES.test(name) || REPORTS.test(written);

const writes = (call: CallSite): boolean => WRITES.test(call.name) && !isIncidental(call);

/** After one failure, or while tidying up, a second must not hide the first. */
function isLastResort(file: IndexedFile, node: SyntaxNode): boolean {
  const isRecovery = (outer: SyntaxNode): boolean =>
    file.kindOf(outer) === "catch" || /^(finally_clause|defer_statement)$/.test(outer.type);
  const { name } = file.hostsOf(file.unitOf(node)).at(-1)!.facts;
  return (
    node.closest(isRecovery) !== undefined ||
    /^_*(close|dispose|destroy|clean|tear|shutdown|drop|del__|stop)/i.test(name)
  );
}

const asks = (file: IndexedFile, node: SyntaxNode): boolean =>
  ASKS.test(file.unitOf(node).facts.name.replace(/^[A-Z]/, (first) => first.toLowerCase()));

function isExplained(file: IndexedFile, node: SyntaxNode, guarded: SyntaxNode = node): boolean {
  const first = Math.min(node.line, guarded.line);
  const before = `${commentAbove(file, guarded.parent?.line ?? first)} ${commentAbove(file, first)} ${commentsOn(file, first, first + 1)}`;
  return givesReason(commentsOn(file, node.line, node.endLine)) || (ALLOWS.test(before) && givesReason(before));
}

const callee = ({ written }: CallSite): string => written.replace(/^\?\./, "");

/** The start of a call, which stays the same when what is around it is rewritten. */
const opening = ({ node }: CallSite): string => node.text.slice(0, 120);

/** Whether all that it guards is tidying up or reporting. */
function guardsNoWork(calls: readonly CallSite[], guarded: SyntaxNode | undefined): boolean {
  if (calls.length > 0 && calls.every(isIncidental)) return true;
  const isShort = calls.length < 3 || statementsOf(guarded).length < 3;
  return isShort && calls.some(({ name }) => TIDIES.test(name)) && !calls.some(writes);
}

function messageOf(calls: readonly CallSite[], last: SyntaxNode | undefined): string {
  const subject = calls.length === 1 ? ` of ${callee(calls[0]!)}` : "";
  return `any error${subject} ${last ? `ends in \`${last.text.replace(/;$/, "")}\`` : "is dropped"}, with no word on why`;
}

function droppedByHandler(file: IndexedFile, handler: Handler): Spotted[] {
  const { node, guarded = node, catches, succeeds } = handler;
  const statements = handler.statements.filter(({ text }) => !DOES_NOTHING.test(text));
  if (catches === "some" || !statements.every(({ text }) => CARRIES_ON.test(text))) return [];
  const calls = handler.guarded ? file.callsIn(guarded) : [];
  const main = calls.find((call) => !isIncidental(call));
  const isPlain = statements.length === 0 || succeeds === true || catches === "everything" || calls.some(writes);
  return [
    {
      ...spotted("error_swallowed", node, "handler", messageOf(calls, statements.at(-1))),
      code: guarded.text,
      excused:
        isExplained(file, node, guarded) ||
        isLastResort(file, node) ||
        guardsNoWork(calls, guarded) ||
        (statements.length > 0 && asks(file, node)),
      // New code that answers a failed read with a default means to.
      ...(!isPlain && { ifItHad: main ? opening(main) : guarded.text }),
    },
  ];
}

function discarded(file: IndexedFile, { node, call, isError, checked }: Discard): Spotted {
  const matters = isError && (WRITES.test(call.name) || DECODES.test(call.name)) && !isIncidental(call);
  return {
    ...spotted(
      "error_swallowed",
      node,
      `discard ${call.name}`,
      `the error of ${callee(call)} is thrown away, with no word on why`,
    ),
    excused: isExplained(file, node) || isLastResort(file, node),
    ...(!matters && { ifItHad: checked ?? opening(call) }),
  };
}

export const swallowedErrors = (file: IndexedFile, rules: LapseRules): Spotted[] => [
  ...(rules.handlers ?? file.rules.handlers)(file).flatMap((handler) => droppedByHandler(file, handler)),
  ...(rules.discards?.(file) ?? []).map((discard) => discarded(file, discard)),
];
