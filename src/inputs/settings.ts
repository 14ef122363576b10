import { HealError } from "../model/error.js";
import type { Settings } from "../model/settings.js";
import { ACCEPTED_FILE, parseAccepted } from "./accepted.js";
import { CALIBRATION_FILE, parseCalibration } from "./calibration.js";
import { CONFIG_PLACES, readConfig, type Reader } from "./config.js";
import type { Repository } from "./git/repository.js";
import { filesAt } from "./git/tree.js";
import { trackedReader } from "./tracked.js";

export const SETTINGS_FILES = [...CONFIG_PLACES, CALIBRATION_FILE, ACCEPTED_FILE];

function settingsFrom(read: Reader, withCalibration = true): Settings {
  const calibration = withCalibration ? read(CALIBRATION_FILE) : null;
  return {
    ...readConfig(read),
    calibration: calibration === null ? null : parseCalibration(calibration),
    acceptances: parseAccepted(read(ACCEPTED_FILE)),
  };
}

/** The checkout's settings. Leaving out the calibration lets a broken one be replaced. */
export function loadSettings(root: string, { calibration = true } = {}): Settings {
  return settingsFrom(trackedReader(root, SETTINGS_FILES), calibration);
}

export function settingsAt(repository: Repository, commit: string): Settings {
  const texts = filesAt(repository, commit, SETTINGS_FILES);
  try {
    return settingsFrom((path) => texts.get(path) ?? null);
  } catch (error) {
    throw error instanceof HealError ? new HealError(`at commit ${commit.slice(0, 10)}, ${error.message}`) : error;
  }
}
