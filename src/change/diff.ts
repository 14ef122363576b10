import { MISSING } from "../inputs/git/blobs.js";
import { findCommit, resolveCommit } from "../inputs/git/repository.js";
import { emptyTree } from "../inputs/git/tree.js";
import type { Change } from "../model/change.js";
import type { Diff } from "../model/comparison.js";
import { HealError } from "../model/error.js";
import { atCommit, WORKTREE, type Scan, type Source } from "../model/scan.js";
import { listed } from "../model/words.js";
import { scanOlder } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { changeBetween, withoutGrammar } from "./change.js";
import { notesOn } from "./notes/index.js";
import { progressOf } from "./progress.js";
import { scanWithRegressions } from "./regressions.js";

function unknownAtBase(before: Scan, after: Scan): string[] {
  const still = new Set(after.report.skipped.map(({ file }) => file));
  const unread = before.report.skipped.filter(({ file }) => !still.has(file));
  const files = listed(unread.map(({ file, reason }) => `${file} (${reason})`));
  // They would count as unchanged, so a gate would pass whatever was done to them.
  if (unread.some(({ file, reason }) => reason === MISSING.skipped && after.project.codeFile(file))) {
    throw new HealError(
      `the base cannot be read: ${files}; run git fetch --refetch --no-filter, or clone without a filter`,
    );
  }
  return unread.length > 0 ? [`not measured at the base, and so not compared: ${files}`] : [];
}

/** With no base, as before the first commit, everything is new. */
export async function diffAgainst(
  session: Session,
  base: string | null,
  source: Source,
): Promise<{ diff: Diff; after: Scan; change: Change }> {
  const after = await scanWithRegressions(session, source);
  const before = await scanOlder(session, atCommit(base ?? emptyTree(session.repository)), after);
  const change = changeBetween(before, after);
  const { findings, broken } = change;
  after.report.notices.push(...unknownAtBase(before, after));
  if (broken.length > 0)
    after.report.notices.push(`no longer parsed whole, so nothing there counts as better: ${listed(broken)}`);
  const unparsed = withoutGrammar(change);
  if (unparsed.length > 0)
    after.report.notices.push(
      `changed, in a language with no grammar, and so not compared: ${listed(unparsed, unparsed.length)}`,
    );
  return {
    diff: { version: 1, base, ...findings, notes: await notesOn(session, change), progress: progressOf(change) },
    after,
    change,
  };
}

function defaultBase({ repository, settings }: Session): string | null {
  const calibrated = settings.calibration?.commit;
  if (!calibrated) return repository.head;
  const commit = findCommit(repository, calibrated);
  if (commit) return commit;
  const lost = `the calibration's commit ${calibrated.slice(0, 10)} is not in this clone (it is shallow, or was rebased)`;
  throw new HealError(`${lost}; name a commit to compare with, as in heal diff HEAD`);
}

/** The working tree against a ref: by default the calibration's commit, or HEAD if there is no calibration. */
export function diffWorktree(session: Session, ref?: string): Promise<{ diff: Diff; after: Scan }> {
  return diffAgainst(
    session,
    ref === undefined ? defaultBase(session) : resolveCommit(session.repository, ref),
    WORKTREE,
  );
}
