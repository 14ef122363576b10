import type { SyntaxNode } from "../node.js";
import { kindOfCall } from "../notes/effects.js";
import type { CallSite, IndexedFile } from "../notes/file.js";
import { ASKS, TIDIES } from "../notes/handlers.js";
import { brief, statementsOf, uses } from "../notes/reading.js";
import { commentAbove, commentAboveStatement, commentsOn, documentationOf, givesReason } from "./reasons.js";
import { spotted, type Catch, type Discard, type LapseRules, type Spotted } from "./rules.js";

const EMPTY = String.raw`(0|""|''|\[\]|\(?\{\}\)?|vec!\[\]|[\w.:]*(empty\w*|\.of|::new|::default)\(\)|(new )?(\w*(List|Map|Set)(<>)?|list|dict|set)\(\)|(\[\]|map\[\w+\])[\w.]+\{\}|nil)`;
const BLANK = String.raw`(null|None|undefined|[fF]alse|[tT]rue|-?1|\(\)|[\w.]+\{\}|${EMPTY})`;
const carriesOnWith = (value: string): RegExp =>
  new RegExp(
    String.raw`^(continue|break|return|(return |[\w.]+ = )?(Ok\(${value}\)|${value}(, ${value})*)( as [\w[\]]+)?);?$`,
  );
/** A statement that carries on with no value, or with one that says nothing. */
const CARRIES_ON = carriesOnWith(BLANK);
/** The same, or with a value that was at hand. */
const FALLS_BACK = carriesOnWith(String.raw`(${BLANK}|(?![\w."']*([eE]rr|ERR|[fF]ail|FAIL))["']?[\w.]+["']?)`);
/** What a caller takes for "there was nothing". A null or a false at least says that it failed. */
const FINDS_NOTHING = new RegExp(String.raw`(^|return |= )${EMPTY};?$`);
const DOES_NOTHING = /^(;|void \w+;?|_ = \w+|undefined|null|\(\))$/;

/** Calls that change something lasting, so that to carry on after a failure loses work. */
const WRITES =
  /^_*([sS]ave|[sS]tore|[wW]rite|[pP]ersist|[iI]nsert|[uU]p(date|sert|load)|[cC]ommit|[pP]ublish|[pP]ut|[pP]ost|[aA]ppendFile|[rR]ename|[cC]opy|[mM]igrate|dump|execute)(?![a-z])/;
const READS =
  /(^|\.)(Unmarshal|Decode|[rR]eadFile\w*|read_to_string)$|\b(JSON|json|yaml|YAML|toml|serde_\w+)\.(parse|(safe_)?loads?|from_\w+)$/;
/** What is waited for, but is already at hand. */
const IS_LOCAL = /^(text|json|read\w*)$/;
/** Failure is the answer that these are called for. */
const PROBES = /^(exists|access|l?stat|hasattr|which|require|import)(Sync|_module)?$/i;
/** What reports a failure has nowhere to report its own. */
const REPORTS =
  /(^|[._])(e?print|log|logger|logging|console|debug|trace|telemetry|metrics?|stderr|stdout)(?![a-z])|[cC]ache|[aA]nalytics|Telemetry/;
/** Words before the code, which say that a failure is allowed for. */
const ALLOWS =
  /best.effort|\bignor|swallow|non.?(fatal|critical|blocking)|optional|forget|fall.?back|\b(may|might|if (available|possible|present|any|it)|fail(s|ures?)?|errors?)\b/i;
