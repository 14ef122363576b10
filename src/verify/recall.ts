import * as v from "valibot";
import { readBytes } from "../inputs/files.js";
import type { FunctionScore } from "../model/facts.js";
import { SEVERITIES, type Finding } from "../model/finding.js";
import type { CodeFile, Project } from "../model/project.js";
import type { Scan } from "../model/scan.js";
import { findingId } from "../rank/id.js";
import { matchingId } from "../scan/lookup.js";

// There is one coverage report on disk. Once it is written again, the base no longer shows the finding as it was.

export const isCoverage = ({ metric }: Finding): boolean => metric === "coverage_pct" || metric === "untested_function";

const Todo = v.object({
  head: v.string(),
  findings: v.array(
    v.object({
      id: v.string(),
      severity: v.picklist(SEVERITIES),
      summary: v.string(),
      values: v.record(v.string(), v.nullable(v.union([v.number(), v.string(), v.boolean()]))),
      scores: v.record(v.string(), v.number()),
    }),
  ),
});
type Figures = v.InferOutput<typeof Todo>["findings"][number];

/** What the TODO list said at the base. It is only a memory, so one that cannot be read is none. */
function listedAt({ root, head }: Project): Map<string, Figures> {
  try {
    const todo = v.parse(Todo, JSON.parse(String(readBytes(root, ".heal/todo.json", Infinity))));
    return new Map(todo.head === head ? todo.findings.map((figures) => [figures.id, figures]) : []);
  } catch {
    return new Map();
  }
}

/** Only its place is known, so nothing short of Ok counts as better. */
function forgotten(metric: string, { path, digest }: CodeFile, unit?: FunctionScore): Finding {
  const key = unit?.key ?? "";
  return {
    id: findingId(metric, path, key),
    family: "test",
    metric,
    severity: "medium",
    hotspot: false,
    tier: "advisory",
    accepted: false,
    summary: "its figure in the earlier coverage report is not known",
    values: {},
    location: {
      file: path,
      line: unit?.line ?? 1,
      end_line: unit?.endLine ?? digest.lines,
      symbol: unit?.symbol ?? null,
    },
    related: [],
    commits: null,
    regressed: false,
    reopened: false,
    key,
    scores: {},
    fingerprint: null,
  };
}

/** The findings that an id may name, those of coverage as they were before the report was written again. */
export function recalled({ project, report, settings }: Scan, id: string): Finding[] {
  if (!settings.config.features.test.enabled) return report.findings;
  const listed = listedAt(project);
  const open = new Map(report.findings.map((finding) => [finding.id, finding]));
  const possible = project.code
    .flatMap((file) => [
      forgotten("coverage_pct", file),
      ...file.digest.notable.map((unit) => forgotten("untested_function", file, unit)),
    ])
    .map((finding) => ({ ...(open.get(finding.id) ?? finding), ...listed.get(finding.id) }));
  const known = [
    ...report.findings.filter((each) => !isCoverage(each)),
    ...possible.filter((each) => open.has(each.id) || listed.has(each.id)),
  ];
  return matchingId(known, id).length > 0 ? known : possible;
}
