import type { FunctionView, Standing } from "../../model/explanation.js";
import type { FunctionFacts } from "../../model/facts.js";
import { isAtLeast, type Finding, type Location, type Measurement, type Severity } from "../../model/finding.js";
import type { Observer, Section } from "../../model/observer.js";
import type { Project } from "../../model/project.js";
import { observerOf, type Ladder, type Scan } from "../../model/scan.js";
import { percent } from "../../model/words.js";
import { couplingPartners } from "../../observers/code/co-changes.js";
import { contextOf } from "../../observers/code/context.js";
import { notesOn } from "../../observers/notes/context.js";
import { asBackground, wholeFile } from "../../observers/sections.js";
import { laddersUnder } from "../../rank/findings.js";
import { severityOn, stepsOf, topOf } from "../../rank/ladder.js";
import { functionView } from "./function-view.js";
import { testsReaching } from "./tests.js";

const PARTNERS_SHOWN = 5;

export function positionOn(scale: string, ladder: Ladder, value: number | null, most: Severity = "critical"): Standing {
  const severity = value === null ? null : severityOn(ladder, value);
  const max_severity = isAtLeast(most, topOf(ladder)) ? topOf(ladder) : most;
  return { scale, value, severity, steps: stepsOf(ladder), max_severity, ladder };
}

/** Where each score stands. A finding that is milder than a ladder says is held there, and can go no higher. */
export function positionsOf(
  scan: Scan,
  measured: Pick<Measurement, "scores" | "location" | "severity">,
  observer: Observer,
): Standing[] {
  const placed = laddersUnder(measured, observer, scan.project, scan.thresholds);
  const { severity = "critical" } = measured;
  const isHeld = placed.some(({ ladder, value }) => !isAtLeast(severity, severityOn(ladder, value)));
  return placed.map(({ scale, ladder, value }) =>
    positionOn(scale, ladder, value, isHeld ? severity : observer.maxSeverity),
  );
}

/** The functions of a source file of any role. */
export async function functionsIn(project: Project, path: string): Promise<FunctionFacts[]> {
  const file = project.file(path);
  const [measured] = file ? await project.measure([file]) : [];
  return measured?.facts().functions ?? [];
}

/** The function that a finding is about, if it is about one. */
export async function functionViewOf(scan: Scan, finding: Finding): Promise<FunctionView | null> {
  const { file, line, end_line } = finding.location;
  const functions = observerOf(scan, finding).peers ? [] : await functionsIn(scan.project, file);
  const unit = functions.find((one) => one.key === finding.key && one.line === line && one.endLine === end_line);
  return unit ? functionView(unit, functions) : null;
}

export function partnerSection(project: Project, path: string): Section[] {
  const partners = (couplingPartners(project).get(path) ?? []).toSorted((a, b) => b.shared - a.shared);
  const rows = partners.slice(0, PARTNERS_SHOWN).map(({ file, shared, share }) => ({
    text: `${shared} shared commits, ${percent(share)} of this file's`,
    location: wholeFile(file),
  }));
  return rows.length > 0 ? [{ title: "Usually changes with", rows }] : [];
}

/** What stands around a function of production code: its role, callers, callees, tests and notes. */
export async function functionSections(project: Project, location: Location): Promise<Section[]> {
  if (!project.codeFile(location.file)) return [];
  return [
    ...(await contextOf(project, location)),
    ...(await testsReaching(project, location)),
    ...(await notesOn(project, location)),
  ];
}

/** The metric's own view of a finding, then its surroundings. */
export async function sectionsOf(scan: Scan, finding: Finding, isFunction: boolean): Promise<Section[]> {
  const { project } = scan;
  const partners = partnerSection(project, finding.location.file);
  return [
    ...((await observerOf(scan, finding).explain?.(finding, project)) ?? []),
    ...(isFunction ? await functionSections(project, finding.location) : []),
    // What is done inside one function does not touch the file's partners.
    ...(isFunction ? partners.map(asBackground) : partners),
  ];
}
