import { ruleOf } from "../../model/annotation.js";
import { HealError } from "../../model/error.js";
import type { Explanation } from "../../model/explanation.js";
import { isScored, type FunctionFacts } from "../../model/facts.js";
import { isScoredOnPaths, locationsOf, type Finding, type Location } from "../../model/finding.js";
import type { Observer, Section } from "../../model/observer.js";
import type { Project, ProjectFile } from "../../model/project.js";
import { observerOf, type Scan } from "../../model/scan.js";
import { family as code } from "../../observers/code/index.js";
import { maskerOf } from "../../observers/notes/mask.js";
import { matchAcceptances } from "../../rank/acceptances.js";
import {
  functionSections,
  functionsIn,
  functionViewOf,
  partnerSection,
  positionOn,
  positionsOf,
  sectionsOf,
} from "./context.js";
import { fileView } from "./file-view.js";
import { functionView } from "./function-view.js";

/** Of a finding that is not one function, such as a copy or a class, the start is enough to know it by. */
const EXCERPT_LINES = 30;
const FUNCTIONS_SHOWN = 10;

/** The metric that says how any one function stands, whether or not it has a finding. */
const FUNCTION_METRIC = code.observers.find(({ measureFunction }) => measureFunction)!;

const BLANK: Explanation = {
  version: 1,
  kind: "file",
  finding: null,
  acceptance: null,
  rule: null,
  location: null,
  function: null,
  source: [],
  ladders: [],
  max_severity: null,
  held: null,
  file: null,
  findings: [],
  sections: [],
};

const ruleFor = (observer: Observer): Pick<Explanation, "rule" | "max_severity" | "held"> => ({
  rule: ruleOf(observer),
  max_severity: observer.maxSeverity ?? "critical",
  held: observer.held ?? null,
});

async function sourceOf(
  project: Project,
  { file, line, end_line }: Location,
  most = Infinity,
): Promise<Explanation["source"]> {
  const entry = project.file(file);
  const text = entry ? (await project.read([entry], { quiet: true })).get(file) : undefined;
  if (text === undefined) return [];
  const lines = text.split("\n").slice(line - 1, Math.min(end_line, line - 1 + most));
  return lines.map(maskerOf(text)).map((row, at) => ({ line: line + at, text: row }));
}

export async function explainFinding(scan: Scan, finding: Finding): Promise<Explanation> {
  const { project, settings, report } = scan;
  const [observer, { location }] = [observerOf(scan, finding), finding];
  const unit = await functionViewOf(scan, finding);
  const file = project.file(location.file);
  const excerpt = observer.wholeFile ? 0 : EXCERPT_LINES;
  return {
    ...BLANK,
    kind: "finding",
    finding,
    acceptance: matchAcceptances(settings.acceptances, report.findings, project).get(finding)?.reason ?? null,
    ...ruleFor(observer),
    location,
    function: unit,
    source: await sourceOf(project, location, unit ? Infinity : excerpt),
    ladders: positionsOf(scan, finding, observer),
    file: file ? fileView(scan, file) : null,
    sections: await sectionsOf(scan, finding, unit !== null),
  };
}

/** Of those that start on the line the outermost, since editors open a finding there; else the innermost around it. */
function functionAt(functions: readonly FunctionFacts[], line: number): FunctionFacts | undefined {
  const around = functions.filter((unit) => unit.line <= line && line <= unit.endLine);
  const real = around.filter(({ kind }) => kind !== "top-level");
  return real.find((unit) => unit.line === line) ?? real.at(-1) ?? around.find(isScored);
}

export async function explainLine(scan: Scan, file: ProjectFile, line: number): Promise<Explanation> {
  const { project, report } = scan;
  const functions = await functionsIn(project, file.path);
  const unit = functionAt(functions, line);
  const here = report.findings.filter(({ location }) => location.file === file.path);
  const own = here.filter(isScoredOnPaths);
  const finding =
    [...own, ...here].find(({ location }) => location.line === line) ?? own.find(({ key }) => key === unit?.key);
  if (finding) return explainFinding(scan, finding);
  if (!unit)
    throw new HealError(
      `no function or finding is at line ${line} of ${file.path}; leave out the line to see the file`,
    );
  const measured = FUNCTION_METRIC.measureFunction!(file.path, unit);
  return {
    ...BLANK,
    kind: "function",
    location: measured.location,
    function: functionView(unit, functions),
    source: await sourceOf(project, measured.location),
    ladders: positionsOf(scan, measured, FUNCTION_METRIC),
    file: fileView(scan, file),
    sections: [...(await functionSections(project, measured.location)), ...partnerSection(project, file.path)],
  };
}

async function functionsSection(project: Project, path: string): Promise<Section[]> {
  const scored = (await functionsIn(project, path)).filter(isScored);
  const rows = scored
    .sort((a, b) => b.ccn + b.cognitive - a.ccn - a.cognitive)
    .slice(0, FUNCTIONS_SHOWN)
    .map((unit) => FUNCTION_METRIC.measureFunction!(path, unit))
    .map(({ location, summary }) => ({ text: `${location.symbol}  ${summary}`, location }));
  return rows.length > 0 ? [{ title: `Most complex functions (${rows.length} of ${scored.length})`, rows }] : [];
}

export async function explainFile(scan: Scan, file: ProjectFile): Promise<Explanation> {
  const { project, report } = scan;
  return {
    ...BLANK,
    file: fileView(scan, file),
    findings: report.findings.filter((one) => locationsOf(one).some((location) => location.file === file.path)),
    sections: [...(await functionsSection(project, file.path)), ...partnerSection(project, file.path)],
  };
}

export async function explainCoverageOf(scan: Scan, file: ProjectFile): Promise<Explanation> {
  const { explainCoverage } = await import("../../observers/test/explain-coverage.js");
  return { ...BLANK, file: fileView(scan, file), sections: await explainCoverage(scan.project, file.path) };
}

/** Without a scan, as outside a repository, it gives the rule alone. */
export function explainMetric(observer: Observer, scan: Scan | null): Explanation {
  const running = scan?.observers.includes(observer) ? scan : null;
  const scales = Object.keys(observer.scales ?? {});
  return {
    ...BLANK,
    kind: "metric",
    ...ruleFor(observer),
    ladders: running
      ? scales.map((scale) => positionOn(scale, running.thresholds.ladder(scale, ""), null, observer.maxSeverity))
      : [],
    findings: running?.report.findings.filter(({ metric }) => metric === observer.metric) ?? [],
  };
}
