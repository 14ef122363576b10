import { join } from "node:path";
import { namesIn } from "../../inputs/files.js";
import { mayIgnore } from "../../inputs/git/tree.js";
import type { Link } from "../../languages/imports.js";
import { builtPathsAt, GAINS_NAMES } from "../../languages/outline.js";
import { groupBy } from "../../model/collections.js";
import type { Import } from "../../model/facts.js";
import type { Reach } from "../../model/linking.js";
import { folderOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { freeFunctionsOf, type Code, type Lexeme, type Sides } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import type { Evidence } from "../attempt.js";
import type { Names } from "../evidence/names.js";

/** One message for each pair of files. */
const told = (reaches: Reach[], tell: (place: string, names: string, home: string) => string): string[] =>
  [...groupBy(reaches, ({ file, home }) => `${file.path}\0${home.path}`).values()].map((alike) => {
    const { file, line, home } = alike[0]!;
    return tell(`${file.path}:${line}`, listed([...new Set(alike.map(({ name }) => name))]), home.path);
  });

/** What is found in each version of the changed files, with the names of its own tree. */
async function foundIn<T>(
  { production, names }: Evidence,
  find: (file: Code, names: Names) => Promise<T[]>,
): Promise<Sides<T[]>> {
  const on = async (side: keyof Sides<unknown>): Promise<T[]> =>
    (await Promise.all(production[side].map((file) => find(file, names[side])))).flat();
  return { before: await on("before"), after: await on("after") };
}

/** An import, and the path without an extension at which it expects a file. */
interface Unresolved {
  file: Code;
  imported: Import;
  place: string;
}

/** What a build step or a framework makes, and so need not be there yet. */
const MADE = /generated|(^|[/._-])(gen|pb2?|dist|build|node_modules)($|[/._-])|(^|\/)[$+]|\/_version$/i;

async function unresolvedIn(file: Code, names: Names): Promise<Unresolved[]> {
  const found: Unresolved[] = [];
  for (const imported of file.outline.facts.imports) {
    const place = file.outline.linking?.placeOf(file, imported);
    if (place && (await names.resolve(file, imported)) === null) found.push({ file, imported, place });
  }
  return found;
}

/** Under any extension: a compiled module, a stub, or a file that heal does not list. */
function isOnDisk(root: string, place: string): boolean {
  const stem = nameOf(place);
  return namesIn(join(root, folderOf(place))).some((name) => name === stem || name.startsWith(`${stem}.`));
}

function mayExist({ root, paths }: Project, { file, imported, place }: Unresolved): boolean {
  if (place.startsWith("..") || MADE.test(imported.specifier) || MADE.test(`/${nameOf(place)}`)) return true;
  return (
    paths.some((path) => place.startsWith(`${path}/`)) ||
    isOnDisk(root, place) ||
    mayIgnore(root, builtPathsAt(place, file.path))
  );
}

/** New imports of the repository's own files that are not there. One that never resolved is beyond heal, and not wrong. */
async function missing(attempt: Evidence): Promise<string[]> {
  const { before, after } = await foundIn(attempt, unresolvedIn);
  const known = new Set(before.map(({ place }) => nameOf(place)));
  return after
    .filter((each) => !known.has(nameOf(each.place)) && !mayExist(attempt.change.after.project, each))
    .map(
      ({ file, imported }) =>
        `${file.path}:${imported.line} imports ${imported.specifier}, and there is no such file. Write it, or correct the import.`,
    );
}

/** A function is called, or handed on in a list. */
const AFTER_USE = ["(", ",", ")", "]"];

const hasWildcard = ({ outline }: Code): boolean =>
  outline.facts.imports.some(({ names }) => names.some(([, local]) => local === "*"));

/** The names that a file uses and binds nowhere, in whatever scope. */
function unboundIn({ outline: { lexemes, facts, linking } }: Code): Lexeme[] {
  const bound = new Set([
    ...lexemes.filter(({ kind }) => kind === "declared" || kind === "imported").map(({ text }) => text),
    ...facts.functions.flatMap(({ parameters }) => parameters),
  ]);
  const followers = linking?.afterUse ?? AFTER_USE;
  const runs = ({ unit, inType }: Lexeme): boolean => !inType && !facts.functions[unit ?? -1]?.test;
  return lexemes.filter(
    (each, at) =>
      each.kind === "name" && !bound.has(each.text) && runs(each) && followers.includes(lexemes[at + 1]?.text ?? ""),
  );
}

function needsImport(file: Code, home: Code): boolean {
  const { linking } = file.outline;
  return linking !== undefined && linking === home.outline.linking && !linking.sharesScope(file, home);
}

/** Uses of another changed file's functions, with no import. A name that was unbound before is the language's, or a global. */
function unimported({ production: { before, after }, change }: Evidence): string[] {
  const isAutomatic = ({ outline: { linking } }: Code): boolean =>
    change.after.project.paths.some((path) => linking?.autoImports?.test(path));
  const ambient = new Set(before.flatMap(unboundIn).map(({ text }) => text));
  const homes = new Map(after.flatMap((file) => freeFunctionsOf(file).map((name) => [name, file] as const)));
  const isClosed = (file: Code): boolean => !hasWildcard(file) && !GAINS_NAMES.test(file.text) && !isAutomatic(file);
  const uses = after.filter(isClosed).flatMap((file) =>
    unboundIn(file).flatMap(({ text: name, line }) => {
      const home = homes.get(name);
      return home && home !== file && !ambient.has(name) && needsImport(file, home) ? [{ name, file, line, home }] : [];
    }),
  );
  return told(uses, (place, names, home) => `${place} uses ${names} from ${home} without an import. Add the import.`);
}

/** The functions that a file calls through a module's name: `pricing.total(…)`, `pricing::total(…)`. */
const calledThrough = ({ outline }: Code, local: string): string[] =>
  outline.facts.functions.flatMap(({ calls }) =>
    calls.filter(({ receiver }) => receiver === local).map(({ name }) => name),
  );

function takenBy(file: Code, home: Code, { names }: Link): string[] {
  // A local may hide the module's name, so only the module's own functions are taken to be meant.
  const through = (local: string): string[] =>
    calledThrough(file, local).filter((name) => freeFunctionsOf(home).includes(name));
  return names.flatMap(([there, local]) => (there === "*" ? through(local) : [there]));
}

async function reachesFrom(file: Code, names: Names): Promise<Reach[]> {
  const reaches: Reach[] = [];
  for (const imported of file.outline.facts.imports.filter(({ kind }) => kind !== "type")) {
    for (const link of await names.linksOf(file, imported)) {
      const home = await names.read(link.target);
      if (home?.measured)
        reaches.push(...takenBy(file, home, link).map((name) => ({ name, file, line: imported.line, home })));
    }
  }
  return reaches.filter(isWithheld);
}

function isWithheld(reach: Reach): boolean {
  const { errorLines, linking } = reach.home.outline;
  return errorLines.length === 0 && /^[\w$]+$/.test(reach.name) && linking?.withholds(reach) === true;
}

/** New imports of a name from a file of the repository that does not offer it. */
async function unexported(attempt: Evidence): Promise<string[]> {
  const { before, after } = await foundIn(attempt, reachesFrom);
  const known = new Set(before.map(({ name }) => name));
  return told(
    after.filter(({ name }) => !known.has(name)),
    (place, names, home) =>
      `${place} takes ${names} from ${home}, which has no such export. Add it, or correct the import.`,
  );
}

async function languageFaults({ production: { before, after }, names }: Evidence): Promise<string[]> {
  const messages: string[] = [];
  for (const [linking, files] of groupBy(after, ({ outline }) => outline.linking))
    messages.push(...((await linking?.faults?.(before, files, names.after)) ?? []));
  return messages;
}

/** The changed files no longer fit together. */
export async function unlinked(attempt: Evidence): Promise<string[]> {
  const messages: string[] = [];
  for (const fault of [missing, unimported, unexported, languageFaults]) messages.push(...(await fault(attempt)));
  return messages;
}
