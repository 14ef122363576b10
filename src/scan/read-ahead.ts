// A commit's manifests are read at two stages of a scan, and starting git costs more than reading them all.
import { readBlobs, type Blob } from "../inputs/git/blobs.js";
import type { Listing } from "../inputs/git/tree.js";
import { isManifest } from "../languages/imports.js";
import { perSession, type Session } from "./session.js";

/** More than this is no everyday commit, and is left to be streamed. */
const FEW = 20;

/** null for a blob that has not been read yet. */
const ahead = perSession(() => new Map<string, Blob[1] | null>());

/** Has the manifests among these changes read along with the next few blobs that are asked for. */
export function expectChanges(session: Session, changes: Listing): void {
  if (changes.size > FEW) return;
  for (const [path, blob] of changes) if (blob && isManifest(path)) ahead(session).set(blob, null);
}

async function* alongWithExpected(session: Session, ids: readonly string[]): AsyncGenerator<Blob> {
  const held = ahead(session);
  const unread = [...new Set([...ids, ...held.keys()])].filter((id) => !held.get(id));
  const asked = new Set(ids);
  yield* ids.filter((id) => held.get(id)).map((id): Blob => [id, held.get(id)!]);
  for await (const [id, bytes] of unread.length > 0 ? readBlobs(session.repository, unread) : []) {
    if (held.has(id)) held.set(id, bytes);
    if (asked.has(id)) yield [id, bytes];
  }
}

export function blobsOf(session: Session, ids: readonly string[]): AsyncIterable<Blob> | Blob[] {
  const held = ahead(session);
  const isEveryday = held.size > 0 && held.size + ids.length <= 2 * FEW;
  return isEveryday ? alongWithExpected(session, ids) : readBlobs(session.repository, ids);
}
