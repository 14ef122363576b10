import { findCommit, type Repository } from "../../inputs/git/repository.js";
import { indexAt, indexUnder, isCutShort, type Revision } from "../../inputs/git/timeline.js";
import { dateOf, DAY } from "../../model/dates.js";
import { HealError } from "../../model/error.js";

const SPAN = /^(\d+)[ .]?(d|days?|w|weeks?|m|mo|months?|y|years?)(?:[ .]ago)?$/i;
const DATE = /^\d{4}-\d\d(-\d\d)?$/;
const UNIT_DAYS: Record<string, number> = { d: 1, w: 7, m: 365 / 12, y: 365 };

function startOfSpan(text: string, end: number): number | null {
  const [, amount, unit] = SPAN.exec(text) ?? [];
  return unit ? end - Math.round(Number(amount) * UNIT_DAYS[unit[0]!.toLowerCase()]!) * DAY : null;
}

function startOfDate(text: string, end: number): number | null {
  if (!DATE.test(text)) return null;
  const time = Date.parse(text) / 1000;
  // The parser turns 30 February into a day of March.
  if (Number.isNaN(time) || !dateOf(time).startsWith(text)) throw new HealError(`--since ${text}: no such date`);
  if (time > end) throw new HealError(`--since ${text} is after the last commit, of ${dateOf(end)}`);
  return time;
}

function indexOfRef(repository: Repository, line: readonly Revision[], ref: string): number {
  const commit = findCommit(repository, ref);
  if (!commit) {
    const hint = isCutShort(repository, line) ? "; this clone is shallow, so try git fetch --unshallow" : "";
    throw new HealError(
      `--since "${ref}" is not a date (2025-01-31), a span (90d, 12w, 6m, 2y) or a commit of this repository${hint}`,
    );
  }
  const index = indexUnder(repository, line, commit);
  if (index < 0) throw new HealError(`--since "${ref}" shares no history with the main line of HEAD`);
  return index;
}

/** Where on the main line `--since` falls; -1 before its first commit. A span counts back from HEAD's date. */
export function indexSince(repository: Repository, line: readonly Revision[], since: string): number {
  const end = line.at(-1)!.time;
  const time = startOfSpan(since, end) ?? startOfDate(since, end);
  return time === null ? indexOfRef(repository, line, since) : indexAt(line, time);
}

/** Adds the commit in the middle of the longest run of commits that has no point. */
function splitWidestGap(chosen: number[]): void {
  const gaps = chosen.slice(1).map((index, at) => index - chosen[at]!);
  const widest = gaps.indexOf(Math.max(...gaps));
  chosen.splice(widest + 1, 0, chosen[widest]! + Math.floor(gaps[widest]! / 2));
}

/**
 * So many different commits, the first and the last among them, spread evenly in time. Where a quiet spell gives the
 * same commit twice, the spare point goes where the most commits are.
 */
export function spread(revisions: readonly Revision[], points: number): Revision[] {
  if (revisions.length <= points) return [...revisions];
  const start = revisions[0]!.time;
  const step = (revisions.at(-1)!.time - start) / (points - 1);
  const between = Array.from({ length: points - 2 }, (_, at) => indexAt(revisions, start + (at + 1) * step));
  const chosen = [...new Set([0, ...between, revisions.length - 1])];
  while (chosen.length < points) splitWidestGap(chosen);
  return chosen.map((index) => revisions[index]!);
}
