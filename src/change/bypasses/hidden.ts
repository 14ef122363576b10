// What a change took out of heal's sight, with no change of settings.
import type { Change } from "../../model/change.js";
import type { Finding } from "../../model/finding.js";
import { nameOf } from "../../model/paths.js";
import type { ProjectFile } from "../../model/project.js";

/** The findings that a suppression comment hides, and that none hid before. */
export const newlySuppressed = ({ before, after, earlier }: Change): Finding[] =>
  after.silenced.filter((finding) => !before.silenced.includes(earlier(finding)!));

/** The files that were measured and now have another role, by their earlier paths. */
export function recast({
  before,
  after,
  edited,
  newPath,
}: Pick<Change, "before" | "after" | "edited" | "newPath">): Map<string, ProjectFile> {
  // A role follows from a file's path and text, and from git's attributes.
  const mayReachAny = [...edited].some((path) => nameOf(path) === ".gitattributes");
  const paths = mayReachAny ? before.project.code.map(({ path }) => path) : [...edited];
  return new Map(
    paths.flatMap((path) => {
      const now = before.project.codeFile(path) && after.project.file(newPath(path));
      return now && now.role !== "production" ? [[path, now] as const] : [];
    }),
  );
}
