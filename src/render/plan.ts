import { sum } from "../model/collections.js";
import { isUrgent, type Finding } from "../model/finding.js";
import { count, grouped, listed } from "../model/words.js";
import type { Work } from "../views/plan/index.js";
import { fullRows, labelOf, reasonOf, rowOf } from "./findings.js";
import { codeSpan, markdownText } from "./formats/markdown.js";
import { paragraphs, safe, wrap, type Screen } from "./text.js";

const TASKS_SHOWN = 10;
const FINDINGS_SHOWN = 3;
const FINDINGS_IN_TICKET = 30;

export interface PlanView {
  all?: boolean;
  top?: number;
  /** Whether tasks with nothing Critical or High are shown too. */
  mild: boolean;
  /** What the user narrowed it to, as typed; "" if nothing. */
  filter: string;
}

function shownOf(tasks: readonly Work[], { all, top, mild }: PlanView): Work[] {
  const wanted = tasks.filter(({ findings }) => all || mild || top !== undefined || isUrgent(findings[0]!));
  return wanted.slice(0, top ?? (all ? undefined : TASKS_SHOWN));
}

const debtIn = (tasks: readonly Work[]): string => grouped(sum(tasks.map(({ debt }) => debt)));

function headline(tasks: readonly Work[], shown: readonly Work[], { filter }: PlanView): string {
  if (tasks.length === 0) return filter ? `nothing to plan for ${filter}` : "nothing to plan";
  if (shown.length === 0) return "nothing Critical or High to plan";
  const whole = shown.length === tasks.length;
  return whole
    ? `${count(tasks.length, "task")}, debt ${debtIn(tasks)}`
    : `${shown.length} of ${count(tasks.length, "task")}, debt ${debtIn(shown)} of ${debtIn(tasks)}`;
}

/** "3 findings · debt 212 · 340 lines to read" */
export const sizeOfTask = ({ findings, debt, lines_to_read }: Work): string =>
  `${count(findings.length, "finding")} · debt ${grouped(debt)} · ${count(lines_to_read, "line")} to read`;

/** A finding as a box to tick. */
export function checkItem(finding: Finding): string {
  const { file, line, symbol } = finding.location;
  const place = [codeSpan(`${file}:${line}`), codeSpan(symbol ?? "")].join(" ").trim();
  return `- [ ] **${labelOf(finding)}** ${place}: ${markdownText(reasonOf(finding))} (\`${finding.id}\`)`;
}

function taskLines(task: Work, number: string, all: boolean, screen: Screen): string[] {
  const { bold, dim } = screen.colours;
  const indent = " ".repeat(number.length);
  const shown = task.findings.slice(0, all || task.findings.length === FINDINGS_SHOWN + 1 ? undefined : FINDINGS_SHOWN);
  const rows = fullRows(shown.map(rowOf), { ...screen, width: screen.width - indent.length }).flat();
  const more = task.findings.length - shown.length;
  const [first, ...rest] = wrap(safe(task.title), screen.width, indent);
  return [
    "",
    ...[number + first!.trimStart(), ...rest].map(bold),
    ...[sizeOfTask(task), ...rows, ...(more > 0 ? [dim(`and ${more} more`)] : [])].map((line) => indent + line),
  ];
}

export function renderPlan(tasks: readonly Work[], view: PlanView, screen: Screen): string[] {
  const shown = shownOf(tasks, view);
  const more = tasks.length - shown.length;
  const pointers = [
    ...(more > 0 ? [`${count(more, shown.length > 0 ? "more task" : "Medium task")} with heal plan --all`] : []),
    ...(shown.length > 0 ? ["heal next <id> for a work order", "--format markdown for tickets"] : []),
  ];
  const numberOf = (at: number): string => `${at + 1}. `.padStart(`${shown.length}. `.length);
  return [
    screen.colours.bold(`heal  ${safe(headline(tasks, shown, view))}`),
    ...shown.flatMap((task, at) => taskLines(task, numberOf(at), view.all ?? false, screen)),
    ...(pointers.length > 0 ? ["", ...wrap(pointers.join(" · "), screen.width).map(screen.colours.dim)] : []),
  ];
}

/** It stands alone, so that it can be pasted into a tracker. */
function ticket(task: Work, at: number): string[] {
  const { title, findings, files, remedies } = task;
  const more = findings.length - FINDINGS_IN_TICKET;
  const items = findings.slice(0, FINDINGS_IN_TICKET).flatMap((finding) => {
    const others = finding.related.map(({ file, line }) => codeSpan(`${file}:${line}`));
    return [checkItem(finding), ...(others.length > 0 ? [`  - also at ${listed(others, 5)}`] : [])];
  });
  return paragraphs(
    [`## ${at + 1}. ${markdownText(title)}`],
    [`**${labelOf(task)}** · ${sizeOfTask(task)} in ${count(files.length, "file")}`],
    [...items, ...(more > 0 ? [`- and ${more} more, in \`heal plan --json\``] : [])],
    ...remedies.map((remedy) => [markdownText(remedy)]),
    [
      "`heal next <id>` gives a work order for each finding. It is done when the tests pass and `heal status` lists none of them.",
    ],
  );
}

export function planMarkdown(tasks: readonly Work[], view: PlanView): string[] {
  const shown = shownOf(tasks, view);
  const more = tasks.length - shown.length;
  return paragraphs(
    [`# heal: ${markdownText(headline(tasks, shown, view))}`],
    ...shown.map(ticket),
    more > 0 ? [`${count(more, "more task")}: \`heal plan --all\`.`] : [],
  );
}
