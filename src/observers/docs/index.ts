import thresholds from "../../../calibration/docs.json" with { type: "json" };
import { groupBy } from "../../model/collections.js";
import type { Hotspot } from "../../model/finding.js";
import type { FamilyDefinition, HotspotCandidates } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { docCoverage } from "./coverage.js";
import { danglingOf, docDrift } from "./drift/index.js";
import { docDuplication } from "./duplication.js";
import { docFreshness, lagsOf } from "./freshness.js";
import { docLinkHealth } from "./link-health.js";
import { todoDensity } from "./markers.js";
import { orphanPages } from "./orphans.js";
import { commentsOf } from "./pages.js";

/** A doc is hot when its sources change often and it has fallen behind them. */
async function hotspots(project: Project): Promise<HotspotCandidates> {
  const dangling = groupBy(await danglingOf(project), ({ doc }) => doc);
  const files = (await lagsOf(project)).map(({ pair: { doc }, commits, since }): Hotspot => {
    const staleness = since.length + (dangling.get(doc)?.length ?? 0);
    return {
      family: "docs",
      file: doc,
      score: commits.length * staleness,
      commits: commits.length,
      complexity: staleness,
    };
  });
  return { files, minScore: thresholds.hotspot.min_score };
}

export const family: FamilyDefinition = {
  family: "docs",
  observers: [docDrift, docFreshness, docCoverage, docLinkHealth, orphanPages, todoDensity, docDuplication].map(
    (observer) => ({ ...observer, comments: commentsOf }),
  ),
  hotspots,
};
