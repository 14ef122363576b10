import { round } from "../../model/collections.js";
import type { Hotspot } from "../../model/finding.js";
import type { FamilyDefinition, HotspotCandidates } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { coveragePct, uncoveredPercent } from "./coverage-pct.js";
import { coverageOf } from "./coverage.js";
import { skipRatio } from "./skip-ratio.js";
import { testDrift } from "./test-drift/index.js";
import { untestedFunction } from "./untested-function/index.js";

/** Three commits to a file that is a quarter uncovered. */
const MIN_HOTSPOT_SCORE = 75;

async function hotspots(project: Project): Promise<HotspotCandidates> {
  const coverage = await coverageOf(project);
  const files = project.code.flatMap(({ path, digest }): Hotspot[] => {
    const share = digest.complexity > 0 ? coverage.share(path) : null;
    if (share === null) return [];
    const [commits, uncovered] = [project.history.countOf(path), uncoveredPercent(share)];
    return [{ family: "test", file: path, score: round(commits * uncovered), commits, complexity: uncovered }];
  });
  return { files, minScore: MIN_HOTSPOT_SCORE };
}

export const family: FamilyDefinition = {
  family: "test",
  observers: [coveragePct, untestedFunction, testDrift, skipRatio],
  hotspots,
};
