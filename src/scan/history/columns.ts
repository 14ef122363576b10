import { DAY } from "../../model/dates.js";
import type { Logged } from "./log.js";

const COMMIT_KINDS: Logged["kind"][] = ["plain", "fix", "merge", "boundary"];

/** Of each commit: its time, its depth, its kind (plus `BLIND`), and where its changes end. */
const WIDTH = 4;
const BLIND = 4;

/** Commits in order, as a few arrays. As objects, tens of thousands would be most of a hook's time and memory. */
export class Columns {
  constructor(
    readonly shas = "",
    readonly rows: Float64Array = new Float64Array(),
    readonly changes: Int32Array = new Int32Array(),
    /** By sha, for the few commits that have any. */
    readonly fixes: Record<string, string[]> = {},
  ) {}

  get length(): number {
    return this.rows.length / WIDTH;
  }

  sha(at: number): string {
    const width = this.shas.length / this.length;
    return this.shas.slice(at * width, (at + 1) * width);
  }

  time(at: number): number {
    return this.rows[at * WIDTH]!;
  }

  depth(at: number): number {
    return this.rows[at * WIDTH + 1]!;
  }

  kind(at: number): Logged["kind"] {
    return COMMIT_KINDS[this.rows[at * WIDTH + 2]! % BLIND]!;
  }

  isBlind(at: number): boolean {
    return this.rows[at * WIDTH + 2]! >= BLIND;
  }

  /** Where a commit's changes start; they end where the next one's do. */
  start(at: number): number {
    return at === 0 ? 0 : this.rows[at * WIDTH - 1]!;
  }

  /** -1 for a commit that is not here. */
  indexOf(sha: string): number {
    const found = this.shas.lastIndexOf(sha);
    return found % sha.length === 0 ? found / sha.length : -1;
  }

  /** Where a window of this many days starts, in seconds. */
  windowStart(days: number): number {
    return this.time(this.length - 1) - days * DAY;
  }

  /** The commits from one on, as objects. */
  from(first: number): Logged[] {
    return Array.from({ length: this.length - first }, (_, offset) => {
      const at = first + offset;
      const [sha, changes] = [this.sha(at), [...this.changes.subarray(this.start(at), this.start(at + 1))]];
      const [time, depth, kind, blind] = [this.time(at), this.depth(at), this.kind(at), this.isBlind(at)];
      return { sha, time, depth, kind, fixes: this.fixes[sha] ?? [], changes, blind };
    });
  }

  /** The first `kept` commits, followed by others. */
  continued(kept: number, commits: readonly Logged[]): Columns {
    const rows = new Float64Array((kept + commits.length) * WIDTH);
    let end = this.start(kept);
    const changes = new Int32Array(commits.reduce((total, commit) => total + commit.changes.length, end));
    rows.set(this.rows.subarray(0, kept * WIDTH));
    changes.set(this.changes.subarray(0, end));
    commits.forEach((commit, at) => {
      changes.set(commit.changes, end);
      end += commit.changes.length;
      rows.set(
        [commit.time, commit.depth, COMMIT_KINDS.indexOf(commit.kind) + (commit.blind ? BLIND : 0), end],
        (kept + at) * WIDTH,
      );
    });
    const shas = this.shas.slice(0, kept * this.sha(0).length) + commits.map(({ sha }) => sha).join("");
    const fixes = { ...this.fixes };
    for (let at = kept; at < this.length; at++) delete fixes[this.sha(at)];
    for (const commit of commits.filter((one) => one.fixes.length > 0)) fixes[commit.sha] = commit.fixes;
    return new Columns(shas, rows, changes, fixes);
  }
}

export const columnsOf = (commits: readonly Logged[]): Columns => new Columns().continued(0, commits);
