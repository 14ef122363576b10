import { isUrgent, type Report } from "../model/finding.js";
import type { SkillReport, SkillState, Step } from "../model/setup.js";
import { count, grouped } from "../model/words.js";
import { compactRows, countsLine, rowOf } from "./findings.js";
import { pad, safe, table, widthOf, wrap, type Screen } from "./text.js";

function markOf({ outcome }: Step, { colours: { green, yellow, red } }: Screen): string {
  return { ok: green("✓"), changed: green("✓"), attention: yellow("!"), fault: red("✗") }[outcome];
}

/** One step a line, under its subject. Text to copy is neither wrapped nor cut. */
export function stepLines(steps: readonly Step[], screen: Screen): string[] {
  const column = Math.max(...steps.map(({ subject }) => widthOf(subject))) + 2;
  const margin = " ".repeat(column + 2);
  return steps.flatMap((step) => {
    const text = step.message.split("\n").flatMap((line) => wrap(safe(line), screen.width, margin));
    const head = `${markOf(step, screen)} ${pad(step.subject, column)}${text[0]!.trimStart()}`;
    return [head, ...text.slice(1), ...(step.lines ? ["", ...step.lines.map(safe), ""] : [])];
  });
}

const TOP = 5;

function topOfList({ findings, counts, totals }: Report, screen: Screen): string[] {
  const { bold, dim } = screen.colours;
  const files = count(totals.files, "source file");
  const top = findings.filter((one) => !one.accepted && isUrgent(one)).slice(0, TOP);
  if (top.length === 0 && counts.medium > 0)
    return [`Nothing Critical or High in ${files}. heal status --all lists ${grouped(counts.medium)} Medium.`];
  if (top.length === 0) return [`Nothing to fix in ${files}.`];
  return [
    `${bold("Fix first")}, of ${countsLine(counts)} in ${files}`,
    ...compactRows(top.map(rowOf), screen),
    dim("heal status for the list · heal plan for tasks · heal next for a work order"),
  ];
}

/** How `init` ends: the top of the list, what limits it, and what to commit. */
export function closingLines(report: Report | null, add: string | null, screen: Screen): string[] {
  const { bold, dim } = screen.colours;
  const notices = report?.notices.flatMap((notice) => wrap(safe(notice), screen.width)) ?? [];
  const parts = [
    report ? topOfList(report, screen) : [],
    notices.map((line) => dim(line)),
    add ? [bold("To commit, so that everyone gets the same list:"), `  ${safe(add)}`] : [],
  ];
  return parts.flatMap((part) => (part.length > 0 ? ["", ...part] : []));
}

const WORDS: Record<SkillState, [unchanged: string, changed: string]> = {
  absent: ["not installed", "removed"],
  current: ["up to date", "written"],
  outdated: ["out of date; run heal skills update", "out of date"],
  edited: ["edited", "written, but for your edits"],
  foreign: ["not installed by heal, and left alone", "removed, but for your files"],
};

function skillState({ state, changed, edited, superseded }: SkillReport): string {
  const newer = superseded.length > 0 ? `; heal has a newer ${superseded.join(", ")}, which --force takes` : "";
  return WORDS[state][changed ? 1 : 0] + (edited.length > 0 ? `: kept ${edited.join(", ")}` : "") + newer;
}

export function skillLines(reports: readonly SkillReport[]): string[] {
  return table(reports.map((report) => [safe(report.folder), safe(skillState(report))]));
}
