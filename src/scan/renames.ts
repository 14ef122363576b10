import { append, groupBy } from "../model/collections.js";
import { extensionOf, nameOf } from "../model/paths.js";
import type { CodeFile, Project, ProjectFile } from "../model/project.js";

type Side = Pick<Project, "files" | "file" | "codeFile">;

/** The share of its prints that a file must keep to count as the same file, as in git. */
const MIN_SIMILARITY = 0.5;
/** A print that more of the new files have is boilerplate, and says nothing. */
const MAX_HOLDERS = 20;

const hashesOf = (file: CodeFile | undefined): Set<number> => new Set(file?.prints.filter((_, at) => at % 2 === 0));

class Matching {
  readonly renames = new Map<string, string>();

  constructor(
    public gone: ProjectFile[],
    public added: ProjectFile[],
  ) {}

  /** Pairs the files that share a key. With `unique`, only where no third file has it. */
  byKey(keyOf: (file: ProjectFile) => string, unique = false): void {
    const added = groupBy(this.added, keyOf);
    for (const [key, files] of groupBy(this.gone, keyOf)) {
      const others = added.get(key) ?? [];
      if (unique && files.length * others.length !== 1) continue;
      files.slice(0, others.length).forEach(({ path }, at) => this.renames.set(path, others[at]!.path));
    }
    this.dropPaired();
  }

  bySimilarity(before: Side, after: Side): void {
    const holders = new Map<number, string[]>();
    const prints = new Map(this.added.map(({ path }) => [path, hashesOf(after.codeFile(path))]));
    for (const [path, hashes] of prints) for (const hash of hashes) append(holders, hash, path);
    const taken = new Set<string>();
    for (const { path } of this.gone) {
      const own = hashesOf(before.codeFile(path));
      const [best = "", shared = 0] = mostShared(own, holders, taken) ?? [];
      if (!best || shared < MIN_SIMILARITY * Math.max(own.size, prints.get(best)!.size)) continue;
      this.renames.set(path, best);
      taken.add(best);
    }
    this.dropPaired();
  }

  private dropPaired(): void {
    const taken = new Set(this.renames.values());
    this.gone = this.gone.filter(({ path }) => !this.renames.has(path));
    this.added = this.added.filter(({ path }) => !taken.has(path));
  }
}

function mostShared(
  hashes: ReadonlySet<number>,
  holders: ReadonlyMap<number, string[]>,
  taken: ReadonlySet<string>,
): [string, number] | undefined {
  const votes = [...hashes].map((hash) => holders.get(hash) ?? []).filter(({ length }) => length <= MAX_HOLDERS);
  const tally = groupBy(votes.flat(), (path) => path);
  const counts = [...tally].map(([path, own]): [string, number] => [path, own.length]);
  return counts.filter(([path]) => !taken.has(path)).sort((a, b) => b[1] - a[1])[0];
}

/** The new path of each file that was renamed between two trees, whether or not git has been told. */
export function renamesBetween(before: Side, after: Side): Map<string, string> {
  if (before.files.every(({ path }, at) => after.files[at]?.path === path)) return new Map();
  const gone = before.files.filter(({ path }) => !after.file(path));
  if (gone.length === 0) return new Map();
  const matching = new Matching(
    gone,
    after.files.filter(({ path }) => !before.file(path)),
  );
  matching.byKey(({ blob, path }) => blob + nameOf(path));
  matching.byKey(({ blob }) => blob);
  matching.bySimilarity(before, after);
  matching.byKey(({ path }) => nameOf(path), true);
  matching.byKey(({ path }) => path.slice(0, path.length - extensionOf(path).length), true);
  return matching.renames;
}
