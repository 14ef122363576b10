import type { DetectorRule, Rules } from "./detector.js";

const ignoredError: DetectorRule = {
  what: "An error value that is returned as success, or never looked at after a write or a decode.",
  why: "The program carries on with a wrong result, and nothing records the cause.",
  remedy: "Pass the error on, or log it.",
  byName: true,
};

export const errors = {
  empty_handler: {
    what: "A handler for any error that has no statement and no comment.",
    why: "A bug in the guarded code looks the same as the failure that was expected.",
    remedy: "Catch only the expected error, report it, or say in a comment why it is safe to drop.",
    byName: true,
  },
  catch_all: {
    what: "A bare except that does not raise again, or a recover whose result is dropped.",
    why: "It also stops Ctrl-C, exits and programming errors.",
    remedy: "Name the errors that are expected.",
  },
  ignored_error: ignoredError,
  swallowed_error: {
    ...ignoredError,
    what: "A handler around several steps of I/O that turns any error into an empty result.",
  },
  lost_cause: {
    what: "A handler for any error that raises a new one without using the first.",
    why: "Whoever sees the new error cannot tell what went wrong.",
    remedy: "Attach the first error as the cause.",
    byName: true,
  },
  library_panic: {
    what: "Outside a program's main file: an unwrap of I/O or of the caller's input, or a panic on an error.",
    why: "A failure that callers could handle ends the program instead.",
    remedy: "Return the error.",
    byName: true,
  },
  dropped_promise: {
    what: "A promise, coroutine, future or task that is neither awaited nor kept.",
    why: "The work ends later than the code reads, or never runs, and its failure goes unseen.",
    remedy: "Await it, or keep it and handle its failure.",
  },
} satisfies Rules;
