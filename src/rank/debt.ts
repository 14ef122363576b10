// Debt is linear in each score and starts above zero, so parts always owe less than the whole that they were cut from.
import { sum } from "../model/collections.js";
import type { Finding, Measurement, Severity } from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import type { Config, Floors } from "../model/settings.js";
import { floorsFor } from "./ladder.js";

/** The points in one Critical floor's worth of any score. */
const UNIT = 100;

/** From half the lower floor, so that a finding that only just reaches it is still worth a fix. */
const excessOver = ({ ok, critical }: Floors, value: number): number =>
  Math.max(0, value - ok / 2) / Math.max(1, critical);

const SEVERITY_SHARES: Record<Severity, number> = { ok: 0, medium: 0.15, high: 0.4, critical: 0.8 };

/** Without floors, the severity gives the size, and each doubling of the score adds a quarter. */
const bySeverity = (severity: Severity, scores: Measurement["scores"]): number =>
  SEVERITY_SHARES[severity] * (1 + Math.log2(Math.max(1, sum(Object.values(scores)))) / 4);

function excessOf({ scores, values }: Measurement, severity: Severity, observer: Observer, config: Config): number {
  if (observer.excess) return observer.excess(values, config);
  if (!observer.scales) return bySeverity(severity, scores);
  return sum(
    Object.keys(observer.scales).map((scale) => excessOver(floorsFor(config, observer, scale), scores[scale] ?? 0)),
  );
}

/** How far one measurement stands above its floors. Percentiles play no part, so calibrating does not move it. */
export function debtOf(measurement: Measurement, severity: Severity, observer: Observer, config: Config): number {
  return severity === "ok" ? 0 : Math.max(1, Math.round(UNIT * excessOf(measurement, severity, observer, config)));
}

export const openDebt = (findings: readonly Finding[]): number =>
  sum(findings.map(({ debt, accepted }) => (accepted ? 0 : debt)));
