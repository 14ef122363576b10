import { CHANGE_DETECTORS } from "../change/notes/index.js";
import { ruleOf, type Annotation, type Rule } from "../model/annotation.js";
import type { Diff } from "../model/comparison.js";
import { setbacksOf, type Finding } from "../model/finding.js";
import { count, grouped, percent } from "../model/words.js";
import { changeAnnotation, changeOf, changeRow, noteRow, tallyOf } from "./changes.js";
import { annotationOf, cells, fullRows, rowOf, type Row } from "./findings.js";
import type { Printable } from "./formats/index.js";
import { markdownPage, markdownTable } from "./formats/markdown.js";
import { wrap, type Screen } from "./text.js";

const BAR_CELLS = 20;
const MARKDOWN_ROWS = 15;

export const shortBase = ({ base }: Diff): string => base?.slice(0, 10) ?? "an empty repository";

function balance({ progress: { before, after } }: Diff): string {
  const step = (name: string, then: number | null, now: number | null): string =>
    `${name} ${then === now ? (now ?? "unknown") : `${then ?? "none"} → ${now ?? "none"}`}`;
  return [
    step("Critical", before.counts.critical, after.counts.critical),
    step("High", before.counts.high, after.counts.high),
    step("Medium", before.counts.medium, after.counts.medium),
    step("debt density", before.debt_density, after.debt_density),
  ].join(" · ");
}

/** "debt 1,840 → 1,420 (down 420, 23%)" */
function debtLine({ progress: { before, after } }: Diff): string {
  const step = after.debt - before.debt;
  if (step === 0) return `debt ${grouped(after.debt)}, unchanged`;
  const share =
    before.debt > 0 && Math.abs(step) >= before.debt / 100 ? `, ${percent(Math.abs(step) / before.debt)}` : "";
  return `debt ${grouped(before.debt)} → ${grouped(after.debt)} (${step < 0 ? "down" : "up"} ${grouped(Math.abs(step))}${share})`;
}

function progressBar({ progress: { before, after } }: Diff): string {
  if (after.debt >= before.debt) return "";
  const filled = Math.max(1, Math.floor((1 - after.debt / before.debt) * BAR_CELLS));
  return "█".repeat(filled) + "░".repeat(BAR_CELLS - filled);
}

const setAside = ({ progress: { set_aside } }: Diff): string[] =>
  set_aside > 0
    ? [`Counted on neither side: ${count(set_aside, "finding")} suppressed, accepted or given another role since.`]
    : [];

export function rowGroups(groups: Record<string, Row[]>, screen: Screen): string[] {
  const lines = fullRows(Object.values(groups).flat(), screen, { whole: true });
  return Object.entries(groups).flatMap(([title, { length }]) =>
    length > 0 ? ["", screen.colours.bold(title), ...lines.splice(0, length).flat()] : [],
  );
}

function inTerminal(diff: Diff, screen: Screen): string[] {
  const groups = {
    Worse: diff.worse.map(changeRow),
    New: diff.new.map(changeRow),
    Notes: diff.notes.map(noteRow),
    Improved: diff.improved.map(changeRow),
    Resolved: diff.resolved.map((one) => ({ ...rowOf(one), detail: `was ${rowOf(one).detail}` })),
  };
  return [
    ...wrap(`heal  since ${shortBase(diff)}: ${debtLine(diff)}`, screen.width).map(screen.colours.bold),
    ...wrap(cells(progressBar(diff), tallyOf(diff) || "no change to any finding"), screen.width),
    ...rowGroups(groups, screen),
    "",
    ...[balance(diff), ...setAside(diff)].flatMap((line) => wrap(line, screen.width)),
  ];
}

export const markdownPart = (title: string, annotations: readonly Annotation[], most?: number): string[] =>
  annotations.length > 0 ? [`**${title}**`, "", ...markdownTable(annotations, most)] : [];

/** The parts of a pull-request comment. */
export function markdownParts(diff: Diff, setback: (finding: Finding) => string = changeOf): string[][] {
  const part = (title: string, findings: readonly Finding[], detail: (finding: Finding) => string): string[] =>
    markdownPart(
      title,
      findings.map((one) => annotationOf(one, detail(one))),
      MARKDOWN_ROWS,
    );
  return [
    part("Worse", diff.worse, setback),
    part("New", diff.new, setback),
    markdownPart("Notes", diff.notes.map(changeAnnotation)),
    part("Improved", diff.improved, changeOf),
    part("Resolved", diff.resolved, ({ summary }) => `was ${summary}`),
    [balance(diff)],
    setAside(diff),
  ];
}

/** The formats that annotate code show only what is new or worse, and the notes. */
export function printableDiff(diff: Diff, rules: readonly Rule[]): Printable {
  return {
    json: diff,
    terminal: (screen) => inTerminal(diff, screen),
    markdown: () =>
      markdownPage(`heal: ${debtLine(diff)}`, [
        [`Since ${shortBase(diff)}: ${tallyOf(diff) || "no change to any finding"}.`],
        ...markdownParts(diff),
      ]),
    annotations: () => [
      ...setbacksOf(diff).map((one) => annotationOf(one, changeOf(one))),
      ...diff.notes.map(changeAnnotation),
    ],
    rules: [...rules, ...CHANGE_DETECTORS.map((detector) => ruleOf({ ...detector, metric: detector.name }))],
  };
}
