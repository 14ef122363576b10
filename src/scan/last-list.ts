// The last list, kept whole. If nothing that it was made from has changed, `heal status` only has to print it.
import { shallowBoundary } from "../inputs/git/repository.js";
import type { Listing } from "../inputs/git/tree.js";
import type { Scan } from "../model/scan.js";
import type { Session } from "./session.js";
import { worktreeOf } from "./tree.js";

export interface List {
  /** The report. */
  json: Buffer;
  markdown: Buffer;
  /** How many pages of docs there are. */
  pages: number;
}

function keyOf({ repository, settings }: Session, changes: Listing): string {
  return JSON.stringify([repository.head, shallowBoundary(repository), settings, [...changes]]);
}

/** The optional families also read what git does not track. */
const isRepeatable = ({ settings: { config } }: Session): boolean =>
  !config.features.test.enabled && !config.features.docs.enabled;

export function keepList(
  session: Session,
  { project, settings, settled }: Scan,
  { json, markdown, pages }: List,
): void {
  if (!settled || settings !== session.settings || !isRepeatable(session)) return;
  const key = keyOf(session, project.source.kind === "worktree" ? worktreeOf(session).changes : new Map());
  session.cache.writeParts("list", [Buffer.from(key), Buffer.from(String(pages)), markdown, json]);
}

export function lastList(session: Session): List | null {
  const [key, pages, markdown, json] = (isRepeatable(session) && session.cache.readParts("list")) || [];
  return json && String(key) === keyOf(session, worktreeOf(session).changes)
    ? { json, markdown: markdown!, pages: Number(String(pages)) }
    : null;
}