/** Words that say so beyond doubt, and so count from some lines away. */
const WAIVES = /best.effort|non.?(fatal|critical)|fire.and.forget/i;
const WAIVER_LINES = 8;
/** The same in a function's documentation, which speaks of much else. */
const DOCUMENTS =
  /best.effort|never (throws|raises|fails)|\b(on|any|every) (\w+ )?(error|failure)|\b(unreadable|unpars\w+|malformed|corrupt\w*|swallow\w*)\b|\b(cannot|can't) be\b|\b(if|when) [^.]*\bfails\b/i;

const isIncidental = ({ name, written }: CallSite): boolean =>
  TIDIES.test(name) || PROBES.test(name) || REPORTS.test(written);

/** A collection in memory has these too. */
const isOnCollection = ({ name, node }: CallSite): boolean =>
  /^(update|insert|put|copy)$/.test(name) &&
  !node.parent!.type.startsWith("await") &&
  !/^\S*(db|repo|store|client)/i.test(node.text);

const writes = (call: CallSite): boolean => WRITES.test(call.name) && !isIncidental(call) && !isOnCollection(call);
const readsData = ({ written }: CallSite): boolean => READS.test(written);

const hostName = (file: IndexedFile, node: SyntaxNode): string =>
  file
    .hostsOf(file.unitOf(node))
    .at(-1)!
    .facts.name.replace(/^[A-Z]/, (first) => first.toLowerCase());

/** After one failure, or while tidying up or logging, a second must not hide the first. */
function isLastResort(file: IndexedFile, node: SyntaxNode): boolean {
  const isRecovery = (outer: SyntaxNode): boolean =>
    file.kindOf(outer) === "catch" || /^(finally_clause|defer_statement)$/.test(outer.type);
  return (
    node.closest(isRecovery) !== undefined ||
    /^_*(close|dispose|destroy|clean|tear|shutdown|drop|del__|stop|kill|(log|debug|track)(?![a-z]))|[aA]nalytics|[tT]elemetry/.test(
      hostName(file, node),
    )
  );
}

function isExplained(file: IndexedFile, node: SyntaxNode, guarded: SyntaxNode = node): boolean {
  const first = guarded.line < node.line ? guarded : node;
  const before = `${commentAboveStatement(file, first)} ${commentsOn(file, first.line, first.line + 1)}`;
  return givesReason(commentsOn(file, node.line, node.endLine)) || (ALLOWS.test(before) && givesReason(before));
}

/** Whether its function, or a comment a little above it, says that failure is allowed for. */
const isAllowedFor = (file: IndexedFile, node: SyntaxNode, guarded: SyntaxNode = node): boolean =>
  DOCUMENTS.test(documentationOf(file, node)) ||
  WAIVES.test(commentsOn(file, Math.min(node.line, guarded.line) - WAIVER_LINES, node.line));

const callee = ({ written }: CallSite): string => written.replace(/^\?\./, "");

/** Whether all that it guards is tidying up or reporting. */
function guardsNoWork(calls: readonly CallSite[], guarded: SyntaxNode | undefined): boolean {
  if (calls.length > 0 && calls.every(isIncidental)) return true;
  const isShort = calls.length < 3 || statementsOf(guarded).length < 3;
  return isShort && calls.some(({ name }) => TIDIES.test(name)) && !calls.some(writes);
}

/** New code that answers a failed look-up with a default means to. It may be wrong where more than that can fail. */
function hidesFault(file: IndexedFile, { node, statements }: Catch, calls: CallSite[]): boolean {
  const isWaitedFor = (call: CallSite): boolean =>
    call.node.parent!.type.startsWith("await") || node.parent!.field === "arguments";
  const reachesOut = (call: CallSite): boolean => {
    const kind = kindOfCall(file, call);
    return kind ? /network|database/.test(kind) : isWaitedFor(call) && !isIncidental(call) && !IS_LOCAL.test(call.name);
  };
  const findsNothing = FINDS_NOTHING.test(statements.at(-1)!.text);
  return calls.some((call) => reachesOut(call) || (findsNothing && readsData(call)));
}

/** What makes it a lapse only as a step back, if anything does. */
function conditionOf(file: IndexedFile, handler: Catch, calls: CallSite[]): Partial<Spotted> {
  const { node, guarded = node, statements, catches, checked } = handler;
  // The start of a call stays the same when what is around it is rewritten.
  const ifOld = { ifItHad: (calls.find((call) => !isIncidental(call))?.node ?? guarded).text.slice(0, 120) };
  // Tidying up may fail, but here a failure used to be heard of.
  if (isLastResort(file, node) || (catches !== "everything" && guardsNoWork(calls, guarded)))
    return catches === "some" ? { excused: true } : { ifItHad: guarded.text.replace(/^\{|\}$/g, ""), doubtful: true };
  const losesWork = statements.length === 0 && calls.some(writes);
  if (catches === "some" && !losesWork) return { ifItLost: ["throw", "raise"] };
  if (handler.isAnswer && !losesWork) return ifOld;
  const ifStepBack = checked ? { ifItLost: checked } : ifOld;
  if (isAllowedFor(file, node, guarded)) return ifStepBack;
  if (statements.length === 0 || handler.isNeedless || handler.succeeds) return {};
  if (!statements.every(({ text }) => CARRIES_ON.test(text))) return ifStepBack;
  return calls.some(writes) ? {} : { ...ifStepBack, elseDoubtful: hidesFault(file, handler, calls) };
}

const outcomeOf = (last: SyntaxNode | undefined): string =>
  last ? `ends in \`${(CARRIES_ON.test(last.text) ? last.text : brief(last)).replace(/;$/, "")}\`` : "is dropped";

function droppedByHandler(file: IndexedFile, handler: Catch): Spotted[] {
  const { node, guarded = node, error } = handler;
  const statements = handler.statements.filter(({ text }) => !DOES_NOTHING.test(text));
  if (!statements.every((step) => FALLS_BACK.test(step.text) && !(error && uses(step, error)))) return [];
  const calls = handler.guarded ? file.callsIn(guarded) : [];
  const subject = calls.length === 1 ? ` of ${callee(calls[0]!)}` : "";
  const outcome = outcomeOf(statements.at(-1));
  const which = handler.catches === "some" ? "an" : "any";
  return [
    {
      ...spotted("error_swallowed", node, `${which} error`, `${which} error${subject} ${outcome}, with no word on why`),
      code: guarded.text,
      excused:
        isExplained(file, node, guarded) ||
        (ASKS.test(hostName(file, node)) && (statements.length > 0 || /\breturn\b/.test(guarded.text))),
      ...conditionOf(file, { ...handler, statements }, calls),
    },
  ];
}

function discarded(file: IndexedFile, { node, call, isError, mayBeError, checked }: Discard): Spotted {
  const message = `the error of ${callee(call)} is thrown away, with no word on why`;
  // Several lines of comment that were written for it have weighed it, in whatever words.
  const above = commentAbove(file, node.line);
  const isMinor = (isIncidental(call) && !/mkdir/i.test(call.name)) || isAllowedFor(file, node);
  return {
    ...spotted("error_swallowed", node, "discard", message),
    excused: isExplained(file, node) || isLastResort(file, node),
    ...(!isError || isMinor
      ? { ifItLost: checked, elseDoubtful: mayBeError === true && !isMinor }
      : above.includes("\n") && { ifItHad: above }),
  };
}

export const swallowedErrors = (file: IndexedFile, rules: LapseRules): Spotted[] => [
  ...rules.handlers(file).flatMap((handler) => droppedByHandler(file, handler)),
  ...(rules.discards?.(file) ?? []).map((discard) => discarded(file, discard)),
];
