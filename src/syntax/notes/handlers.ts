import type { Sighting } from "../../model/notes.js";
import { sighting, type Handler, type Spotter } from "./dialect.js";
import type { IndexedFile } from "./file.js";
import { isDiscarded, statementsOf, uses } from "./reading.js";

/** Below this, a `try` is a probe whose failure is an answer, as in "parse it, or else use the default". */
const WIDE_TRY_STATEMENTS = 3;

/** Calls that report the error being handled without naming it. */
const REPORTS = /exception|traceback|exc_info|format_exc|print_exc/i;

/** A comment says that the author has weighed it. */
const isExplained = (file: IndexedFile, { node }: Handler): boolean => file.hasComment(node.line, node.endLine);

function ignoresError({ statements, error }: Handler): boolean {
  return !statements.some(
    (statement) => (error !== undefined && uses(statement, error)) || REPORTS.test(statement.text),
  );
}

function emptyHandler(file: IndexedFile, handler: Handler): Sighting | false {
  const { node, statements, guarded } = handler;
  if (statements.length > 0 || file.hasComment((guarded ?? node).line - 1, node.endLine)) return false;
  return sighting("empty_handler", node, "every error is dropped here, with no word on why");
}

function catchAll(_file: IndexedFile, { node, catches, raises, error }: Handler): Sighting | false {
  if (catches !== "everything" || raises || error !== undefined) return false;
  return sighting("catch_all", node, "also catches interrupts and exits, and carries on");
}

function swallowed(file: IndexedFile, handler: Handler): Sighting | false {
  const { node, statements, guarded, raises, succeeds } = handler;
  if (raises || statements.length === 0 || !ignoresError(handler) || isExplained(file, handler)) return false;
  if (succeeds) return sighting("swallowed_error", node, "a failure is returned as success");
  const size = statementsOf(guarded).length;
  if (size < WIDE_TRY_STATEMENTS || statements.some((statement) => file.callsIn(statement).length > 0)) return false;
  return sighting("swallowed_error", node, `any error in ${size} statements is neither reported nor raised`);
}

function lostCause(file: IndexedFile, handler: Handler): Sighting | false {
  const made = handler.raises && file.callAt(handler.raises);
  if (!made || !ignoresError(handler) || isExplained(file, handler)) return false;
  return sighting("lost_cause", handler.raises!, `${made.written} replaces the error and says nothing of it`);
}

/** The first that applies speaks for a handler. */
const FAULTS = [emptyHandler, catchAll, swallowed, lostCause];

export const faultyHandlers: Spotter = (file) =>
  file.dialect
    .handlers(file)
    .filter(({ catches }) => catches !== "some")
    .flatMap((handler) => FAULTS.map((fault) => fault(file, handler)).find(Boolean) || []);

export const uncheckedErrors: Spotter = (file) =>
  file
    .callsTo(file.dialect.calls.fallible)
    .filter(({ node }) => isDiscarded(node) && !file.hasComment(node.endLine, node.endLine))
    .map((call) => sighting("swallowed_error", call, `the error of ${call.written} is never looked at`));
