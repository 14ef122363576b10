// Most findings are the same on both sides of a comparison. Leaving them out changes nothing but the time it takes.
import type { Measurement } from "../model/finding.js";
import type { Observer } from "../model/observer.js";
import type { Project, ProjectFile } from "../model/project.js";
import { isManifest } from "../syntax/resolve/index.js";

type Placed = Pick<Measurement, "location" | "related">;

/** The paths that only one of two trees has, or that differ in content. */
export function editedPaths(
  { files: older }: Pick<Project, "files">,
  { files: newer }: Pick<Project, "files">,
): Set<string> {
  const edited = new Set<string>();
  let at = 0;
  for (const { path, blob } of newer) {
    while (at < older.length && older[at]!.path < path) edited.add(older[at++]!.path);
    if (older[at]?.path !== path || older[at++]!.blob !== blob) edited.add(path);
  }
  for (const { path } of older.slice(at)) edited.add(path);
  return edited;
}

const touches = ({ location, related }: Placed, files: ReadonlySet<string>): boolean =>
  files.has(location.file) || (related?.some(({ file }) => files.has(file)) ?? false);

/** Those of one side that the edits can have changed. A group that lost its edited copy is found through `others`. */
export function inFocus<T extends Placed>(
  observer: Observer,
  items: readonly T[],
  others: readonly Placed[],
  edited: ReadonlySet<string>,
): readonly T[] {
  if (observer.local) return items.filter(({ location }) => edited.has(location.file));
  if (!observer.peers || observer.historical) return items;
  const touched = others.filter((other) => touches(other, edited));
  const reach = new Set([
    ...edited,
    ...touched.flatMap(({ location, related = [] }) => [location, ...related].map(({ file }) => file)),
  ]);
  return items.filter((item) => touches(item, reach));
}

/** Whether an edit to a file can change what the Code family sees. */
export const shapesCode = ({ path, role, language }: ProjectFile): boolean =>
  language ? role === "production" : isManifest(path);
