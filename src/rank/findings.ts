import { byText } from "../model/collections.js";
import { levelOf, SEVERITIES, TIERS } from "../model/finding.js";
import type { Finding, Measurement, Severity, Tier } from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Ladder, Yardstick } from "../model/scan.js";
import type { Config } from "../model/settings.js";
import { findingId } from "./id.js";
import { severityOn, stepsOf } from "./ladder.js";

export interface Observation {
  observer: Observer;
  measurements: Measurement[];
}

export interface Ranked {
  finding: Finding;
  observer: Observer;
  /** Its place within its tier: the file's commits × its value relative to its ladder. */
  weight: number;
}

/** A measurement's scores that have a ladder, each with that ladder. */
export function laddersUnder(
  { scores, location }: Pick<Measurement, "scores" | "location">,
  { scales = {} }: Observer,
  project: Project,
  yardstick: Yardstick,
): { scale: string; value: number; ladder: Ladder }[] {
  const workspace = project.file(location.file)?.workspace ?? "";
  return Object.keys(scores)
    .filter((scale) => scale in scales)
    .map((scale) => ({ scale, value: scores[scale]!, ladder: yardstick.ladder(scale, workspace) }));
}

function tierOf(severity: Severity, hotspot: boolean, { must, should }: Config["policy"]["drain"]): Tier {
  const holds = (rule: string): boolean => {
    const [least, hot] = rule.split(":");
    return levelOf(severity) >= levelOf(least as Severity) && (hotspot || !hot);
  };
  if (must.some(holds)) return "must";
  return should.some(holds) ? "should" : "advisory";
}

/** The size of a finding is 1 where Critical starts. One that cannot be Critical never counts for more. */
function judge(
  measurement: Measurement,
  observer: Observer,
  project: Project,
  yardstick: Yardstick,
): { severity: Severity; size: number } {
  const placed = laddersUnder(measurement, observer, project, yardstick);
  const onLadder = Math.max(0, ...placed.map(({ ladder, value }) => levelOf(severityOn(ladder, value))));
  const cap = Math.min(levelOf(observer.maxSeverity ?? "critical"), levelOf(measurement.maxSeverity ?? "critical"));
  const level = Math.min(cap, measurement.severity ? levelOf(measurement.severity) : onLadder);
  const share = (level + 1) / SEVERITIES.length;
  if (measurement.severity) return { severity: SEVERITIES[level]!, size: share };
  const size = Math.max(0, ...placed.map(({ ladder, value }) => value / Math.max(1, stepsOf(ladder).critical)));
  return { severity: SEVERITIES[level]!, size: cap < levelOf("critical") ? Math.min(size, share) : size };
}

function rankOne(measurement: Measurement, observer: Observer, project: Project, yardstick: Yardstick): Ranked {
  const { key, location, related = [], summary, values, scores, fingerprint = null } = measurement;
  const { metric, family } = observer;
  const { history, config } = project;
  const { severity, size } = judge(measurement, observer, project, yardstick);
  const files = (observer.peers ? [location, ...related] : [location]).map(({ file }) => file);
  const hotspot = files.some((file) => yardstick.isHot(family, file));
  const commits = files.reduce((most, file) => Math.max(most, history.commitsOf(file).length), 0);
  const finding: Finding = {
    id: findingId(metric, location.file, key),
    family,
    metric,
    severity,
    hotspot,
    tier: tierOf(severity, hotspot, config.policy.drain),
    accepted: false,
    summary,
    values,
    location,
    related,
    commits: history.complete || history.commits.length > 0 ? commits : null,
    regressed: false,
    reopened: false,
    key,
    scores,
    fingerprint,
  };
  // A file that nobody touches still has an order among its like.
  return { finding, observer, weight: Math.max(commits, 0.5) * size };
}

export function rank(observations: readonly Observation[], project: Project, yardstick: Yardstick): Ranked[] {
  return observations.flatMap(({ observer, measurements }) =>
    measurements.map((measurement) => rankOne(measurement, observer, project, yardstick)),
  );
}

const placeOf = ({ finding }: Ranked): number => (finding.accepted ? TIERS.length : 0) + TIERS.indexOf(finding.tier);

export function inQueueOrder(ranked: readonly Ranked[]): Finding[] {
  return ranked
    .toSorted((a, b) => placeOf(a) - placeOf(b) || b.weight - a.weight || byText(a.finding.id, b.finding.id))
    .map(({ finding }) => finding);
}
