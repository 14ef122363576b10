import { allNew, atEditedPlaces, changeBetween } from "../change/change.js";
import { pairFunctions } from "../change/functions.js";
import { scanWithRegressions } from "../change/regressions.js";
import { startOfOwnCommits } from "../inputs/git/base.js";
import { readUncommitted } from "../inputs/uncommitted.js";
import { languageOf } from "../languages/index.js";
import type { FunctionIn } from "../model/change.js";
import { isScored } from "../model/facts.js";
import { locationsOf, type ChangedFinding, type Finding, type Report } from "../model/finding.js";
import type { TreeEntry } from "../model/project.js";
import { atCommit, WORKTREE } from "../model/scan.js";
import { Contents } from "../scan/contents.js";
import { scanDifferences } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { entriesAt, headTree } from "../scan/tree.js";
import { upNext } from "../views/queue.js";
import { begin, forgetOld, isBeyond, recall, remember, scoresById, type Conversation } from "./memory.js";

export type Setback = Finding | ChangedFinding;

async function setbacksSince(session: Session, base: string | null, { inherited }: Conversation): Promise<Setback[]> {
  const after = await scanWithRegressions(session, WORKTREE, { withoutHistorical: true });
  const change = base ? changeBetween(await scanDifferences(session, atCommit(base), after), after) : null;
  const changes = change ? atEditedPlaces(change) : allNew(after);
  // Halfway through a series of edits a file may not parse, and its scores mean little.
  return [...changes.worse, ...changes.new].filter(
    (one) => isBeyond(inherited, one) && !change?.broken.includes(one.location.file),
  );
}

/** Notes what the agent starts from, unless this is the same conversation resumed or compacted. */
export async function atStart(session: Session, id: string): Promise<Report> {
  const { repository } = session;
  const scan = await scanWithRegressions(session, WORKTREE);
  const { report } = scan;
  forgetOld(repository);
  if (!recall(repository, id))
    remember(repository, id, { ...begin(repository), inherited: scoresById(report.findings) });
  return { ...report, findings: upNext(scan) };
}

/** Most edits make no function worse, and one file's parse is enough to know that. */
async function isWorthAScan(session: Session, path: string): Promise<boolean> {
  if (languageOf(path) === null) return session.settings.config.features.docs.enabled;
  const file = readUncommitted(session.repository, path);
  const contents = new Contents(session, new Map(file ? [[file.blob, file]] : []));
  const versionOf = async (entries: TreeEntry[]): Promise<FunctionIn["file"][]> =>
    [...(await contents.measure(entries, "code")).values()].map((measured) => ({ path, ...measured }));
  const before = await versionOf(entriesAt(await headTree(session), [path]));
  const { after, previous } = pairFunctions(
    { before, after: await versionOf(file ? [{ path, blob: file.blob }] : []) },
    () => path,
  );
  return after.some((fn) => {
    const [now, then] = [fn.unit, previous.get(fn)?.unit];
    return (
      isScored(now) &&
      now.ccn > 1 &&
      !(then && now.ccn <= then.ccn && now.cognitive <= then.cognitive && (now.body === then.body || !then.discount))
    );
  });
}

/** What is now worse in the edited file than at HEAD, and than the agent was last told. */
export async function afterEdit(session: Session, id: string, path: string): Promise<Setback[]> {
  const { repository } = session;
  const known = recall(repository, id);
  const conversation = known ?? begin(repository);
  if (!known) remember(repository, id, conversation);
  if (!(await isWorthAScan(session, path))) return [];
  const inFile = (one: Finding): boolean => one.family !== "test" && locationsOf(one).some(({ file }) => file === path);
  const setbacks = (await setbacksSince(session, repository.head, conversation)).filter(inFile);
  const news = setbacks.filter((one) => isBeyond(conversation.told, one));
  const told = { ...conversation.told, ...scoresById(setbacks) };
  if (setbacks.length > 0) remember(repository, id, { ...conversation, told });
  return news;
}

/** The Critical findings that the agent's edits and commits introduced, each only once. */
export async function beforeStop(session: Session, id: string): Promise<Setback[]> {
  const { repository } = session;
  const conversation = recall(repository, id) ?? begin(repository);
  const { start, stopped } = conversation;
  const base = start && start !== repository.head ? startOfOwnCommits(repository, start) : start;
  const becameCritical = (one: Setback): boolean =>
    one.severity === "critical" && !("before" in one && one.before.severity === "critical");
  // A coverage report is out of date as soon as the code is edited.
  const news = (await setbacksSince(session, base, conversation)).filter(
    (one) => becameCritical(one) && one.family !== "test" && !stopped.includes(one.id),
  );
  if (news.length > 0)
    remember(repository, id, { ...conversation, stopped: [...stopped, ...news.map((one) => one.id)] });
  return news;
}
