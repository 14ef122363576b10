import { changeBetween } from "../change/change.js";
import { setbacksIn, type Setback } from "../change/news.js";
import { detectorOf, notesOn } from "../change/notes/index.js";
import { scanWithRegressions } from "../change/regressions.js";
import { startOfOwnCommits } from "../inputs/git/base.js";
import { emptyTree } from "../inputs/git/tree.js";
import { languageOf } from "../languages/index.js";
import { conventionalRole } from "../languages/roles.js";
import type { Change } from "../model/change.js";
import type { Location, Placed } from "../model/finding.js";
import type { ChangeNote } from "../model/notes.js";
import { atCommit, WORKTREE, type Scan } from "../model/scan.js";
import { scanDifferences } from "../scan/scan.js";
import type { Session } from "../scan/session.js";
import { worktreeOf } from "../scan/tree.js";
import { begin, forgetOld, isBeyond, recall, remember, scoresById, type Conversation } from "./memory.js";

/** What an agent has to hear. */
export interface News {
  setbacks: Setback[];
  notes: ChangeNote[];
}

async function changeSince(session: Session, base: string | null, after: Scan): Promise<Change> {
  return changeBetween(await scanDifferences(session, atCommit(base ?? emptyTree(session.repository)), after), after);
}

async function newsSince(
  session: Session,
  base: string | null,
  { inherited, notesInherited = [] }: Conversation,
  unfinished: boolean,
): Promise<News> {
  const change = await changeSince(
    session,
    base,
    await scanWithRegressions(session, WORKTREE, { withoutHistorical: true }),
  );
  // Halfway through a series of edits a file may not parse, and a coverage report is out of date.
  const isSure = ({ location }: { location: Location }): boolean => !change.broken.includes(location.file);
  const isOwn = ({ finding }: Setback): boolean =>
    finding.family !== "test" && isSure(finding) && isBeyond(inherited, finding);
  const notes = await notesOn(session, change, { inHook: true, unfinished });
  return {
    setbacks: (await setbacksIn(session, change)).filter(isOwn),
    notes: notes.filter((note) => isSure(note) && !notesInherited.includes(note.id)),
  };
}

const idsOf = (items: readonly { id: string }[]): string[] => items.map(({ id }) => id);

/** Notes what the agent starts from, unless this is the same conversation resumed or compacted. */
export async function atStart(session: Session, id: string): Promise<Scan> {
  const { repository } = session;
  const scan = await scanWithRegressions(session, WORKTREE);
  forgetOld(repository);
  if (recall(repository, id)) return scan;
  const conversation = { ...begin(repository), inherited: scoresById(scan.report.findings) };
  // At once, in case the notes run out of time.
  remember(repository, id, conversation);
  if (worktreeOf(session).changes.size === 0) return scan;
  const notes = await notesOn(session, await changeSince(session, repository.head, scan), { inHook: true });
  remember(repository, id, { ...conversation, notesInherited: idsOf(notes) });
  return scan;
}

/** What the edited file now does that matters, against HEAD, and that the agent has not been told. */
export async function afterEdit(session: Session, id: string, path: string): Promise<News> {
  const { repository } = session;
  const known = recall(repository, id);
  const conversation = known ?? begin(repository);
  if (!known) remember(repository, id, conversation);
  const isPage = languageOf(path) === null && conventionalRole(path) === "docs";
  if (isPage && !session.settings.config.features.docs.enabled) return { setbacks: [], notes: [] };
  const { told, notesTold = [] } = conversation;
  const all = await newsSince(session, repository.head, conversation, true);
  const inFile = ({ location, related }: Placed): boolean =>
    [location, ...(related ?? [])].some(({ file }) => file === path);
  const setbacks = all.setbacks.filter(({ finding }) => inFile(finding) && isBeyond(told, finding));
  const notes = all.notes.filter((note) => inFile(note) && !notesTold.includes(note.id));
  if (setbacks.length + notes.length > 0) {
    const scores = scoresById(setbacks.map(({ finding }) => finding));
    remember(repository, id, {
      ...conversation,
      told: { ...told, ...scores },
      notesTold: [...notesTold, ...idsOf(notes)],
    });
  }
  return { setbacks, notes };
}

/** The Critical findings and the notes to undo that the agent's edits and commits brought in, each only once. */
export async function beforeStop(session: Session, id: string): Promise<News> {
  const { repository } = session;
  const conversation = recall(repository, id) ?? begin(repository);
  const { start, stopped, notesTold = [] } = conversation;
  const base = start && start !== repository.head ? startOfOwnCommits(repository, start) : start;
  const all = await newsSince(session, base, conversation, false);
  const becameCritical = (one: Setback["finding"]): boolean =>
    one.severity === "critical" && !("before" in one && one.before.severity === "critical");
  const setbacks = all.setbacks.filter(({ finding }) => becameCritical(finding) && !stopped.includes(finding.id));
  // Of a note that waited for the finished change, this is the only chance to tell.
  const holds = (note: ChangeNote): boolean => detectorOf(note).holdsAgent || !notesTold.includes(note.id);
  const notes = all.notes.filter((note) => holds(note) && !stopped.includes(note.id));
  const ids = idsOf([...setbacks.map(({ finding }) => finding), ...notes]);
  if (ids.length > 0) remember(repository, id, { ...conversation, stopped: [...stopped, ...ids] });
  return { setbacks, notes };
}
