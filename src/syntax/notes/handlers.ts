import type { Sighting } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import { kindOfCall } from "./effects.js";
import type { CallSite, IndexedFile } from "./file.js";
import { isDiscarded, statementsOf, uses } from "./reading.js";
import { sighting, type Handler, type Spotter } from "./rules.js";

/** Around less, a handler that answers with a default is the plan, as in "parse it, or else use this". */
const WIDE_TRY_STATEMENTS = 3;

/** Tidying up is done as far as it goes, and its failure must not hide an earlier one. */
export const TIDIES =
  /close|rollback|dispose|destroy|unlink|remove|^rm|delete|kill|terminate|stop|quit|shutdown|disconnect|release|cancel|abort|clean|clear|flush|^end$|chmod|mkdir|makedirs|symlink/i;
const WORKS = /^(save|write|send|insert|update|create|parse|load|run|exec|process|commit)/i;
const KEEPS_A_VALUE = /^(return\b|((const|let|var)\s+)?[\w.$[\]"', ]+\s=\s)/;

/** What a caller takes for "there was nothing". A null or a false at least says that it failed. */
const EMPTY_RESULT = /^return (\[\]|\{\}|0);?$/;
/** A function with such a name answers "no" by failing. */
export const ASKS = /^_*(is|has|can|try|check|test|verify|validate|exists|safe|maybe)(?![a-z])/;
/** The new error says that something failed, and so invites the question why. */
const FAILURE = /fail|error|unable|could ?n[o']t|can'?t|cannot|wrong/i;
/** The new error passes judgement on the input, which is all that its reader needs. */
const VERDICT =
  /invalid|valid\b|unsupported|no such|not ?found|not exist|must|expect|required|missing|unknown|malformed|pars(e|ing)/i;

/** Calls that report the error being handled without naming it. */
const REPORTS = /exception|traceback|exc_info|format_exc|print_exc/i;

/** A comment says that the author has weighed it. */
const isExplained = (file: IndexedFile, { node }: Handler): boolean => file.comments.areOn(node);

const asks = (file: IndexedFile, node: SyntaxNode): boolean => ASKS.test(file.unitOf(node).facts.name);

function ignoresError({ statements, error }: Handler): boolean {
  return !statements.some(
    (statement) => (error !== undefined && uses(statement, error)) || REPORTS.test(statement.text),
  );
}

/** It only tries for a value, and what follows copes without one. */
function isProbe({ guarded }: Handler): boolean {
  const siblings = guarded?.parent?.parent?.parts ?? [];
  const isFollowed = siblings.at(-1) !== guarded?.parent || guarded?.parent?.find("else_clause") !== undefined;
  const steps = statementsOf(guarded);
  return isFollowed && steps.length > 0 && steps.every(({ text }) => KEEPS_A_VALUE.test(text));
}

/** One call on some other object tries out a platform's feature; the program's own work is called by name. */
function isTrivial(file: IndexedFile, guarded: SyntaxNode): boolean {
  const calls = file.callsIn(guarded);
  const steps = statementsOf(guarded);
  if (steps.length < WIDE_TRY_STATEMENTS && calls.some(({ name }) => TIDIES.test(name))) return true;
  if (steps.length !== 1 || steps[0]!.collect((node) => file.kindOf(node) === "block").length > 0) return false;
  const isWork = (call: CallSite): boolean =>
    /^((this|self)\.)?[\w$]+$/.test(call.written) || WORKS.test(call.name) || kindOfCall(file, call) !== undefined;
  return !calls.some(isWork) && !/\bawait\b/.test(guarded.text);
}

/** The last of several attempts, or one turn of a retry, has nothing left to do on failure. */
const isAttempt = (file: IndexedFile, { parent }: SyntaxNode): boolean =>
  parent?.closest((outer) => file.kindOf(outer) === "catch" || outer.type === "while_statement") !== undefined;

function emptyHandler(file: IndexedFile, handler: Handler): Sighting | false {
  const { node, statements, guarded } = handler;
  if (statements.length > 0 || isExplained(file, handler) || file.comments.excuse(guarded ?? node)) return false;
  if (guarded && (isProbe(handler) || isTrivial(file, guarded) || isAttempt(file, node))) return false;
  return sighting("empty_handler", node, "every error is dropped here, with no word on why");
}

function catchAll(file: IndexedFile, { node, catches, raises, error }: Handler): Sighting | false {
  if (catches !== "everything" || raises || error !== undefined || file.comments.silenceLinter(node)) return false;
  return sighting("catch_all", node, "also catches interrupts and exits, and carries on");
}

/** Whether it guards several steps, of which one can fail for reasons outside the program. */
function isWide(file: IndexedFile, { node, guarded }: Handler): boolean {
  if (statementsOf(guarded).length < WIDE_TRY_STATEMENTS || asks(file, node)) return false;
  const reachesOut = (call: CallSite): boolean => /network|database/.test(kindOfCall(file, call) ?? "");
  return /\bawait\b/.test(guarded!.text) || file.callsIn(guarded!).some(reachesOut);
}

function swallowed(file: IndexedFile, handler: Handler): Sighting | false {
  const { node, statements, guarded, raises, succeeds } = handler;
  if (raises || statements.length === 0 || !ignoresError(handler) || isExplained(file, handler)) return false;
  if (succeeds) return sighting("ignored_error", node, "a failure is returned as success");
  if (!isWide(file, handler) || !EMPTY_RESULT.test(statements.map(({ text }) => text).join())) return false;
  const size = statementsOf(guarded).length;
  return sighting("swallowed_error", node, `any error in ${size} statements is neither reported nor raised`);
}

function lostCause(file: IndexedFile, handler: Handler): Sighting | false {
  const made = handler.raises && file.callAt(handler.raises);
  if (!made || !ignoresError(handler) || isExplained(file, handler)) return false;
  // A `catch` that names its error and then leaves it out has forgotten it.
  const isForgotten = handler.error !== undefined && handler.guarded !== undefined;
  if (VERDICT.test(made.node.text) || !(isForgotten || FAILURE.test(made.args[0]?.text ?? ""))) return false;
  return sighting("lost_cause", made.node, `${made.written} replaces the error and says nothing of it`);
}

const FAULTS = [emptyHandler, catchAll, swallowed, lostCause];

export const faultyHandlers: Spotter = (file) =>
  file.rules
    .handlers(file)
    .filter(({ catches }) => catches !== "some")
    .flatMap((handler) => FAULTS.flatMap((fault) => fault(file, handler) || []));

/** A cache that was not written is only a miss, and what was just encoded can be decoded. */
function cannotMatter(file: IndexedFile, call: SyntaxNode): boolean {
  const condition = call.closest((outer) => file.kindOf(outer) === "if")?.get("condition");
  const before = call.parent!.parent!.parts.findLast(({ end }) => end <= call.start);
  return (
    /cache/i.test(`${condition?.text} ${call.text}`) ||
    (/Unmarshal/.test(call.text) && /\.Marshal\(/.test(before?.text ?? ""))
  );
}

export const uncheckedErrors: Spotter = (file) =>
  file
    .callsTo(file.rules.calls.fallible)
    .filter(({ node }) => isDiscarded(node) && !file.comments.excuse(node) && !cannotMatter(file, node))
    .map((call) => sighting("ignored_error", call, `the error of ${call.written} is never looked at`));
