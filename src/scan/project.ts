import { once } from "../model/collections.js";
import type { History } from "../model/history.js";
import type { CodeFile, Project, ProjectFile, Source } from "../model/project.js";
import { atCommit } from "../model/scan.js";
import type { Config } from "../model/settings.js";
import type { Measured } from "./analysis.js";
import { Contents } from "./contents.js";
import { IGNORED_REVISIONS, parseRevisions, readHistory, withNames } from "./history.js";
import { classify, findWorkspaces } from "./inventory.js";
import { renamesBetween } from "./renames.js";
import type { Session } from "./session.js";
import { entriesAt, keepTree, treeOf, worktreeOf, type Tree } from "./tree.js";

/** A project before it is given a history. */
type Snapshot = Omit<Project, "history" | "basis"> & {
  tree: Tree;
  contents: Contents;
  notices: Set<string>;
};

function joined(files: readonly ProjectFile[], measured: ReadonlyMap<string, Measured>): CodeFile[] {
  const code: CodeFile[] = [];
  for (const { path, blob, language, role, workspace } of files) {
    const found = measured.get(path);
    if (!found) continue;
    const { digest, prints, imports, facts, tokens } = found;
    code.push({ path, blob, language: language!, role, workspace, digest, prints, imports, facts, tokens });
  }
  return code;
}

/** Only its content shows that a file is generated. That is its role, and no failure to measure it. */
function markGenerated(files: readonly ProjectFile[], { skipped }: Contents): void {
  for (const file of skipped.size > 0 ? files : []) {
    const reason = skipped.get(file.path);
    if (reason === "generated" || reason === "minified") file.role = "generated";
    if (reason === "generated") skipped.delete(file.path);
  }
}

async function measure(contents: Contents, files: readonly ProjectFile[]): Promise<CodeFile[]> {
  const source = files.filter(({ language }) => language !== null);
  const production = source.filter(({ role }) => role === "production");
  const others = source.filter(({ role }) => role !== "production");
  const measured = await contents.measure(production, "code");
  for (const [path, found] of await contents.measure(others, "other-code")) measured.set(path, found);
  markGenerated(source, contents);
  return joined(source, measured);
}

function byPath<T extends { path: string }>(files: readonly T[]): (path: string) => T | undefined {
  const index = once(() => new Map(files.map((file) => [file.path, file])));
  return (path) => index().get(path);
}

/** Lists a tree, gives each file its role and workspace, and measures the production code. */
async function loadSnapshot(session: Session, source: Source, config: Config): Promise<Snapshot> {
  const uncommitted = source.kind === "worktree" ? worktreeOf(session).uncommitted : new Map();
  const contents = new Contents(session, uncommitted);
  const notices = new Set<string>();
  const notice = (message: string): void => void notices.add(message);
  const tree = await treeOf(session, source);
  const workspaces = await findWorkspaces(tree, contents, config, notice);
  const files = await classify(tree, contents, config, workspaces);
  await keepTree(session, source, tree);
  const production = files.filter(({ role }) => role === "production");
  const code = await measure(contents, production);
  return {
    root: session.repository.root,
    head: source.kind === "commit" ? source.commit : session.repository.head,
    source,
    config,
    tree,
    files,
    file: byPath(files),
    paths: tree.paths,
    code,
    codeFile: byPath(code),
    workspaces,
    read: (wanted, options) => (options?.quiet ? new Contents(session, uncommitted) : contents).read(wanted),
    derive: (wanted, derivation) => contents.derive(wanted, derivation),
    measure: (wanted) => measure(contents, wanted),
    memo: (name) => session.cache.table(name, "inputs"),
    contents,
    notices,
    notice,
  };
}

export type LoadedProject = Project & Snapshot;

async function ignoredRevisions({ tree, derive }: Snapshot): Promise<string[]> {
  const parsed = await derive(entriesAt(tree, [IGNORED_REVISIONS]), { kind: "revisions", derive: parseRevisions });
  return parsed.get(IGNORED_REVISIONS) ?? [];
}

/** A file that was moved but not yet committed keeps its commits. */
async function followUncommitted(session: Session, snapshot: Snapshot, history: History): Promise<History> {
  const { head } = session.repository;
  const { source, config } = snapshot;
  const hasLostFiles =
    source.kind === "index" || (source.kind === "worktree" && [...worktreeOf(session).changes.values()].includes(null));
  if (!head || !hasLostFiles) return history;
  return withNames(history, renamesBetween(await loadSnapshot(session, atCommit(head), config), snapshot));
}

/** One tree with its history, which ends at that commit or, for the working tree and the index, at HEAD. */
export async function loadProject(
  session: Session,
  source: Source,
  { config = session.settings.config, history }: { config?: Config; history?: History } = {},
): Promise<LoadedProject> {
  const loading = loadSnapshot(session, source, config);
  if (history) return { ...(await loading), history, basis: null };
  const tip = source.kind === "commit" ? source.commit : session.repository.head;
  // Both are awaited even if one runs out of time, so that the other keeps what it finished.
  const reading = readHistory(session, tip, config.git.since_days);
  await Promise.allSettled([loading, reading]);
  const snapshot = await loading;
  const committed = (await reading)(await ignoredRevisions(snapshot));
  return { ...snapshot, history: await followUncommitted(session, snapshot, committed), basis: null };
}

/** An older tree that shares a newer one's history, under the names that its files had. */
export async function loadOlder(
  session: Session,
  source: Source,
  basis: Project,
  config: Config,
): Promise<{ project: LoadedProject; renames: Map<string, string> }> {
  const snapshot = await loadSnapshot(session, source, config);
  const renames = renamesBetween(snapshot, basis);
  const history = withNames(basis.history, new Map([...renames].map(([old, now]) => [now, old])));
  return { project: { ...snapshot, history, basis }, renames };
}
