import { stepsTaken, type Standing } from "../model/explanation.js";
import type { Calibration, Ladders } from "../model/settings.js";
import { grouped } from "../model/words.js";
import { MIN_SAMPLES } from "../rank/calibration.js";
import { safe, table } from "./text.js";

/** A stored scale's steps in a workspace, or "" for the repository. Undefined for a scale that no metric has. */
type StandingOf = (scale: string, workspace: string) => Standing | undefined;

const STEPS = ["medium", "high", "critical"];

function rowsOf(workspace: string, ladders: Ladders, standingOf: StandingOf): string[][] {
  return Object.entries(ladders).map(([scale, { p75, p90, p95, samples }], at) => {
    const standing = standingOf(scale, workspace);
    const starts = new Map(standing ? stepsTaken(standing) : []);
    return [
      `  ${at === 0 ? safe(workspace || "repository") : ""}`,
      safe(scale),
      ...[p75, p90, p95, samples].map(grouped),
      ...STEPS.map((step) => (starts.has(step) ? grouped(starts.get(step)!) : "-")),
    ];
  });
}

export function renderCalibration(
  { commit, ladders, workspaces }: Calibration,
  written: boolean,
  standingOf: StandingOf,
): string[] {
  const at = commit ? ` at ${safe(commit.slice(0, 10))}` : "";
  const scopes: [string, Ladders][] = [["", ladders], ...Object.entries(workspaces)];
  const rows = scopes.flatMap((scope) => rowsOf(...scope, standingOf));
  const heads = ["", "", "p75", "p90", "p95", "samples", "Medium from", "High from", "Critical from"];
  return [
    written
      ? `Calibrated${at}. Commit .heal/calibration.toml, so that everyone ranks alike.`
      : `Already calibrated${at}; heal calibrate --force replaces it.`,
    ...(rows.length > 0 ? table([heads, ...rows], [2, 3, 4, 5, 6, 7, 8]) : []),
    "A severity takes both its percentile and its floor.",
    `A scale with fewer than ${MIN_SAMPLES} samples uses heal's reference ladder.`,
  ];
}
