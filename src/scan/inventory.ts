import { IRREGULAR } from "../inputs/git/tree.js";
import { matcherOf } from "../inputs/patterns.js";
import { obtain } from "../model/collections.js";
import type { ProjectFile, Source } from "../model/project.js";
import type { Config } from "../model/settings.js";
import { languageOf } from "../languages/index.js";
import type { Contents } from "./contents.js";
import { attributeFiles, roleFinder } from "./roles.js";
import type { Session } from "./session.js";
import { headTree, keepTree, treeOf, withKindsOf, type Kind, type Tree } from "./tree.js";
import { findWorkspaces, workspaceFinder } from "./workspaces.js";

/** What is in a tree, before any source is read. */
export interface Inventory {
  tree: Tree;
  files: ProjectFile[];
  workspaces: string[];
  notices: string[];
}

async function kindFinder(
  tree: Tree,
  contents: Contents,
  config: Config,
  workspaces: string[],
): Promise<(path: string) => Kind> {
  const roleOf = await roleFinder(tree, contents, config);
  const [workspaceOf, isExcluded] = [workspaceFinder(workspaces), matcherOf(config.git.exclude_paths)];
  const kinds = new Map([...new Set(tree.kinds)].map((kind) => [JSON.stringify(kind), kind!]));
  return (path) => {
    const kind = {
      language: languageOf(path),
      role: roleOf(path),
      workspace: workspaceOf(path),
      excluded: isExcluded(path),
    };
    return obtain(kinds, JSON.stringify(kind), () => kind);
  };
}

/** Only the paths that are new are looked at, unless something that decides kinds has changed. */
async function classify(
  tree: Tree,
  contents: Contents,
  config: Config,
): Promise<Pick<Inventory, "workspaces" | "notices">> {
  const notices: string[] = [];
  const workspaces = await findWorkspaces(tree, contents, config, (message) => notices.push(message));
  const { git, project, features } = config;
  const rules = JSON.stringify([
    git.exclude_paths,
    project.roles,
    features.test.test_paths,
    workspaces,
    attributeFiles(tree),
  ]);
  if (tree.rules !== rules || tree.kinds.includes(null)) {
    const kindOf = await kindFinder(tree, contents, config, workspaces);
    const kept = tree.rules === rules ? tree.kinds : [];
    Object.assign(tree, { rules, kinds: tree.paths.map((path, at) => kept[at] ?? kindOf(path)) });
  }
  return { workspaces, notices };
}

function filesOf({ paths, blobs, kinds }: Tree): ProjectFile[] {
  const files: ProjectFile[] = [];
  for (let at = 0; at < paths.length; at++) {
    const { language, role, workspace, excluded } = kinds[at]!;
    if (!excluded && blobs[at] !== IRREGULAR)
      files.push({ path: paths[at]!, blob: blobs[at]!, language, role, workspace });
  }
  return files;
}

export async function takeInventory(
  session: Session,
  source: Source,
  contents: Contents,
  config: Config,
): Promise<Inventory> {
  const tree = await treeOf(session, source);
  const found = await classify(tree, contents, config);
  if (source.kind === "commit" && source.commit === session.repository.head) keepTree(session, tree);
  if (source.kind === "worktree") keepTree(session, withKindsOf(tree, await headTree(session)));
  return { tree, files: filesOf(tree), ...found };
}
