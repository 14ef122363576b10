import { Pairing } from "../model/pairing.js";
import { extensionOf, nameOf } from "../model/paths.js";
import type { Project } from "../model/project.js";

type Side = Pick<Project, "files" | "file" | "codeFile">;

/** The new path of each file that was renamed between two trees, whether or not git has been told. */
export function renamesBetween(before: Side, after: Side): Map<string, string> {
  if (before.files.every(({ path }, at) => after.files[at]?.path === path)) return new Map();
  const gone = before.files.filter(({ path }) => !after.file(path));
  if (gone.length === 0) return new Map();
  const added = after.files.filter(({ path }) => !before.file(path));
  const { next } = new Pairing(gone, added)
    .by(({ blob, path }) => blob + nameOf(path))
    .by(({ blob }) => blob)
    .byLikeness(
      ({ path }) => (before.codeFile(path) ?? after.codeFile(path))?.prints.filter((_, at) => at % 2 === 0) ?? [],
    )
    .byName(({ path }) => nameOf(path))
    .byName(({ path }) => path.slice(0, path.length - extensionOf(path).length));
  return new Map([...next].map(([old, now]) => [old.path, now.path]));
}
