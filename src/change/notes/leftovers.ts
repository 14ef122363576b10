import type { ChangeDetector } from "./detector.js";
import { remarksOnLapses } from "./lapses.js";
import { remarksOnUnused } from "./unused.js";

export const leftovers: ChangeDetector = {
  name: "leftovers",
  label: "leftover",
  what: "A new debugger call, debug print or stub body, or a function that the change added or orphaned and nothing uses.",
  why: "It served the work in progress, and now stops the program, clutters its output or passes for finished code.",
  remedy: "Remove it, or finish it.",
  holdsAgent: true,
  notInHooks: true,
  observe: async (edited) => [...(await remarksOnLapses(edited, "leftovers")), ...(await remarksOnUnused(edited))],
};
