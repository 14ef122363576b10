import { detectorOf } from "../change/notes/index.js";
import type { Annotation } from "../model/annotation.js";
import type { Creep } from "../model/comparison.js";
import { isScoredOnPaths, type ChangedFinding, type Changes, type Finding, type Location } from "../model/finding.js";
import type { ChangeNote } from "../model/notes.js";
import { count } from "../model/words.js";
import { rowOf, where, type Row } from "./findings.js";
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

/** A function's scores say by themselves what is measured. */
const kindOf = (finding: Finding): string => (isScoredOnPaths(finding) ? "" : finding.metric.replaceAll("_", " "));

/** What a change did to a finding that is new, worse or better. */
export function changeOf(finding: Finding | ChangedFinding): string {
  // A count of copied tokens says little without the place that they were copied from.
  const other = "tokens" in finding.values && finding.related[0];
  const copy = other ? `, also at ${where(other)}` : "";
  const what =
    "before" in finding ? movement(finding) : `${finding.regressed ? "regressed" : "new"}, ${finding.summary}`;
  return safe([kindOf(finding), what].filter(Boolean).join(": ")) + copy;
}

export const changeRow = (finding: Finding | ChangedFinding): Row => ({ ...rowOf(finding), detail: changeOf(finding) });

export function resolvedRow(finding: Finding): Row {
  const row = { ...rowOf(finding), label: "fixed", severity: "ok" as const, place: safe(finding.location.file) };
  return { ...row, detail: kindOf(finding) };
}

/** "cognitive 31 at the calibration, now 52" */
export function creepOf(finding: Finding, { values }: Creep): string {
  const name = Object.keys(finding.scores).findLast((scale) => Number(finding.values[scale]) > Number(values[scale]));
  return name ? `crept up from ${name} ${values[name]} at the calibration` : "crept up since the calibration";
}

/** `file:88-97` */
export const spanOf = (place: Location): string =>
  where(place) + (place.end_line > place.line ? `-${place.end_line}` : "");

const wordingOf = ({ message, doubtful }: ChangeNote): string => (doubtful ? `${message} (doubtful)` : message);

export function noteRow(note: ChangeNote): Row {
  const { location, id } = note;
  return {
    label: detectorOf(note).label,
    severity: "medium",
    place: where(location),
    name: "",
    detail: safe(wordingOf(note)),
    id,
  };
}

export function changeAnnotation(note: ChangeNote): Annotation {
  const { detector, id, location, related } = note;
  return { rule: detector, id, severity: null, message: wordingOf(note), location, related };
}

/** "1 worse, 1 new, 1 resolved, 2 notes"; empty if nothing changed. */
export function tallyOf({ worse, new: added, improved, resolved, notes }: Changes & { notes: ChangeNote[] }): string {
  const findings = Object.entries({ worse, new: added, improved, resolved }).flatMap(([name, { length }]) =>
    length > 0 ? `${length} ${name}` : [],
  );
  return [...findings, ...(notes.length > 0 ? [count(notes.length, "note")] : [])].join(", ");
}
