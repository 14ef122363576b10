import type { Annotation, Rule } from "../model/annotation.js";
import { groupBy } from "../model/collections.js";
import { countOpen, isUrgent, urgencyOf, type Finding, type Hotspot, type Report } from "../model/finding.js";
import { capitalised, count, grouped, listed } from "../model/words.js";
import { annotationOf, countsLine, FIRE, fullRows, paint, reasonOf, rowOf, skippedText, where } from "./findings.js";
import type { Printable } from "./formats/index.js";
import { markdownPage, markdownTable } from "./formats/markdown.js";
import { cut, safe, table, wrap, type Screen } from "./text.js";

const FINDINGS_SHOWN = 10;
const HOTSPOTS_SHOWN = 3;

export interface StatusView {
  all?: boolean;
  top?: number;
  /** What the user narrowed it to, as typed; "" if nothing. */
  filter: string;
  /** Whether the first screen has Medium findings too. */
  mild: boolean;
  /** A large or busy part of the code was not measured. */
  partial: boolean;
}

/** "Tidy" is said only of the whole, and only if no part that matters went unmeasured. */
function verdictOf({ counts, totals, findings }: Report, shown: readonly Finding[], view: StatusView): string {
  const open = counts.critical + counts.high + counts.medium;
  if (open > 0 && shown.length > 0) return countsLine(counts);
  if (view.filter)
    return `nothing open matches ${safe(view.filter)}${totals.files > 0 ? "" : ": no production code there"}`;
  if (totals.files === 0 && findings.length === 0) return "no production code to measure";
  return `${view.partial ? "" : "tidy: "}nothing ${open > 0 ? "Critical or High" : "to fix"}`;
}

function headline(lead: string, { totals }: Report, screen: Screen): string {
  const size = `in ${count(totals.files, "file")}, ${count(totals.lines, "line")} of production code`;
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

/** What is not shown, each with the command that shows it. */
function pointers(open: readonly Finding[], shown: readonly Finding[], { filter }: StatusView): string[] {
  const visible = new Set(shown);
  const rest = countOpen(open.filter((one) => !visible.has(one)));
  const amounts = (["critical", "high", "medium"] as const).flatMap((severity) =>
    rest[severity] > 0 ? `${grouped(rest[severity])} ${capitalised(severity)}` : [],
  );
  const command = filter ? "--all" : "heal status --all";
  return [
    ...(amounts.length > 0 ? [`Not shown: ${amounts.join(", ")}. ${command} lists them.`] : []),
    ...(shown.length > 0 ? ["heal plan for tasks · heal next for a work order · heal explain <id> for why"] : []),
  ];
}

function inTerminal(report: Report, open: readonly Finding[], view: StatusView, screen: Screen): string[] {
  const { all = false, top, filter, mild } = view;
  const wanted = all ? report.findings : open.filter((one) => mild || filter || top || isUrgent(one));
  const shown = wanted.slice(0, top ?? (all ? undefined : FINDINGS_SHOWN));
  const footer = [...caveats(report, all), ...pointers(open, shown, view)].flatMap((line) => wrap(line, screen.width));
  return [
    headline(verdictOf(report, shown, view), report, screen),
    ...findingGroups(shown, screen),
    ...hotspotGroups(report.hotspots, all, screen),
    ...(footer.length > 0 ? ["", ...footer.map((line) => screen.colours.dim(line))] : []),
  ];
}

export function printableStatus(report: Report, view: StatusView, rules: readonly Rule[]): Printable {
  const { all, top } = view;
  const open = report.findings.filter(({ accepted }) => !accepted);
  const annotations = (): Annotation[] => open.slice(0, top).map((one) => annotationOf(one, reasonOf(one)));
  return {
    json: { ...report, findings: report.findings.slice(0, top) },
    terminal: (screen) => inTerminal(report, open, view, screen),
    markdown: () =>
      markdownPage(`heal: ${countsLine(report.counts)}`, [markdownTable(annotations(), all ? Infinity : top)]),
    annotations,
    rules,
  };
}
