import { isPartialClone } from "../inputs/git/repository.js";
import { filesAt } from "../inputs/git/tree.js";
import { append, once } from "../model/collections.js";
import { HealError } from "../model/error.js";
import type { ChangeTable, Commit, History } from "../model/history.js";
import type { Columns } from "./history/columns.js";
import { Lineages } from "./history/lineage.js";
import type { Log } from "./history/log.js";
import { readerOf } from "./history/reader.js";
import type { Session } from "./session.js";

export const IGNORED_REVISIONS = ".git-blame-ignore-revs";

export function parseRevisions(text = ""): string[] {
  return [...text.toLowerCase().matchAll(/^[ \t]*([0-9a-f]{40,64})\b/gm)].map(([, id]) => id!);
}

const SHALLOW = "this clone is shallow, so commit counts and hotspots are incomplete; git fetch --unshallow mends that";
const PARTIAL = "this partial clone lacks the old content of some files, so a few renames may not be followed";

type Parts = Pick<History, "complete" | "gap" | "until" | "parent" | "table" | "currentPath" | "fixes">;

type Header = Omit<Commit, "files">;

function countsIn({ names, files }: ChangeTable): Map<string, number> {
  const counts = new Int32Array(names.length);
  for (let at = 0; at < files.length; at++) counts[files[at]!]!++;
  const byName = new Map<string, number>();
  counts.forEach((count, at) => byName.set(names[at]!, count + (byName.get(names[at]!) ?? 0)));
  return byName;
}

function indexed(parts: Parts, headerOf: (row: number) => Header): History {
  const { names, files, ends } = parts.table;
  const filesOf = (row: number): string[] =>
    Array.from(files.subarray(ends[row - 1] ?? 0, ends[row]), (at) => names[at]!);
  const commits = once(() => Array.from(ends, (_, row) => ({ ...headerOf(row), files: filesOf(row) })));
  const counts = once(() => countsIn(parts.table));
  const byFile = once(() => {
    const index = new Map<string, Commit[]>();
    for (const commit of commits()) for (const file of commit.files) append(index, file, commit);
    return index;
  });
  return {
    ...parts,
    size: ends.length,
    countOf: (path) => counts().get(path) ?? 0,
    commitsOf: (path) => byFile().get(path) ?? [],
    get commits() {
      return commits();
    },
  };
}

const NO_CHANGES: ChangeTable = { names: [], files: new Int32Array(), ends: new Int32Array() };

function noHistory(gap: string | null): History {
  const parts: Parts = {
    complete: !gap,
    gap,
    until: 0,
    table: NO_CHANGES,
    currentPath: (path) => path,
    fixes: new Map(),
  };
  return indexed(parts, () => ({ sha: "", time: 0, fix: false }));
}

/** The later of two commits that name one finding comes last. */
function fixesIn(commits: Columns, start: number): Map<string, string> {
  const fixing = Object.keys(commits.fixes)
    .map((sha) => commits.indexOf(sha))
    .filter((at) => commits.time(at) > start);
  const shas = fixing.sort((a, b) => a - b).map((at) => commits.sha(at));
  return new Map(shas.flatMap((sha) => commits.fixes[sha]!.map((id) => [id, sha])));
}

function historyOf({ paths, parent, commits }: Log, days: number, ignored: readonly string[]): History {
  const start = commits.windowStart(days);
  const window: number[] = [];
  for (let at = 0; at < commits.length; at++) if (commits.time(at) > start) window.push(at);
  const lineages = new Lineages(paths, commits);
  for (const at of window) lineages.apply(at);
  const left = new Set(ignored.map((sha) => commits.indexOf(sha)));
  const counted = window.filter((at) => (commits.kind(at) === "plain" || commits.kind(at) === "fix") && !left.has(at));
  const complete = !window.some((at) => commits.kind(at) === "boundary");
  const blind = window.some((at) => commits.isBlind(at)) ? PARTIAL : null;
  const renames = once(() => lineages.renames());
  const parts: Parts = {
    complete,
    gap: complete ? blind : SHALLOW,
    until: commits.windowStart(0),
    parent,
    table: lineages.tableOf(counted),
    currentPath: (path) => renames().get(path) ?? path,
    fixes: fixesIn(commits, start),
  };
  return indexed(parts, (row) => {
    const at = counted[row]!;
    return { sha: commits.sha(at), time: commits.time(at), fix: commits.kind(at) === "fix" };
  });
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
    return (ignored) => historyOf(log, days, ignored);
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
  const { complete, gap, until, parent, fixes } = history;
  const table = { ...history.table, names: history.table.names.map(rename) };
  const currentPath = (path: string): string => rename(history.currentPath(path));
  return indexed({ complete, gap, until, parent, fixes, currentPath, table }, (row) => history.commits[row]!);
}
