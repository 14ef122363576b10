import { groupBy, once } from "../model/collections.js";
import { findingId, SCORING, type Finding } from "../model/finding.js";
import { restsOnHistory, type Observer } from "../model/observer.js";
import type { Project } from "../model/project.js";
import type { Acceptance } from "../model/settings.js";

/** What rests on history grows with every commit, however sound the code. */
const HISTORICAL_HEADROOM = 2;

export function acceptanceOf(finding: Finding, observer: Observer, reason: string): Acceptance {
  const { id, metric, location, key, scores, fingerprint } = finding;
  const headroom = restsOnHistory(observer) ? HISTORICAL_HEADROOM : 1;
  const ceiling = Object.fromEntries(Object.entries(scores).map(([scale, value]) => [scale, value * headroom]));
  const known = { ...(fingerprint && { fingerprint }), ...(observer.restate && { scoring: SCORING }) };
  return { id, metric, file: location.file, symbol: key, reason, ceiling, ...known };
}

const alone = (found: Finding[] | undefined): Finding | undefined => (found?.length === 1 ? found[0] : undefined);

/** The acceptance of each finding that has one. It follows a renamed file and a moved function. */
export function matchAcceptances(
  acceptances: readonly Acceptance[],
  findings: readonly Finding[],
  project: Project,
): Map<Finding, Acceptance> {
  const matched = new Map<Finding, Acceptance>();
  const byId = once(() => new Map(findings.map((finding) => [finding.id, finding])));
  const byPrint = once(() => groupBy(findings, ({ metric, fingerprint }) => `${metric} ${fingerprint}`));
  const byKey = once(() => groupBy(findings, ({ metric, key }) => `${metric} ${key}`));
  const now = project.history.currentPath;
  const ways: ((acceptance: Acceptance) => Finding | undefined)[] = [
    ({ id }) => byId().get(id),
    ({ metric, file, symbol }) => byId().get(findingId(metric, now(file), symbol)),
    // A pair of files is named after both, and a rename can change which comes first.
    ({ metric, file, symbol }) =>
      byId().get(findingId(metric, now(file), now(symbol))) ?? byId().get(findingId(metric, now(symbol), now(file))),
    ({ metric, fingerprint }) => alone(byPrint().get(`${metric} ${fingerprint}`)),
    // A rename that is older than the history window.
    ({ metric, file, symbol }) =>
      symbol && !project.file(file) ? alone(byKey().get(`${metric} ${symbol}`)) : undefined,
  ];
  let left = acceptances;
  for (const find of ways) {
    left = left.filter((acceptance) => {
      const finding = find(acceptance);
      return !finding || matched.has(finding) || !matched.set(finding, acceptance);
    });
  }
  return matched;
}

/** Marks each finding that was accepted, or that has since grown past its ceiling. */
export async function applyAcceptances(
  acceptances: readonly Acceptance[],
  findings: Finding[],
  project: Project,
  observers: readonly Observer[],
): Promise<void> {
  for (const [finding, acceptance] of matchAcceptances(acceptances, findings, project)) {
    const { restate } = observers.find(({ metric }) => metric === finding.metric)!;
    const ceiling = restate && !acceptance.scoring ? await restate(acceptance, finding, project) : acceptance.ceiling;
    finding.reopened = Object.entries(finding.scores).some(([scale, value]) => value > (ceiling[scale] ?? Infinity));
    finding.accepted = !finding.reopened;
  }
}
