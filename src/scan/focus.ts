// Most findings are the same on both sides of a comparison. Leaving them out changes nothing but the time it takes.
import { locationsOf, type Finding, type Placed } from "../model/finding.js";
import { readsOnly, type Observer } from "../model/observer.js";
import type { Project, ProjectFile } from "../model/project.js";
import type { Scan } from "../model/scan.js";
import { manifestsKey } from "../observers/code/graph/resolver.js";
import { isManifest } from "../languages/imports.js";
import { Contents } from "./contents.js";
import type { Session } from "./session.js";
import { entriesAt, headTree } from "./tree.js";

/** The paths of the files that the other list lacks, or has with other content. Both are in path order. */
function unmatched(files: readonly ProjectFile[], others: readonly ProjectFile[]): string[] {
  let at = 0;
  const isMatched = ({ path, blob }: ProjectFile): boolean => {
    while (at < others.length && others[at]!.path !== path && others[at]!.path < path) at++;
    return others[at]?.path === path && others[at++]!.blob === blob;
  };
  return files.filter((file) => !isMatched(file)).map(({ path }) => path);
}

/** The paths that only one of two trees has, or that differ in content. */
export function editedPaths(older: Pick<Project, "files">, newer: Pick<Project, "files">): Set<string> {
  return new Set([...unmatched(older.files, newer.files), ...unmatched(newer.files, older.files)]);
}

const touches = ({ location, related }: Placed, files: ReadonlySet<string>): boolean =>
  files.has(location.file) || (related?.some(({ file }) => files.has(file)) ?? false);

/** Whether a finding of several places is a change's doing only if one of them was edited. */
export const needsAnEdit = ({ peers, reads }: Observer): boolean =>
  !!peers && !reads.includes("history") && !reads.includes("manifests");

type Focus = (observer: Observer, placed: Placed) => boolean;

function focusOn(edited: ReadonlySet<string>, reach: ReadonlySet<string>): Focus {
  return (observer, placed) =>
    readsOnly(observer, "file") ? edited.has(placed.location.file) : !needsAnEdit(observer) || touches(placed, reach);
}

/** A scan's findings of any severity that are in focus. */
export function findingsIn({ observers, report, silenced, okFindings }: Scan, focus: Focus): Finding[] {
  const byMetric = new Map(observers.map((observer) => [observer.metric, observer]));
  return [...report.findings, ...silenced]
    .filter((one) => focus(byMetric.get(one.metric)!, one))
    .concat(okFindings(focus));
}

/** What the edits can have changed. A group that lost its edited copy is reached through the other side's. */
export function focusAround(edited: ReadonlySet<string>, other: Scan): Focus {
  const groups = findingsIn(other, ({ peers }, placed) => !!peers && touches(placed, edited));
  return focusOn(edited, new Set([...edited, ...groups.flatMap(locationsOf).map(({ file }) => file)]));
}

/** Whether the edits can change what a metric sees. A manifest only changes where imports lead, and seldom that. */
export async function affectedBy(
  edited: ReadonlySet<string>,
  older: Project,
  newer: Project,
): Promise<(observer: Observer) => boolean> {
  const files = [...edited].map((path) => newer.file(path) ?? older.file(path)!);
  if (files.some(({ language, role }) => language && role === "production")) return () => true;
  const reroutes =
    files.some(({ path }) => isManifest(path)) && (await manifestsKey(older)) !== (await manifestsKey(newer));
  return ({ reads }) => reads.includes("checkout") || (reroutes && reads.includes("manifests"));
}

/** Whether a metric can have got worse in one file of the working tree, by that file's own edits since HEAD. */
export async function worsenedBy(
  session: Session,
  project: Project,
  path: string,
): Promise<(observer: Observer) => boolean> {
  const after = project.codeFile(path);
  if (!after) return ({ reads }) => reads.includes("checkout");
  const committed = entriesAt(await headTree(session), [path]);
  const measured = (await new Contents(session, new Map()).measure(committed, "code")).get(path);
  if (!measured) return () => true;
  const before = { ...after, ...committed[0], ...measured };
  return ({ mayWorsen }) => mayWorsen?.({ before, after }, project) ?? true;
}
