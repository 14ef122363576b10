import type { Calibration, Ladders } from "../model/settings.js";
import { grouped } from "../model/words.js";
import { MIN_SAMPLES } from "../rank/calibration.js";
import { safe, table } from "./text.js";

function rowsOf(scope: string, ladders: Ladders): string[][] {
  return Object.entries(ladders).map(([scale, { p75, p90, p95, samples }], at) => [
    `  ${at === 0 ? safe(scope) : ""}`,
    safe(scale),
    ...[p75, p90, p95, samples].map(grouped),
  ]);
}

export function renderCalibration({ commit, ladders, workspaces }: Calibration, written: boolean): string[] {
  const at = commit ? ` at ${safe(commit.slice(0, 10))}` : "";
  const rows = [...rowsOf("repository", ladders), ...Object.entries(workspaces).flatMap((entry) => rowsOf(...entry))];
  return [
    written
      ? `Calibrated${at}. Commit .heal/calibration.toml, so that everyone ranks alike.`
      : `Already calibrated${at}; heal calibrate --force replaces it.`,
    ...(rows.length > 0 ? table([["", "", "p75", "p90", "p95", "samples"], ...rows], [2, 3, 4, 5]) : []),
    `A scale with fewer than ${MIN_SAMPLES} samples uses heal's reference ladder.`,
  ];
}
