import type { Annotation, Rule } from "../model/annotation.js";
import { groupBy } from "../model/collections.js";
import type { Finding, Hotspot, Report } from "../model/finding.js";
import { capitalised, count, grouped, listed } from "../model/words.js";
import {
  annotationOf,
  countsLine,
  FIRE,
  fullRows,
  paint,
  reasonOf,
  rowOf,
  skippedText,
  urgencyOf,
  where,
} from "./findings.js";
import type { Printable } from "./formats/index.js";
import { markdownPage, markdownTable } from "./formats/markdown.js";
import { cut, safe, table, wrap, type Screen } from "./text.js";

const FINDINGS_SHOWN = 10;
const HOTSPOTS_SHOWN = 3;

function headline({ counts, totals }: Report, screen: Screen): string {
  const open = counts.critical + counts.high + counts.medium;
  const clear = totals.files > 0 ? "nothing to fix" : "no production code to measure";
  const size = `in ${count(totals.files, "file")}, ${count(totals.lines, "line")} of production code`;
  const lead = open > 0 ? countsLine(counts) : clear;
  const rest = totals.files > 0 ? cut(size, screen.width - lead.length - 7) : "";
  return `${screen.colours.bold(`heal  ${lead}`)} ${screen.colours.dim(rest)}`.trimEnd();
}

const groupOf = ({ accepted, severity }: Finding): string => (accepted ? "Accepted" : capitalised(severity));

/** By severity with 🔥 first, and otherwise in queue order. */
function findingGroups(shown: readonly Finding[], screen: Screen): string[] {
  const rankOf = (one: Finding): number => (one.accepted ? -1 : urgencyOf(one));
  const sorted = shown.toSorted((a, b) => rankOf(b) - rankOf(a));
  const rows = sorted.map((finding) => ({ ...rowOf(finding), label: finding.hotspot ? FIRE : "" }));
  const lines = fullRows(rows, screen);
  return [...groupBy(sorted.keys(), (at) => groupOf(sorted[at]!))].flatMap(([title, indexes]) => [
    "",
    screen.colours.bold(paint(screen, sorted[indexes[0]!]!.severity, title)),
    ...indexes.flatMap((at) => lines[at]!),
  ]);
}

const FACTORS: Record<Hotspot["family"], string> = { code: "complexity", test: "uncovered %", docs: "staleness" };

function hotspotGroups(hotspots: readonly Hotspot[], all: boolean, screen: Screen): string[] {
  return [...groupBy(hotspots, ({ family }) => family)].flatMap(([family, own]) => {
    const rows = (all ? own : own.slice(0, HOTSPOTS_SHOWN)).map(({ file, commits, complexity, basis }) => [
      `${FIRE}  ${safe(file)}`,
      `${commits} × ${grouped(complexity)}${basis ? " (indentation)" : ""}`,
    ]);
    const title = family === "code" ? "Hotspots" : `${capitalised(family)} hotspots`;
    const note = screen.colours.dim(`commits × ${FACTORS[family]}, ${rows.length} of ${own.length}`);
    return ["", `${screen.colours.bold(title)}  ${note}`, ...table(rows).map((row) => cut(row, screen.width))];
  });
}

/** What the list leaves out, or could not see. */
function caveats({ findings, suppressions, skipped, partial, calibrated }: Report, all: boolean): string[] {
  const most = all ? Infinity : 3;
  const quiet = {
    accepted: findings.filter(({ accepted }) => accepted).length,
    "suppressed by comments": suppressions.silenced,
  };
  const list = (title: string, items: string[], shown = most): string =>
    items.length > 0 ? `${title}: ${listed(items, shown)}` : "";
  const problems = suppressions.problems.map((one) => `${where(one)} (${one.problem})`);
  const lines = [
    Object.entries(quiet)
      .flatMap(([state, amount]) => (amount > 0 ? [`${amount} ${state}`] : []))
      .join(", "),
    list("Suppressions to mend", problems),
    list("Skipped", skipped.map(skippedText)),
    list("Partly parsed, and measured as far as that goes", partial, all ? most : 1),
    calibrated ? "" : "Not calibrated: the ladder was worked out in memory. heal init keeps it and adds the hook.",
  ];
  return lines.filter(Boolean).map(safe);
}

function pointers(report: Report, shown: readonly Finding[]): string[] {
  const more = report.findings.filter(({ accepted }) => !accepted).length - shown.length;
  const rest = more > 0 ? `${grouped(more)} more with --all · ` : "";
  return shown.length > 0 ? [`${rest}heal next for a work order · heal explain <id> for why`] : [];
}

function inTerminal(report: Report, shown: readonly Finding[], all: boolean, screen: Screen): string[] {
  const footer = [...caveats(report, all), ...pointers(report, shown)].flatMap((line) => wrap(line, screen.width));
  return [
    headline(report, screen),
    ...findingGroups(shown, screen),
    ...hotspotGroups(report.hotspots, all, screen),
    ...(footer.length > 0 ? ["", ...footer.map((line) => screen.colours.dim(line))] : []),
  ];
}

export interface StatusView {
  all?: boolean;
  top?: number;
}

export function printableStatus(report: Report, { all = false, top }: StatusView, rules: readonly Rule[]): Printable {
  const open = report.findings.filter(({ accepted }) => !accepted);
  const shown = all ? report.findings.slice(0, top) : open.slice(0, top ?? FINDINGS_SHOWN);
  const annotations = (): Annotation[] => open.slice(0, top).map((one) => annotationOf(one, reasonOf(one)));
  return {
    json: { ...report, findings: report.findings.slice(0, top) },
    terminal: (screen) => inTerminal(report, shown, all, screen),
    markdown: () =>
      markdownPage(`heal: ${countsLine(report.counts)}`, [markdownTable(annotations(), all ? Infinity : top)]),
    annotations,
    rules,
  };
}
