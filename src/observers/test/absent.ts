import { buildConstraint, isLeftOutOfBuild } from "../../languages/tests.js";
import { append } from "../../model/collections.js";
import { folderOf, packageAround } from "../../model/paths.js";
import { perProject, type CodeFile, type Project } from "../../model/project.js";
import { packagesOf } from "./locate.js";
import { measureUnlisted, type MeasuredFile } from "./measured.js";
import { reportsOf, type MappedReport } from "./reports.js";

/** Why a file that no report lists is untested, or why nothing is known of it. */
export interface Absence {
  /** null is unknown. */
  untested: MeasuredFile | null;
  reason: string;
}

const unknown = (reason: string): Absence => ({ untested: null, reason });

/**
 * The part of the repository that a report covers by listing one file in it: the file's language, in one top-level
 * folder of its package. Build scripts and config files then stay unknown beside a report of `src/`.
 */
function areaOf(project: Project, { path, language, workspace }: CodeFile): string {
  const home = packageAround(path, packagesOf(project));
  const slash = path.indexOf("/", home === "" ? 0 : home.length + 1);
  return `${language} ${workspace} ${slash < 0 ? home : path.slice(0, slash)}/`;
}

/** A Go profile lists every package that it was asked for, tested or not, so it speaks for no other folder. */
const folderArea = ({ path, language }: CodeFile): string => `${language} in ${folderOf(path)}`;

async function reportsByArea(project: Project): Promise<Map<string, MappedReport[]>> {
  const areas = new Map<string, MappedReport[]>();
  const { claims } = await reportsOf(project);
  for (const file of project.code) {
    for (const { report } of claims.get(file.path) ?? []) {
      const area = report.format === "Go cover profile" ? folderArea(file) : areaOf(project, file);
      if (!areas.get(area)?.includes(report)) append(areas, area, report);
    }
  }
  return areas;
}

async function absenceOf(
  project: Project,
  file: CodeFile,
  covering: MappedReport[],
  contested: ReadonlySet<string>,
): Promise<Absence> {
  if (contested.has(file.path)) return unknown("a path in a report fits it and other files equally well");
  if (file.digest.functions === 0) return unknown("it has no functions, and no report lists it");
  const report = covering.toSorted((a, b) => b.time - a.time)[0];
  if (!report) return unknown("no report covers its language in its part of the repository");
  if (report.problem) return unknown(`${report.path} is damaged, and may have lost it`);
  if (isLeftOutOfBuild(file.path)) return unknown("the build that was measured did not compile it");
  const untested = await measureUnlisted(project, file, report.time);
  if (!untested) return unknown(`it was written after ${report.path}`);
  return {
    untested,
    reason: `${report.path} covers the code around it and does not list it, so no test loads it`,
  };
}

/** Each production file that no report lists. */
export const absences = perProject(async (project): Promise<Map<string, Absence>> => {
  const { all, claims } = await reportsOf(project);
  if (all.length === 0) return new Map();
  const areas = await reportsByArea(project);
  const contested = new Set(
    all.flatMap(({ matches }) => matches.flatMap((match) => (match.kind === "ambiguous" ? match.candidates : []))),
  );
  const unlisted = project.code.filter(({ path }) => !claims.has(path));
  const coveringOf = (file: CodeFile): MappedReport[] =>
    [folderArea(file), areaOf(project, file)].flatMap((area) => areas.get(area) ?? []);
  const reasons = await Promise.all(unlisted.map((file) => absenceOf(project, file, coveringOf(file), contested)));
  const found = new Map(unlisted.map(({ path }, at) => [path, reasons[at]!]));
  const constrained = await project.derive(
    unlisted.filter(({ path }) => found.get(path)!.untested),
    buildConstraint,
  );
  for (const [path, is] of constrained) if (is) found.set(path, unknown("only some builds include it"));
  return found;
});
