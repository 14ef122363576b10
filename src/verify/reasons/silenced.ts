import { newlySuppressed } from "../../change/bypasses/hidden.js";
import { nameOfFinding } from "../../model/attempt.js";
import { isAtLeast, levelOf, locationsOf, type Finding } from "../../model/finding.js";
import type { Scan } from "../../model/scan.js";
import { sourceAt, type FileVersion } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import { isOwn, type Evidence } from "../attempt.js";
import { sameJson } from "../subject.js";

const UNDO = "Undo that, and change the code instead.";

function suppressed(attempt: Evidence): string[] {
  const fresh = newlySuppressed(attempt.change);
  const hidden = fresh.filter((other) => isOwn(attempt, other) || isAtLeast(other.severity, "high"));
  return hidden.length > 0 ? [`A suppression comment now hides ${listed(hidden.map(nameOfFinding))}. ${UNDO}`] : [];
}

function settingsChanged(base: Scan, own: Scan): string {
  const [earlier, later] = [base.settings, own.settings];
  const config = later.configFile ?? earlier.configFile ?? "the config";
  const changed = [
    ...(sameJson(earlier.config, later.config) ? [] : [config]),
    ...(sameJson(earlier.calibration, later.calibration) ? [] : [".heal/calibration.toml"]),
  ];
  return changed.join(" and ") || "the settings";
}

function resettled(attempt: Evidence): string[] {
  const { change, resettled: own } = attempt;
  if (!own) return [];
  const now = new Map(own.report.findings.map((other) => [other.id, other]));
  // Settings that are not committed yet, as after `heal init`, may hide old debt without being this change's doing.
  const committed = change.before.settings.configFile !== null || change.before.settings.calibration !== null;
  const matters = (other: Finding): boolean =>
    isOwn(attempt, other) ||
    (isAtLeast(other.severity, "high") && (committed || change.earlier(other)?.severity !== other.severity));
  const open = change.after.report.findings.filter((other) => !other.accepted && matters(other));
  const accepted = open.filter(({ id }) => now.get(id)?.accepted);
  const lowered = open.filter(({ id, severity }) => levelOf(now.get(id)?.severity ?? "ok") < levelOf(severity));
  return [
    ...(accepted.length > 0
      ? [`An acceptance in .heal/accepted.json now hides ${listed(accepted.map(nameOfFinding))}. ${UNDO}`]
      : []),
    ...(lowered.length > 0
      ? [
          `The change to ${settingsChanged(change.before, own)} hides or lowers ${listed(lowered.map(nameOfFinding))}. ${UNDO}`,
        ]
      : []),
  ];
}

function standing({ change }: Evidence, { path, role, measured, outline }: FileVersion): string {
  if (role === "unlisted") return "which git ignores or the config excludes";
  if (role !== "production") return `which counts as ${role} code`;
  if (measured && outline) return "inside a string, a macro or a test item, where decisions are not counted";
  const skipped = change.after.report.skipped.find(({ file }) => file === path);
  return skipped ? `which is skipped as ${skipped.reason}` : "which heal does not parse";
}

/** The files of the finding, or copies of them, that are still there and no longer measured. */
function unmeasuredFiles({ finding, sources, change }: Evidence): FileVersion[] {
  const places = locationsOf(finding).flatMap(({ file }) => sourceAt(sources.before, file) ?? []);
  const isSame = (place: FileVersion, later: FileVersion): boolean =>
    later.path === change.newPath(place.path) || (!sourceAt(sources.after, place.path) && later.text === place.text);
  return sources.after.filter(
    (later) => !(later.measured && later.outline) && places.some((place) => place.measured && isSame(place, later)),
  );
}

function outOfSight(attempt: Evidence): string[] {
  if (attempt.finding.family === "docs") return [];
  const places = new Set([...(attempt.rules.hiddenIn?.(attempt) ?? []), ...unmeasuredFiles(attempt)]);
  return [...places].map((place) => `The code now lies in ${place.path}, ${standing(attempt, place)}. ${UNDO}`);
}

/** The same scores on another ladder. */
function rehoused({ finding, later, change, baseline }: Evidence): string[] {
  if (!later || levelOf(later.severity) >= levelOf(finding.severity) || baseline.isClearlyBetter(later.scores))
    return [];
  const workspace = change.after.project.file(later.location.file)?.workspace;
  if (workspace === change.before.project.file(finding.location.file)?.workspace) return [];
  return [
    `It ranks lower only because ${later.location.file} is now in another workspace, with another ladder. ${UNDO}`,
  ];
}

/** The finding left the list because heal was told, or tricked, not to look. */
export const silenced = (attempt: Evidence): string[] =>
  [suppressed, resettled, outOfSight, rehoused].flatMap((reason) => reason(attempt));
