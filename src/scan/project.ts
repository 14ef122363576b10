import type { History } from "../model/history.js";
import type { Project } from "../model/project.js";
import { atCommit, type Source } from "../model/scan.js";
import type { Config } from "../model/settings.js";
import { IGNORED_REVISIONS, parseRevisions, readHistory, withNames } from "./history.js";
import { renamesBetween } from "./renames.js";
import type { Session } from "./session.js";
import { loadSnapshot, type Snapshot } from "./snapshot.js";
import { entriesAt, worktreeOf } from "./tree.js";

export type LoadedProject = Project & Snapshot;

async function ignoredRevisions({ tree, derive }: Snapshot): Promise<string[]> {
  const parsed = await derive(entriesAt(tree, [IGNORED_REVISIONS]), {
    kind: "revisions",
    derive: (text) => parseRevisions(text),
  });
  return parsed.get(IGNORED_REVISIONS) ?? [];
}

/** A file that was moved but not yet committed keeps its commits. */
async function followUncommitted(session: Session, snapshot: Snapshot, history: History): Promise<History> {
  const { head } = session.repository;
  const { source, config } = snapshot;
  const hasLostFiles =
    source.kind === "index" || (source.kind === "worktree" && [...worktreeOf(session).changes.values()].includes(null));
  if (!head || !hasLostFiles) return history;
  return withNames(history, renamesBetween(await loadSnapshot(session, atCommit(head), config), snapshot));
}

/** One tree with its history, which ends at that commit or, for the working tree and the index, at HEAD. */
export async function loadProject(
  session: Session,
  source: Source,
  { config = session.settings.config, history }: { config?: Config; history?: History } = {},
): Promise<LoadedProject> {
  const loading = loadSnapshot(session, source, config);
  if (history) return { ...(await loading), history, basis: null };
  const tip = source.kind === "commit" ? source.commit : session.repository.head;
  // Both are awaited even if one runs out of time, so that the other keeps what it finished.
  const reading = readHistory(session, tip, config.git.since_days);
  await Promise.allSettled([loading, reading]);
  const snapshot = await loading;
  const committed = (await reading)(await ignoredRevisions(snapshot));
  return { ...snapshot, history: await followUncommitted(session, snapshot, committed), basis: null };
}

/** An older tree that shares a newer one's history, under the names that its files had. */
export async function loadOlder(
  session: Session,
  source: Source,
  basis: Project,
  config: Config,
): Promise<{ project: LoadedProject; renames: Map<string, string> }> {
  const snapshot = await loadSnapshot(session, source, config);
  const renames = renamesBetween(snapshot, basis);
  const history = withNames(basis.history, new Map([...renames].map(([old, now]) => [now, old])));
  return { project: { ...snapshot, history, basis }, renames };
}
