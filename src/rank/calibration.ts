import { byText, groupBy } from "../model/collections.js";
import { restsOnHistory, type Observer, type Samples } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Ladder } from "../model/scan.js";
import type { Calibration, Config, Ladders } from "../model/settings.js";
import { grouped } from "../model/words.js";
import type { Observation } from "./findings.js";
import { floorsFor, minimumsFor } from "./ladder.js";

/** With fewer values, p95 is decided by a handful of them. */
export const MIN_SAMPLES = 100;

function scoresAsSamples({ observer, measurements }: Observation, project: Project): Samples[] {
  const byWorkspace = [...groupBy(measurements, ({ location }) => project.file(location.file)?.workspace ?? "")];
  return Object.keys(observer.scales ?? {}).flatMap((scale) =>
    byWorkspace.map(([workspace, own]) => ({
      scale,
      workspace,
      values: own.flatMap(({ scores }) => scores[scale] ?? []),
    })),
  );
}

/** What the ladders are taken over. Half a history would give believable, wrong ones. */
export function samplesOf(observations: readonly Observation[], project: Project): Samples[] {
  return observations
    .filter(({ observer }) => project.history.complete || !restsOnHistory(observer))
    .flatMap((observation) => observation.observer.samples?.(project) ?? scoresAsSamples(observation, project));
}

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
  const [floors, least] = [floorsFor(config, observer, scale), minimumsFor(config, observer, scale)];
  return { p75, p90, p95, floors, least, origin: own ? "workspace" : wider };
}

const farApart = (a: number, b: number, factor: number): boolean => Math.max(a, b) >= factor * Math.min(a, b);

function driftOn({ scale, counts }: NonNullable<Observer["drift"]>, from: Ladders, to: Ladders): string | null {
  const [then, now] = [from[scale], to[scale]];
  if (!now) return null;
  if (!then) return now.samples >= 2 * MIN_SAMPLES ? `there are now enough ${counts} for a ladder of its own` : null;
  if (farApart(then.p90, now.p90, 1.3) && Math.abs(then.p90 - now.p90) >= 3)
    return `${scale} p90 was ${then.p90} and is now ${now.p90}`;
  const resized = then.samples > 0 && farApart(then.samples, now.samples, 2);
  return resized ? `it counted ${grouped(then.samples)} ${counts} and there are now ${grouped(now.samples)}` : null;
}

/** Tells the user if the code has left its calibration behind. */
export function noticeDrift({ ladders }: Calibration, observations: readonly Observation[], project: Project): void {
  for (const observation of observations) {
    const { drift } = observation.observer;
    if (!drift) continue;
    const samples = samplesOf([observation], project).filter(({ scale }) => scale === drift.scale);
    const how = driftOn(drift, ladders, laddersOf(samples));
    if (how) project.notice(`the code has drifted from its calibration (${how}); heal calibrate --force renews it`);
  }
}
