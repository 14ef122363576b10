import { commitAccepting } from "../../../inputs/accepted.js";
import { textsAt } from "../../../inputs/coverage/versions.js";
import { analyse } from "../../../languages/analyse.js";
import type { PathScores } from "../../../model/facts.js";
import type { Project } from "../../../model/project.js";
import type { Acceptance } from "../../../model/settings.js";

/** The scores of a function as it was accepted, if HEAD or the commit of its acceptance has that version. */
export async function scoresWhenAccepted(
  { file, fingerprint }: Acceptance,
  { root, head }: Project,
): Promise<PathScores | null> {
  if (!head || !fingerprint) return null;
  const versions = [commitAccepting(root, head, fingerprint), head]
    .filter(Boolean)
    .map((commit) => `${commit}:${file}`);
  for (const text of (await textsAt(root, versions)).values()) {
    const analysis = await analyse(file, text);
    const functions = "facts" in analysis ? analysis.facts.functions : [];
    const unit = functions.find(({ body }) => (body >>> 0).toString(36) === fingerprint);
    if (unit) return unit.effective;
  }
  return null;
}
