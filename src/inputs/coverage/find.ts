import { readdirSync, statSync, type Dirent } from "node:fs";
import { join } from "node:path";
import type { ReportFile } from "../../model/coverage.js";
import { nameOf } from "../../model/paths.js";
import { staysInside } from "../files.js";

const REPORT_NAMES = [
  /^(.*[._-])?(lcov|coverage)([._-].*)?\.info$|\.lcov$|^lcov\.(dat|txt)$/,
  /^(.*[._-])?(cover(age)?|coverprofile)([._-].*)?\.out$|^(c|profile)\.(out|cov)$|^cover(age)?\.(txt|cov|profile)$|\.coverprofile$/,
  /^(.*[._-])?(cobertura|coverage)([._-].*)?\.xml$|^cov\.xml$|^jacoco.*\.xml$|CodeCoverageReport\.xml$/,
];

export const isReportName = (name: string): boolean => REPORT_NAMES.some((pattern) => pattern.test(name));

/** Text summaries and CPU profiles go by these names too, so such a file that is no report is no fault. */
export const isSharedName = (name: string): boolean => /\.txt$|^(c|profile)\./.test(name);

/** Folders whose whole purpose is reports, and which are searched a few levels down. */
const REPORT_FOLDER =
  /^(\.?coverage([-_.]?reports?)?|cov|lcov|llvm-cov|tarpaulin|jacoco.*|kover|cobertura|TestResults|test-results)$/i;
/** Build output, of which only the top and the next folder on a known way are listed. */
const ON_THE_WAY = /^(target|build|out|site|reports?|logs|debug|artifacts|tmp|scala-[\d.]+)$/;
/** HTML reports and raw data: thousands of files, and no report. */
const NEVER = /^(node_modules|lcov-report|html\w*|\.?tmp|\.git|src|\w+(\.\w+){2,})$/;
const MAX_DEPTH = 4;

export const under = (folder: string, name: string): string => (folder === "" ? name : `${folder}/${name}`);

/** What a folder holds. A link is never a folder here, so no search leaves the checkout. */
export function entriesOf(root: string, folder: string): Dirent[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true });
  } catch {
    return [];
  }
}

const isReportPath = (path: string): boolean => isReportName(nameOf(path)) || /\/kover\/report\w*\.xml$/.test(path);

function reportsAt(root: string, folder: string, entry: Dirent, depth: number, inReports: boolean): string[] {
  const { name } = entry;
  const path = under(folder, name);
  if (!entry.isDirectory()) return isReportPath(path) ? [path] : [];
  const isWorthListing = inReports ? !NEVER.test(name) : REPORT_FOLDER.test(name) || ON_THE_WAY.test(name);
  if (!isWorthListing || depth >= MAX_DEPTH) return [];
  return entriesOf(root, path).flatMap((inner) =>
    reportsAt(root, path, inner, depth + 1, inReports || REPORT_FOLDER.test(name)),
  );
}

/** The files named like reports in one package's folder, and in the places below it where tools write them. */
export function reportsIn(root: string, folder: string): string[] {
  return entriesOf(root, folder).flatMap((entry) => reportsAt(root, folder, entry, 0, false));
}

/** null for what is missing, is no regular file, or lies outside the checkout. */
export function reportFile(root: string, path: string): ReportFile | null {
  try {
    const stats = staysInside(root, path) ? statSync(join(root, path)) : undefined;
    return stats?.isFile()
      ? { path, time: stats.mtimeMs, stamp: [path, stats.size, stats.mtimeMs, stats.ctimeMs].join(" ") }
      : null;
  } catch {
    return null;
  }
}

const MAX_HINT_WORKSPACES = 40;

/** The path of some coverage report, for a hint. It lists a few folders and opens no file. */
export function findReportHint(root: string, workspaces: readonly string[]): string | null {
  for (const folder of ["", ...workspaces.slice(0, MAX_HINT_WORKSPACES)]) {
    const found = reportsIn(root, folder)
      .sort()
      .find((path) => reportFile(root, path));
    if (found) return found;
  }
  return null;
}
