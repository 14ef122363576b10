import { HealError } from "../model/error.js";
import { filterChanges, type Changes, type Skipped } from "../model/finding.js";
import { atCommit, type Scan } from "../model/scan.js";
import { scanDifferences } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { allNew, atEditedPlaces, changeBetween } from "./change.js";
import { scanWithRegressions } from "./regressions.js";

export interface CommitReview {
  scan: Scan;
  changes: Changes;
  /** Files that the commit changed and that could not be measured, or only in part. */
  unmeasured: Skipped[];
}

/** null if there is no such commit, as before the first. */
async function scanBase(session: Session, base: string, basis: Scan): Promise<Scan | null> {
  try {
    return await scanDifferences(session, atCommit(base), basis);
  } catch (error) {
    if (error instanceof HealError) return null;
    throw error;
  }
}

/** What HEAD did since `base`, or its first parent. `onScan` hears of HEAD's scan first, in case the comparison runs out of time. */
export async function reviewCommit(
  session: Session,
  base: string | null,
  onScan: (scan: Scan) => void,
): Promise<CommitReview> {
  const scan = await scanWithRegressions(session, atCommit(session.repository.head!));
  onScan(scan);
  const before = await scanBase(session, base ?? scan.project.history.parent ?? `${scan.project.head}^`, scan);
  const isChanged = ({ file }: Skipped): boolean => before?.project.file(file)?.blob !== scan.project.file(file)?.blob;
  const unmeasured = scan.report.skipped.filter(isChanged);
  if (before) {
    const change = changeBetween(before, scan);
    const broken = change.broken.map((file) => ({ file, reason: "in part, past a syntax error" }));
    return { scan, changes: atEditedPlaces(change), unmeasured: [...unmeasured, ...broken] };
  }
  const isFirst = scan.project.history.complete && scan.project.history.size === 1;
  return { scan, changes: filterChanges(allNew(scan), () => isFirst), unmeasured };
}
