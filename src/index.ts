import { diffWorktree } from "./change/diff.js";
import { scanWithRegressions } from "./change/regressions.js";
import { repositoryPath } from "./cli/typed-path.js";
import { openRepository, resolveCommit } from "./inputs/git/repository.js";
import type { Diff } from "./model/comparison.js";
import type { Family, Report } from "./model/finding.js";
import type { Plan } from "./model/plan.js";
import { atCommit, WORKTREE } from "./model/scan.js";
import type { RefactorVerdict, Verdict } from "./model/verdict.js";
import { blindSpotsOf } from "./scan/blind-spots.js";
import { withSession, type Session } from "./scan/session.js";
import { verifyFix, verifyRefactor } from "./verify/index.js";
import { filterReport } from "./views/filter.js";
import { planJson, tasksOf } from "./views/plan/index.js";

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
export type { Plan, Task } from "./model/plan.js";
export type { Behaviour, RefactorVerdict, Verdict } from "./model/verdict.js";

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
    const { report, project } = await scanWithRegressions(session, source);
    return { ...report, notices: [...report.notices, ...(await blindSpotsOf(session, project))] };
  });
}

/** What `heal plan --json` prints. `paths` start at the repository's root. */
export function plan({
  paths = [],
  workspace,
  feature,
  ...options
}: Options & { paths?: string[]; workspace?: string; feature?: Family } = {}): Promise<Plan> {
  return inRepository(options, async (session) => {
    const { repository } = session;
    const scanned = await scanWithRegressions(session, WORKTREE);
    const filter = {
      paths: paths.map((path) => repositoryPath(repository, repository.root, path)),
      workspace,
      feature,
    };
    return planJson(tasksOf({ ...scanned, report: await filterReport(scanned, filter) }));
  });
}

/** What `heal diff --json` prints. */
export function diff({ base, ...options }: Options & { base?: string } = {}): Promise<Diff> {
  return inRepository(options, async (session) => (await diffWorktree(session, base)).diff);
}

type Verifying = Options & { base?: string; strict?: boolean };

/** What `heal verify --json` prints. Without an id, it judges only whether the change kept the behaviour. */
export function verify(id: string, options?: Verifying): Promise<Verdict>;
export function verify(options?: Verifying): Promise<RefactorVerdict>;
export function verify(id: undefined, options?: Verifying): Promise<RefactorVerdict>;
export function verify(first?: string | Verifying, second?: Verifying): Promise<RefactorVerdict> {
  const options = (typeof first === "object" ? first : second) ?? {};
  return inRepository(options, (session) =>
    typeof first === "string" ? verifyFix(session, first, options) : verifyRefactor(session, options),
  );
}
