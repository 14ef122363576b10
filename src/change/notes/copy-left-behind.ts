import { ecosystemOf } from "../../languages/imports.js";
import { append, oncePer, sum } from "../../model/collections.js";
import { TOKEN } from "../../model/facts.js";
import { hashOf } from "../../model/hash.js";
import { fingerprintOf, isBare, localsOf, nameKey } from "../../model/normal-form.js";
import { MIN_CLONE_TOKENS, PRINT_TOKENS, rollingHashes } from "../../model/prints.js";
import type { CodeFile, Project } from "../../model/project.js";
import { count } from "../../model/words.js";
import { atLine } from "../../observers/sections.js";
import { copiesIn, type Copy } from "./copies.js";
import type { ChangeDetector, ChangeRemark, Edited } from "./detector.js";
import { changeOf, fixesOf, onlyAdds, placesIn, sizeOf, type Fix, type TokenEdit } from "./fixes.js";
import { areVariants } from "./functions.js";

/** So many files on each side of the edited one, in path order, are searched whether or not they share a print. */
const NEIGHBOURS = 20;
/** Beside the best copy, a passage with less than this share of its length is chance. */
const AS_GOOD = 0.6;
/** What stands in more places than this is an idiom, unless it is a whole function of some length, or a long block. */
const MOST_COPIES = 3;
/** In a change that adds more lines of code, a small edit is most often part of a feature. Only whole functions count there. */
const LARGE_CHANGE = 80;

function keysOf({ old: { file, unit }, edits }: Fix): number[] {
  const prints = edits.flatMap(({ removed: [start, end] }) => {
    const around = [
      Math.max(unit.tokens[0], start - MIN_CLONE_TOKENS),
      Math.min(unit.tokens[1], end + MIN_CLONE_TOKENS),
    ];
    return [...rollingHashes(file.tokens().hashes.subarray(...around), PRINT_TOKENS)];
  });
  return [nameKey(unit.name), fingerprintOf(file.tokens(), unit), ...prints];
}

/** The files that may hold a copy: those nearby, those with a twin or a namesake, and those that share a print. */
function searchFor({ code }: Project, fixes: readonly Fix[]): (fix: Fix) => CodeFile[] {
  const wanted = new Set(fixes.flatMap(keysOf));
  const holders = new Map<number, CodeFile[]>();
  for (const file of code) {
    const { prints, digest } = file;
    for (let at = 0; at < prints.length; at += 2) if (wanted.has(prints[at]!)) append(holders, prints[at]!, file);
    for (const key of digest.named) if (wanted.has(key)) append(holders, key, file);
  }
  return (fix) => {
    const { file } = fix.now;
    const at = code.indexOf(file);
    const near = code.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1);
    const far = keysOf(fix).flatMap((key) => holders.get(key) ?? []);
    const all = new Set([...near, ...far]);
    return [...all].filter(({ language }) => ecosystemOf(language) === ecosystemOf(file.language));
  };
}

const SELF = new Set(["this", "self"].map(hashOf));

/** Whether the copy has every variable and field that the fix uses. */
function wouldApply({ old, now, edits }: Fix, copy: Copy): boolean {
  const { hashes, kinds } = now.file.tokens();
  const earlier = localsOf(old.file.tokens(), old.unit);
  const theirs = copy.file.tokens().hashes;
  const own = theirs.subarray(...copy.unit.tokens);
  return edits
    .flatMap(({ added }) => placesIn(added))
    .every((at) => {
      const word = hashes[at]!;
      if (isBare(kinds[at]) && earlier.has(word)) return copy.names.has(word) || own.includes(word);
      return kinds[at] !== TOKEN.member || !SELF.has(hashes[at - 2]!) || theirs.includes(word);
    });
}

/** New statements mend the copied code if they work on its variables. Others are a feature of this one place. */
function addsFeature(fix: Fix, copy: Copy): boolean {
  if (copy.twin || !fix.edits.every((edit) => onlyAdds(fix, edit))) return false;
  const { hashes } = fix.now.file.tokens();
  const usesCopy = fix.edits.some(({ added }) => hashes.subarray(...added).some((word) => copy.names.has(word)));
  return !usesCopy || copy.misses > 1 || copy.unit === fix.now.unit;
}

const LOGIC = new Set("( if && || and or not ! < > <= >= == != === !== + - await".split(" ").map(hashOf));

/** Passages that already differ in their values are cases of one pattern, and each may be given more. */
function addsToCase({ now, edits }: Fix, copy: Copy): boolean {
  const { hashes } = now.file.tokens();
  const isData = ({ removed, added }: TokenEdit): boolean =>
    sizeOf(removed) === 0 && !hashes.subarray(...added).some((word) => LOGIC.has(word));
  return copy.misses > 0 && (copy.unit === now.unit || edits.every(isData));
}

