import type { ChangeDetector } from "./detector.js";
import { remarksOnLapses } from "./lapses.js";

export const errorSwallowed: ChangeDetector = {
  name: "error_swallowed",
  label: "swallowed",
  what: "A new handler that drops any error, or an error that is no longer checked, with no reason given.",
  why: "The program carries on as if all went well, and nothing records the cause.",
  remedy: "Pass the error on or report it, catch only the expected one, or say in a comment why it is safe to drop.",
  holdsAgent: true,
  notInHooks: true,
  observe: (edited) => remarksOnLapses(edited, "error_swallowed"),
};
