import { changeBetween } from "../change/change.js";
import { setbacksIn, type Setback } from "../change/news.js";
import { detectorOf, notesOn, type NoteOptions } from "../change/notes/index.js";
import { scanWithRegressions } from "../change/regressions.js";
import { startOfOwnCommits } from "../inputs/git/base.js";
import { emptyTree } from "../inputs/git/tree.js";
import { languageOf } from "../languages/index.js";
import { conventionalRole } from "../languages/roles.js";
import type { Change } from "../model/change.js";
import type { Placed } from "../model/finding.js";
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

const worktreeSince = async (session: Session, base: string | null, editOf?: string): Promise<Change> =>
  changeSince(session, base, await scanWithRegressions(session, WORKTREE, { withoutHistorical: true, editOf }));

/** Halfway through a series of edits a file may not parse. */
const isSure = ({ broken }: Change, { location }: Placed): boolean => !broken.includes(location.file);

/** A coverage report is out of date after an edit, so the Test family is left out. */
async function ownSetbacks(session: Session, change: Change, { inherited }: Conversation): Promise<Setback[]> {
  return (await setbacksIn(session, change)).filter(
    ({ finding }) => finding.family !== "test" && isSure(change, finding) && isBeyond(inherited, finding),
  );
}

async function ownNotes(
  session: Session,
  change: Change,
  { notesInherited = [] }: Conversation,
  options?: NoteOptions,
): Promise<ChangeNote[]> {
  const notes = await notesOn(session, change, { inHook: true, ...options });
  return notes.filter((note) => isSure(change, note) && !notesInherited.includes(note.id));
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
  const change = await worktreeSince(session, repository.head, path);
  const inFile = ({ location, related }: Placed): boolean =>
    [location, ...(related ?? [])].some(({ file }) => file === path);
  const all = await ownSetbacks(session, change, conversation);
  const setbacks = all.filter(({ finding }) => inFile(finding) && isBeyond(told, finding));
  const untold = async (within: Change, file?: string): Promise<ChangeNote[]> =>
    (await ownNotes(session, within, conversation, { unfinished: true, file })).filter(
      (note) => inFile(note) && !notesTold.includes(note.id),
    );
  // The whole change is read only to confirm a note, so that a long session's edits stay quick.
  const isSuspect = (await untold(change, path)).length > 0;
  const notes = isSuspect ? await untold(await worktreeSince(session, repository.head)) : [];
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
  const { start, stopped, notesTold = [], predatesNotes } = conversation;
  const base = start && start !== repository.head ? startOfOwnCommits(repository, start) : start;
  const change = await worktreeSince(session, base);
  const all = {
    setbacks: await ownSetbacks(session, change, conversation),
    notes: await ownNotes(session, change, conversation),
  };
  const becameCritical = (one: Setback["finding"]): boolean =>
    one.severity === "critical" && !("before" in one && one.before.severity === "critical");
  const setbacks = all.setbacks.filter(({ finding }) => becameCritical(finding) && !stopped.includes(finding.id));
  // Of a note that waited for the finished change, this is the only chance to tell.
  const holds = (note: ChangeNote): boolean => detectorOf(note).holdsAgent || !notesTold.includes(note.id);
  const isOwn = ({ id }: ChangeNote): boolean => !predatesNotes || notesTold.includes(id);
  const notes = all.notes.filter((note) => holds(note) && isOwn(note) && !stopped.includes(note.id));
  const ids = idsOf([...setbacks.map(({ finding }) => finding), ...notes]);
  if (ids.length > 0) remember(repository, id, { ...conversation, stopped: [...stopped, ...ids] });
  return { setbacks, notes };
}
