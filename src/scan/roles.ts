import { parseAttributes, type RoleAttribute } from "../inputs/attributes.js";
import { matcherOf, type Matcher } from "../inputs/patterns.js";
import { folderOf, isWithin, pathsNamed } from "../model/paths.js";
import type { TreeEntry } from "../model/project.js";
import { ROLES, type Config, type Role } from "../model/settings.js";
import { conventionalRole } from "../languages/roles.js";
import type { Contents } from "./contents.js";
import { entriesAt, type Tree } from "./tree.js";

type AttributeRule = Omit<RoleAttribute, "pattern"> & { matches: Matcher };

function ruleOf(folder: string, { pattern, role, set }: RoleAttribute): AttributeRule {
  const matches = matcherOf([pattern]);
  const start = folder === "" ? 0 : folder.length + 1;
  return { role, set, matches: (path) => isWithin(path, folder) && matches(path.slice(start)) };
}

export function attributeFiles(tree: Tree): TreeEntry[] {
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
export async function roleFinder(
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
