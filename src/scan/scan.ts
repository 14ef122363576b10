import { restsOnHistory } from "../model/observer.js";
import type { Scan, Source, Thresholds } from "../model/scan.js";
import type { Settings } from "../model/settings.js";
import { enabledFamilies } from "../observers/families.js";
import { applyAcceptances } from "../rank/acceptances.js";
import { inQueueOrder, rank, type Observation } from "../rank/findings.js";
import { silence } from "../rank/suppressions.js";
import { forOlderNames, thresholdsOf } from "../rank/thresholds.js";
import { affectedBy, editedPaths, focusAround, worsenedBy } from "./focus.js";
import { observe, observersInUse } from "./observe.js";
import { loadOlder, loadProject, type LoadedProject } from "./project.js";
import { reportOf } from "./report.js";
import type { Session } from "./session.js";

export interface ScanOptions {
  settings?: Settings;
  /** In place of the tree's own. Its history and hotspots stay its own. */
  ladder?: Thresholds["ladder"];
  /** Leaves out the metrics that rest on history, which no single change causes. */
  withoutHistorical?: boolean;
  /** Leaves out the metrics that cannot have got worse in this file by its own edits since HEAD. */
  editOf?: string;
}

/** The options that score a tree with another scan's settings and ladders. */
export const scoredLike = ({ settings, thresholds: { ladder } }: Scan): ScanOptions => ({ settings, ladder });

/** The stages that every scan ends with: rank, suppress, accept, order and report. */
async function conclude(
  project: LoadedProject,
  observations: Observation[],
  thresholds: Thresholds,
  settings: Settings,
): Promise<Scan> {
  const observers = observations.map(({ observer }) => observer);
  const { ranked, okFindings } = rank(observations, project, thresholds);
  const quieted = await silence(project, ranked, observers);
  const open = quieted.open.map(({ finding }) => finding);
  await applyAcceptances(settings.acceptances, open, project, observers);
  const report = reportOf(project, inQueueOrder(quieted.open), thresholds.hotspots, quieted, !!settings.calibration);
  const settled = !project.contents.unsettled && project.history.gap === null;
  return { project, settings, observers, thresholds, report, okFindings, silenced: quieted.silenced, settled };
}

/** The whole pipeline, on one tree. */
export async function scanTree(session: Session, source: Source, options: ScanOptions = {}): Promise<Scan> {
  const { settings = session.settings, ladder, withoutHistorical, editOf } = options;
  const families = await enabledFamilies(settings.config);
  const inUse = await observersInUse(settings, families);
  const project = await loadProject(session, source, { config: settings.config });
  const mayWorsen = editOf === undefined ? (): boolean => true : await worsenedBy(session, project, editOf);
  const observers = inUse.filter((one) => !(withoutHistorical && restsOnHistory(one)) && mayWorsen(one));
  const observations = await observe(project, observers);
  const own = await thresholdsOf(project, families, observations, settings.calibration);
  const scan = await conclude(project, observations, { ...own, ladder: ladder ?? own.ladder }, settings);

  session.tuning.reach("scan");
  return scan;
}

/** An older tree with a newer scan's metrics, settings, history and thresholds, so that the two can be compared. */
export async function scanOlder(
  session: Session,
  source: Source,
  basis: Scan,
  observeIn = (project: LoadedProject): Promise<Observation[]> => observe(project, basis.observers),
): Promise<Scan> {
  const { project, renames } = await loadOlder(session, source, basis.project, basis.settings.config);
  const observations = await observeIn(project);
  session.tuning.reach("compare");
  return conclude(project, observations, forOlderNames(basis.thresholds, renames), basis.settings);
}

/** As `scanOlder`, without what rests on history or must be the same in both. Good for a comparison, and nothing else. */
export function scanDifferences(session: Session, source: Source, basis: Scan): Promise<Scan> {
  return scanOlder(session, source, basis, async (project) => {
    const edited = editedPaths(project, basis.project);
    const isAffected = await affectedBy(edited, project, basis.project);
    const affected = basis.observers.filter((one) => !restsOnHistory(one) && isAffected(one));
    if (affected.length === 0) return [];
    const focus = focusAround(edited, basis);
    return (await observe(project, affected, edited)).map(({ observer, measurements }) => ({
      observer,
      measurements: measurements.filter((one) => focus(observer, one)),
    }));
  });
}
