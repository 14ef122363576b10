import { diffWorktree } from "./change/diff.js";
import { scanWithRegressions } from "./change/regressions.js";
import { openRepository, resolveCommit } from "./inputs/git/repository.js";
import type { Diff } from "./model/comparison.js";
import type { Report } from "./model/finding.js";
import { atCommit, WORKTREE } from "./model/scan.js";
import type { Verdict } from "./model/verdict.js";
import { withSession, type Session } from "./scan/session.js";
import { verifyFix } from "./verify/index.js";

export type { Diff } from "./model/comparison.js";
export { HealError } from "./model/error.js";
export type {
  ChangedFinding,
  Counts,
  Family,
  Finding,
  Hotspot,
  Location,
  Report,
  Severity,
  Tier,
} from "./model/finding.js";
export type { Verdict } from "./model/verdict.js";

export interface Options {
  /** Any folder of the repository. By default, the current one. */
  cwd?: string;
  /** Ignores the cache, and replaces it. */
  refresh?: boolean;
}

async function inRepository<T>({ cwd = ".", refresh }: Options, work: (session: Session) => Promise<T>): Promise<T> {
  return withSession(openRepository(cwd), { refresh }, work);
}

/** What `heal status --json` prints: for the working tree or, with `ref`, for a commit. It writes only the cache. */
export function scan({ ref, ...options }: Options & { ref?: string } = {}): Promise<Report> {
  return inRepository(options, async (session) => {
    const source = ref === undefined ? WORKTREE : atCommit(resolveCommit(session.repository, ref));
    return (await scanWithRegressions(session, source)).report;
  });
}

/** What `heal diff --json` prints. */
export function diff({ base, ...options }: Options & { base?: string } = {}): Promise<Diff> {
  return inRepository(options, async (session) => (await diffWorktree(session, base)).diff);
}

/** What `heal verify --json` prints. */
export function verify(id: string, { base, ...options }: Options & { base?: string } = {}): Promise<Verdict> {
  return inRepository(options, (session) => verifyFix(session, id, { base }));
}
