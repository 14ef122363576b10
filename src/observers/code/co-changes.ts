import { byText, round } from "../../model/collections.js";
import { perProject, type Project } from "../../model/project.js";

/** A larger commit is a sweep, and says nothing about any two of its files. */
const MAX_COMMIT_FILES = 50;
export const MIN_SHARED_COMMITS = 3;
export const MIN_LIFT = 2;

export interface Partner {
  file: string;
  shared: number;
  /** The shared commits, with the broad ones counted for less. */
  weight: number;
  /** How many times more often the two change together than chance would have it. */
  lift: number;
  /** The share of this file's commits that changed the partner, and of the partner's that changed this file. */
  share: number;
  partnerShare: number;
}

/** Lists of numbers, laid end to end. */
interface Lists {
  items: Int32Array;
  /** One more than there are lists. */
  starts: Int32Array;
}

const listAt = ({ items, starts }: Lists, at: number): Int32Array => items.subarray(starts[at], starts[at + 1]);

const sizeAt = ({ starts }: Lists, at: number): number => starts[at + 1]! - starts[at]!;

/** For each commit that counts, the indexes of the production files that it changed. */
function filesByCommit({ code, history: { table } }: Project): Lists {
  const indexes = new Map(code.map(({ path }, at) => [path, at]));
  const indexOf = Int32Array.from(table.names, (name) => indexes.get(name) ?? -1);
  const [items, starts] = [new Int32Array(table.files.length), [0]];
  let [start, size] = [0, 0];
  table.ends.forEach((end) => {
    const counts = end > start && end - start <= MAX_COMMIT_FILES;
    for (let at = start; counts && at < end; at++) if ((items[size] = indexOf[table.files[at]!]!) >= 0) size++;
    if (counts) starts.push(size);
    start = end;
  });
  return { items: items.subarray(0, size), starts: Int32Array.from(starts) };
}

function commitsByFile({ items, starts: rows }: Lists, files: number): Lists {
  const starts = new Int32Array(files + 1);
  for (let at = 0; at < items.length; at++) starts[items[at]! + 1]!++;
  for (let file = 0; file < files; file++) starts[file + 1]! += starts[file]!;
  const [next, commits] = [starts.slice(), new Int32Array(items.length)];
  for (let row = 0; row < rows.length - 1; row++) {
    for (let at = rows[row]!; at < rows[row + 1]!; at++) commits[next[items[at]!]!++] = row;
  }
  return { items: commits, starts };
}

/** A commit of more production files than this counts for less, since it is likely several changes in one. */
const FOCUSED_FILES = 5;

/** For one file at a time, the commits that each other file shares with it. */
class SharedCommitCounter {
  readonly shared: Int32Array;
  readonly weight: Float64Array;
  /** The turn in which each file was last counted; an earlier one means that it starts from nothing. */
  private readonly turns: Int32Array;
  private turn = 0;

  constructor(
    private readonly byCommit: Lists,
    files: number,
  ) {
    this.shared = new Int32Array(files);
    this.weight = new Float64Array(files);
    this.turns = new Int32Array(files);
  }

  /** Counts afresh, and returns the files that share enough. */
  over(commits: Int32Array): number[] {
    const frequent: number[] = [];
    this.turn++;
    for (let at = 0; at < commits.length; at++) this.add(commits[at]!, frequent);
    return frequent;
  }

  private add(commit: number, frequent: number[]): void {
    const { shared, weight, turns, turn, byCommit } = this;
    const share = Math.min(1, FOCUSED_FILES / sizeAt(byCommit, commit));
    for (let at = byCommit.starts[commit]!; at < byCommit.starts[commit + 1]!; at++) {
      const file = byCommit.items[at]!;
      if (turns[file] !== turn) shared[file] = weight[file] = 0;
      turns[file] = turn;
      weight[file]! += share;
      if (++shared[file]! === MIN_SHARED_COMMITS) frequent.push(file);
    }
  }
}

/** Each production file's partners, the closest first. One file's counts are held at a time, so memory stays flat. */
export const couplingPartners = perProject((project): Map<string, Partner[]> => {
  const byCommit = filesByCommit(project);
  const byFile = commitsByFile(byCommit, project.code.length);
  const counter = new SharedCommitCounter(byCommit, project.code.length);
  const partners = new Map<string, Partner[]>();
  project.code.forEach(({ path }, index) => {
    const own = sizeAt(byFile, index);
    if (own < MIN_SHARED_COMMITS) return;
    const partnerOf = (other: number): Partner => {
      const shared = counter.shared[other]!;
      const lift = round((shared * (byCommit.starts.length - 1)) / (own * sizeAt(byFile, other)));
      return {
        file: project.code[other]!.path,
        shared,
        weight: counter.weight[other]!,
        lift,
        share: shared / own,
        partnerShare: shared / sizeAt(byFile, other),
      };
    };
    const found = counter
      .over(listAt(byFile, index))
      .filter((other) => other !== index)
      .map(partnerOf)
      .filter(({ lift }) => lift >= MIN_LIFT);
    found.sort((a, b) => strengthOf(b) - strengthOf(a) || byText(a.file, b.file));
    if (found.length > 0) partners.set(path, found);
  });
  return partners;
});

/** Shared commits, weighed by how much of the busier file's life they are. */
export const strengthOf = ({ weight, share, partnerShare }: Partner): number => weight * Math.min(share, partnerShare);
