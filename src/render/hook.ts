import { NOTES_UNREAD, type CommitReview } from "../change/commit.js";
import type { Setback } from "../change/news.js";
import { isUrgent, type Finding, type Report } from "../model/finding.js";
import { grouped, listed } from "../model/words.js";
import { upNext } from "../views/queue.js";
import { changeRow, creepOf, noteRow, resolvedRow, spanOf } from "./changes.js";
import { compactRows, FIRE, foldedRows, rowOf, skippedText, where, type Row } from "./findings.js";
import { cut, safe, widthOf, type Screen } from "./text.js";

const MAX_ROWS = 8;
const QUEUE_ROWS = 3;
const UNMEASURED_NAMED = 2;

export interface Occasion {
  event: string;
  /** The id that led the list before this hook, if there was a list. */
  formerHead: string | undefined;
}

function setbackRow({ finding, place, creep }: Setback): Row {
  const row = changeRow(finding);
  return { ...row, place: spanOf(place), detail: creep ? `${row.detail}; ${creepOf(finding, creep)}` : row.detail };
}

/** Worst first: urgent findings, notes, mild findings, and then what got better. A mild copy that a note names is said once. */
function rowsOf({ setbacks, notes, resolved, improved }: CommitReview): Row[] {
  const isNoted = ({
    finding: {
      location: { file, symbol },
      related,
    },
  }: Setback): boolean =>
    related.length > 0 &&
    notes.some((note) => note.related.length > 0 && note.location.file === file && note.location.symbol === symbol);
  return [
    ...setbacks.filter(({ finding }) => isUrgent(finding)).map(setbackRow),
    ...notes.map(noteRow),
    ...setbacks.filter((one) => !isUrgent(one.finding) && !isNoted(one)).map(setbackRow),
    ...resolved.map(resolvedRow),
    ...improved.map((one): Row => ({ ...changeRow(one), label: "better", severity: "ok" })),
  ];
}

/** The counts and the next problem, in a few words. */
function standing({ counts: { critical, high } }: Report, next: Finding | undefined): string[] {
  const counts = [critical > 0 && `${grouped(critical)} Critical`, high > 0 && `${grouped(high)} High`]
    .filter(Boolean)
    .join(", ");
  if (!next) return [counts || "nothing Critical or High"];
  return [counts, `next ${next.hotspot ? `${FIRE} ` : ""}${where(next.location)}`];
}

/** One line for a commit that did nothing of note; otherwise what it did, and then that line. */
export function renderCommit(review: CommitReview, { event, formerHead }: Occasion, screen: Screen): string[] {
  const { report, settings } = review.scan;
  const { bold, dim } = screen.colours;
  const urgent =
    report.counts.critical + report.counts.high > 0
      ? upNext(review.scan).filter((one, at) => at === 0 || isUrgent(one))
      : [];
  const hasNewHead = formerHead !== undefined && formerHead !== report.findings[0]?.id;
  const rows = rowsOf(review);
  const shown = rows.slice(0, MAX_ROWS);
  const isTold = (finding: Finding | undefined): boolean => shown.some(({ id }) => id === finding?.id);
  const inFull = settings.config.hook.queue === "always" || (hasNewHead && !isTold(urgent[0]));
  const queue = inFull ? compactRows(urgent.slice(0, QUEUE_ROWS).map(rowOf), screen) : [];
  const state = standing(report, queue.length > 0 ? undefined : urgent[0]);
  const name = queue.length > 0 ? "" : safe(urgent[0]?.location.symbol ?? "");
  const line = (first: string): string => {
    const text = [first, ...state].filter(Boolean).join(" · ") + (queue.length > 0 ? " · next:" : "");
    return name && widthOf(`${text} ${name}`) <= screen.width ? `${text} ${name}` : text;
  };
  const unmeasured =
    review.unmeasured.length > 0
      ? `not measured: ${listed(review.unmeasured.map(skippedText).map(safe), UNMEASURED_NAMED)}`
      : "";
  const since = event === "commit" ? "HEAD~1" : review.base?.slice(0, 10);
  const command = review.base ? `heal diff ${since}` : "heal status --all";
  const isCut = review.unmeasured.length > UNMEASURED_NAMED || review.unmeasured.includes(NOTES_UNREAD);
  if (rows.length === 0)
    return [line(`${bold("heal")}  ${unmeasured || "ok"}${isCut ? `; see ${command}` : ""}`), ...queue];
  return [
    `${bold("heal")}  this ${event}`,
    ...foldedRows(shown, screen),
    ...(unmeasured ? [cut(`  ${unmeasured}`, screen.width)] : []),
    dim(line(`${command} for ${rows.length > shown.length ? `${rows.length - shown.length} ` : ""}more`)),
    ...queue,
  ];
}
