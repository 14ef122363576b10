import { groupBy, once } from "../../model/collections.js";
import { nameOf } from "../../model/paths.js";
import { isDependency, isFromWindows, sharedEnd } from "./spelling.js";

/** A file that an entry may mean, if the start `from` of its path is replaced by the folder `to`. */
export interface Option {
  file: string;
  from: string;
  to: string;
  how: string;
}

export interface Guess {
  /** The entry's path, joined to each source folder that its report names. */
  spellings: string[];
  expected: string[];
  options: Option[];
  /** Whether the path was taken at its word. */
  exact: boolean;
}

const comparable = (path: string): string => path.normalize("NFC").toLowerCase();

function optionFor(steps: string[], file: string, shared: number): Option {
  const from = steps
    .slice(0, -shared)
    .map((step) => `${step}/`)
    .join("");
  const to = file.split("/").slice(0, -shared).join("/");
  const how =
    from === ""
      ? "it is the only file whose path ends like that"
      : `${from.replace(/^\/(?=\w:)/, "")} stands for ${to === "" ? "the repository's root" : `${to}/`}`;
  return { file, from, to, how };
}

/** A tree's paths, to be found by their ends. */
export class SuffixIndex {
  private readonly known: Set<string>;
  private readonly byName = once(() => groupBy(this.known, (path) => comparable(nameOf(path))));

  constructor(
    paths: readonly string[],
    private readonly packages: ReadonlySet<string>,
  ) {
    this.known = new Set(paths);
  }

  has(path: string): boolean {
    return this.known.has(path);
  }

  /** The files that share the longest end with a path. What is left of a file's path must be a package's folder, unless nothing is left of the other. */
  endingLike(path: string, bases: readonly string[]): Option[] {
    if (isDependency(path) && !path.includes("site-packages/")) return [];
    const steps = path.replace(/^(\.\.\/)+/, "").split("/");
    const spelled = isFromWindows(path) ? comparable : (text: string): string => text.normalize("NFC");
    const wanted = steps.map(spelled);
    const ends = (this.byName().get(comparable(nameOf(path))) ?? [])
      .map((file) => ({ file, shared: sharedEnd(wanted, spelled(file).split("/")) }))
      .filter(({ shared }) => shared > 0)
      .map(({ file, shared }) => ({ shared, option: optionFor(steps, file, shared) }))
      .filter(({ shared, option }) => this.isPlausible(option, shared, bases));
    const longest = ends.reduce((most, { shared }) => Math.max(most, shared), 0);
    return ends.filter(({ shared }) => shared === longest).map(({ option }) => option);
  }

  private isPlausible({ from, to }: Option, shared: number, bases: readonly string[]): boolean {
    // An installed copy of one of this repository's own Python packages.
    if (isDependency(from)) return from.endsWith("site-packages/") && shared > 1;
    if (from === "") return true;
    // Under a relative folder, as in `dist/index.js`, the name alone is no evidence.
    if (bases.includes(to)) return shared > 1 || /^\/|^\w+\./.test(from);
    const isSourceRoot = this.packages.has(to) || nameOf(to) === "src";
    return isSourceRoot && shared > 1;
  }
}

const rewriteOf = ({ from, to }: Option): string => `${from}\0${to}`;

/** How many entries of a report agree on each replacement, with no other reading. */
function supportOf(guesses: readonly Guess[]): Map<string, Option[]> {
  return groupBy(
    guesses.flatMap(({ options }) => (options.length === 1 ? options : [])),
    rewriteOf,
  );
}

/**
 * Lets a report's entries correct each other. With `/ci/` known to be the root, `/ci/old/src/a.ts` is a file that has
 * gone, and not `src/a.ts`; with `/app/` known to be `p/`, `/app/src/index.ts` is `p/src/index.ts`.
 */
export function settle(guesses: readonly Guess[]): Guess[] {
  const support = supportOf(guesses);
  const votes = (option: Option): number => support.get(rewriteOf(option))?.length ?? 0;
  const rewrites = [...support.values()].map(([first]) => first!);
  const isOutvoted = (option: Option): boolean =>
    rewrites.some((other) => isRootOf(other, option) && votes(other) >= votes(option));
  return guesses.map((guess) => {
    if (guess.exact) return guess;
    const standing = guess.options.filter((option) => !isOutvoted(option));
    const backed = standing.filter((option) => option.from !== "" && votes(option) > 0);
    const expected = [...guess.expected, ...guess.spellings.flatMap((path) => rewritten(path, rewrites))];
    return { ...guess, expected, options: backed.length > 0 ? backed : standing };
  });
}

/** Whether one replacement already accounts for the start that another drops. */
function isRootOf(root: Option, option: Option): boolean {
  const sameKind = root.from.startsWith("/") === option.from.startsWith("/");
  return sameKind && root.from !== option.from && option.from.startsWith(root.from) && !isDependency(option.from);
}

function rewritten(path: string, rewrites: readonly Option[]): string[] {
  const fitting = rewrites.filter(({ from }) => from.length > 1 && path.startsWith(from));
  return fitting.map(({ from, to }) => (to === "" ? "" : `${to}/`) + path.slice(from.length));
}
