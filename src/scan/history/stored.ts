import type { Cache } from "../cache/cache.js";
import { bytesOf, intsOf, jsonOf, textOf } from "../cache/sealed.js";
import { Columns } from "./columns.js";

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

export function storeLog(cache: Cache, { commits: { shas, rows, changes, fixes }, ...rest }: Log): void {
  const head = Buffer.from(JSON.stringify({ ...rest, fixes }));
  cache.writeParts("history", [head, Buffer.from(shas, "latin1"), bytesOf(rows), bytesOf(changes)]);
}

export function storedLog(cache: Cache): Log | undefined {
  const [head, shas, rows, changes] = cache.readParts("history") ?? [];
  if (!head || !shas || !rows || !changes) return undefined;
  const { fixes, ...rest } = jsonOf<Omit<Log, "commits"> & Pick<Columns, "fixes">>(head);
  return {
    ...rest,
    commits: new Columns(textOf(shas), new Float64Array(new Uint8Array(rows).buffer), intsOf(changes), fixes),
  };
}
