import type { DetectorName } from "../../model/notes.js";
import { sighted, type DetectorRule, type Rules } from "./detector.js";
import { isOneOff } from "./scope.js";

/** A script has no other task to hold up, and its handles close when it ends. */
function outsideScripts(name: DetectorName): DetectorRule["observe"] {
  return (files) => sighted(files, name).filter(({ file }) => !isOneOff(file.path));
}

const blockingCall: DetectorRule = {
  what: "A synchronous sleep, request, password hash or compression directly in an async function.",
  why: "No other task on that thread runs until it returns.",
  remedy: "Await the asynchronous form, or move the call to a worker thread.",
  observe: outsideScripts("blocking_call"),
};

export const resources = {
  blocking_call: blockingCall,
  blocking_io: {
    ...blockingCall,
    what: "A synchronous file operation or subprocess directly in an async function.",
    byName: true,
    observe: outsideScripts("blocking_io"),
  },
  unclosed_resource: {
    what: "A file, socket or response that a function opens, and neither closes nor hands on.",
    why: "Handles run out, and written data may not be flushed.",
    remedy: "Close it on every path, by with, defer or finally.",
    observe: outsideScripts("unclosed_resource"),
  },
  search_in_loop: {
    what: "A linear search of the same list, by the loop's element, at every turn of a loop.",
    why: "The time grows with the product of the two lengths.",
    remedy: "Build a set or a map before the loop.",
    byName: true,
  },
} satisfies Rules;
