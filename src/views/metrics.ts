import { hasGrammar } from "../languages/index.js";
import { round } from "../model/collections.js";
import { isScored, type FunctionFacts } from "../model/facts.js";
import type { Skipped } from "../model/finding.js";
import { isInScope } from "../model/paths.js";
import type { CodeFile, Project, ProjectFile } from "../model/project.js";
import type { Role } from "../model/settings.js";
import { effectiveScores } from "../observers/code/effort.js";
import { coverageIfEnabled } from "../observers/families.js";
import { checkPaths } from "./filter.js";

export interface FunctionMetrics {
  symbol: string;
  line: number;
  end_line: number;
  lines: number;
  ccn: number;
  cognitive: number;
  nesting: number;
  effective_ccn: number;
  effective_cognitive: number;
  discount: FunctionFacts["discount"];
}

export interface FileMetrics {
  file: string;
  language: string;
  role: Role;
  workspace: string;
  lines: number | null;
  commits: number | null;
  complexity: number | null;
  /** What its complexity is the sum of. */
  basis: "ccn" | "indentation";
  hotspot_score: number | null;
  coverage: number | null;
  partial: boolean;
  functions: FunctionMetrics[];
}

/** `heal metrics --json`. */
export interface Metrics {
  version: 1;
  files: FileMetrics[];
  skipped: Skipped[];
}

function functionMetrics(unit: FunctionFacts): FunctionMetrics {
  const { symbol, line, endLine, ccn, cognitive, nesting, discount } = unit;
  const effective = effectiveScores(unit);
  const scores = { ccn, cognitive, nesting, effective_ccn: effective.ccn, effective_cognitive: effective.cognitive };
  return { symbol, line, end_line: endLine, lines: endLine - line + 1, ...scores, discount };
}

function fileMetrics(
  { history }: Project,
  file: ProjectFile,
  measured: CodeFile | undefined,
  share: number | null,
): FileMetrics {
  const { lines = null, complexity = null, partial = false } = measured?.digest ?? {};
  const commits = history.complete || history.size > 0 ? history.countOf(file.path) : null;
  return {
    file: file.path,
    language: file.language!,
    role: file.role,
    workspace: file.workspace,
    lines,
    commits,
    complexity,
    basis: hasGrammar(file.path) ? "ccn" : "indentation",
    hotspot_score: commits === null || complexity === null ? null : commits * complexity,
    coverage: share === null ? null : round(share, 6),
    partial,
    functions: measured?.facts().functions.filter(isScored).map(functionMetrics) ?? [],
  };
}

/** Every source file. Generated and vendored ones are listed, but not measured. */
export async function metricsOf(project: Project, paths: readonly string[]): Promise<FileMetrics[]> {
  checkPaths(project, paths);

  const files = project.files.filter((file) => file.language !== null && isInScope(file.path, paths));
  const own = await project.measure(files.filter(({ role }) => role !== "generated" && role !== "vendored"));
  const measured = new Map(own.map((file) => [file.path, file]));
  const coverage = await coverageIfEnabled(project);
  return files.map((file) => fileMetrics(project, file, measured.get(file.path), coverage?.share(file.path) ?? null));
}
