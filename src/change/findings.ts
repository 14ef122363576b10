// Which finding became which, and whether that is better or worse.
import type { Change } from "../model/change.js";
import { once, sum } from "../model/collections.js";
import {
  filterChanges,
  levelOf,
  locationsOf,
  type ChangedFinding,
  type Changes,
  type Finding,
  type Location,
} from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import { Pairing } from "../model/pairing.js";
import { everyFinding, observerOf, type Scan } from "../model/scan.js";
import type { Sides } from "../model/versions.js";
import { findingsIn, focusAround, needsAnEdit } from "../scan/focus.js";
import { recast } from "./bypasses/hidden.js";
import { placeOf } from "./functions.js";

type Files = Pick<Change, "before" | "after" | "edited" | "newPath" | "oldPath" | "broken" | "functions">;

/** The surest evidence first. A group is the same group while it keeps its places, or at least one of them. */
function match(pairing: Pairing<Finding>, { peers, compare }: Observer, { edited, newPath, functions }: Files): void {
  const home = ({ location }: Finding): string => newPath(location.file);
  const name = (finding: Finding): string => `${home(finding)}\0${newPath(finding.key)}`;
  const places = (finding: Finding): string[] =>
    locationsOf(finding).map(({ file, symbol }) => `${newPath(file)}\0${symbol}`);
  if (peers) pairing.by((finding) => [...places(finding).sort(), finding.fingerprint].join());
  pairing.by((finding) => `${name(finding)}\0${finding.fingerprint}`);
  if (compare?.ofFunction) {
    const next = once(() => new Map([...functions().next].map(([old, now]) => [placeOf(old), placeOf(now)])));
    pairing.by(({ location: { file }, key }, isOld) =>
      isOld && edited.has(file) ? (next().get(`${file}\0${key}`) ?? null) : `${file}\0${key}`,
    );
    return;
  }
  pairing.by((finding) => finding.fingerprint && `${home(finding)}\0${finding.fingerprint}`);
  pairing.by(({ fingerprint }) => fingerprint);
  if (peers) pairing.by((finding) => places(finding).sort().join()).by(places);
  else pairing.by(name).by(({ key, location }) => (location.symbol === null || /[<#]/.test(key) ? null : key));
}

type Standing = Pick<Finding, "severity" | "scores" | "values">;

/** Above zero if it got worse. Each score counts by its relative change, so that no scale drowns another. */
export function direction(before: Standing, after: Standing, { compare }: Observer): number {
  const steps = Object.entries(after.scores).map(([scale, now]) => {
    const then = before.scores[scale] ?? now;
    return now === then ? 0 : (now - then) / Math.max(Math.abs(now), Math.abs(then));
  });
  // The same scores on another workspace's ladder are no change.
  if (steps.length > 0 && steps.every((step) => step === 0)) return 0;
  const way = levelOf(after.severity) - levelOf(before.severity) || sum(steps);
  const counts = (compare?.counts ?? []).map(
    (name) => (Number(after.values[name]) - Number(before.values[name])) * way,
  );
  return counts.some((step) => step < 0) && !counts.some((step) => step > 0) ? 0 : way;
}

function withBefore(finding: Finding, { id, severity, values, scores, location }: Finding): ChangedFinding {
  return { ...finding, before: { id, severity, values, scores, location } };
}

/** Whether a finding's coming or going says anything about the change. */
function attributable({ before, after, newPath, oldPath }: Files): (finding: Finding) => boolean {
  // A file that could not be read on one side is unknown there, and not clean.
  const unknown = new Set([...before.report.skipped, ...after.report.skipped].map(({ file }) => file));
  const isEdited = ({ file }: Location): boolean =>
    before.project.file(oldPath(file))?.blob !== after.project.file(newPath(file))?.blob;
  return (finding) =>
    !unknown.has(finding.location.file) &&
    (!needsAnEdit(observerOf(after, finding)) || locationsOf(finding).some(isEdited));
}

/** Each side's findings that the edits can have changed, with their counterparts. */
function counterparts(files: Files): Sides<Map<Finding, Finding | undefined>> {
  const { before, after, edited, newPath } = files;
  const sides = { before: new Map<Finding, Finding | undefined>(), after: new Map<Finding, Finding | undefined>() };
  if (before.observers.length === 0) return sides;
  const [olds, news] = [findingsIn(before, focusAround(edited, after)), findingsIn(after, focusAround(edited, before))];
  for (const observer of before.observers) {
    const isOwn = ({ metric }: Finding): boolean => metric === observer.metric;
    const pairing = new Pairing(olds.filter(isOwn), news.filter(isOwn));
    match(pairing, observer, files);
    const mergedInto = (old: Finding): Finding | undefined => {
      const own = new Set(observer.compare?.merges ? locationsOf(old).map(({ file }) => newPath(file)) : []);
      return own.size > 0 ? pairing.after.find((now) => locationsOf(now).some(({ file }) => own.has(file))) : undefined;
    };
    for (const old of pairing.before) sides.before.set(old, pairing.next.get(old) ?? mergedInto(old));
    for (const now of pairing.after) sides.after.set(now, pairing.previous.get(now));
  }
  return sides;
}

function classify(files: Files, pairs: Sides<Map<Finding, Finding | undefined>>): Changes {
  const { before, after, broken } = files;
  const counts = attributable(files);
  const wayOf = (old: Finding, now: Finding): number => direction(old, now, observerOf(after, now));
  // What a syntax error or another role hides has not got better.
  const hidden = new Set([...broken, ...recast(files).keys()]);
  const isSeen = (finding: Finding): boolean => !locationsOf(finding).some(({ file }) => hidden.has(file));
  const isGone = (old: Finding, now = pairs.before.get(old)): boolean =>
    !now || (now.severity === "ok" && wayOf(old, now) !== 0);
  const resolved = before.report.findings.filter(
    (old) => pairs.before.has(old) && isGone(old) && counts(old) && isSeen(old),
  );
  const changes: Changes = { new: [], worse: [], improved: [], resolved };
  for (const now of after.report.findings.filter((one) => pairs.after.has(one))) {
    const old = pairs.after.get(now);
    if (![now, old ?? now].some(counts)) continue;
    const way = old ? wayOf(old, now) : 1;
    if (way < 0 && isSeen(now)) changes.improved.push(withBefore(now, old!));
    if (way <= 0 || now.accepted) continue;
    if (old && old.severity !== "ok") changes.worse.push(withBefore(now, old));
    else changes.new.push(now);
  }
  return changes;
}

export function followFindings(files: Files): Pick<Change, "earlier" | "later" | "findings" | "unfixed"> {
  const pairs = counterparts(files);
  const changes = classify(files, pairs);
  const cancelled = new Set(
    files.before.observers.flatMap(
      ({ metric, compare }) => compare?.cancelled?.(filterChanges(changes, (one) => one.metric === metric)) ?? [],
    ),
  );
  // What the edits cannot have changed has the same id on the other side.
  const finder = (own: Map<Finding, Finding | undefined>, other: Scan): Change["later"] => {
    const paired = once(() => new Map([...own].map(([{ id }, counterpart]) => [id, counterpart])));
    const byId = once(() => new Map(everyFinding(other).map((finding) => [finding.id, finding])));
    return ({ id }) => (paired().has(id) ? paired() : byId()).get(id);
  };
  const earlier = finder(pairs.after, files.before);
  const standing = filterChanges(changes, (one) => !cancelled.has(one));
  const isUnfixed = (old: Finding): boolean => observerOf(files.before, old).compare?.isUnfixed?.(old, files) === true;
  const eased = [...standing.resolved, ...changes.improved.map((now) => earlier(now)!)];
  const unfixed = new Set(eased.filter(isUnfixed));
  return {
    earlier,
    later: finder(pairs.before, files.after),
    findings: {
      ...standing,
      improved: standing.improved.filter((now) => !unfixed.has(earlier(now)!)),
      resolved: standing.resolved.filter((old) => !unfixed.has(old)),
    },
    unfixed,
  };
}