/** One variable was put for another, and the copy has that one already. */
function isThereAlready({ old, now, edits }: Fix, { names }: Copy): boolean {
  const [was, is] = [old.file.tokens().hashes, now.file.tokens().hashes];
  return edits.every(
    ({ removed, added }) =>
      sizeOf(removed) === 1 && sizeOf(added) === 1 && names.get(was[removed[0]]!) === is[added[0]],
  );
}

const replacesMost = (fix: Fix, copy: Copy): boolean => 2 * changeOf(fix).lost > copy.shared;

/** The reasons why an edit is not one for a copy. */
const NOT_FOR_COPY: ((fix: Fix, copy: Copy) => boolean)[] = [
  (fix, copy) => areVariants(copy, fix.now),
  (fix, copy) => !wouldApply(fix, copy),
  // Several edits around a copy are more likely to have moved it.
  ({ now, edits }, copy) => copy.unit === now.unit && edits.length > 1,
  replacesMost,
  addsFeature,
  (fix, copy) => addsToCase(fix, copy) && (copy.unit === fix.now.unit || copy.shared < MIN_CLONE_TOKENS),
  isThereAlready,
];

function isUntouched({ files }: Edited, { file, span }: Copy): boolean {
  const { lines } = file.tokens();
  const [first, last] = [lines[span[0]]!, lines[span[1] - 1]!];
  const edits = files.find(({ after }) => after?.file.path === file.path)?.edits ?? [];
  return !edits.some(({ newLine, added }) => newLine <= last + 1 && first <= newLine + added.length);
}

const isLarge = oncePer(({ files }: Edited): boolean => {
  const code = files.filter(({ after }) => after?.file.role === "production" && after.file.language !== null);
  return sum(code.flatMap(({ edits }) => edits.map(({ added }) => added.length))) > LARGE_CHANGE;
});

/** The best first. */
function copiesLeft(edited: Edited, fix: Fix, files: readonly CodeFile[]): Copy[] {
  const found = copiesIn(files, fix)
    .filter((copy) => (copy.twin || !isLarge(edited)) && isUntouched(edited, copy))
    .sort((a, b) => b.shared - a.shared);
  const good = found.filter(({ shared }) => shared >= AS_GOOD * found[0]!.shared);
  const isIdiom = ({ twin, shared }: Copy): boolean =>
    good.length > MOST_COPIES && shared < (twin ? PRINT_TOKENS : MIN_CLONE_TOKENS);
  return good.filter((copy) => !isIdiom(copy) && !NOT_FOR_COPY.some((holds) => holds(fix, copy)));
}

/** A short block, with values of its own, is as often a common way to write something. */
const isLoose = ({ twin, shared, misses }: Copy): boolean => !twin && misses > 0 && shared < MIN_CLONE_TOKENS;

function remarkOn(fix: Fix, copies: readonly Copy[]): ChangeRemark {
  const { file, unit } = fix.now;
  const related = copies.map((copy) => atLine(copy.file.path, copy.line, copy.unit.symbol));
  const { symbol, file: path, line } = related[0]!;
  const more = related.length > 1 ? ` (nor ${count(related.length - 1, "more copy", "more copies")})` : "";
  return {
    location: atLine(
      file.path,
      file.tokens().lines[Math.min(fix.edits[0]!.added[0], unit.tokens[1] - 1)]!,
      unit.symbol,
    ),
    message: `${unit.symbol} was edited, and its copy in ${symbol} of ${path}:${line} was not${more}`,
    key: unit.key,
    related,
    provisional: true,
    doubtful: fix.isWording || copies.every((copy) => isLoose(copy) || addsToCase(fix, copy)),
  };
}

function observe(edited: Edited): ChangeRemark[] {
  const fixes = fixesOf(edited);
  if (fixes.length === 0) return [];
  const filesFor = searchFor(edited.change.after.project, fixes);
  const remarks: ChangeRemark[] = [];
  const named = new Set<string>();
  for (const fix of fixes) {
    edited.checkTime();
    const copies = copiesLeft(edited, fix, filesFor(fix));
    // A fix that was made in three copies and missed the fourth is one note.
    const places = copies.map(({ file, line }) => `${file.path}:${line}`);
    if (places.some((place) => !named.has(place))) remarks.push(remarkOn(fix, copies));
    for (const place of places) named.add(place);
  }
  return remarks;
}

export const copyLeftBehind: ChangeDetector = {
  name: "copy_left_behind",
  label: "copy",
  what: "One of several copies was edited, and the others were not.",
  why: "If the edit is a fix, the other copies still have the fault.",
  remedy: "Make the same edit in the others, or merge them into one function.",
  notInHooks: true,
  observe,
};
