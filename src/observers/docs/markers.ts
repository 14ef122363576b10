import thresholds from "../../../calibration/docs.json" with { type: "json" };
import type { Observer } from "../../model/observer.js";
import { count } from "../../model/words.js";
import { onLines, severityAt } from "../sections.js";
import { digestsOf, pagesOf } from "./pages.js";

export const todoDensity: Observer = {
  metric: "todo_density",
  family: "docs",
  reads: ["checkout"],
  what: "The marks `TODO`, `FIXME`, `XXX` and `TBD` in one page, outside code.",
  why: "Each is a gap that a reader meets where an answer should be.",
  remedy: "Write what is missing, or move the task to the issue tracker and take the mark out.",
  task: { action: () => "settle the open markers" },
  wholeFile: true,
  async observe(project) {
    const digests = await digestsOf(project);
    return pagesOf(project).flatMap(({ path }) => {
      const lines = digests.get(path)?.markers ?? [];
      if (lines.length === 0) return [];
      return {
        key: "",
        ...onLines(path, lines),
        summary: `${count(lines.length, "mark")} of unfinished work`,
        values: { markers: lines.length },
        scores: { markers: lines.length },
        severity: severityAt(lines.length, thresholds.todo_density),
      };
    });
  },
};
