import type { FunctionIn } from "../../model/change.js";
import { groupBy } from "../../model/collections.js";
import { hashOf } from "../../model/hash.js";
import { fingerprintOf, isBare, isIndexed, nameKey, normalFormOf, printOfTerms } from "../../model/normal-form.js";
import { folderOf, nameOf } from "../../model/paths.js";
import type { Project } from "../../model/project.js";
import { count } from "../../model/words.js";
import { importGraph } from "../../observers/code/graph/imports.js";
import { atFunction } from "../../observers/sections.js";
import type { ChangeDetector, ChangeRemark, Edited } from "./detector.js";
import { placesIn } from "./fixes.js";
import { addedFunctions, basesOf, functionsWith, homeOf, type Defined } from "./functions.js";
import { canStandIn, isHelper, isNearlySame, isSame } from "./same-function.js";

/** What lies here is run or copied out by itself, and shares no code with the product. */
const STANDS_ALONE = /(^|\/)(\w*scripts?|templates?|\.\w+)\//;

const DOT = hashOf(".");

/** Files with the same content share their facts, so a function's own facts do not tell it from its twin. */
const addressOf = ({ file, unit }: Defined): string => `${file.path} ${unit.key}`;

const printOf = ({ file, unit }: FunctionIn): number => fingerprintOf(file.tokens(), unit);

/** Its print without each name that it puts before a dot: the type or module itself calls `Text.trim` plain `trim`. */
function printsInside(fn: Defined): Map<number, number> {
  const { hashes, kinds } = fn.file.tokens();
  const { terms } = normalFormOf(fn.file.tokens(), fn.unit);
  const qualifiers = placesIn([fn.unit.bodyStart, fn.unit.tokens[1] - 1])
    .filter((at) => isBare(kinds[at]) && hashes[at + 1] === DOT && terms.includes(hashes[at]!))
    .map((at) => hashes[at]!);
  return new Map([...new Set(qualifiers)].map((name) => [printOfTerms(terms.filter((term) => term !== name)), name]));
}

const isInside = ({ file: { path }, unit }: Defined, name: number): boolean =>
  [unit.owner ?? nameOf(path).split(".")[0]!, nameOf(folderOf(path))].some((home) => hashOf(home) === name);

/** A name that so many functions have, and most for other bodies, is a role in a pattern, as `run` is. */
const ROLE = 6;

function alikeAmong(fn: Defined, sameTerms: readonly Defined[], namesakes: readonly Defined[]): Defined[] {
  const isAlike = (other: Defined): boolean => isSame(fn, other) || isNearlySame(fn, other);
  const byName = namesakes.filter(isAlike);
  const isRole = namesakes.length >= ROLE && 2 * byName.length < namesakes.length;
  return [...new Set([...sameTerms.filter(isAlike), ...(isRole ? [] : byName)])];
}

/** A private function counts within its own package, where to export it is a small step. */
async function isWithinReach(project: Project, other: Defined, { file: { path } }: Defined): Promise<boolean> {
  if (folderOf(path) === folderOf(other.file.path)) return true;
  if (STANDS_ALONE.test(path) || STANDS_ALONE.test(other.file.path)) return false;
  const [own, theirs] = [homeOf(project, path), homeOf(project, other.file.path)];
  if (own === theirs || !other.unit.exported) return own === theirs;
  const graph = await importGraph(project);
  return project.code.some(
    (file) =>
      homeOf(project, file.path) === own && graph.importsOf(file.path).some(({ to }) => homeOf(project, to) === theirs),
  );
}

/** Scripts are kept apart on purpose. An inner function, or one plain statement, is as soon written again as exported. */
const isSlight = (fn: Defined, { file, unit }: Defined): boolean =>
  STANDS_ALONE.test(fn.file.path) ||
  (unit.parent !== null && file !== fn.file) ||
  (unit.ccn === 1 && unit.statements <= 1 && file !== fn.file && (!unit.exported || unit.calls.length === 0));

