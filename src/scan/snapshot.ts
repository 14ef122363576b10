import { listTree, type Tree } from "../inputs/git/tree.js";
import { matcherOf } from "../inputs/patterns.js";
import { once } from "../model/collections.js";
import type { CodeFile, Project, ProjectFile } from "../model/project.js";
import type { Source } from "../model/scan.js";
import type { Config } from "../model/settings.js";
import { languageOf } from "../syntax/catalogue.js";
import type { Measured } from "./analysis.js";
import { Contents } from "./contents.js";
import { roleFinder } from "./roles.js";
import { perSession, type Session } from "./session.js";
import { findWorkspaces, workspaceFinder } from "./workspaces.js";

/** A project before it is given a history. */
export type Snapshot = Omit<Project, "history" | "basis"> & {
  tree: Tree;
  /** The reason for each file that could not be used. */
  skipped: Map<string, string>;
  notices: Set<string>;
};

const commitTrees = perSession(() => new Map<string, Promise<Tree>>());

/** Starts git early for a commit that will be scanned next. */
export function prefetchTree(session: Session, commit: string): void {
  const tree = listTree(session.repository, { kind: "commit", commit });
  // Whoever scans it gets the error.
  tree.catch(() => undefined);
  commitTrees(session).set(commit, tree);
}

function treeOf(session: Session, source: Source): Promise<Tree> {
  const early = source.kind === "commit" ? commitTrees(session).get(source.commit) : undefined;
  return early ?? listTree(session.repository, source);
}

function joined(files: readonly ProjectFile[], measured: ReadonlyMap<string, Measured>): CodeFile[] {
  const code: CodeFile[] = [];
  for (const { path, blob, language, role, workspace } of files) {
    const found = measured.get(path);
    if (found) code.push({ path, blob, language: language!, role, workspace, ...found });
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
export async function loadSnapshot(session: Session, source: Source, config: Config): Promise<Snapshot> {
  const tree = await treeOf(session, source);
  const contents = new Contents(session, tree);
  const notices = new Set<string>();
  const notice = (message: string): void => void notices.add(message);
  const workspaces = await findWorkspaces(tree, contents, config, notice);
  const roleOf = await roleFinder(tree.entries, contents, config);
  const [workspaceOf, isExcluded] = [workspaceFinder(workspaces), matcherOf(config.git.exclude_paths)];
  const files = tree.entries
    .filter(({ path }) => !isExcluded(path))
    .map(({ path, blob }) => ({
      path,
      blob,
      language: languageOf(path),
      role: roleOf(path),
      workspace: workspaceOf(path),
    }));
  const code = await measure(
    contents,
    files.filter(({ role }) => role === "production"),
  );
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
    read: (wanted, options) => (options?.quiet ? new Contents(session, tree) : contents).read(wanted),
    derive: (wanted, derivation) => contents.derive(wanted, derivation),
    measure: (wanted) => measure(contents, wanted),
    memo: (name) => session.cache.memo(name),
    skipped: contents.skipped,
    notices,
    notice,
  };
}
