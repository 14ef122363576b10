import { findCommit } from "../inputs/git/repository.js";
import { emptyTree } from "../inputs/git/tree.js";
import type { Change } from "../model/change.js";
import { HealError } from "../model/error.js";
import type { Changes, Skipped } from "../model/finding.js";
import type { ChangeNote } from "../model/notes.js";
import { atCommit, type Scan } from "../model/scan.js";
import { scanDifferences } from "../scan/scan.js";
import { OutOfTime, type Session } from "../scan/session.js";
import { changeBetween, withoutGrammar } from "./change.js";
import { gainsIn, setbacksIn, type Setback } from "./news.js";
import { notesOn } from "./notes/index.js";
import { scanWithRegressions } from "./regressions.js";

export interface CommitReview extends Pick<Changes, "resolved" | "improved"> {
  scan: Scan;
  /** The commit that HEAD was compared with; null if there is none, or the clone lacks it. */
  base: string | null;
  setbacks: Setback[];
  notes: ChangeNote[];
  /** Files that the commit changed and that could not be measured, or only in part. */
  unmeasured: Skipped[];
}

export const NOTES_UNREAD: Skipped = { file: "the notes", reason: "out of time" };

/** null if there is no such commit. */
async function scanBase(session: Session, base: string, basis: Scan): Promise<Scan | null> {
  try {
    return await scanDifferences(session, atCommit(base), basis);
  } catch (error) {
    if (error instanceof HealError) return null;
    throw error;
  }
}

/** null if the hook's budget runs out, which need not cost the findings too. */
async function notesInTime(session: Session, change: Change): Promise<ChangeNote[] | null> {
  try {
    return await notesOn(session, change, { inHook: true });
  } catch (error) {
    if (error instanceof OutOfTime) return null;
    throw error;
  }
}

function unmeasuredIn(change: Change): Skipped[] {
  const { after, edited, broken } = change;
  return [
    ...after.report.skipped.filter(({ file }) => edited.has(file)),
    ...broken.map((file) => ({ file, reason: "in part, past a syntax error" })),
    ...withoutGrammar(change).map((file) => ({ file, reason: "no grammar for its language" })),
  ];
}

/** What HEAD did since `since`, or its first parent. `onScan` hears of HEAD's scan first, in case the comparison runs out of time. */
export async function reviewCommit(
  session: Session,
  since: string | null,
  onScan: (scan: Scan) => void,
): Promise<CommitReview> {
  const scan = await scanWithRegressions(session, atCommit(session.repository.head!));
  onScan(scan);
  const { history, head } = scan.project;
  const isFirst =
    !since && !history.parent && history.complete && history.size === 1 && !findCommit(session.repository, `${head}^`);
  const base = isFirst ? emptyTree(session.repository) : (since ?? history.parent ?? `${head}^`);
  const before = await scanBase(session, base, scan);
  if (!before) {
    const unmeasured = [{ file: "this change", reason: "the clone lacks the commit before it" }];
    return { scan, base: null, setbacks: [], notes: [], resolved: [], improved: [], unmeasured };
  }
  const change = changeBetween(before, scan);
  const setbacks = await setbacksIn(session, change);
  const notes = await notesInTime(session, change);
  const unmeasured = [...(notes ? [] : [NOTES_UNREAD]), ...unmeasuredIn(change)];
  return { scan, base: isFirst ? null : base, setbacks, notes: notes ?? [], ...gainsIn(change), unmeasured };
}
