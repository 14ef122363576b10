import type { ChangeDetector } from "./detector.js";
import { remarksOnLapses } from "./lapses.js";

export const leftovers: ChangeDetector = {
  name: "leftovers",
  label: "leftover",
  what: "A new debugger call, debug print or stub body.",
  why: "It served the work in progress, and now stops the program, clutters its output or passes for finished code.",
  remedy: "Remove it, or finish it.",
  holdsAgent: true,
  observe: (edited) => remarksOnLapses(edited, "leftovers"),
};
