// The names that files once defined, through all of history and every rename of the files.
import { shallowBoundary } from "../../inputs/git/repository.js";
import { filesAt } from "../../inputs/git/tree.js";
import type { Removal } from "../../model/docs.js";
import { HealError } from "../../model/error.js";
import { editsBetween } from "../../model/line-diff.js";
import type { Project } from "../../model/project.js";
import { committedBlobs, repositoryOf } from "../committed.js";
import {
  holds,
  rangesOf,
  record,
  removalsInRange,
  type NameKind,
  type RangeRemovals,
  type Removed,
} from "./removal-ranges.js";

const INCOMPLETE = "this clone lacks old versions of files, so docs may name removed things unnoticed";

async function addRange(project: Project, kind: NameKind, range: string, chains: RenameChain[]): Promise<void> {
  const byPath = new Map<string, RangeRemovals>();
  const unread = (): string[] =>
    [...new Set(chains.flatMap(({ paths }) => [...paths]))].filter((path) => !byPath.has(path));
  for (let paths = unread(); paths.length > 0; paths = unread()) {
    (await removalsInRange(project, kind, range, paths)).forEach((found, at) => byPath.set(paths[at]!, found));
    for (const chain of chains) follow(chain, byPath);
  }
}

/** One file or folder on its way back through history. */
interface RenameChain {
  paths: Set<string>;
  removed: Removed;
}

function follow({ paths, removed }: RenameChain, byPath: ReadonlyMap<string, RangeRemovals>): void {
  for (const path of paths) {
    const { removals = [], origins = [] } = byPath.get(path) ?? {};
    record(removed, removals);
    for (const origin of origins) paths.add(origin);
  }
}

/** What edits that are not yet committed took out, by file. */
async function uncommitted(
  project: Project,
  kind: NameKind,
  scopes: readonly string[],
): Promise<[string, Removal[]][]> {
  const edited = [...((await committedBlobs(project)) ?? [])]
    .filter(([path, blob]) => project.file(path)?.blob !== blob && scopes.some((scope) => holds(kind, scope, path)))
    .map(([path]) => path);
  if (edited.length === 0) return [];
  const now = (path: string): string => project.history.currentPath(path);
  const texts = await project.read(edited.flatMap((path) => project.file(now(path)) ?? []));
  return [...filesAt(repositoryOf(project), project.head!, edited)].map(([path, old]) => {
    const text = texts.get(now(path)) ?? "";
    const byLine = kind.removedBy(editsBetween(old, text));
    return [path, [...byLine, ...(kind.whole?.removedBy({ before: old, after: text }) ?? [])]];
  });
}

/** A scope's paths at HEAD and before: it may have been moved in the working tree, or since an older tree. */
async function renameChainOf(project: Project, scope: string): Promise<RenameChain> {
  const now = project.history.currentPath(scope);
  const committed = await committedBlobs(project);
  const isNew = committed && project.file(now) && !committed.has(now);
  const former = isNew ? [...committed.keys()].filter((path) => project.history.currentPath(path) === now) : [];
  return { paths: new Set([scope, now, ...former]), removed: new Map() };
}

async function addHistory(project: Project, kind: NameKind, chains: RenameChain[]): Promise<void> {
  if (shallowBoundary(repositoryOf(project)).length > 0) project.notice(INCOMPLETE);
  try {
    for (const range of rangesOf(project)) await addRange(project, kind, range, chains);
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    project.notice(INCOMPLETE);
  }
}

/**
 * The names that each file or folder once defined. They may be defined again, there or elsewhere. Both trees of a
 * comparison get the newer one's answer, so that only the trees themselves make them differ.
 */
export async function removedFrom(
  scanned: Project,
  kind: NameKind,
  scopes: readonly string[],
): Promise<Map<string, Removed>> {
  const project = scanned.basis ?? scanned;
  if (!project.head || scopes.length === 0) return new Map();
  const chains = await Promise.all(scopes.map((scope) => renameChainOf(project, scope)));
  const everyPath = chains.flatMap(({ paths }) => [...paths]);
  for (const [path, removals] of await uncommitted(project, kind, everyPath)) {
    const holders = chains.filter(({ paths }) => [...paths].some((scope) => holds(kind, scope, path)));
    for (const { removed } of holders) record(removed, removals);
  }
  await addHistory(project, kind, chains);
  return new Map(scopes.map((scope, at) => [scope, chains[at]!.removed]));
}

/** The names that followed one another in a name's place, the latest first. */
export function successorsOf(name: string, removed: Removed): string[] {
  const chain = new Set([name]);
  for (const link of chain) chain.add(removed.get(link) ?? name);
  return [...chain].slice(1).reverse();
}
