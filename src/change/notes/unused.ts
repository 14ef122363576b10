// The functions that a change added or orphaned, and that nothing uses.
import { ecosystemOf, isIndex, packageOf } from "../../languages/imports.js";
import { hasGrammar, parsedLanguageOf } from "../../languages/index.js";
import { append, groupBy } from "../../model/collections.js";
import { TOKEN, type Tokens } from "../../model/facts.js";
import { hashOf } from "../../model/hash.js";
import { nameKey } from "../../model/normal-form.js";
import type { NoteFacts, Outline } from "../../model/notes.js";
import { folderOf } from "../../model/paths.js";
import type { CodeFile, Project, ProjectFile } from "../../model/project.js";
import { listed } from "../../model/words.js";
import { withNoteFacts } from "../../observers/notes/detector.js";
import { readersOf } from "../../observers/notes/mentions.js";
import { atFunction } from "../../observers/sections.js";
import { exposureOf, hiddenCallersOf, INTERNAL, mayBeLookedUp, mayRunUnnamed } from "./callers.js";
import type { ChangeRemark, Edited, EditedFile } from "./detector.js";
import { addedFunctions, functionsWith, type Defined } from "./functions.js";

/** A function that the tokens of production code do not name. */
interface Unseen extends Defined {
  /** It had a use, which the change removed. */
  orphaned: boolean;
}

interface Suspect extends Unseen, Pick<Outline, "visibility">, Pick<NoteFacts, "testSpans"> {
  /** Tests and pages keep alive what is new or may be public, but not what the product has just stopped using. */
  testsCount: boolean;
}

