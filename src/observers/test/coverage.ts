import { mergeProbes } from "../../inputs/coverage/probes.js";
import { obtain, once, sum } from "../../model/collections.js";
import type { Coverage, FileCoverage, FunctionCoverage, LineHits, ReportFile } from "../../model/coverage.js";
import { TOP_LEVEL, type FunctionScore } from "../../model/facts.js";
import { perProject, type Project } from "../../model/project.js";
import { absences, type Absence } from "./absent.js";
import { entriesFor, lineHitsOf, measuredFiles, type MeasuredFile, type MeasuredFunction } from "./measured.js";
import { coverageNotices } from "./notices.js";
import { reportsOf, type Reports } from "./reports.js";
import { statOf } from "./versions.js";

/** What the reports say, worked out once for the newer tree of a comparison. */
interface Reading {
  reports: Reports;
  files: Map<string, MeasuredFile>;
  absent: Map<string, Absence>;
  /** Of the files that are listed, and of those that no test loads. */
  functions: Map<string, MeasuredFunction[]>;
}

const readingOf = perProject(async (project): Promise<Reading> => {
  const [files, absent] = [await measuredFiles(project), await absences(project)];
  const functions = new Map([...files].map(([path, file]) => [path, file.functions]));
  for (const [path, { untested }] of absent) if (untested) functions.set(path, untested.functions);
  for (const notice of await coverageNotices(project)) project.notice(notice);
  return { reports: await reportsOf(project), files, absent, functions };
});

/** For a path of one tree, the same file's path in the tree that its coverage comes from. */
const counterpartsOf = perProject((project): ((path: string) => string) => {
  const added = project.basis?.code.filter(({ path }) => !project.file(path)) ?? [];
  const renamed = new Map(added.map(({ path }) => [project.history.currentPath(path), path]));
  return (path) => (project.basis?.file(path) ? path : (renamed.get(path) ?? path));
});

function shiftedTo(unit: FunctionScore, { unit: measured, hit, total, uncovered }: MeasuredFunction): FunctionCoverage {
  const stale = unit.body !== measured.body;
  const shift = unit.line - measured.line;
  const isSameLayout = !stale && unit.endLine - measured.endLine === shift;
  const gaps = uncovered.map(([first, last]): [number, number] => [first + shift, last + shift]);
  return { unit, measured, hit, total, share: hit / total, stale, uncovered: isSameLayout ? gaps : [] };
}

/** Coverage belongs to functions, not to line numbers, so it stays with a function that is shifted, renamed or moved. */
class TreeCoverage implements Coverage {
  readonly reports: ReportFile[];
  readonly overall: number | null;
  private readonly known = new Map<string, FunctionCoverage[]>();
  private readonly counterpart: (path: string) => string;

  /** The measured functions that are not in their file in this tree, by body. */
  private readonly departed = once(() => {
    const here = new Map(this.project.code.map(({ path, digest }) => [this.counterpart(path), digest.notable]));
    const gone = [...this.reading.functions].flatMap(([path, functions]) =>
      functions.filter(({ unit }) => !here.get(path)?.some(({ body, key }) => body === unit.body || key === unit.key)),
    );
    return new Map(gone.map((measured) => [measured.unit.body, measured]));
  });

  constructor(
    private readonly project: Project,
    private readonly reading: Reading,
  ) {
    this.reports = reading.reports.all.map(({ path, time, stamp }) => ({ path, time, stamp }));
    this.counterpart = counterpartsOf(project);
    const files = [...reading.files.values()];
    const total = sum(files.map((file) => file.total));
    this.overall = total > 0 ? sum(files.map(({ hit }) => hit)) / total : null;
  }

  file(path: string): FileCoverage | null {
    const there = this.counterpart(path);
    const code = this.project.codeFile(path);
    const untested = this.reading.absent.get(there)?.untested;
    if (code && untested)
      return { hit: 0, total: untested.total, share: 0, unit: "line", stale: untested.stale, absent: true };
    const { hit = 0, total = 0, stale = false } = this.reading.files.get(there) ?? {};
    if (!code || total === 0) return null;
    const unit =
      this.reading.reports.claims.get(there)![0]!.report.format === "Go cover profile" ? "statement" : "line";
    return { hit, total, share: hit / total, unit, stale, absent: false };
  }

  share(path: string): number | null {
    return this.file(path)?.share ?? null;
  }

  functions(path: string): FunctionCoverage[] {
    return obtain(this.known, path, () => {
      const units = this.project.codeFile(path)?.digest.notable.filter(({ symbol }) => symbol !== TOP_LEVEL) ?? [];
      return units.flatMap((unit) => {
        const measured = this.measuredAs(unit, units, this.counterpart(path));
        return measured ? [shiftedTo(unit, measured)] : [];
      });
    });
  }

  async lines(path: string): Promise<LineHits | null> {
    const { files, reports } = this.reading;
    const file = files.get(path);
    const isAsMeasured =
      file?.aligned &&
      !file.stale &&
      this.project.file(path)?.blob === (this.project.basis ?? this.project).file(path)?.blob;
    if (!isAsMeasured) return null;
    const entries = await entriesFor(reports, path, statOf(this.project.root, path)?.mtimeMs ?? null);
    return lineHitsOf(mergeProbes([...entries.values()]));
  }

  private measuredAs(unit: FunctionScore, siblings: FunctionScore[], there: string): MeasuredFunction | undefined {
    const functions = this.reading.functions.get(there) ?? [];
    const named = functions.find((each) => each.unit.key === unit.key);
    if (named?.unit.body === unit.body) return named;
    // A copy of a function that is still in its place was never measured.
    const isFree = ({ unit: { key, body } }: MeasuredFunction): boolean =>
      !siblings.some((sibling) => sibling.key === key && sibling.body === body);
    const renamed = functions.find((each) => each.unit.body === unit.body && isFree(each));
    return renamed ?? named ?? this.departed().get(unit.body);
  }
}

/** The coverage of a tree. The older tree of a comparison gets the newer one's, so a report alone changes nothing. */
export const coverageOf = perProject(
  async (project): Promise<Coverage> => new TreeCoverage(project, await readingOf(project.basis ?? project)),
);
