import { byText, groupBy } from "../model/collections.js";
import type { Hotspot } from "../model/finding.js";
import type { FamilyDefinition, HotspotCandidates } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Ladder, Thresholds } from "../model/scan.js";
import type { Calibration } from "../model/settings.js";
import { calibrationOf, ladderFor, noticeDrift, samplesOf } from "./calibration.js";
import type { Observation } from "./findings.js";

const MIN_HOT_COMMITS = 3;

/** The files that get 🔥, hottest first. */
export function topTenth({ files, minScore }: HotspotCandidates): Hotspot[] {
  return files
    .filter(({ score }) => score >= minScore)
    .sort((a, b) => b.score - a.score || byText(a.file, b.file))
    .slice(0, Math.ceil(files.length / 10))
    .filter(({ commits }) => commits >= MIN_HOT_COMMITS);
}

/** Without a stored calibration, the ladders are taken over what was observed. */
export async function thresholdsOf(
  project: Project,
  families: readonly FamilyDefinition[],
  observations: readonly Observation[],
  stored: Calibration | null,
): Promise<Thresholds> {
  if (stored) noticeDrift(stored, observations, project);
  const calibration = stored ?? calibrationOf(samplesOf(observations, project), project.head);
  const hotspots: Hotspot[] = [];
  for (const family of families) hotspots.push(...topTenth(await family.hotspots(project)));
  const hot = groupBy(hotspots, ({ file }) => file);
  const observers = families.flatMap((family) => family.observers);
  const ladders = new Map<string, Map<string, Ladder>>();
  const make = (scale: string, workspace: string): Ladder => {
    const observer = observers.find(({ scales }) => scales?.[scale])!;
    const ladder = ladderFor(calibration, project.config, observer, scale, workspace);
    ladders.set(scale, (ladders.get(scale) ?? new Map<string, Ladder>()).set(workspace, ladder));
    return ladder;
  };
  return {
    hotspots,
    isHot: (family, file) => hot.get(file)?.some((hotspot) => hotspot.family === family) ?? false,
    ladder: (scale, workspace) => ladders.get(scale)?.get(workspace) ?? make(scale, workspace),
  };
}

/** The same thresholds for an older tree, in which some files had other names. */
export function forOlderNames(thresholds: Thresholds, renames: ReadonlyMap<string, string>): Thresholds {
  return { ...thresholds, isHot: (family, file) => thresholds.isHot(family, renames.get(file) ?? file) };
}
