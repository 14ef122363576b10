import type { CommitReview } from "../change/commit.js";
import { isUrgent, type Report } from "../model/finding.js";
import { listed } from "../model/words.js";
import { upNext } from "../views/queue.js";
import { changeRow, resolvedRow, setbacksOf, tallyOf } from "./changes.js";
import { compactRows, rowOf, skippedText, type Row } from "./findings.js";
import { cut, safe, type Screen } from "./text.js";

const MAX_LINES = 12;
const QUEUE_ROWS = 3;

function urgentCounts({ counts: { critical, high } }: Report): string {
  return [critical > 0 && `${critical} Critical`, high > 0 && `${high} High`].filter(Boolean).join(" and ");
}

function changeRows({ changes }: CommitReview): Row[] {
  const better = changes.improved.map((one): Row => ({ ...changeRow(one), label: "better", severity: "ok" }));
  return [...setbacksOf(changes).map(changeRow), ...changes.resolved.map(resolvedRow), ...better];
}

/** The rows that fit, with the last line given up to say how many do not. */
function fitted(rows: readonly Row[], room: number): { shown: Row[]; rest: string[] } {
  if (rows.length <= room) return { shown: [...rows], rest: [] };
  return { shown: rows.slice(0, room - 1), rest: [`  and ${rows.length - room + 1} more`] };
}

/** What the commit did, then the head of the queue: twelve lines at most, and one when all is clear. */
export function renderCommit(review: CommitReview, event: string, screen: Screen): string[] {
  const { report } = review.scan;
  const { bold, dim } = screen.colours;
  const tally = tallyOf(review.changes, "fixed");
  const unmeasured = listed(review.unmeasured.map(skippedText).map(safe));
  const notes = unmeasured ? [cut(`  not measured: ${unmeasured}`, screen.width)] : [];
  if (!tally && !urgentCounts(report)) return [`${bold("heal")}  all clear: nothing Critical or High`, ...notes];

  const urgent = urgentCounts(report) ? upNext(review.scan).filter((one, at) => at === 0 || isUrgent(one)) : [];
  const rows = changeRows(review);
  const { shown, rest } = fitted(rows, MAX_LINES - 4 - notes.length);
  const room = Math.min(QUEUE_ROWS, MAX_LINES - 3 - shown.length - rest.length - notes.length);
  const queue = urgent.filter(({ id }, at) => at === 0 || !shown.some((row) => row.id === id)).slice(0, room);
  const lines = compactRows([...shown, ...queue.map(rowOf)], screen);
  return [
    `${bold("heal")}  this ${event}: ${tally || "nothing got worse"}`,
    ...lines.slice(0, shown.length),
    ...rest,
    ...notes,
    ...(queue.length > 0 ? [`next up, of ${urgentCounts(report)}`, ...lines.slice(shown.length)] : []),
    ...(urgent.length > 0
      ? [dim(`heal status for the list · /heal-${skillFor(urgent[0]!.family)}-patch to work it down`)]
      : []),
  ];
}

const skillFor = (family: string): string => (family === "docs" ? "doc" : family);
