import { groupBy, obtain } from "../model/collections.js";
import type { Hotspot } from "../model/finding.js";
import type { FamilyDefinition } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Ladder, Yardstick } from "../model/scan.js";
import type { Calibration } from "../model/settings.js";
import { ladderFor } from "../rank/calibration.js";
import { topTenth } from "../rank/hotspots.js";

export async function yardstickOf(
  project: Project,
  families: readonly FamilyDefinition[],
  calibration: Calibration,
): Promise<Yardstick> {
  const hotspots: Hotspot[] = [];
  for (const family of families) hotspots.push(...topTenth(await family.hotspots(project)));
  const hot = groupBy(hotspots, ({ file }) => file);
  const observers = families.flatMap((family) => family.observers);
  const ladders = new Map<string, Map<string, Ladder>>();
  const make = (scale: string, workspace: string): Ladder =>
    ladderFor(
      calibration,
      project.config,
      observers.find(({ scales }) => scales?.[scale])!,
      scale,
      workspace,
    );
  return {
    hotspots,
    isHot: (family, file) => hot.get(file)?.some((hotspot) => hotspot.family === family) ?? false,
    ladder: (scale, workspace) =>
      ladders.get(scale)?.get(workspace) ??
      obtain(
        obtain(ladders, scale, () => new Map()),
        workspace,
        () => make(scale, workspace),
      ),
  };
}

/** The same yardstick for an older tree, in which some files had other names. */
export function forOlderNames(yardstick: Yardstick, renames: ReadonlyMap<string, string>): Yardstick {
  return { ...yardstick, isHot: (family, file) => yardstick.isHot(family, renames.get(file) ?? file) };
}
