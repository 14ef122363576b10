import { byText, groupBy } from "../model/collections.js";
import type { Observer, Samples } from "../model/observer.js";
import type { Ladder } from "../model/scan.js";
import type { Calibration, Config, Ladders } from "../model/settings.js";
import { grouped } from "../model/words.js";
import { floorsFor } from "./ladder.js";

/** With fewer values, p95 is decided by a handful of them. */
export const MIN_SAMPLES = 100;

function laddersOf(samples: readonly Samples[]): Ladders {
  const ladders: Ladders = {};
  for (const [scale, parts] of groupBy(samples, (part) => part.scale)) {
    const values = new Float64Array(([] as number[]).concat(...parts.map((part) => part.values))).sort();
    const at = (share: number): number => values[Math.ceil((share * values.length) / 100) - 1]!;
    if (values.length >= MIN_SAMPLES)
      ladders[scale] = { p75: at(75), p90: at(90), p95: at(95), samples: values.length };
  }
  return ladders;
}

/** Nearest-rank percentiles of each scale, for the repository and for each workspace that is large enough. */
export function calibrationOf(samples: readonly Samples[], commit: string | null): Calibration {
  const own = [...groupBy(samples, (part) => part.workspace)]
    .filter(([workspace]) => workspace !== "")
    .sort(([a], [b]) => byText(a, b))
    .map(([workspace, parts]) => [workspace, laddersOf(parts)] as const);
  const workspaces = Object.fromEntries(own.filter(([, ladders]) => Object.keys(ladders).length > 0));
  return { commit, ladders: laddersOf(samples), workspaces };
}

export function ladderFor(
  calibration: Calibration,
  config: Config,
  observer: Observer,
  scale: string,
  workspace: string,
): Ladder {
  const own = Object.hasOwn(calibration.workspaces, workspace) ? calibration.workspaces[workspace]![scale] : undefined;
  const shared = calibration.ladders[scale];
  const { p75, p90, p95 } = own ?? shared ?? observer.scales![scale]!.reference;
  const wider = shared ? "repository" : "reference";
  return { p75, p90, p95, floors: floorsFor(config, observer, scale), origin: own ? "workspace" : wider };
}

const farApart = (a: number, b: number, factor: number): boolean => Math.max(a, b) >= factor * Math.min(a, b);

function distance(then: Ladders[string], now: Ladders[string]): string | null {
  if (farApart(then.p90, now.p90, 1.3) && Math.abs(then.p90 - now.p90) >= 3)
    return `ccn p90 was ${then.p90} and is now ${now.p90}`;
  const resized = then.samples > 0 && farApart(then.samples, now.samples, 2);
  return resized ? `it counted ${grouped(then.samples)} functions and there are now ${grouped(now.samples)}` : null;
}

/** How the code has left its calibration behind, if it has. */
export function driftOf(calibration: Calibration, samples: readonly Samples[]): string | null {
  const [then, now] = [calibration.ladders.ccn, laddersOf(samples.filter(({ scale }) => scale === "ccn")).ccn];
  if (!now) return null;
  if (then) return distance(then, now);
  return now.samples >= 2 * MIN_SAMPLES ? "there are now enough functions for a ladder of its own" : null;
}
