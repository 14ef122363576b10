import type { Hotspot } from "../../model/finding.js";
import { isWithin } from "../../model/paths.js";
import type { Scan } from "../../model/scan.js";
import type { Direction, HotspotTrend } from "../../model/trend.js";
import { codeHotspots } from "../../observers/code/hotspots.js";
import type { Sample } from "./samples.js";

/** A change counts if it is this many points of ccn, and this share of where it started. */
const LEAST_CHANGE = 5;
const LEAST_SHARE = 0.1;

const STAND_INS = 5;

function directionOf(start: number, change: number): Direction {
  if (Math.abs(change) < Math.max(LEAST_CHANGE, start * LEAST_SHARE)) return "steady";
  return change > 0 ? "rising" : "falling";
}

function trendOfFile(
  { file, commits, complexity: now, basis }: Hotspot,
  hotspot: boolean,
  samples: Sample[],
): HotspotTrend {
  const states = samples.map(({ survivors }) => survivors.get(file));
  const known = states.filter((state) => state !== undefined);
  const start = known[0]!.complexity;
  return {
    file,
    hotspot,
    commits,
    complexity: states.map((state) => state?.complexity ?? null),
    ...(basis && { basis }),
    change: now - start,
    direction: directionOf(start, now - start),
    former_names: [...new Set(known.map(({ path }) => path))].filter((path) => path !== file),
  };
}

/** Today's hotspots in scope; or, if it has none, the files that come nearest. */
export function hotspotTrends({ report, project }: Scan, samples: Sample[], scope: string): HotspotTrend[] {
  const inScope = ({ file }: Hotspot): boolean => isWithin(file, scope);
  const hot = report.hotspots.filter(inScope);
  if (hot.length > 0) return hot.map((file) => trendOfFile(file, true, samples));
  return codeHotspots(project)
    .files.filter(inScope)
    .sort((a, b) => b.score - a.score || b.complexity - a.complexity)
    .slice(0, STAND_INS)
    .map((file) => trendOfFile(file, false, samples));
}
