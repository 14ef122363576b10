import type { Severity } from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import type { Ladder } from "../model/scan.js";
import type { Config, Floors } from "../model/settings.js";

export function severityOn({ floors, p75, p90, p95 }: Ladder, value: number): Severity {
  if (value >= floors.critical) return "critical";
  if (value < floors.ok || value < p75) return "ok";
  if (value >= p95) return "critical";
  return value >= p90 ? "high" : "medium";
}

const stepOf = ({ floors }: Ladder, percentile: number): number =>
  Math.min(floors.critical, Math.max(floors.ok, percentile));

/** The value from which each severity starts. Two that start together leave no room for the milder. */
export function stepsOf(ladder: Ladder): Record<Exclude<Severity, "ok">, number> {
  return { medium: stepOf(ladder, ladder.p75), high: stepOf(ladder, ladder.p90), critical: stepOf(ladder, ladder.p95) };
}

/** The preset's floors, unless the config sets them for the scale or for its whole metric. */
export function floorsFor({ preset, metrics }: Config, { metric, scales }: Observer, scale: string): Floors {
  const { ok, critical } = scales![scale]!.floors[preset];
  const own = { ...metrics.floors[metric], ...metrics.floors[scale] };
  const chosen = own.floor_ok ?? ok;
  // Raising the lower floor past the preset's upper one must not leave findings below it.
  const upper = own.floor_critical ?? Math.max(critical, chosen);
  return { ok: Math.min(chosen, upper), critical: upper };
}
