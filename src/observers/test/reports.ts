import { realpathSync } from "node:fs";
import { byDeclaredPath, matchReport, type Checkout, type Match } from "../../inputs/coverage/match.js";
import { normalised } from "../../inputs/coverage/spelling.js";
import { SuffixIndex } from "../../inputs/coverage/suffixes.js";
import { manifestReader, namesImportRoot } from "../../languages/imports.js";
import { append, once } from "../../model/collections.js";
import type { ParsedReport, ReportEntry, ReportFile } from "../../model/coverage.js";
import { hashText } from "../../model/hash.js";
import { folderOf } from "../../model/paths.js";
import { perProject, type Project, type ProjectFile } from "../../model/project.js";
import { locateReports, packagesOf } from "./locate.js";

interface Mapping extends Pick<ParsedReport, "format" | "problem"> {
  /** For each entry, its path as written and what became of it. */
  matches: (Match & { written: string })[];
}

export type MappedReport = ReportFile & Mapping;

/** One entry that describes a file. */
export interface Claim {
  report: MappedReport;
  /** Its place among the report's entries. */
  at: number;
  how: string;
  /** The file's name when it was measured. */
  path: string;
}

export interface Reports {
  all: MappedReport[];
  /** By the file's path, the newest report first. */
  claims: Map<string, Claim[]>;
  /** Opens the cache's copy of the reports, which a commit that needs no new figures never does. */
  entryOf(claim: Claim): Promise<ReportEntry>;
}

async function parseAll(project: Project, files: readonly ReportFile[]): Promise<Map<string, ParsedReport>> {
  const { readReport } = await import("../../inputs/coverage/read.js");
  const memo = project.memo<ParsedReport>("coverage-reports");
  const parsed = new Map<string, ParsedReport>();
  for (const { path, stamp } of files)
    parsed.set(path, await memo.getAsync(stamp, () => readReport(project.root, path)));
  return parsed;
}

async function modulesOf(project: Project, manifests: readonly ProjectFile[]): Promise<Checkout["modules"]> {
  const read = manifests[0] ? await project.derive(manifests, manifestReader(manifests[0].path)!) : [];
  const modules = [...read].flatMap(([path, { name }]): Checkout["modules"] =>
    typeof name === "string" ? [[name, folderOf(path)]] : [],
  );
  return modules.sort(([a], [b]) => b.length - a.length);
}

async function mapAll(
  project: Project,
  files: readonly ReportFile[],
  parsed: () => Promise<Map<string, ParsedReport>>,
): Promise<Mapping[]> {
  const manifests = project.files.filter(({ path }) => namesImportRoot(path));
  const declared = project.code.flatMap(({ path, digest: { namespace } }) => (namespace ? [{ path, namespace }] : []));
  const packages = packagesOf(project);
  const key = hashText(JSON.stringify([project.root, files, project.paths, [...packages], manifests, declared]));
  return project.memo<Mapping[]>("coverage-paths").getAsync(key, async () => {
    const checkout: Checkout = {
      roots: [project.root, realpathSync.native(project.root)].map(normalised),
      files: new SuffixIndex(project.paths, packages),
      modules: await modulesOf(project, manifests),
      declared: byDeclaredPath(declared),
    };
    return [...(await parsed())].map(([path, report]) => ({
      format: report.format,
      problem: report.problem,
      matches: matchReport(path, report, checkout).map((match, at) => ({
        ...match,
        written: report.entries[at]!.path,
      })),
    }));
  });
}

/** A file that was renamed after the report was written is still the file that it describes. */
export function claimOf(project: Project, report: MappedReport, at: number): [file: string, claim: Claim] | null {
  const match = report.matches[at]!;
  if (match.kind === "matched") return [match.file, { report, at, how: match.how, path: match.file }];
  const path = match.kind === "missing" && match.expected.find((old) => project.file(project.history.currentPath(old)));
  return path
    ? [project.history.currentPath(path), { report, at, how: `it was renamed from ${path} since`, path }]
    : null;
}

export const reportsOf = perProject(async (project): Promise<Reports> => {
  const files = locateReports(project);
  const parsed = once(() => parseAll(project, files));
  const mappings = files.length > 0 ? await mapAll(project, files, parsed) : [];
  const all = files.map((file, at) => ({ ...file, ...mappings[at]! }));
  const claims = new Map<string, Claim[]>();
  for (const report of all.toSorted((a, b) => b.time - a.time)) {
    const found = report.matches.map((_, at) => claimOf(project, report, at)).filter((each) => each !== null);
    for (const [file, claim] of found) append(claims, file, claim);
  }
  return { all, claims, entryOf: async ({ report, at }) => (await parsed()).get(report.path)!.entries[at]! };
});
