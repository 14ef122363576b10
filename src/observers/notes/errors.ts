import type { Detector } from "./detector.js";

export const emptyHandler: Detector = {
  name: "empty_handler",
  kind: "errors",
  what: "A handler for any error that has no statement and no comment.",
  why: "A bug in the guarded code looks the same as the failure that was expected.",
  remedy: "Catch only the expected error, report it, or say in a comment why it is safe to drop.",
  byName: true,
};

export const catchAll: Detector = {
  name: "catch_all",
  kind: "errors",
  what: "A bare except that does not raise again, or a recover whose result is dropped.",
  why: "It also stops Ctrl-C, exits and programming errors.",
  remedy: "Name the errors that are expected.",
};

export const ignoredError: Detector = {
  name: "ignored_error",
  kind: "errors",
  what: "An error value that is returned as success, or never looked at after a write or a decode.",
  why: "The program carries on with a wrong result, and nothing records the cause.",
  remedy: "Pass the error on, or log it.",
  byName: true,
};

export const swallowedError: Detector = {
  ...ignoredError,
  name: "swallowed_error",
  kind: "errors",
  what: "A handler around several steps of I/O that turns any error into an empty result.",
};

export const lostCause: Detector = {
  name: "lost_cause",
  kind: "errors",
  what: "A handler for any error that raises a new one without using the first.",
  why: "Whoever sees the new error cannot tell what went wrong.",
  remedy: "Attach the first error as the cause.",
  byName: true,
};

export const libraryPanic: Detector = {
  name: "library_panic",
  kind: "errors",
  what: "Outside a program's main file: an unwrap of I/O or of the caller's input, or a panic on an error.",
  why: "A failure that callers could handle ends the program instead.",
  remedy: "Return the error.",
  byName: true,
};

export const droppedPromise: Detector = {
  name: "dropped_promise",
  kind: "errors",
  what: "A promise, coroutine, future or task that is neither awaited nor kept.",
  why: "The work ends later than the code reads, or never runs, and its failure goes unseen.",
  remedy: "Await it, or keep it and handle its failure.",
};
