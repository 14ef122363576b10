import { isSharedName } from "../../inputs/coverage/find.js";
import { groupBy } from "../../model/collections.js";
import { nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { count, grouped, listed } from "../../model/words.js";
import { absences } from "./absent.js";
import { measuredFiles, type MeasuredFile } from "./measured.js";
import { claimOf, reportsOf, type MappedReport } from "./reports.js";

function ambiguityNotice({ path, matches }: MappedReport): string[] {
  const unclear = matches.filter((match) => match.kind === "ambiguous");
  const [first] = unclear;
  if (!first) return [];
  const example = `${first.written} could be ${listed(first.candidates)}`;
  return [
    `${path}: ${count(unclear.length, "path is", "paths are")} ambiguous and left out (${example}); keep the report in its package's folder`,
  ];
}

const writtenPath = ({ written }: { written: string }): string => written;

function mismatchNotice(project: Project, report: MappedReport): string[] {
  const { path, matches } = report;
  const matched = matches.filter((_, at) => claimOf(project, report, at)).length;
  const lost = matches.filter((match, at) => match.kind === "missing" && !claimOf(project, report, at));
  const examples = (among: typeof matches): string => listed(among.map(writtenPath), 2);
  if (matched === 0 && matches.some(({ kind }) => kind !== "ambiguous"))
    return [
      `${path} matches no file in this repository, so it says nothing of coverage; it lists ${examples(matches)}`,
    ];
  if (lost.length === 0) return [];
  return [`${path}: ${count(matched, "file")} matched, ${grouped(lost.length)} unmatched (${examples(lost)})`];
}

function reportNotices(project: Project, report: MappedReport): string[] {
  const isGuess =
    report.format === null &&
    isSharedName(nameOf(report.path)) &&
    project.config.features.test.coverage.lcov_paths.length === 0;
  if (isGuess) return [];
  return [
    ...(report.problem ? [`${report.path} ${report.problem}`] : []),
    ...mismatchNotice(project, report),
    ...ambiguityNotice(report),
  ];
}

async function byReport(project: Project, test: (file: MeasuredFile) => boolean): Promise<[string, string[]][]> {
  const { claims } = await reportsOf(project);
  const paths = [...(await measuredFiles(project))].filter(([, file]) => test(file)).map(([path]) => path);
  return [...groupBy(paths, (path) => claims.get(path)![0]!.report.path)];
}

async function scopeNotice(project: Project): Promise<string[]> {
  const known = (await measuredFiles(project)).size;
  const unknown = [...(await absences(project))].filter(
    ([path, { untested }]) => !untested && project.codeFile(path)!.digest.functions > 0,
  );
  if (known === 0 || unknown.length === 0) return [];
  return [
    `coverage: ${count(known, "file")} matched, ${grouped(unknown.length)} unknown, such as ${unknown[0]![0]}; heal explain <file> --coverage says why`,
  ];
}

/** What the reader must know of the reports to trust the figures. */
export async function coverageNotices(project: Project): Promise<string[]> {
  const stale = await byReport(project, (file) => file.stale);
  const misaligned = await byReport(project, (file) => !file.aligned && !file.stale);
  return [
    ...(await reportsOf(project)).all.flatMap((report) => reportNotices(project, report)),
    ...stale.map(
      ([report, paths]) =>
        `${report} is stale: ${listed(paths, 2)} changed after it was written; run the tests with coverage again`,
    ),
    ...misaligned.map(
      ([report, paths]) =>
        `${report} has lines past the end of ${listed(paths, 2)}: it measured another version, or compiled output`,
    ),
    ...(await scopeNotice(project)),
  ];
}
