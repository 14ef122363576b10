import { foldersMatching, WORKSPACE_LISTS, workspacePatterns } from "../inputs/workspaces.js";
import { byText, obtain } from "../model/collections.js";
import { folderOf, pathsNamed } from "../model/paths.js";
import type { Config } from "../model/settings.js";
import type { Contents } from "./contents.js";
import { entriesAt, type Tree } from "./tree.js";

function allFolders(paths: readonly string[]): Set<string> {
  const folders = new Set([""]);
  for (const path of paths) for (let at = folderOf(path); !folders.has(at); at = folderOf(at)) folders.add(at);
  return folders;
}

function declared(tree: Tree, config: Config, notice: (message: string) => void): string[] {
  const folders = allFolders(tree.paths);
  return config.project.workspaces.flatMap(({ path }) => {
    const found = foldersMatching([path], folders);
    if (found.length === 0 && path !== ".") notice(`the workspace "${path}" of the config matches no folder`);
    return found;
  });
}

async function detected(tree: Tree, contents: Contents, notice: (message: string) => void): Promise<string[]> {
  const lists = entriesAt(tree, Object.keys(WORKSPACE_LISTS));
  const parsed = await contents.derive(lists, { kind: "workspaces", derive: workspacePatterns });
  return [...parsed].flatMap(([path, patterns]) => {
    if (!patterns) notice(`${path} does not parse, so any workspaces that it lists are not known`);
    return patterns?.length
      ? foldersMatching(patterns, pathsNamed(WORKSPACE_LISTS[path]!.manifest, tree.paths).map(folderOf))
      : [];
  });
}

/** Those that the config declares or, if it declares none, those that the package managers' files list. */
export async function findWorkspaces(
  tree: Tree,
  contents: Contents,
  config: Config,
  notice: (message: string) => void,
): Promise<string[]> {
  const own = config.project.workspaces.length > 0;
  return [...new Set(own ? declared(tree, config, notice) : await detected(tree, contents, notice))].sort(byText);
}

/** The innermost workspace that holds a path. */
export function workspaceFinder(workspaces: readonly string[]): (path: string) => string {
  if (workspaces.length === 0) return () => "";
  const known = new Map(["", ...workspaces].map((folder) => [folder, folder]));
  const find = (path: string): string => obtain(known, folderOf(path), find);
  return find;
}
