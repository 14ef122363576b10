import type { ChangeDetector } from "./detector.js";
import { remarksOnLapses } from "./lapses.js";

export const checkSilenced: ChangeDetector = {
  name: "check_silenced",
  label: "silenced",
  what: "A new type or lint suppression, or a cast to any, with no reason given, where that is not the repository's habit.",
  why: "What the check found is still there, and the next fault on that line goes unseen too.",
  remedy: "Fix what the check reports, or say beside the suppression why the check is wrong.",
  holdsAgent: true,
  observe: (edited) => remarksOnLapses(edited, "check_silenced"),
};
