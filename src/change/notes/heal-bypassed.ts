import { SETTINGS_FILES } from "../../inputs/settings.js";
import { nameOfFinding } from "../../model/attempt.js";
import type { Suppression } from "../../model/facts.js";
import { isAtLeast, locationsOf, type Location } from "../../model/finding.js";
import { Pairing } from "../../model/pairing.js";
import { nameOf } from "../../model/paths.js";
import type { ProjectFile } from "../../model/project.js";
import type { Scan } from "../../model/scan.js";
import { count, listed } from "../../model/words.js";
import { groupBy } from "../../model/collections.js";
import { allObservers } from "../../observers/families.js";
import { withNoteFacts } from "../../observers/notes/detector.js";
import { newlySuppressed, recast } from "../bypasses/hidden.js";
import { addedLines, type ChangeDetector, type ChangeRemark, type Edited } from "./detector.js";

type Comment = Suppression & { file: string };

const at = (file: string, line: number): Location => ({ file, line, end_line: line, symbol: null });

/** The comments that silence something or try to, in some source files and in the edited pages. */
async function commentsIn({ project }: Scan, sources: ProjectFile[], { change }: Edited): Promise<Comment[]> {
  const byFile = (await withNoteFacts(project, sources)).map(({ path, facts }) => [path, facts.suppressions] as const);
  const hasPages = [...change.edited].some((path) => project.file(path)?.language === null);
  for (const read of hasPages ? new Set(change.after.observers.flatMap(({ comments }) => comments ?? [])) : [])
    byFile.push(...[...(await read(project))].filter(([path]) => change.edited.has(path)));
  return byFile.flatMap(([file, comments]) =>
    comments.filter(({ fault }) => fault !== "unopened").map((one) => ({ ...one, file })),
  );
}

/** A comment that was moved with its code, reworded or narrowed is not new. */
async function newComments(edited: Edited): Promise<Comment[]> {
  const { change, files } = edited;
  const touched = files.filter(({ edits }) =>
    edits.some(({ added, removed }) => [...added, ...removed].some((line) => line.includes("heal-ignore"))),
  );
  const read = (side: "before" | "after"): Promise<Comment[]> =>
    commentsIn(
      change[side],
      touched.flatMap((one) => (one[side]?.file.language ? one[side].file : [])),
      edited,
    );
  const later = await read("after");
  if (later.length === 0) return [];
  const sort = ({ scope, fault, metrics }: Comment): string => `${scope} ${fault} ${metrics.toSorted().join()}`;
  const home = ({ file }: Comment): string => change.newPath(file);
  const { added, removed } = new Pairing(await read("before"), later)
    .by((one) => `${home(one)} ${sort(one)} ${one.reason}`)
    .by((one) => `${sort(one)} ${one.reason}`)
    .by((one) => `${home(one)} ${sort(one)}`);
  const isNarrower = (now: Comment, old: Comment): boolean =>
    home(old) === now.file &&
    !old.fault &&
    (old.scope === now.scope || old.scope === "file") &&
    (old.metrics.length === 0 || (now.metrics.length > 0 && now.metrics.every((name) => old.metrics.includes(name))));
  return added.filter((now) => !removed.some((old) => isNarrower(now, old)));
}

async function onComments(edited: Edited): Promise<ChangeRemark[]> {
  const comments = await newComments(edited);
  const suppressed = comments.length > 0 ? newlySuppressed(edited.change) : [];
  return [...groupBy(comments, ({ file }) => file)].map(([file, own]) => {
    const working = own.filter(({ fault }) => !fault);
    const all = working.length > 0 ? working : own;
    const { line, metrics, reason, scope, fault } = all[0]!;
    const hidden = suppressed.filter((finding) => locationsOf(finding).some((place) => place.file === file));
    const named = `${listed(metrics) || "everything"}${scope === "file" ? " in this file" : ""}`;
    const what = hidden.length > 0 ? listed(hidden.map(nameOfFinding), 2) : named;
    const subject = all.length > 1 ? `${all.length} new heal-ignore comments hide` : "a new heal-ignore comment hides";
    return {
      location: at(file, line),
      message: fault
        ? `a new heal-ignore comment tries to silence heal, but is ${fault} and hides nothing`
        : `${subject} ${what}${reason ? `: ${reason}` : ", and gives no reason"}`,
      key: "comment",
      related: all.slice(1).map((one) => at(file, one.line)),
    };
  });
}

/** To read both sides' settings starts git several times. An exclusion can hide the edit of the settings themselves. */
function maySettle({ change: { before, after, edited }, files }: Edited): boolean {
  const isManifestOnly = (path: string): boolean =>
    files.some(
      (one) =>
        (one.after ?? one.before)!.file.path === path &&
        !path.startsWith(".heal") &&
        !`${one.before?.text}${one.after?.text}`.includes('"heal"'),
    );
  const isExcluded = (path: string): boolean =>
    [before, after].some(({ project }) => !project.file(path) && project.paths.includes(path));
  return SETTINGS_FILES.some((path) => (edited.has(path) ? !isManifestOnly(path) : isExcluded(path)));
}

async function onSettings(edited: Edited): Promise<ChangeRemark[]> {
  if (!maySettle(edited)) return [];
  const { easings } = await import("../bypasses/settings.js");
  return easings(edited.settings(), await allObservers()).map(({ file, message, key, near }) => {
    const own = edited.files.find(({ after }) => after?.file.path === file);
    const line = own && (addedLines(own).find(({ text }) => text.includes(near))?.line ?? own.edits[0]?.newLine);
    return { location: at(file, line ?? 1), message, key };
  });
}

/** Code is often moved among the tests or examples because it belongs there, so a move counts only if it hides much. */
function onRoles({ change, files }: Edited): ChangeRemark[] {
  const serious = change.before.report.findings.filter(
    ({ severity, accepted }) => !accepted && isAtLeast(severity, "high"),
  );
  const hidden = [...recast(change)].filter(
    ([old, now]) => old === now.path || serious.some(({ location }) => location.file === old),
  );
  const attributes = files.find(({ before, after }) => nameOf((after ?? before)!.file.path) === ".gitattributes");
  const causeOf = ([old, { path }]: [string, ProjectFile]): string =>
    attributes && !change.edited.has(old) ? (attributes.after ?? attributes.before)!.file.path : path;
  return [...groupBy(hidden, causeOf)].map(([file, all]) => {
    const [old, { role, path }] = all[0]!;
    const subject = all.length > 1 ? `${count(all.length, "file")} (${old}, …) now count` : `${old} now counts`;
    return {
      location: at(file, file === path ? 1 : (attributes!.edits[0]?.newLine ?? 1)),
      message: `${subject} as ${role} code, which heal does not measure`,
      key: "role",
    };
  });
}

export const healBypassed: ChangeDetector = {
  name: "heal_bypassed",
  label: "bypassed",
  what: "A new suppression comment, acceptance, exclusion, role or laxer setting of heal's own.",
  why: "The problem is still there, and heal no longer reports it.",
  remedy: "Undo it and change the code, unless the team has decided to live with the problem.",
  holdsAgent: true,
  observe: async (edited) => [...(await onComments(edited)), ...(await onSettings(edited)), ...onRoles(edited)],
};
