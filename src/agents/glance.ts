import { readUncommitted } from "../inputs/uncommitted.js";
import { findingId, type Measurement } from "../model/finding.js";
import type { TreeEntry } from "../model/project.js";
import type { Floors } from "../model/settings.js";
import { complexity, measureFunctions } from "../observers/code/complexity/index.js";
import { floorsFor } from "../rank/ladder.js";
import { Contents } from "../scan/contents.js";
import type { Session } from "../scan/session.js";
import { entriesAt, headTree } from "../scan/tree.js";

export type Scored = Pick<Measurement, "scores"> & { id: string };

/** The functions of one source file that reach the floors: at HEAD, and as the file is now. Nothing else is read. */
export async function glanceAt(session: Session, path: string): Promise<{ committed: Scored[]; present: Scored[] }> {
  const file = readUncommitted(session.repository, path);
  const contents = new Contents(session, new Map(file ? [[file.blob, file]] : []));
  const scoredIn = async (entries: TreeEntry[]): Promise<Scored[]> => {
    const measured = (await contents.measure(entries, "code")).get(path);
    const floorsOf = (scale: string): Floors => floorsFor(session.settings.config, complexity, scale);
    const found = measured ? measureFunctions([{ path, ...measured }], floorsOf) : [];
    return found.map(({ key, scores }) => ({ id: findingId(complexity.metric, path, key), scores }));
  };
  const committed = await scoredIn(entriesAt(await headTree(session), [path]));
  return { committed, present: await scoredIn(file ? [{ path, blob: file.blob }] : []) };
}
