// A tool writes all the relative paths of a report from one folder, so they are mapped together.
import { posix } from "node:path";
import { groupBy } from "../../model/collections.js";
import { folderOf, foldersAbove, isWithin } from "../../model/paths.js";
import type { Guess, Option, SuffixIndex } from "./suffixes.js";

export const shown = (folder: string): string => (folder === "" ? "the repository's root" : `${folder}/`);

export const relativeTo = (to: string, path: string): Option => ({
  file: posix.join(to, path),
  from: "",
  to,
  how: `its path is relative to ${shown(to)}`,
});

/** `p` for `coverage/p/lcov.info`. */
const mirroredBy = (report: string): string | undefined => /^coverage\/(.+)/.exec(folderOf(report))?.[1];

/** The folders that a report's place suggests as its base, the likeliest first: those above it, and the mirrored one. */
export function basesOf(report: string): string[] {
  const mirrored = mirroredBy(report);
  const bases = foldersAbove(report);
  return mirrored ? [...bases.slice(0, -1), mirrored, ""] : bases;
}

/** `coverage/p/` may be named for `packages/p`, or for a kind of test that was run from the root. */
function amongComplete(report: string, complete: string[]): string[] {
  const nearest = basesOf(report).find((base) => complete.includes(base));
  if (nearest === undefined) return complete;
  const mirrored = mirroredBy(report);
  const namesakes = nearest === "" && mirrored ? complete.filter((base) => base.endsWith(`/${mirrored}`)) : [];
  return [nearest, ...namesakes];
}

/** The base, or the folders that could equally be it. None leaves each path to itself. `fits` has each path's files. */
function chooseBases(report: string, fits: Option[][]): string[] {
  const own = basesOf(report);
  const explained = groupBy(fits.flat(), ({ to }) => to);
  const countOf = (base: string): number => explained.get(base)?.length ?? 0;
  const all = [...explained.keys()];
  // A report in one package does not describe another that happens to have the same file names.
  const home = own.find((base) => all.some((folder) => isWithin(folder, base))) ?? "";
  const folders = all.filter((folder) => own.includes(folder) || isWithin(folder, home));
  const complete = folders.filter((folder) => countOf(folder) === fits.length);
  // Reports of several packages are often joined into one above them.
  if (!own.some((base) => countOf(base) > 0)) return complete.length === 1 ? complete : [];
  if (complete.length > 0) return amongComplete(report, complete);
  // Files may have gone since the report, so its own folder keeps it unless another explains as much.
  const best = own.reduce((a, b) => (countOf(b) > countOf(a) ? b : a));
  return [best, ...folders.filter((folder) => !own.includes(folder) && countOf(folder) >= countOf(best))];
}

function relativePath({ spellings }: Guess): string | null {
  return spellings.length === 1 && !spellings[0]!.startsWith("/") ? spellings[0]! : null;
}

function rebased(guess: Guess, fits: Option[], bases: string[], files: SuffixIndex): Guess {
  const path = relativePath(guess);
  if (path === null) return guess;
  const places = bases.map((base) => fits.find(({ to }) => to === base) ?? relativeTo(base, path));
  const found = places.filter(({ file }) => files.has(file));
  const expected = places.map(({ file }) => file);
  if (fits.length === 0 && found.length === 0) return { ...guess, expected: [...expected, ...guess.expected] };
  // While the base is in doubt, a file under only one of the folders settles nothing.
  return { ...guess, expected, exact: true, options: found.length > 0 ? places : [] };
}

/** Maps a report's relative paths from the one folder that explains them all. */
export function onOneBase(report: string, guesses: Guess[], files: SuffixIndex): Guess[] {
  const starts = new Set(guesses.map(({ exact, options }) => (exact ? options[0]?.to : undefined)));
  // The usual report is spared the search among files of the same name.
  if (starts.size === 1 && !starts.has(undefined) && !mirroredBy(report)) return guesses;
  const fits = guesses
    .map(relativePath)
    .map((path) =>
      path === null || path.startsWith("../") ? [] : files.endingLike(path, []).filter(({ from }) => from === ""),
    )
    .map((options) => options.map((option) => ({ ...relativeTo(option.to, ""), file: option.file })));
  const fitting = fits.filter(({ length }) => length > 0);
  const bases = chooseBases(report, fitting);
  return bases.length === 0 ? guesses : guesses.map((guess, at) => rebased(guess, fits[at]!, bases, files));
}
