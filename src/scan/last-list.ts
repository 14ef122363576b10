// The last list, kept whole. If nothing that it was made from has changed, `heal status` only has to print it.
import { LAST } from "../cache/cache.js";
import { bufferOf, entryOf, headOf, type Entry } from "../cache/entry.js";
import type { Table } from "../cache/table.js";
import { shallowBoundary } from "../inputs/git/repository.js";
import type { Listing } from "../inputs/git/tree.js";
import type { Scan } from "../model/scan.js";
import type { LeftOut } from "./blind-spots.js";
import type { Session } from "./session.js";
import { worktreeOf } from "./tree.js";

export interface List {
  /** The report. */
  json: Buffer;
  markdown: Buffer;
  /** How many pages of docs there are. */
  pages: number;
  leftOut: LeftOut[];
}

function keyOf({ repository, settings }: Session, changes: Listing): string {
  return JSON.stringify([repository.head, shallowBoundary(repository), settings, [...changes]]);
}

/** The optional families also read what git does not track. */
const isRepeatable = ({ settings: { config } }: Session): boolean =>
  !config.features.test.enabled && !config.features.docs.enabled;

interface Kept {
  key: string;
  list(): List;
}

const tableOf = ({ cache }: Session): Table<Kept> => cache.table("list", "last");

export function keepList(session: Session, { project, settings, settled }: Scan, list: List): void {
  if (!settled || settings !== session.settings || !isRepeatable(session)) return;
  const key = keyOf(session, project.source.kind === "worktree" ? worktreeOf(session).changes : new Map());
  const entry = entryOf(
    [key, list.pages, list.markdown.length, list.leftOut],
    Buffer.concat([list.markdown, list.json]),
  );
  tableOf(session).put(LAST, { key, list: () => list }, entry);
}

function decode(entry: Entry): Kept {
  const [key, pages, split, leftOut] = headOf<[string, number, number, LeftOut[]]>(entry);
  const listIn = (bytes: Buffer): List => ({
    pages,
    leftOut,
    markdown: bytes.subarray(0, split),
    json: bytes.subarray(split),
  });
  return { key, list: () => listIn(bufferOf(entry.body())) };
}

export function lastList(session: Session): List | null {
  const kept = isRepeatable(session) && tableOf(session).find(LAST, decode);
  return kept && kept.key === keyOf(session, worktreeOf(session).changes) ? kept.list() : null;
}
