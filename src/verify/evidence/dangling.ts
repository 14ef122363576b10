import { isPublished } from "../../languages/outline.js";
import { someOf } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import { folderOf, nameOf } from "../../model/paths.js";
import {
  declares,
  freeFunctionsOf,
  productionOf,
  sourceAt,
  type Code,
  type FileVersion,
  type Lexeme,
  type Sides,
} from "../../model/versions.js";
import { binds, type Names } from "./names.js";

/** A name that a file had, and has no more. */
interface Removal {
  name: string;
  from: Code;
}

/** A use of a name that now leads nowhere. */
export interface Dangling {
  name: string;
  file: string;
  line: number;
}

/** Helpers of these names are removed when the language gains its own. */
const BUILT_IN = new Set(["min", "max", "clear", "any", "all", "sum", "structuredClone", "fetch", "atob", "btoa"]);

function removalsFrom(from: Code, later: Code | undefined): Removal[] {
  const { classes, exports } = from.outline.facts;
  const own = [...freeFunctionsOf(from), ...classes.filter(({ declared }) => declared).map(({ name }) => name)];
  const names = [
    ...own.filter((name) => !later || !declares(later, name)),
    ...exports.filter((name) => !later?.outline.facts.exports.includes(name)),
  ];
  return [...new Set(names)].map((name) => ({ name, from }));
}

async function bareUse({ name, from }: Removal, user: Code, names: Sides<Names>): Promise<number | undefined> {
  const near = user.path === from.path || names.after.packageOf(from).includes(user.path);
  const use = user.outline.lexemes.find(({ text, kind }) => text === name && kind === "name");
  if (!near || !use || BUILT_IN.has(name)) return undefined;
  return (await names.after.inScope(user, name)) ? undefined : use.line;
}

async function finds(names: Names, { name, from }: Removal, user: Code, imported: Import): Promise<boolean> {
  const exported = isPublished(from.outline, from.path, name);
  return someOf(await names.linksOf(user, imported), ({ target }) => names.offers(target, name, exported));
}

/** `cart.total` or `cart::total`. */
function qualifiedUse({ outline: { lexemes } }: Code, qualifier: string, name: string): Lexeme | undefined {
  return lexemes.find(
    ({ text, kind }, at) => text === name && kind === "member" && lexemes[at - 2]?.text === qualifier,
  );
}

function lineOfUse(user: Code, imported: Import, name: string): number | undefined {
  if (imported.names.some(([there]) => there === name)) return imported.line;
  return imported.names.map(([, local]) => qualifiedUse(user, local, name)).find(Boolean)?.line;
}

async function importedUse(removal: Removal, user: Code, names: Sides<Names>): Promise<number | undefined> {
  for (const imported of user.outline.facts.imports) {
    const line = lineOfUse(user, imported, removal.name);
    if (line === undefined || !(await finds(names.before, removal, user, imported))) continue;
    if (!(await finds(names.after, removal, user, imported))) return line;
  }
  return undefined;
}

/** A use through the name of the package or module, which no import of a file stands for. */
async function pathUse({ name, from }: Removal, user: Code, { after }: Sides<Names>): Promise<number | undefined> {
  const inPackage = from.outline.facts.namespace !== null;
  const qualifier = inPackage ? nameOf(folderOf(from.path)) : nameOf(from.path).split(".")[0]!;
  const use = qualifiedUse(user, qualifier, name);
  const imported = user.outline.facts.imports.some(({ specifier }) => specifier.endsWith(folderOf(from.path)));
  const spelledOut = user.text.includes(`::${qualifier}::${name}`);
  if (!use || declares(user, qualifier) || !(inPackage ? imported : spelledOut)) return undefined;
  const exported =
    !inPackage && !(from.outline.linking?.seesPrivate?.(user.path, from.path) ?? user.path === from.path);
  const offered = await someOf([from.path, ...after.packageOf(from)], (path) => after.offers(path, name, exported));
  return offered ? undefined : use.line;
}

async function danglingIn(user: Code, removal: Removal, names: Sides<Names>): Promise<Dangling[]> {
  for (const search of [bareUse, importedUse, pathUse]) {
    const line = await search(removal, user, names);
    if (line !== undefined) return [{ name: removal.name, file: user.path, line }];
  }
  return [];
}

/** Names of the repository's own that a file stopped importing and still uses. */
async function unimported(earlier: Code, later: Code, names: Sides<Names>): Promise<Dangling[]> {
  const links = await Promise.all(earlier.outline.facts.imports.map((each) => names.before.linksOf(earlier, each)));
  const dropped = links.flat().flatMap((link) => link.names.map(([, local]) => local));
  const removals = dropped.filter((name) => !binds(later, name)).map((name) => ({ name, from: later }));
  const lines = await Promise.all(removals.map((removal) => bareUse(removal, later, names)));
  return removals.flatMap(({ name }, at) => (lines[at] ? [{ name, file: later.path, line: lines[at] }] : []));
}

/** Uses, anywhere in the tree, of the functions, classes and exports that the change took away. */
export async function danglingUses(sources: Sides<FileVersion[]>, names: Sides<Names>): Promise<Dangling[]> {
  const laterOf = ({ path }: Code): Code | undefined => {
    const later = sourceAt(sources.after, path);
    return later?.outline ? (later as Code) : undefined;
  };
  // What a file holds that can no longer be read is unknown, and not gone.
  const files = productionOf(sources.before).filter(({ path }) => sourceAt(sources.after, path)?.outline !== null);
  const removals = files.flatMap((file) => removalsFrom(file, laterOf(file)));
  const users = await names.after.mentioning(removals.map(({ name }) => name));
  const found = [
    ...users.flatMap((user) =>
      removals.filter(({ name }) => user.text.includes(name)).map((removal) => danglingIn(user, removal, names)),
    ),
    ...files.filter(laterOf).map((file) => unimported(file, laterOf(file)!, names)),
  ];
  return (await Promise.all(found)).flat();
}
