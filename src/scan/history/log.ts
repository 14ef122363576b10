import { LAST, type Cache } from "../../cache/cache.js";
import { bufferOf, bytesOf, entryOf, headOf } from "../../cache/entry.js";
import type { Table } from "../../cache/table.js";
import type { FileChange, LogEntry } from "../../inputs/git/log.js";
import { byText, obtain } from "../../model/collections.js";
import { Columns } from "./columns.js";

export const CHANGE_KINDS: FileChange["kind"][] = ["added", "edited", "deleted", "moved", "renamed"];

/** One commit, as it is stored. */
export interface Logged {
  sha: string;
  time: number;
  /** One more than the deepest of its parents. With the sha, it orders commits the same way however they were read. */
  depth: number;
  kind: "merge" | "boundary" | "fix" | "plain";
  fixes: string[];
  /** In threes: an index into `CHANGE_KINDS`, and the indexes in `Log.paths` of the name before and after. */
  changes: number[];
  blind: boolean;
}

export const inOrder = (a: Logged, b: Logged): number => a.depth - b.depth || byText(a.sha, b.sha);

function kindOf({ sha, parents, fix }: LogEntry, boundary: ReadonlySet<string>): Logged["kind"] {
  if (boundary.has(sha)) return "boundary";
  if (parents.length > 1) return "merge";
  return fix ? "fix" : "plain";
}

/** Turns log entries into stored commits, adding their paths to a list. */
export function recorder(paths: string[], boundary: ReadonlySet<string>): (entry: LogEntry, depth: number) => Logged {
  const indexes = new Map(paths.map((path, at) => [path, at]));
  const indexOf = (path: string): number => obtain(indexes, path, () => paths.push(path) - 1);
  return (entry, depth) => {
    const kind = kindOf(entry, boundary);
    // A shallow boundary commit lists every file as added.
    const changes = (kind === "boundary" ? [] : entry.changes).flatMap((change) => [
      CHANGE_KINDS.indexOf(change.kind),
      indexOf(change.from),
      indexOf(change.path),
    ]);
    return { sha: entry.sha, time: entry.time, depth, kind, fixes: entry.fixes, changes, blind: !!entry.blind };
  };
}

/** Every ancestor of `tip` that is dated after `since`. */
export interface Log {
  /** null for one that was cut short, whose commits only save reading them again. */
  tip: string | null;
  /** The tip's first parent, where that was read. */
  parent?: string;
  since: number;
  /** The shallow boundary and the kind of clone that it was read in. */
  clone: string;
  /** The packs of a partial clone at that time. A new one may hold what a blind commit lacked. */
  packs: string;
  paths: string[];
  commits: Columns;
}

const tableOf = (cache: Cache): Table<Log> => cache.table("history", "last");

export function storeLog(cache: Cache, log: Log): void {
  const { shas, rows, changes, fixes } = log.commits;
  const body = Buffer.concat([bytesOf(rows), Buffer.from(shas, "latin1")]);
  tableOf(cache).put(LAST, log, entryOf({ ...log, commits: { fixes, rowBytes: rows.byteLength } }, body, changes));
}

export function storedLog(cache: Cache): Log | undefined {
  return tableOf(cache).find(LAST, (entry) => {
    const log = headOf<Omit<Log, "commits"> & { commits: { fixes: Columns["fixes"]; rowBytes: number } }>(entry);
    const [{ fixes, rowBytes }, bytes] = [log.commits, bufferOf(entry.body())];
    const rows = new Float64Array(new Uint8Array(bytes.subarray(0, rowBytes)).buffer);
    return { ...log, commits: new Columns(bytes.toString("latin1", rowBytes), rows, entry.numbers, fixes) };
  });
}
