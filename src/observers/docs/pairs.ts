import { PAIRS_FILE, parsePairs } from "../../inputs/doc-pairs.js";
import { groupBy } from "../../model/collections.js";
import type { DocPair } from "../../model/docs.js";
import { HealError } from "../../model/error.js";
import type { Commit } from "../../model/history.js";
import { isWithin } from "../../model/paths.js";
import { perProject, type Project, type ProjectFile } from "../../model/project.js";
import { listed } from "../../model/words.js";
import { SETTINGS_TEXT } from "./links/sites/find.js";
import { docFiles } from "./pages.js";

/** A doc and what it describes, as they stand in one tree. */
export interface Pair {
  doc: string;
  /** Files or folders, which need not exist any more. */
  srcs: string[];
  /** The files that they are or hold. */
  files: ProjectFile[];
}

function filesOf(project: Project, src: string): ProjectFile[] {
  const file = project.file(src);
  if (file) return [file];
  return project.files.filter(({ path, role, language }) => role === "production" && language && isWithin(path, src));
}

/** Follows a file that moved since the pair was written. */
function presentPath(project: Project, path: string): string {
  const moved = project.file(path) ? path : project.history.currentPath(path);
  if (moved === path || !project.file(moved)) return path;
  project.notice(`${PAIRS_FILE} names ${path}, which is now ${moved}; update the entry`);
  return moved;
}

async function written(project: Project): Promise<DocPair[]> {
  const file = project.file(PAIRS_FILE);
  if (!file) return [];
  const text = (await project.derive([file], SETTINGS_TEXT)).get(PAIRS_FILE);
  if (text === undefined) throw new HealError(`${PAIRS_FILE}: not a text file that heal can read`);
  return parsePairs(text);
}

/** The pairs of the tree being scanned, one for each doc, without those of records and excluded docs. */
export const pairsOf = perProject(async (project): Promise<Pair[]> => {
  const unjudged = new Set(docFiles(project).flatMap(({ path, kind }) => (kind === "page" ? [] : path)));
  // Like the config, the newer tree's pairs hold for both sides of a comparison: adding or dropping one is no change.
  const byDoc = groupBy(await written(project.basis ?? project), ({ doc }) => presentPath(project, doc));
  const missing = new Set<string>();
  const pairs = [...byDoc].map(([doc, entries]) => {
    const srcs = [...new Set(entries.flatMap((entry) => entry.srcs).map((src) => presentPath(project, src)))];
    const held = srcs.map((src) => filesOf(project, src));
    for (const src of srcs.filter((_, at) => held[at]!.length === 0)) missing.add(src);
    return { doc, srcs, files: [...new Set(held.flat())] };
  });
  if (missing.size > 0) project.notice(`${PAIRS_FILE} names sources that do not exist: ${listed([...missing])}`);
  return pairs.filter(({ doc, srcs }) => srcs.length > 0 && !unjudged.has(doc));
});

/** The commits of the history window that changed a pair's sources, oldest first. */
export function sourceCommits({ history }: Project, { files }: Pair): Commit[] {
  const changing = new Set(files.flatMap(({ path }) => history.commitsOf(path)));
  return changing.size === 0 ? [] : history.commits.filter((commit) => changing.has(commit));
}
