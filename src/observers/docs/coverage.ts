import { matcherOf } from "../../inputs/patterns.js";
import type { Observer } from "../../model/observer.js";
import { atLine } from "../sections.js";
import { pairsOf } from "./pairs.js";

export const docCoverage: Observer = {
  metric: "doc_coverage",
  family: "docs",
  reads: ["checkout"],
  what: "A pair in .heal/doc_pairs.json whose doc is missing.",
  why: "The team decided that this code needs a page, and readers have none.",
  remedy: "Write the page, or correct the pair if the page has moved or is no longer wanted.",
  task: { action: () => "document the code" },
  wholeFile: true,
  async observe(project) {
    const isExcluded = matcherOf(project.config.features.docs.exclude_paths);
    const isMissing = (doc: string): boolean => !project.file(doc) && !project.paths.includes(doc) && !isExcluded(doc);
    const pairs = (await pairsOf(project)).filter(({ doc, files }) => files.length > 0 && isMissing(doc));
    return pairs.map(({ doc, files }) => ({
      key: doc,
      location: atLine(files[0]!.path, 1),
      related: files.slice(1, 10).map(({ path }) => atLine(path, 1)),
      summary: `its doc ${doc} is missing`,
      values: { doc },
      scores: { missing: 1 },
      severity: "medium",
    }));
  },
  verify: async () => (await import("./verify.js")).pageRules({ paired: true, missing: true }),
};
