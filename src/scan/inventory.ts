import { parseAttributes, type RoleAttribute } from "../inputs/attributes.js";
import { IRREGULAR } from "../inputs/git/tree.js";
import { matcherOf, type Matcher } from "../inputs/patterns.js";
import { languageOf } from "../languages/index.js";
import { conventionalRole } from "../languages/roles.js";
import { foldersMatching, WORKSPACE_LISTS, workspacePatterns } from "../languages/workspaces.js";
import { byText, obtain } from "../model/collections.js";
import { folderOf, isWithin, pathsNamed } from "../model/paths.js";
import type { ProjectFile, TreeEntry } from "../model/project.js";
import { ROLES, type Config, type Role } from "../model/settings.js";
import type { Contents } from "./contents.js";
import { entriesAt, type Kind, type Tree } from "./tree.js";

type AttributeRule = Omit<RoleAttribute, "pattern"> & { matches: Matcher };

function ruleOf(folder: string, { pattern, role, set }: RoleAttribute): AttributeRule {
  const matches = matcherOf([pattern]);
  const start = folder === "" ? 0 : folder.length + 1;
  return { role, set, matches: (path) => isWithin(path, folder) && matches(path.slice(start)) };
}

function attributeFiles(tree: Tree): TreeEntry[] {
  return entriesAt(tree, pathsNamed(".gitattributes", tree.paths)).sort((a, b) => a.path.length - b.path.length);
}

/** The rules that win come last: later lines, and deeper files. */
async function attributeRules(tree: Tree, contents: Contents): Promise<AttributeRule[]> {
  const parsed = await contents.derive(attributeFiles(tree), { kind: "attributes", derive: parseAttributes });
  return [...parsed].flatMap(([path, attributes]) => attributes.map((attribute) => ruleOf(folderOf(path), attribute)));
}

function attributedRole(rules: readonly AttributeRule[], path: string): Role {
  const usual = conventionalRole(path);
  if (rules.length === 0) return usual;
  const said = new Map(rules.filter(({ matches }) => matches(path)).map(({ role, set }) => [role, set]));
  const given = [...said].find(([, set]) => set)?.[0];
  return given ?? (said.has(usual) ? "production" : usual);
}

/** A file's role: by the config, else by `.gitattributes`, else by its language's conventions. */
async function roleFinder(
  tree: Tree,
  contents: Contents,
  { project, features }: Config,
): Promise<(path: string) => Role> {
  const patternsOf = (role: Role): string[] => [
    ...(project.roles[role] ?? []),
    ...(role === "test" ? features.test.test_paths : []),
  ];
  // Production is tried last, so that the tests inside a folder declared as production can be declared too.
  const declared = ROLES.toReversed()
    .filter((role) => patternsOf(role).length > 0)
    .map((role) => ({ role, matches: matcherOf(patternsOf(role)) }));
  const rules = await attributeRules(tree, contents);
  return (path) => declared.find(({ matches }) => matches(path))?.role ?? attributedRole(rules, path);
}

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
function workspaceFinder(workspaces: readonly string[]): (path: string) => string {
  if (workspaces.length === 0) return () => "";
  const known = new Map(["", ...workspaces].map((folder) => [folder, folder]));
  const find = (path: string): string => obtain(known, folderOf(path), find);
  return find;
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

/** A tree's files with their roles. Only new paths are looked at, unless something that decides kinds has changed. */
export async function classify(
  tree: Tree,
  contents: Contents,
  config: Config,
  workspaces: string[],
): Promise<ProjectFile[]> {
  const { git, project, features } = config;
  const settings = [git.exclude_paths, project.roles, features.test.test_paths];
  const rules = JSON.stringify([settings, workspaces, attributeFiles(tree)]);
  if (tree.rules !== rules || tree.kinds.includes(null)) {
    const kindOf = await kindFinder(tree, contents, config, workspaces);
    const kept = tree.rules === rules ? tree.kinds : [];
    Object.assign(tree, { rules, kinds: tree.paths.map((path, at) => kept[at] ?? kindOf(path)) });
  }
  const { paths, blobs, kinds } = tree;
  const files: ProjectFile[] = [];
  for (let at = 0; at < paths.length; at++) {
    const { language, role, workspace, excluded } = kinds[at]!;
    if (!excluded && blobs[at] !== IRREGULAR)
      files.push({ path: paths[at]!, blob: blobs[at]!, language, role, workspace });
  }
  return files;
}
