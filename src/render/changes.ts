import { isScoredOnPaths, type ChangedFinding, type Changes, type Finding } from "../model/finding.js";
import { rowOf, urgencyOf, where, type Row } from "./findings.js";
import { safe } from "./text.js";

/** "cognitive 28 → 44": the raw values of the scores that moved or, failing that, the two summaries' numbers. */
function movement({ values, scores, before, summary }: ChangedFinding): string {
  const moved = (name: string): boolean => typeof values[name] === "number" && values[name] !== before.values[name];
  const scored = Object.keys(scores).filter(moved);
  const names = scored.length > 0 ? scored : Object.keys(values).filter((name) => name in before.values && moved(name));
  const steps = names
    .slice(0, 2)
    .map((name) => `${name.replaceAll("_", " ")} ${before.values[name]} → ${values[name]}`);
  return steps.length > 0 ? steps.join(", ") : summary;
}

/** What a change did to a finding that is new, worse or better. */
export function changeOf(finding: Finding | ChangedFinding): string {
  // A count of copied tokens says little without the place that they were copied from.
  const other = "tokens" in finding.values && finding.related[0];
  const copy = other ? `, also at ${where(other)}` : "";
  if ("before" in finding) return safe(movement(finding)) + copy;
  return `${finding.regressed ? "regressed" : "new"}, ${safe(finding.summary)}${copy}`;
}

export const changeRow = (finding: Finding | ChangedFinding): Row => ({ ...rowOf(finding), detail: changeOf(finding) });

export function resolvedRow(finding: Finding): Row {
  const row = { ...rowOf(finding), label: "fixed", severity: "ok" as const, place: safe(finding.location.file) };
  return { ...row, detail: isScoredOnPaths(finding) ? "" : finding.metric };
}

/** The new and the worse together, the most severe first. */
export function setbacksOf(changes: Changes): (Finding | ChangedFinding)[] {
  return [...changes.worse, ...changes.new].sort((a, b) => urgencyOf(b) - urgencyOf(a));
}

/** "1 worse, 1 new, 1 fixed"; empty if nothing changed. */
export function tallyOf(changes: Changes, resolved = "resolved"): string {
  const lists = { worse: changes.worse, new: changes.new, improved: changes.improved, [resolved]: changes.resolved };
  return Object.entries(lists)
    .flatMap(([name, { length }]) => (length > 0 ? [`${length} ${name}`] : []))
    .join(", ");
}
