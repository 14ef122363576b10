import { round } from "../model/collections.js";
import type { Severity } from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import type { Ladder } from "../model/scan.js";
import type { Config, FloorOverrides, Floors, Minimums } from "../model/settings.js";

type Steps = Record<Exclude<Severity, "ok">, number>;

/** A severity takes both its percentile and its minimum, but never more than the upper floor. */
const stepOf = ({ floors }: Ladder, percentile: number, least: number | null): number =>
  Math.min(floors.critical, Math.max(floors.ok, percentile, least ?? Infinity));

/** The value from which each severity starts, up to `topOf`. Two that start together leave no room for the milder. */
export function stepsOf(ladder: Ladder): Steps {
  const { p75, p90, p95, least } = ladder;
  return {
    medium: stepOf(ladder, p75, least.medium),
    high: stepOf(ladder, p90, least.high),
    critical: stepOf(ladder, p95, least.critical),
  };
}

/** The worst severity that a ladder gives. */
export function topOf({ least }: Ladder): Severity {
  if (least.high === null) return "medium";
  return least.critical === null ? "high" : "critical";
}

export function severityOn(ladder: Ladder, value: number): Severity {
  const steps = stepsOf(ladder);
  if (value < steps.medium) return "ok";
  if (value >= steps.critical) return topOf(ladder);
  return value >= steps.high ? "high" : "medium";
}

const ownFloors = ({ metrics }: Config, { metric }: Observer, scale: string): FloorOverrides => ({
  ...metrics.floors[metric],
  ...metrics.floors[scale],
});

/** The preset's floors, unless the config sets them for the scale or for its whole metric. */
export function floorsFor(config: Config, observer: Observer, scale: string): Floors {
  const { ok, critical } = observer.scales![scale]!.floors[config.preset];
  const own = ownFloors(config, observer, scale);
  const chosen = own.floor_ok ?? ok;
  // Raising the lower floor past the preset's upper one must not leave findings below it.
  const upper = own.floor_critical ?? Math.max(critical, chosen);
  return { ok: Math.min(chosen, upper), critical: upper };
}

/** A team's own floor_ok is where Medium starts. Its floor_critical is always reached, and moves the rest in proportion. */
export function minimumsFor(config: Config, observer: Observer, scale: string): Minimums {
  const { least = { medium: 0, high: 0, critical: 0 }, critical } = observer.scales![scale]!.floors[config.preset];
  const { floor_ok, floor_critical } = ownFloors(config, observer, scale);
  if (floor_critical === undefined) return { ...least, medium: floor_ok ?? least.medium };
  const moved = (value: number | null): number => round(((value ?? critical) * floor_critical) / critical, 1);
  return {
    medium: floor_ok ?? Math.min(least.medium, moved(least.medium)),
    high: moved(least.high),
    critical: moved(least.critical),
  };
}
