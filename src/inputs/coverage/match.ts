import { posix } from "node:path";
import { groupBy } from "../../model/collections.js";
import type { ParsedReport, ReportEntry } from "../../model/coverage.js";
import { isWithin, nameOf } from "../../model/paths.js";
import { basesOf, onOneBase, relativeTo, shown } from "./base.js";
import { isDependency, normalised } from "./spelling.js";
import { settle, type Guess, type SuffixIndex } from "./suffixes.js";

/** The tree that a report's paths are mapped to. */
export interface Checkout {
  /** Its absolute path, in each spelling that a tool may have seen. */
  roots: string[];
  files: SuffixIndex;
  /** Import paths and the folders they name, longest first. */
  modules: [name: string, folder: string][];
  /** The files that declare a package, by `package/path/Name.ext`, wherever they stand. */
  declared: Map<string, string[]>;
}

/** What became of one entry's path. */
export type Match =
  | { kind: "matched"; file: string; how: string }
  | { kind: "ambiguous"; candidates: string[] }
  // `expected` is where it would be, which history may know under a new name.
  | { kind: "missing"; expected: string[] }
  | { kind: "dependency" };

class PathMapper {
  private readonly bases: string[];
  private readonly sources: string[];

  constructor(
    report: string,
    private readonly parsed: ParsedReport,
    private readonly checkout: Checkout,
  ) {
    this.bases = basesOf(report);
    this.sources = parsed.sources.map(normalised);
  }

  guess(entry: ReportEntry): Guess {
    const path = normalised(entry.path);
    const spellings =
      path.startsWith("/") || this.sources.length === 0
        ? [path]
        : this.sources.map((source) => posix.join(source, path));
    const places = spellings.map((spelling) => this.placesOf(spelling));
    const found = places.flatMap((each) => each.find(({ file }) => this.checkout.files.has(file)) ?? []);
    const expected = places.flat().map(({ file }) => file);
    const guess: Guess = { spellings, expected, options: found, exact: true };
    if (found.length > 0 || spellings.every((spelling) => this.inside(spelling) !== null)) return guess;
    return { ...guess, exact: false, options: this.narrowed(this.looseOptions(path, spellings), entry) };
  }

  private inside(path: string): string | null {
    const root = this.checkout.roots.find((each) => isWithin(path, each));
    return root === undefined ? null : path.slice(root.length + 1);
  }

  /** Where a path leads if it is taken at its word, the likeliest place first. */
  private placesOf(path: string): Guess["options"] {
    const inside = this.inside(path);
    if (inside !== null) return [{ file: inside, from: "/", to: "", how: "its absolute path lies in this checkout" }];
    if (path.startsWith("/")) return [];
    const modules =
      this.parsed.format === "Go cover profile" ? this.checkout.modules.filter(([name]) => isWithin(path, name)) : [];
    return [
      ...modules.map(([name, to]) => ({
        file: posix.join(to, path.slice(name.length + 1)),
        from: "",
        to,
        how: `it is in the module ${name}, at ${shown(to)}`,
      })),
      ...this.bases.map((to) => relativeTo(to, path)),
    ];
  }

  private looseOptions(path: string, spellings: string[]): Guess["options"] {
    const declared = this.parsed.format === "JaCoCo" ? this.checkout.declared.get(path) : undefined;
    if (declared) return declared.map((file) => ({ file, from: "", to: "", how: "it declares that package" }));
    const { files } = this.checkout;
    const options = spellings.flatMap((spelling) => files.endingLike(spelling, this.bases));
    // A source folder of another machine may have a name that no folder has here.
    return options.length > 0 ? options : files.endingLike(path, this.bases);
  }

  /** Of several files, those in the module that the report names, or else those nearest to the report. */
  private narrowed(options: Guess["options"], { module }: ReportEntry): Guess["options"] {
    const named = options.filter(({ file }) => module !== "" && file.split("/").includes(module));
    const pool = named.length > 0 ? named : options;
    for (const base of this.bases) {
      const near = pool.filter(({ file }) => isWithin(file, base));
      const rooted = near.filter(({ from, to }) => from !== "" && to === base);
      if (near.length > 0) return rooted.length > 0 ? rooted : near;
    }
    return pool;
  }
}

function matchOf({ options, spellings, expected }: Guess): Match {
  const candidates = [...new Set(options.map(({ file }) => file))];
  if (candidates.length === 1) return { kind: "matched", file: candidates[0]!, how: options[0]!.how };
  if (candidates.length > 1) return { kind: "ambiguous", candidates };
  return spellings.every(isDependency) ? { kind: "dependency" } : { kind: "missing", expected };
}

/** One match for each entry of a report. A path that fits several files equally well is given to none. */
export function matchReport(report: string, parsed: ParsedReport, checkout: Checkout): Match[] {
  const mapper = new PathMapper(report, parsed, checkout);
  const guesses = parsed.entries.map((entry) => mapper.guess(entry));
  // These formats name packages, which one report may take from many folders.
  const namesPackages = parsed.format === "Go cover profile" || parsed.format === "JaCoCo";
  return settle(namesPackages ? guesses : onOneBase(report, guesses, checkout.files)).map(matchOf);
}

/** Files by the path that their package gives them, which is how JaCoCo names them. */
export function byDeclaredPath(files: readonly { path: string; namespace: string }[]): Map<string, string[]> {
  const groups = groupBy(files, ({ path, namespace }) => `${namespace.replaceAll(".", "/")}/${nameOf(path)}`);
  return new Map([...groups].map(([declared, group]) => [declared, group.map(({ path }) => path)]));
}