function remarkOn(fn: Defined, copies: readonly Defined[], isInReach: boolean): ChangeRemark {
  const { file, unit } = copies[0]!;
  const nearly = isSame(fn, copies[0]!) ? "" : "nearly ";
  const more = copies.length > 1 ? ` (and ${count(copies.length - 1, "more copy", "more copies")})` : "";
  return {
    location: atFunction(fn.file.path, fn.unit),
    message: `${fn.unit.symbol} is ${nearly}${unit.symbol} of ${file.path}:${unit.line} again${more}`,
    key: fn.unit.key,
    related: copies.map((copy) => atFunction(copy.file.path, copy.unit)),
    doubtful: !isInReach || (copies.length === 1 ? isSlight(fn, copies[0]!) : STANDS_ALONE.test(fn.file.path)),
  };
}

/** One that is out of reach is named only if it is the very same, and no other is at hand. */
async function remarksAmong(project: Project, fn: Defined, alike: readonly Defined[]): Promise<ChangeRemark[]> {
  const near: Defined[] = [];
  for (const other of alike) if (await isWithinReach(project, other, fn)) near.push(other);
  const copies = near.length > 0 ? near : alike.filter((other) => isSame(fn, other));
  return copies.length > 0 ? [remarkOn(fn, copies, near.length > 0)] : [];
}

async function observe({ change, checkTime }: Edited): Promise<ChangeRemark[]> {
  const { project } = change.after;
  const added = addedFunctions(change);
  const helpers = added.filter(isHelper);
  if (helpers.length === 0) return [];
  // The pairing does not follow a short function that was both moved and renamed.
  const { removed } = change.functions();
  const moved = new Set(removed.filter(({ unit }) => isIndexed(unit)).map(printOf));
  const known = functionsWith(
    project,
    new Set(helpers.flatMap((fn) => [nameKey(fn.unit.name), printOf(fn), ...printsInside(fn).keys()])),
  );
  const [byName, byPrint] = [groupBy(known, ({ name }) => name), groupBy(known, ({ fingerprint }) => fingerprint)];
  // Of two new functions, the second is the copy.
  const order = new Map(added.map((fn, at) => [addressOf(fn), at]));
  const ageOf = (fn: Defined): number => order.get(addressOf(fn)) ?? -1;
  const remarks: ChangeRemark[] = [];
  for (const fn of helpers.filter((one) => !moved.has(printOf(one)))) {
    checkTime();
    const namesakes = byName.get(nameKey(fn.unit.name)) ?? [];
    if (namesakes.some(({ unit }) => basesOf(fn.file, fn.unit.owner).includes(unit.owner!))) continue;
    const inside = [...printsInside(fn)].flatMap(([print, name]) =>
      (byPrint.get(print) ?? []).filter((other) => isInside(other, name)),
    );
    const alike = alikeAmong(fn, [...(byPrint.get(printOf(fn)) ?? []), ...inside], namesakes).filter(
      (other) => ageOf(other) < ageOf(fn) && canStandIn(other, fn),
    );
    const worthOf = (other: Defined): number =>
      4 * Number(ageOf(other) < 0) +
      2 * Number(other.unit.exported || other.file === fn.file) +
      Number(isSame(fn, other));
    alike.sort((a, b) => worthOf(b) - worthOf(a));
    remarks.push(...(await remarksAmong(project, fn, alike)));
  }
  return remarks;
}

export const helperExists: ChangeDetector = {
  name: "helper_exists",
  label: "exists",
  what: "A new function that the repository already has: the same body under other names, or the same name and nearly the same body.",
  why: "The two will part ways, and a fix will reach only one of them.",
  remedy: "Call the one that exists, exporting or moving it if need be, and delete the new one.",
  holdsAgent: true,
  notInHooks: true,
  observe,
};
