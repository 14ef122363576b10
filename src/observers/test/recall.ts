import * as v from "valibot";
import { readBytes } from "../../inputs/files.js";
import type { FunctionScore } from "../../model/facts.js";
import { findingId, SEVERITIES, type Finding } from "../../model/finding.js";
import type { CodeFile, Project } from "../../model/project.js";
import type { Scan } from "../../model/scan.js";

// There is one coverage report on disk. Once it is written again, the base no longer shows the finding as it was.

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
export function forgotten(metric: string, { path, digest }: CodeFile, unit?: FunctionScore): Finding {
  const key = unit?.key ?? "";
  return {
    id: findingId(metric, path, key),
    family: "test",
    metric,
    severity: "medium",
    hotspot: false,
    debt: 0,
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

/** The findings as they were before the report was written again. */
export function recall({ project, report }: Scan, candidates: Finding[]): { known: Finding[]; possible: Finding[] } {
  const listed = listedAt(project);
  const open = new Map(report.findings.map((finding) => [finding.id, finding]));
  const possible = candidates.map((finding) => ({ ...(open.get(finding.id) ?? finding), ...listed.get(finding.id) }));
  return { known: possible.filter(({ id }) => open.has(id) || listed.has(id)), possible };
}
