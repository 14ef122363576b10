import { reach } from "../inputs/bytecode.js";
import type { FamilyDefinition, Observer } from "../model/observer.js";
import type { Scan, Source, Yardstick } from "../model/scan.js";
import type { Settings } from "../model/settings.js";
import { enabledFamilies } from "../observers/families.js";
import { applyAcceptances } from "../rank/acceptances.js";
import { calibrationOf, driftOf } from "../rank/calibration.js";
import { inQueueOrder, rank, type Observation } from "../rank/findings.js";
import { affectedBy, editedPaths, focusAround } from "./focus.js";
import { observersInUse } from "./metrics-in-use.js";
import { observe, samplesOf } from "./observe.js";
import { loadOlder, loadProject, type LoadedProject } from "./project.js";
import { markRegressions } from "./regressions.js";
import { reportOf } from "./report.js";
import type { Session } from "./session.js";
import { silence } from "./silence.js";
import { forOlderNames, yardstickOf } from "./yardstick.js";

export interface ScanOptions {
  settings?: Settings;
  /** A newer scan, whose settings, history and yardstick this one is scored with. */
  basis?: Scan;
  /** Takes only the settings and the ladders from the basis: history and hotspots are as they were at the time. */
  ownHistory?: boolean;
  /** Leaves out the metrics that rest on history, which no single change causes. */
  withoutHistorical?: boolean;
  /** With a basis: leaves out what must be the same there. The result is good for a comparison, and nothing else. */
  onlyDifferences?: boolean;
}

function ownYardstick(
  project: LoadedProject,
  families: readonly FamilyDefinition[],
  observations: readonly Observation[],
  { calibration }: Settings,
): Promise<Yardstick> {
  // With a calibration, samples are needed only to see whether complexity has drifted from it.
  const samples = samplesOf(
    observations.filter(({ observer }) => !calibration || observer.scales?.ccn),
    project,
  );
  const drift = calibration && driftOf(calibration, samples);
  if (drift) project.notice(`the code has drifted from its calibration (${drift}); heal calibrate --force renews it`);
  return yardstickOf(project, families, calibration ?? calibrationOf(samples, project.head));
}

async function observeDifferences(project: LoadedProject, observers: Observer[], basis: Scan): Promise<Observation[]> {
  const edited = editedPaths(project, basis.project);
  const isAffected = await affectedBy(edited, project, basis.project);
  const affected = observers.filter(isAffected);
  if (affected.length === 0) return [];
  const focus = focusAround(edited, basis);
  const narrowed = { ...project, code: project.code.filter(({ path }) => edited.has(path)) };
  const [local, wide] = [affected.filter((one) => one.local), affected.filter((one) => !one.local)];
  return [...(await observe(narrowed, local)), ...(await observe(project, wide))].map(({ observer, measurements }) => ({
    observer,
    measurements: measurements.filter((one) => focus(observer, one)),
  }));
}

/** From what was observed to the report. */
async function conclude(
  project: LoadedProject,
  observations: Observation[],
  yardstick: Yardstick,
  settings: Settings,
): Promise<Scan> {
  const observers = observations.map(({ observer }) => observer);
  const { ranked, fine } = rank(observations, project, yardstick);
  const quieted = await silence(project, ranked, observers);
  applyAcceptances(
    settings.acceptances,
    quieted.open.map(({ finding }) => finding),
    project,
  );
  const report = reportOf(project, inQueueOrder(quieted.open), yardstick.hotspots, quieted, !!settings.calibration);
  const settled = !project.contents.unsettled && project.history.gap === null;
  return { project, settings, observers, yardstick, report, fine, silenced: quieted.silenced, settled };
}

/** The whole pipeline, on one tree. */
export async function scanTree(session: Session, source: Source, options: ScanOptions = {}): Promise<Scan> {
  const { basis, settings = basis?.settings ?? session.settings, withoutHistorical } = options;
  const families = await enabledFamilies(settings.config);
  const observers = (await observersInUse(settings, families)).filter((one) => !(withoutHistorical && one.historical));

  if (basis && !options.ownHistory) {
    const { project, renames } = await loadOlder(session, source, basis.project, settings.config);
    const observations = await (options.onlyDifferences ? observeDifferences : observe)(project, observers, basis);
    return conclude(project, observations, forOlderNames(basis.yardstick, renames), settings);
  }

  const project = await loadProject(session, source, { config: settings.config });
  const observations = await observe(project, observers);
  const yardstick = await ownYardstick(project, families, observations, settings);
  if (basis) return conclude(project, observations, { ...yardstick, ladder: basis.yardstick.ladder }, settings);
  const scan = await conclude(project, observations, yardstick, settings);
  await markRegressions(session, scan);
  reach("scan");
  return scan;
}
