import { writeCalibration } from "../inputs/calibration.js";
import { HealError } from "../model/error.js";
import { atCommit } from "../model/scan.js";
import type { Calibration } from "../model/settings.js";
import { enabledFamilies } from "../observers/families.js";
import { calibrationOf, samplesOf } from "../rank/calibration.js";
import { observe, observersInUse } from "./observe.js";
import { loadProject } from "./project.js";
import type { Session } from "./session.js";

/** Takes the ladders at HEAD and writes them. The session's later scans use them. */
export async function calibrate(
  session: Session,
  { force = false } = {},
): Promise<{ written: boolean; calibration: Calibration }> {
  const { repository, settings } = session;
  if (settings.calibration && !force) return { written: false, calibration: settings.calibration };
  if (!repository.head)
    throw new HealError("there are no commits to calibrate on yet; commit, then run heal calibrate");
  const observers = await observersInUse(settings, await enabledFamilies(settings.config));
  const project = await loadProject(session, atCommit(repository.head));
  const calibration = calibrationOf(samplesOf(await observe(project, observers), project), repository.head);
  writeCalibration(repository.root, calibration);
  session.settings = { ...settings, calibration };
  return { written: true, calibration };
}
