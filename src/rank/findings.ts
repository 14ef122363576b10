import { byText } from "../model/collections.js";
import {
  findingId,
  levelOf,
  SEVERITIES,
  TIERS,
  type Finding,
  type Measurement,
  type Severity,
  type Tier,
} from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import { perProject, type Project } from "../model/project.js";
import type { Ladder, Scan, Thresholds } from "../model/scan.js";
import { debtOf } from "./debt.js";
import { severityOn } from "./ladder.js";

export interface Observation {
  observer: Observer;
  measurements: Measurement[];
}

export interface Ranked {
  finding: Finding;
  observer: Observer;
  /** Its place within its tier: the file's commits, damped, × its size. */
  weight: number;
}

/** A measurement's scores that have a ladder, each with that ladder. */
export function laddersUnder(
  { scores, location }: Pick<Measurement, "scores" | "location">,
  { scales = {} }: Observer,
  project: Project,
  thresholds: Thresholds,
): { scale: string; value: number; ladder: Ladder }[] {
  const workspace = project.workspaces.length > 0 ? (project.file(location.file)?.workspace ?? "") : "";
  const placed = [];
  for (const scale in scores)
    if (scale in scales) placed.push({ scale, value: scores[scale]!, ladder: thresholds.ladder(scale, workspace) });
  return placed;
}

function holds(rules: readonly string[], severity: Severity, hotspot: boolean): boolean {
  return rules.some((rule) => {
    const [least, hot] = rule.split(":");
    return levelOf(severity) >= levelOf(least as Severity) && (hotspot || !hot);
  });
}

/** By severity, the tier without 🔥 and with it. */
const tiersOf = perProject(({ config }) => {
  const { must, should } = config.policy.drain;
  const tierOf = (severity: Severity, hotspot: boolean): Tier => {
    if (holds(must, severity, hotspot)) return "must";
    return holds(should, severity, hotspot) ? "should" : "advisory";
  };
  return new Map(SEVERITIES.map((severity) => [severity, [tierOf(severity, false), tierOf(severity, true)]]));
});

/** By severity, the size of a finding that has no ladder, and the most for one that cannot be Critical. */
const USUAL_SIZES = [0, 0.2, 0.4, 0.7];

interface Judged {
  measurement: Measurement;
  severity: Severity;
  size: number;
}

/** How far a value is above its lower floor, so that a busy file's mildest function does not lead the queue. */
const sizeOn = (ladder: Ladder, value: number): number =>
  Math.max(0, value - ladder.floors.ok + 1) / Math.max(1, ladder.floors.critical);

/** The worst scale gives the severity, and their mean the size: many paths are less of a tangle if they lie flat. */
function judge(measurement: Measurement, observer: Observer, project: Project, thresholds: Thresholds): Judged {
  const placed = laddersUnder(measurement, observer, project, thresholds);
  let [onLadder, size] = [0, 0];
  for (const { ladder, value } of placed) {
    onLadder = Math.max(onLadder, levelOf(severityOn(ladder, value)));
    size += sizeOn(ladder, value) / placed.length;
  }
  const cap = Math.min(levelOf(observer.maxSeverity ?? "critical"), levelOf(measurement.maxSeverity ?? "critical"));
  const level = Math.min(cap, measurement.severity ? levelOf(measurement.severity) : onLadder);
  const share = USUAL_SIZES[level]!;
  size *= measurement.weight ?? 1;
  if (measurement.severity) size = share;
  // It nears the share and never reaches it, so the worse of two still comes first.
  else if (cap < levelOf("critical")) size = share * Math.tanh(size / share);
  return { measurement, severity: SEVERITIES[level]!, size };
}

function rankOne(
  { measurement, severity, size }: Judged,
  observer: Observer,
  project: Project,
  thresholds: Thresholds,
): Ranked {
  const { key, location, related = [], summary, values, scores, fingerprint = null } = measurement;
  const { metric, family } = observer;
  const { history } = project;
  const files = (observer.peers ? [location, ...related] : [location]).map(({ file }) => file);
  const hotspot = files.some((file) => thresholds.isHot(family, file));
  const commits = files.reduce((most, file) => Math.max(most, history.countOf(file)), 0);
  const finding: Finding = {
    id: findingId(metric, location.file, key),
    family,
    metric,
    severity,
    hotspot,
    tier: tiersOf(project).get(severity)![Number(hotspot)]!,
    accepted: false,
    debt: debtOf(measurement, severity, observer, project.config),
    summary,
    values,
    location,
    related,
    commits: history.complete || history.size > 0 ? commits : null,
    regressed: false,
    reopened: false,
    key,
    scores,
    fingerprint,
  };
  // A file's commits are shared by all its findings, hence the power. One that nobody touches still has an order.
  return { finding, observer, weight: Math.max(commits, 0.5) ** 0.75 * size };
}

function isBelowFloors({ severity, scores }: Measurement, floors: readonly [string, number][]): boolean {
  if (severity) return severity === "ok";
  for (const [scale, floor] of floors) if (scores[scale]! >= floor) return false;
  return true;
}

function rankObservation({ observer, measurements }: Observation, project: Project, thresholds: Thresholds): Ranking {
  const scales = Object.keys(observer.scales ?? {});
  const floors = scales.map((scale): [string, number] => [scale, thresholds.ladder(scale, "").floors.ok]);
  const judged = (one: Measurement): Judged => judge(one, observer, project, thresholds);
  const ranked = (one: Judged): Ranked => rankOne(one, observer, project, thresholds);
  const open = measurements
    .filter((one) => !isBelowFloors(one, floors))
    .map(judged)
    .filter(({ severity }) => severity !== "ok");
  const listed = new Set(open.map(({ measurement }) => measurement));
  return {
    ranked: open.map(ranked),
    okFindings: (wanted = () => true) =>
      measurements.filter((one) => !listed.has(one) && wanted(observer, one)).map((one) => ranked(judged(one)).finding),
  };
}

interface Ranking {
  /** What is above Ok. */
  ranked: Ranked[];
  okFindings: Scan["okFindings"];
}

/** Most measurements are below their floors and seldom looked at, so those are ranked only when asked for. */
export function rank(observations: readonly Observation[], project: Project, thresholds: Thresholds): Ranking {
  const parts = observations.map((observation) => rankObservation(observation, project, thresholds));
  return {
    ranked: parts.flatMap(({ ranked }) => ranked),
    okFindings: (wanted) => parts.flatMap(({ okFindings }) => okFindings(wanted)),
  };
}

export function inQueueOrder(ranked: readonly Ranked[]): Finding[] {
  const placeOf = ({ accepted, tier }: Finding): number => (accepted ? TIERS.length : 0) + TIERS.indexOf(tier);
  return ranked
    .map(({ finding, weight }) => ({ finding, weight, place: placeOf(finding) }))
    .sort((a, b) => a.place - b.place || b.weight - a.weight || byText(a.finding.id, b.finding.id))
    .map(({ finding }) => finding);
}
