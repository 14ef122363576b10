import { sum } from "../model/collections.js";
import { levelOf, locationsOf, type ChangedFinding, type Changes, type Finding } from "../model/finding.js";
import { atCommit, type Scan, type Source } from "../model/scan.js";
import { editedPaths, findingsIn, focusAround, needsAnEdit } from "../scan/focus.js";
import { renamesBetween } from "../scan/renames.js";
import { scanDifferences, scanOlder, scanTree } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { Identity } from "./identity.js";
import { pairFindings } from "./pairing.js";
import { withoutRegrouping } from "./regrouping.js";

export interface ScanPair {
  before: Scan;
  after: Scan;
}

/** Both sides are scored with the newer one's config, calibration, coverage and hotspots. */
export async function scanPair(
  session: Session,
  base: string,
  source: Source,
  { withoutHistorical = false, onlyDifferences = false } = {},
): Promise<ScanPair> {
  const after = await scanTree(session, source, { withoutHistorical });
  return { after, before: await (onlyDifferences ? scanDifferences : scanOlder)(session, atCommit(base), after) };
}

/** By metric, the plain counts behind its scores. A discount or a regrouping must not turn a verdict against them. */
const COUNTS: Record<string, string[]> = { complexity: ["ccn", "cognitive"], duplication: ["copies"] };

function isContradicted(way: number, before: Finding, after: Finding): boolean {
  const steps = (COUNTS[after.metric] ?? []).map((name) => Number(after.values[name]) - Number(before.values[name]));
  return steps.some((step) => step * way < 0) && !steps.some((step) => step * way > 0);
}

/** Above zero if it got worse. Each score counts by its relative change, so that no scale drowns another. */
export function direction(before: Finding, after: Finding): number {
  const steps = Object.entries(after.scores).map(([scale, now]) => {
    const then = before.scores[scale] ?? now;
    return now === then ? 0 : (now - then) / Math.max(Math.abs(now), Math.abs(then));
  });
  // The same scores on another workspace's ladder are no change.
  if (steps.length > 0 && steps.every((step) => step === 0)) return 0;
  const way = levelOf(after.severity) - levelOf(before.severity) || sum(steps);
  return isContradicted(way, before, after) ? 0 : way;
}

function withBefore(finding: Finding, { id, severity, values, scores, location }: Finding): ChangedFinding {
  return { ...finding, before: { id, severity, values, scores, location } };
}

/** Whether a finding's coming or going says anything about the change. */
function attributable(
  { before, after }: ScanPair,
  renames: ReadonlyMap<string, string>,
): (finding: Finding) => boolean {
  // A file that could not be read on one side is unknown there, and not clean.
  const unknown = new Set([...before.report.skipped, ...after.report.skipped].map(({ file }) => file));
  const former = new Map([...renames].map(([old, now]) => [now, old]));
  const isEdited = (file: string): boolean =>
    before.project.file(former.get(file) ?? file)?.blob !== after.project.file(renames.get(file) ?? file)?.blob;
  const peers = new Set(after.observers.filter(needsAnEdit).map(({ metric }) => metric));
  return (finding) =>
    !unknown.has(finding.location.file) &&
    (!peers.has(finding.metric) || locationsOf(finding).some(({ file }) => isEdited(file)));
}

function classify(finding: Finding, old: Finding | undefined, changes: Changes): void {
  const way = old ? direction(old, finding) : 1;
  if (way < 0) changes.improved.push(withBefore(finding, old!));
  if (way <= 0 || finding.accepted) return;
  if (old && old.severity !== "ok") changes.worse.push(withBefore(finding, old));
  else changes.new.push(finding);
}

/** The findings of each side that the edits between them can have changed. */
function comparable(before: Scan, after: Scan): [older: Finding[], newer: Finding[]] {
  const edited = editedPaths(before.project, after.project);
  const ran = new Set(before.observers.map(({ metric }) => metric));
  const newer = findingsIn(after, focusAround(edited, before)).filter(({ metric }) => ran.has(metric));
  return [findingsIn(before, focusAround(edited, after)), newer];
}

function counterparts(
  { before, after }: ScanPair,
  older: Finding[],
  newer: Finding[],
  renames: ReadonlyMap<string, string>,
): Map<Finding, Finding> {
  const peers = new Set(after.observers.filter((one) => one.peers).map(({ metric }) => metric));
  const identity = new Identity(before.project, after.project, renames);
  const pairs = pairFindings(older, newer, renames, peers, (old, now) => identity.allows(old, now));
  const paired = new Set([...pairs].flat());
  const [olds = [], news = []] = [older, newer].map((side) => side.filter((one) => !paired.has(one)));
  return new Map([...pairs, ...identity.renamed(olds, news)]);
}

/** The files that parsed whole before, and no longer do. */
export function newlyBroken(before: Scan, after: Scan): string[] {
  return after.report.partial.filter((file) => before.project.codeFile(file)?.digest.partial === false);
}

/** What changed between two scans. A move is no change, and neither is a silenced finding a resolved one. */
export function compare(before: Scan, after: Scan): Changes {
  const changes: Changes = { new: [], worse: [], improved: [], resolved: [] };
  if (before.observers.length === 0) return changes;
  const renames = renamesBetween(before.project, after.project);
  const [older, newer] = comparable(before, after);
  const pairs = counterparts({ before, after }, older, newer, renames);
  const counts = attributable({ before, after }, renames);
  const [gone, present] = [new Set(older), new Set(newer)];
  for (const [now, old] of pairs) if (now.severity !== "ok" || direction(old, now) === 0) gone.delete(old);
  const isCaused = (finding: Finding): boolean => [finding, pairs.get(finding) ?? finding].some(counts);
  for (const finding of after.report.findings.filter((one) => present.has(one) && isCaused(one))) {
    classify(finding, pairs.get(finding), changes);
  }
  // What a syntax error hides has not got better.
  const broken = new Set(newlyBroken(before, after));
  const isSeen = (finding: Finding): boolean => !locationsOf(finding).some(({ file }) => broken.has(file));
  const resolved = before.report.findings.filter((old) => gone.has(old) && counts(old) && isSeen(old));
  return withoutRegrouping({ ...changes, improved: changes.improved.filter(isSeen), resolved });
}
