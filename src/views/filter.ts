import { HealError } from "../model/error.js";
import {
  countOpen,
  isAtLeast,
  locationsOf,
  type Family,
  type Finding,
  type Report,
  type Severity,
} from "../model/finding.js";
import { isInScope, isWithin, nameOf } from "../model/paths.js";
import type { Project } from "../model/project.js";
import type { Scan } from "../model/scan.js";
import { listed, nearest } from "../model/words.js";
import { allObservers, isEnabled } from "../observers/families.js";
import { totalsOf } from "../scan/report.js";

export interface Filter {
  paths?: string[];
  /** The least severity. */
  severity?: Severity;
  metric?: string[];
  feature?: Family;
  workspace?: string;
}

export function checkPaths(project: Project, paths: readonly string[]): void {
  const stray = paths.find((scope) => scope !== "" && !project.paths.some((path) => isWithin(path, scope)));
  if (stray !== undefined)
    throw new HealError(`${stray} is not a file or folder that git knows here (or it is ignored)`);
}

function requireFamily({ config }: Project, family: Family): void {
  if (isEnabled(config, family)) return;
  throw new HealError(
    `the ${family} family is off; set enabled = true under [features.${family}] in .heal/config.toml`,
  );
}

async function checkMetric({ observers, project }: Scan, name: string): Promise<void> {
  if (observers.some(({ metric }) => metric === name)) return;
  const all = await allObservers();
  const observer = all.find(({ metric }) => metric === name);
  if (observer) requireFamily(project, observer.family);
  const names = all.map(({ metric }) => metric);
  const unknown = `unknown metric "${name}"; did you mean "${nearest(name, names)}"?`;
  throw new HealError(observer ? `the metric ${name} is disabled in the config` : unknown);
}

/** By its folder, or by the folder's last name if only one has that. */
function findWorkspace({ workspaces }: Project, typed: string): string {
  const path = typed.replace(/^\.\/|\/$/g, "");
  const found = workspaces.includes(path) ? [path] : workspaces.filter((folder) => nameOf(folder) === path);
  if (found.length === 1) return found[0]!;
  const known = workspaces.length > 0 ? `there are ${listed(workspaces, 12)}` : "this repository has none";
  throw new HealError(`"${typed}" does not name one workspace; ${known}`);
}

/** The report with only what the filter asks for, and counts to match. The totals are those of its paths or workspace. */
export async function filterReport(scan: Scan, filter: Filter): Promise<Report> {
  const { project, report } = scan;
  const { paths = [], severity = "medium", metric = [], feature } = filter;
  checkPaths(project, paths);
  if (feature) requireFamily(project, feature);
  for (const name of metric) await checkMetric(scan, name);
  const workspace = filter.workspace === undefined ? undefined : findWorkspace(project, filter.workspace);
  const inScope = ({ file }: { file: string }): boolean =>
    isInScope(file, paths) && (workspace === undefined || project.file(file)?.workspace === workspace);
  const inFamily = ({ family }: { family: Family }): boolean => !feature || family === feature;
  const isWanted = (finding: Finding): boolean =>
    isAtLeast(finding.severity, severity) && (metric.length === 0 || metric.includes(finding.metric));
  const findings = report.findings.filter((one) => isWanted(one) && inFamily(one) && locationsOf(one).some(inScope));
  const code = project.code.filter(({ path }) => inScope({ file: path }));
  const placed = report.findings.filter((one) => locationsOf(one).some(inScope));
  return {
    ...report,
    counts: countOpen(findings),
    totals: totalsOf({ ...project, code }, placed),
    findings,
    hotspots: report.hotspots.filter((hotspot) => inFamily(hotspot) && inScope(hotspot)),
    skipped: report.skipped.filter(inScope),
    partial: report.partial.filter((file) => inScope({ file })),
    suppressions: { ...report.suppressions, problems: report.suppressions.problems.filter(inScope) },
  };
}
