import { isPartialClone } from "../inputs/git/repository.js";
import { filesAt } from "../inputs/git/show.js";
import { append, once } from "../model/collections.js";
import { HealError } from "../model/error.js";
import type { Commit, History } from "../model/history.js";
import { Lineages } from "./history/lineage.js";
import type { Log } from "./history/log.js";
import { readerOf } from "./history/reader.js";
import type { Session } from "./session.js";

export const IGNORED_REVISIONS = ".git-blame-ignore-revs";

export const parseRevisions = (text = ""): string[] =>
  text.toLowerCase().match(/(?<=^[ \t]*)[0-9a-f]{40,64}\b/gm) ?? [];

const SHALLOW = "this clone is shallow, so commit counts and hotspots are incomplete; git fetch --unshallow mends that";
const PARTIAL = "this partial clone lacks the old content of some files, so a few renames may not be followed";

type Parts = Omit<History, "commitsOf">;

function indexed(parts: Parts): History {
  const byFile = once(() => {
    const index = new Map<string, Commit[]>();
    for (const commit of parts.commits) for (const file of commit.files) append(index, file, commit);
    return index;
  });
  return { ...parts, commitsOf: (path) => byFile().get(path) ?? [] };
}

function noHistory(gap: string | null): History {
  return indexed({ complete: !gap, gap, until: 0, commits: [], currentPath: (path) => path, fixes: new Map() });
}

function historyOf({ paths, parent, commits: all }: Log, days: number, ignored: ReadonlySet<string>): History {
  const until = all.at(-1)!.time;
  const window = all.filter(({ time }) => time > until - days * 86_400);
  const lineages = new Lineages(paths.length);
  const changed = window.map((commit) => lineages.apply(commit));
  const commits: Commit[] = [];
  const fixes = new Map<string, string>();
  window.forEach(({ sha, time, kind, fixes: ids }, at) => {
    for (const id of ids) fixes.set(id, sha);
    if (kind === "merge" || kind === "boundary" || ignored.has(sha)) return;
    commits.push({ sha, time, fix: kind === "fix", files: changed[at]!.map(({ name }) => paths[name]!) });
  });
  const renamed = once(() => new Map(lineages.byName.flatMap((file, at) => (file ? [[paths[at], file.name]] : []))));
  const complete = !window.some(({ kind }) => kind === "boundary");
  const currentPath = (path: string): string => paths[renamed().get(path) ?? -1] ?? path;
  const blind = window.some((commit) => commit.blind) ? PARTIAL : null;
  return indexed({ complete, gap: complete ? blind : SHALLOW, until, parent, commits, fixes, currentPath });
}

/** Starts reading at once. The commits to leave out can be named later, since they are listed in the tree. */
export async function readHistory(
  session: Session,
  commit: string | null,
  days: number,
): Promise<(ignored: readonly string[]) => History> {
  if (!commit) return () => noHistory(null);
  try {
    const log = await readerOf(session).read(commit, days);
    return (ignored) => historyOf(log, days, new Set(ignored));
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    const cause = isPartialClone(session.repository)
      ? "this partial clone lacks the trees of old commits"
      : error.message.split("\n")[0];
    return () => noHistory(`history could not be read, so there are no hotspots: ${cause}`);
  }
}

/** The commits of the `days` before a commit's own date. */
export async function historyAt(session: Session, commit: string | null, days: number): Promise<History> {
  const listed = commit ? filesAt(session.repository, commit, [IGNORED_REVISIONS]).get(IGNORED_REVISIONS) : undefined;
  return (await readHistory(session, commit, days))(parseRevisions(listed));
}

/** The same history, with files under other names. */
export function withNames(history: History, names: ReadonlyMap<string, string>): History {
  if (names.size === 0) return history;
  const rename = (path: string): string => names.get(path) ?? path;
  const commits = history.commits.map((commit) => ({ ...commit, files: commit.files.map(rename) }));
  return indexed({ ...history, commits, currentPath: (path) => rename(history.currentPath(path)) });
}
