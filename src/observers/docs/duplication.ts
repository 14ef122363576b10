import thresholds from "../../../calibration/docs.json" with { type: "json" };
import type { Observer } from "../../model/observer.js";
import { count, listed } from "../../model/words.js";
import { sharedPassages, type Passage } from "./copies.js";
import { factsOf, pagesOf, stampOf } from "./pages.js";

export const docDuplication: Observer = {
  metric: "doc_duplication",
  family: "docs",
  reads: ["checkout"],
  what: `A passage of ${thresholds.doc_duplication.medium} or more words that stands in several places, word for word.`,
  why: "A correction reaches one copy, and the others go on misleading.",
  remedy: "Keep the passage in one page, and link to it or include it from the others.",
  peers: true,
  async observe(project) {
    const pages = pagesOf(project);
    const find = async (): Promise<Passage[]> =>
      sharedPassages(await factsOf(project, pages), thresholds.doc_duplication.medium);
    const passages = await project.memo<Passage[]>("doc-passages").getAsync(stampOf(pages), find);
    return passages.map(({ key, words, places: [location, ...related] }) => ({
      key,
      location: location!,
      related,
      summary: `${count(words, "word")} repeated in ${listed([...new Set(related.map(({ file }) => file))], 2)}`,
      values: { words, copies: related.length + 1 },
      scores: { repeated_words: words * related.length },
      severity: "medium",
      fingerprint: key,
    }));
  },
};
