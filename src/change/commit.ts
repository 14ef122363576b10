import { HealError } from "../model/error.js";
import { locationsOf, type Changes, type Finding, type Skipped } from "../model/finding.js";
import { atCommit, type Scan } from "../model/scan.js";
import { scanDifferences, scanTree } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { compare, newlyBroken } from "./compare.js";

export interface CommitReview {
  scan: Scan;
  changes: Changes;
  /** Files that the commit changed and that could not be measured, or only in part. */
  unmeasured: Skipped[];
}

/** Of a finding with several places, puts first one that the change touched: a new copy, and not its original. */
function atEditedPlace<T extends Finding>(finding: T, before: Scan, after: Scan): T {
  const isEdited = (file: string): boolean => before.project.file(file)?.blob !== after.project.file(file)?.blob;
  const peers = after.observers.some(({ metric, peers }) => peers && metric === finding.metric);
  const all = locationsOf(finding);
  const location = peers ? all.find(({ file }) => isEdited(file)) : undefined;
  return location ? { ...finding, location, related: all.filter((other) => other !== location) } : finding;
}

/** What changed between two scans, each finding at a place that was edited. */
export function editedChanges(before: Scan, after: Scan): Changes {
  const changes = compare(before, after);
  const placed = <T extends Finding>(finding: T): T => atEditedPlace(finding, before, after);
  return { ...changes, new: changes.new.map(placed), worse: changes.worse.map(placed) };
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
  const scan = await scanTree(session, atCommit(session.repository.head!));
  onScan(scan);
  const before = await scanBase(session, base ?? scan.project.history.parent ?? `${scan.project.head}^`, scan);
  const isChanged = ({ file }: Skipped): boolean => before?.project.file(file)?.blob !== scan.project.file(file)?.blob;
  const unmeasured = scan.report.skipped.filter(isChanged);
  if (before) {
    const broken = newlyBroken(before, scan).map((file) => ({ file, reason: "in part, past a syntax error" }));
    return { scan, changes: editedChanges(before, scan), unmeasured: [...unmeasured, ...broken] };
  }
  const isFirst = scan.project.history.complete && scan.project.history.size === 1;
  const fresh = scan.report.findings.filter(({ accepted }) => isFirst && !accepted);
  return { scan, changes: { new: fresh, worse: [], improved: [], resolved: [] }, unmeasured };
}
