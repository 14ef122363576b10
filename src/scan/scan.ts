import type { FamilyDefinition } from "../model/observer.js";
import type { Scan, Source, Yardstick } from "../model/scan.js";
import type { Settings } from "../model/settings.js";
import { enabledFamilies } from "../observers/families.js";
import { applyAcceptances } from "../rank/acceptances.js";
import { calibrationOf, driftOf } from "../rank/calibration.js";
import { inQueueOrder, rank, type Observation } from "../rank/findings.js";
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
}

function ownYardstick(
  project: LoadedProject,
  families: readonly FamilyDefinition[],
  observations: readonly Observation[],
  { calibration }: Settings,
): Promise<Yardstick> {
  const samples = samplesOf(calibration ? observations.slice(0, 1) : observations, project);
  const drift = calibration && driftOf(calibration, samples);
  if (drift) project.notice(`the code has drifted from its calibration (${drift}); heal calibrate --force renews it`);
  return yardstickOf(project, families, calibration ?? calibrationOf(samples, project.head));
}

/** The whole pipeline, on one tree. */
export async function scanTree(session: Session, source: Source, options: ScanOptions = {}): Promise<Scan> {
  const { basis, settings = basis?.settings ?? session.settings, withoutHistorical } = options;
  const families = await enabledFamilies(settings.config);
  const observers = (await observersInUse(settings, families)).filter((one) => !(withoutHistorical && one.historical));

  const older = basis && !options.ownHistory && (await loadOlder(session, source, basis.project, settings.config));
  const project = older ? older.project : await loadProject(session, source, { config: settings.config });
  const observations = await observe(project, observers);
  const yardstick = older
    ? forOlderNames(basis.yardstick, older.renames)
    : {
        ...(await ownYardstick(project, families, observations, settings)),
        ...(basis && { ladder: basis.yardstick.ladder }),
      };

  const ranked = rank(observations, project, yardstick);
  const fine = ranked.map(({ finding }) => finding).filter(({ severity }) => severity === "ok");
  const aboveOk = ranked.filter(({ finding }) => finding.severity !== "ok");
  const { open, ...quiet } = await silence(project, aboveOk, observers);
  applyAcceptances(
    settings.acceptances,
    open.map(({ finding }) => finding),
    project,
  );
  if (!basis) await markRegressions(session, project, open);

  const report = reportOf(project, inQueueOrder(open), yardstick.hotspots, { open, ...quiet }, !!settings.calibration);
  return { project, settings, observers, yardstick, report, fine, silenced: quiet.silenced };
}