/** Not an attribute, nor a private member. */
const COMMENT = /^\s*(\/\/|\/\*|\* |# )/;
const NAME = /[A-Za-z_$#][\w$]*/g;
const BATCH_FILES = 200;

const wordFor = ({ unit }: Defined, lead = ""): RegExp =>
  new RegExp(`${lead}(?<![\\w$])${unit.name.replace("#", "").replaceAll("$", "\\$")}(?![\\w$])`);

/** Where a name stands in a file's code, other than to be declared. */
function usesIn({ hashes, kinds }: Tokens, name: string): number[] {
  const hash = hashOf(name);
  const uses: number[] = [];
  for (let at = hashes.indexOf(hash); at >= 0; at = hashes.indexOf(hash, at + 1))
    if (kinds[at] !== TOKEN.declared) uses.push(at);
  return uses;
}

/** Whether a file that names it may mean it, and not a function of its own. */
function maySee(reader: CodeFile, { file, unit }: Defined): boolean {
  if (reader.path === file.path) return true;
  if (unit.parent !== null || ecosystemOf(reader.language) !== ecosystemOf(file.language)) return false;
  return unit.exported || (packageOf(reader) ?? reader) === packageOf(file);
}

function isUsedIn(reader: CodeFile, fn: Defined): boolean {
  const isOutside = (at: number): boolean => reader !== fn.file || at < fn.unit.tokens[0] || at >= fn.unit.tokens[1];
  return maySee(reader, fn) && usesIn(reader.tokens(), fn.unit.name).some(isOutside);
}

function orphansOf({ change, files }: Edited): Defined[] {
  const { before, after } = change;
  const lost = new Map<string, CodeFile[]>();
  for (const { before: old, edits } of files) {
    const file = old && before.project.codeFile(old.file.path);
    const words = (lines: string[]): Set<string> => new Set(file ? lines.join("\n").match(NAME) : []);
    const kept = words(edits.flatMap(({ added }) => added));
    for (const word of words(edits.flatMap(({ removed }) => removed))) if (!kept.has(word)) append(lost, word, file!);
  }
  return functionsWith(after.project, new Set([...lost.keys()].map(nameKey))).filter(({ file, unit }) =>
    lost
      .get(unit.name)
      ?.some(
        (reader) =>
          maySee({ ...reader, path: change.newPath(reader.path) }, { file, unit }) &&
          usesIn(reader.tokens(), unit.name).length > 0,
      ),
  );
}

/** The cached tokens clear nearly every function, and the likeliest files come first. */
function isUsedInCode({ change, files }: Edited, fn: Unseen): boolean {
  const { code } = change.after.project;
  const isNear = ({ path }: CodeFile): boolean => change.edited.has(path) || folderOf(path) === folderOf(fn.file.path);
  const uses = (reader: CodeFile): boolean => isUsedIn(reader, fn);
  if (uses(fn.file) || code.some((one) => isNear(one) && uses(one))) return true;
  const isTested = ({ after }: EditedFile): boolean => after?.file.role === "test" && wordFor(fn).test(after.text);
  return (!fn.orphaned && fn.unit.exported && files.some(isTested)) || code.some(uses);
}

/** Those that run only where they are named. */
async function suspectsAmong(project: Project, unseen: readonly Unseen[]): Promise<Suspect[]> {
  const read = await withNoteFacts(project, [...new Set(unseen.map(({ file }) => project.file(file.path)!))]);
  const suspects: Suspect[] = [];
  for (const fn of unseen) {
    const { functions = [], testSpans = [] } = read.find(({ path }) => path === fn.file.path)?.facts ?? {};
    const outline = functions.find(({ key }) => key === fn.unit.key);
    if (!outline || mayRunUnnamed(project, fn, outline)) continue;
    const exposure = await exposureOf(project, fn, outline);
    const testsCount = !fn.orphaned || exposure !== null;
    if (exposure !== "meant") suspects.push({ ...fn, visibility: outline.visibility, testSpans, testsCount });
  }
  return suspects;
}

function mayMention({ path, role, language }: ProjectFile, fn: Suspect): boolean {
  const { file, unit, visibility } = fn;
  if (path === file.path) return true;
  if (visibility === "file" || (visibility === "folder" && folderOf(path) !== folderOf(file.path))) return false;
  if (!unit.exported && language !== file.language && parsedLanguageOf(file.path)!.nominalTypes) return false;
  return role === "test" ? fn.testsCount : role !== "docs" || (fn.testsCount && unit.exported);
}

/** How many of a file's lines name it without using it: an import, and what the file has under that name itself. */
function idleMentionsIn(reader: CodeFile | undefined, { file, unit }: Suspect): number {
  if (!reader || reader === file || isIndex(reader.path)) return 0;
  const { imports, functions } = reader.facts();
  if (!unit.exported && unit.owner === null && functions.some(({ symbol }) => symbol === unit.name)) return Infinity;
  const takes = ([there, here]: [string, string]): boolean => there === unit.name && here === unit.name;
  return Number(imports.some(({ kind, names }) => kind !== "reexport" && names.some(takes)));
}

/** Whether a file names it where the tokens do not show: in a test, a string, a table, a setting or a page. */
function isMentioned(project: Project, fn: Suspect, reader: ProjectFile, text: string): boolean {
  const { file, unit } = fn;
  const name = unit.name.replace("#", "");
  const isOwn = reader.path === file.path;
  if (isOwn && mayBeLookedUp(fn, text)) return true;
  if (!text.includes(name) || !mayMention(reader, fn)) return false;
  const isForeign = hasGrammar(reader.path) && ecosystemOf(reader.language!) !== ecosystemOf(file.language);
  // Another language can reach it only by a string.
  const word = wordFor(fn, isForeign ? "[\"'`][\\w.:]{0,80}" : "");
  const apart = isOwn ? [[unit.line, unit.endLine] as const, ...(fn.testsCount ? [] : fn.testSpans)] : [];
  const lines = text
    .split("\n")
    .filter((line, at) => line.includes(name) && !apart.some(([first, last]) => first <= at + 1 && at < last))
    .filter((line) => word.test(line) && (reader.language === null || !COMMENT.test(line)));
  return lines.length > idleMentionsIn(project.codeFile(reader.path), fn);
}

async function unmentioned({ change, checkTime }: Edited, suspects: Suspect[]): Promise<Suspect[]> {
  const { project } = change.after;
  const isNear = ({ path }: ProjectFile): boolean =>
    change.edited.has(path) || suspects.some(({ file }) => file.path === path);
  const readers = groupBy(readersOf(project), isNear);
  const far = readers.get(false) ?? [];
  const batches = [readers.get(true) ?? []];
  for (let at = 0; at < far.length; at += BATCH_FILES) batches.push(far.slice(at, at + BATCH_FILES));
  let left = suspects;
  for (const batch of batches) {
    if (left.length === 0) break;
    checkTime();
    const wanted = batch.filter((reader) => left.some((fn) => mayMention(reader, fn)));
    for (const [path, text] of await project.read(wanted, { quiet: true }))
      left = left.filter((fn) => !isMentioned(project, fn, project.file(path)!, text));
  }
  return left;
}

/** A documented public method belongs to its type, whether or not the product still calls it. */
const isOffered = ({ orphaned, file, unit }: Suspect): boolean =>
  orphaned && unit.owner !== null && unit.exported && unit.documented && !INTERNAL.test(file.path);

function remarkOn(all: readonly Suspect[]): ChangeRemark {
  const [location, ...related] = all.map(({ file, unit }) => atFunction(file.path, unit));
  const names = listed(all.map(({ unit }) => unit.symbol));
  const { orphaned } = all[0]!;
  const [is, it] = all.length > 1 ? ["are", "them"] : ["is", "it"];
  return {
    location: location!,
    message: orphaned
      ? `this change removed the last production use of ${names}`
      : `${names} ${is} new, and nothing uses ${it}`,
    key: orphaned ? "orphaned" : "unused",
    related,
    provisional: true,
    doubtful: all.every(isOffered),
  };
}

export async function remarksOnUnused(edited: Edited): Promise<ChangeRemark[]> {
  const { change } = edited;
  const added = addedFunctions(change);
  const isAdded = new Set(added.map(({ unit }) => unit));
  const unseen: Unseen[] = [];
  for (const { file, unit } of [...added, ...orphansOf(edited).filter((fn) => !isAdded.has(fn.unit))]) {
    edited.checkTime();
    const isJudged =
      hiddenCallersOf(file) && !change.broken.includes(file.path) && !unit.overrides && /^#?[\w$]+$/.test(unit.name);
    const fn = { file, unit, orphaned: !isAdded.has(unit) };
    if (isJudged && !isUsedInCode(edited, fn)) unseen.push(fn);
  }
  if (unseen.length === 0) return [];
  const unused = await unmentioned(edited, await suspectsAmong(change.after.project, unseen));
  return [...groupBy(unused, ({ file, orphaned }) => `${orphaned} ${file.path}`).values()].map(remarkOn);
}
