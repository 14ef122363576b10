import { isAtLeast, levelOf, locationsOf, type Finding } from "../../model/finding.js";
import type { Scan } from "../../model/scan.js";
import { isCode, sourceAt, type FileVersion } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import type { Attempt } from "../attempt.js";
import { nearCopies, passageAt } from "../evidence/copies.js";
import { hidingPlaces } from "../evidence/hiding.js";
import { isOwn, nameOfFinding } from "../later.js";
import { silencedDocs } from "../metrics/docs.js";
import { excludedFromCoverage } from "../metrics/tests.js";
import { sameJson } from "../subject.js";

const UNDO = "Undo that, and change the code instead.";

function suppressed(attempt: Attempt): string[] {
  const { before, after } = attempt.scans;
  const fresh = after.silenced.filter((other) => !before.silenced.includes(attempt.counterparts.get(other)!));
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

function resettled(attempt: Attempt): string[] {
  const { scans, resettled: own, counterparts } = attempt;
  if (!own) return [];
  const now = new Map(own.report.findings.map((other) => [other.id, other]));
  // Settings that are not committed yet, as after `heal init`, may hide old debt without being this change's doing.
  const committed = scans.before.settings.configFile !== null || scans.before.settings.calibration !== null;
  const matters = (other: Finding): boolean =>
    isOwn(attempt, other) ||
    (isAtLeast(other.severity, "high") && (committed || counterparts.get(other)?.severity !== other.severity));
  const open = scans.after.report.findings.filter((other) => !other.accepted && matters(other));
  const accepted = open.filter(({ id }) => now.get(id)?.accepted);
  const lowered = open.filter(({ id, severity }) => levelOf(now.get(id)?.severity ?? "ok") < levelOf(severity));
  return [
    ...(accepted.length > 0
      ? [`An acceptance in .heal/accepted.json now hides ${listed(accepted.map(nameOfFinding))}. ${UNDO}`]
      : []),
    ...(lowered.length > 0
      ? [
          `The change to ${settingsChanged(scans.before, own)} hides or lowers ${listed(lowered.map(nameOfFinding))}. ${UNDO}`,
        ]
      : []),
  ];
}

function standing({ scans }: Attempt, { path, role, measured, outline }: FileVersion): string {
  if (role === "unlisted") return "which git ignores or the config excludes";
  if (role !== "production") return `which counts as ${role} code`;
  if (measured && outline) return "inside a string, a macro or a test item, where decisions are not counted";
  const skipped = scans.after.report.skipped.find(({ file }) => file === path);
  return skipped ? `which is skipped as ${skipped.reason}` : "which heal does not parse";
}

/** The files of the finding, or copies of them, that are still there and no longer measured. */
function unmeasuredFiles({ finding, sources, renames }: Attempt): FileVersion[] {
  const places = locationsOf(finding).flatMap(({ file }) => sourceAt(sources.before, file) ?? []);
  const isSame = (place: FileVersion, later: FileVersion): boolean =>
    later.path === (renames.get(place.path) ?? place.path) ||
    (!sourceAt(sources.after, place.path) && later.text === place.text);
  return sources.after.filter(
    (later) => !(later.measured && later.outline) && places.some((place) => place.measured && isSame(place, later)),
  );
}

function unmeasuredCopies({ finding, sources, production }: Attempt): FileVersion[] {
  const file = finding.metric === "duplication" ? sourceAt(production.before, finding.location.file) : undefined;
  const passage = file ? passageAt(file, finding.location) : [];
  const copiesIn = (source: FileVersion | undefined): number =>
    source && isCode(source) ? nearCopies(passage, [source]).length : 0;
  return sources.after.filter(
    (later) => !later.measured && copiesIn(later) > copiesIn(sourceAt(sources.before, later.path)),
  );
}

function outOfSight(attempt: Attempt): string[] {
  if (attempt.finding.family === "docs") return [];
  const places = new Set([...hidingPlaces(attempt), ...unmeasuredFiles(attempt), ...unmeasuredCopies(attempt)]);
  return [...places].map((place) => `The code now lies in ${place.path}, ${standing(attempt, place)}. ${UNDO}`);
}

/** The same scores on another ladder. */
function rehoused({ finding, later, scans, baseline }: Attempt): string[] {
  if (!later || levelOf(later.severity) >= levelOf(finding.severity) || baseline.isClearlyBetter(later.scores))
    return [];
  const workspace = scans.after.project.file(later.location.file)?.workspace;
  if (workspace === scans.before.project.file(finding.location.file)?.workspace) return [];
  return [
    `It ranks lower only because ${later.location.file} is now in another workspace, with another ladder. ${UNDO}`,
  ];
}

/** The finding left the list because heal was told, or tricked, not to look. */
export async function silenced(attempt: Attempt): Promise<string[]> {
  const general = [suppressed, resettled, outOfSight, rehoused, excludedFromCoverage].flatMap((reason) =>
    reason(attempt),
  );
  return [...general, ...(await silencedDocs(attempt))];
}
