import { isReportName, reportFile, reportsIn } from "../../inputs/coverage/find.js";
import { ReportGlob } from "../../inputs/coverage/glob.js";
import { packageFolders } from "../../languages/workspaces.js";
import { byText } from "../../model/collections.js";
import type { ReportFile } from "../../model/coverage.js";
import { folderOf, nameOf } from "../../model/paths.js";
import { perProject, type Project } from "../../model/project.js";

export const REPORTS_KEY = "[features.test.coverage] lcov_paths";

/** Sample projects and sample reports, which describe nothing of this repository. */
export const isFixture = (path: string): boolean =>
  /(^|\/)(_*fixtures?_*|test_?data|example_scripts|resources)\//.test(path);

export const packagesOf = perProject((project): ReadonlySet<string> => {
  const own = project.files.filter(({ path, role }) => role !== "vendored" && !isFixture(path));
  return packageFolders(
    own.map(({ path }) => path),
    project.workspaces,
  );
});

function foldersToSearch(project: Project): string[] {
  const topLevel = project.code.map(({ path }) => path.slice(0, Math.max(0, path.indexOf("/"))));
  return [...new Set([...packagesOf(project), ...topLevel])];
}

function discovered(project: Project): string[] {
  const listed = project.files.filter(({ path, language }) => language === null && isReportName(nameOf(path)));
  const paths = [
    ...listed.map(({ path }) => path),
    ...foldersToSearch(project).flatMap((folder) => reportsIn(project.root, folder)),
  ];
  return paths.filter((path) => !isFixture(path) && (project.file(path)?.role ?? "production") === "production");
}

const existing = (root: string, paths: readonly string[]): ReportFile[] =>
  [...new Set(paths)].sort(byText).flatMap((path) => reportFile(root, path) ?? []);

function configured(project: Project, patterns: readonly string[]): string[] {
  const isDeep = patterns.some((pattern) => pattern.includes("**"));
  const glob = new ReportGlob(
    project.root,
    isDeep ? [...foldersToSearch(project), ...discovered(project).map(folderOf)] : [],
  );
  return patterns.flatMap((pattern) => {
    const paths = glob.expand(pattern);
    if (existing(project.root, paths).length === 0) {
      project.notice(
        `${REPORTS_KEY} names ${pattern}, which is no file inside the repository; run the tests with coverage`,
      );
    }
    return paths;
  });
}

/** The reports that the config names, or else those in the places where tools write them. */
export function locateReports(project: Project): ReportFile[] {
  const { enabled, coverage } = project.config.features.test;
  if (coverage.lcov_paths.length > 0) return existing(project.root, configured(project, coverage.lcov_paths));
  const reports = existing(project.root, discovered(project));
  if (reports.length === 0 && enabled) {
    project.notice(
      `no coverage report was found, so coverage is unknown; run the tests with an lcov reporter, or set ${REPORTS_KEY}`,
    );
  }
  return reports;
}
