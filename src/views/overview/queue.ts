import type { Finding, Location } from "../../model/finding.js";
import type { Excerpt, QueueItem } from "../../model/overview.js";
import type { Scan } from "../../model/scan.js";
import { maskSecrets } from "../../observers/notes/mask.js";
import { matchAcceptances } from "../../rank/acceptances.js";
import { laddersUnder } from "../../rank/findings.js";
import { stepsOf } from "../../rank/ladder.js";
import { observerOf } from "../explain/surroundings.js";

/** A callback is named after the text beside it, which can be anything. */
const masked = (place: Location): Location => ({ ...place, symbol: place.symbol && maskSecrets(place.symbol) });

export function queueOf(scan: Scan, excerpts: ReadonlyMap<Finding, Excerpt>): QueueItem[] {
  const { project, report, settings, thresholds } = scan;
  const acceptances = matchAcceptances(settings.acceptances, report.findings, project);
  return report.findings.map((finding) => {
    const { id, family, metric, severity, hotspot, tier, accepted, commits, regressed, reopened } = finding;
    const placed = laddersUnder(finding, observerOf(scan, finding), project, thresholds);
    return {
      ...{ id, family, metric, severity, hotspot, tier, accepted, commits, regressed, reopened },
      summary: maskSecrets(finding.summary),
      location: masked(finding.location),
      related: finding.related.map(masked),
      acceptance: acceptances.get(finding)?.reason ?? null,
      ladders: placed.map(({ scale, value, ladder }) => ({ scale, value, steps: stepsOf(ladder) })),
      excerpt: excerpts.get(finding) ?? null,
    };
  });
}
