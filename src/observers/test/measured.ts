import { mergeProbes, tallyOf } from "../../inputs/coverage/probes.js";
import { runsOf } from "../../model/collections.js";
import type { LineHits, Probe, ReportEntry, Tally } from "../../model/coverage.js";
import { TOP_LEVEL, type FunctionScore } from "../../model/facts.js";
import { perProject, type CodeFile, type Project } from "../../model/project.js";
import { reportsOf, type Claim, type Reports } from "./reports.js";
import { versionsOf, type FileDates, type Version, type Versions } from "./versions.js";

export interface MeasuredFunction extends Tally {
  unit: FunctionScore;
  uncovered: [first: number, last: number][];
}

/** A file's coverage, in terms of the version that was measured. Both trees of a comparison read the same one. */
export interface MeasuredFile extends Tally, Omit<Version, "text"> {
  functions: MeasuredFunction[];
}

const isBlocks = ({ report }: Claim): boolean => report.format === "Go cover profile";

/** Reports of one test run are written within this long of each other. */
const SAME_RUN_MS = 3600_000;

const probeIds = (entry: ReportEntry): string =>
  mergeProbes([entry])
    .map(({ id }) => id)
    .sort()
    .join();

/** The entries to merge: an older report's lines are left out if the file may have changed before the newest one. */
export async function entriesFor(
  reports: Reports,
  path: string,
  written: number | null,
): Promise<Map<Claim, ReportEntry>> {
  const claims = reports.claims.get(path)!;
  const newest = claims[0]!;
  const alike = claims.filter((claim) => isBlocks(claim) === isBlocks(newest));
  const entries = await Promise.all(alike.map((claim) => reports.entryOf(claim)));
  const changed = written ?? Infinity;
  const isOutdated = ({ report: { time } }: Claim): boolean =>
    time < changed && (changed <= newest.report.time || newest.report.time - time > SAME_RUN_MS);
  const pairs = alike.map((claim, at) => [claim, entries[at]!] as const);
  return new Map(pairs.filter(([claim, entry]) => !isOutdated(claim) || probeIds(entry) === probeIds(entries[0]!)));
}

/** A line that two blocks share is covered if either ran. */
export function lineHitsOf(probes: readonly Probe[]): LineHits {
  const hits = new Map<number, boolean>();
  for (const { line, endLine, hit } of probes.filter(({ weight }) => weight > 0)) {
    for (let at = line; at <= endLine; at++) hits.set(at, hit || hits.get(at) === true);
  }
  const lines = [...hits.keys()].sort((a, b) => a - b);
  return { covered: lines.filter((line) => hits.get(line)), uncovered: lines.filter((line) => !hits.get(line)) };
}

/** Runs of uncovered lines, joined across the lines that no tool counts. */
export function gapsOf({ covered, uncovered }: LineHits): [first: number, last: number][] {
  const counted = [...covered, ...uncovered].sort((a, b) => a - b);
  const missed = new Set(uncovered);
  const places = counted.flatMap((line, at) => (missed.has(line) ? [at] : []));
  return runsOf(places).map(([first, last]) => [counted[first]!, counted[last]!]);
}

const spans = (unit: FunctionScore, line: number): boolean => unit.line <= line && line <= unit.endLine;

/** A notable function inside another answers for its own lines. */
function measureFunction(
  unit: FunctionScore,
  all: readonly FunctionScore[],
  probes: readonly Probe[],
): MeasuredFunction {
  const inner = all.filter((other) => other.line > unit.line && other.endLine <= unit.endLine);
  const own = probes.filter(({ line }) => spans(unit, line) && !inner.some((other) => spans(other, line)));
  return { unit, ...tallyOf(own), uncovered: gapsOf(lineHitsOf(own)) };
}

/** null for a version that has no functions. */
async function notableIn(file: CodeFile, { text }: Version): Promise<FunctionScore[] | null> {
  const analysis = text === null ? file : await (await import("../../languages/analyse.js")).analyse(file.path, text);
  if (!("digest" in analysis) || analysis.digest.complexity === 0) return null;
  return analysis.digest.notable.filter(({ symbol }) => symbol !== TOP_LEVEL);
}

/** A tool's own totals hold as long as no other report adds to them. */
function fileTally(entries: readonly ReportEntry[], probes: readonly Probe[]): Tally {
  const merged = tallyOf(probes);
  const own = entries.find(({ tally }) => tally);
  const alone = own && tallyOf(mergeProbes([own]));
  return alone?.hit === merged.hit && alone.total === merged.total ? own!.tally! : merged;
}

async function measureFile(
  file: CodeFile,
  dates: FileDates,
  reports: Reports,
  versions: Versions,
): Promise<MeasuredFile> {
  const entries = [...(await entriesFor(reports, file.path, dates.written)).values()];
  const probes = mergeProbes(entries);
  const version = await versions.measuredVersion(file, dates, probes, entries[0]!.starts);
  const notable = await notableIn(file, version);
  const functions = (version.aligned ? (notable ?? []) : []).map((unit) => measureFunction(unit, notable!, probes));
  // What has gained its first function since was measured as re-exports or types.
  const tally = notable === null && version.stale ? { hit: 0, total: 0 } : fileTally(entries, probes);
  return {
    ...tally,
    stale: version.stale,
    aligned: version.aligned,
    functions: functions.filter(({ total }) => total > 0),
  };
}

/** Not hashed: that would cost the hook more than the longer keys do. */
function keyOf({ path, blob }: CodeFile, { written, touched, moved, anchor, around }: FileDates): string {
  const commits = [anchor ?? "", ...around].map((name) => name.slice(0, 8));
  return `${path} ${blob.slice(0, 16)} ${written} ${touched} ${moved} ${commits.join()} `;
}

const neverRun = (unit: FunctionScore): MeasuredFunction => ({
  unit,
  hit: 0,
  total: unit.endLine - unit.line + 1,
  uncovered: [[unit.line, unit.endLine]],
});

/** A file that a report of `time` should list and does not. null if it had no functions then, or did not exist. */
export function measureUnlisted(project: Project, file: CodeFile, time: number): Promise<MeasuredFile | null> {
  const versions = versionsOf(project);
  const dates = versions.datesOf(file.path, file.path, time);
  const key = keyOf(file, dates);
  return project.memo<MeasuredFile | null>("coverage-unlisted").getAsync(key, async () => {
    const version = await versions.versionThen(file, dates);
    const notable = version && (await notableIn(file, version));
    return (
      notable && {
        hit: 0,
        total: file.digest.codeLines,
        stale: version.stale,
        aligned: true,
        functions: notable.map(neverRun),
      }
    );
  });
}

/** Each production file that a report lists. */
export const measuredFiles = perProject(async (project): Promise<Map<string, MeasuredFile>> => {
  const reports = await reportsOf(project);
  const listed = project.code.filter(({ path }) => reports.claims.has(path));
  if (listed.length === 0) return new Map();
  const versions = versionsOf(project);
  const memo = project.memo<MeasuredFile>("coverage-files");
  const measure = async (file: CodeFile): Promise<[string, MeasuredFile]> => {
    const claims = reports.claims.get(file.path)!;
    const dates = versions.datesOf(file.path, claims[0]!.path, claims[0]!.report.time);
    const key = keyOf(file, dates) + claims.map(({ report, at }) => `${report.stamp} ${at}`).join();
    return [file.path, await memo.getAsync(key, () => measureFile(file, dates, reports, versions))];
  };
  return new Map(await Promise.all(listed.map(measure)));
});
