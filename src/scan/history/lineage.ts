import type { ChangeTable } from "../../model/history.js";
import type { Columns } from "./columns.js";
import { CHANGE_KINDS } from "./log.js";

const ADDED = CHANGE_KINDS.indexOf("added");
const DELETED = CHANGE_KINDS.indexOf("deleted");
const MOVED = CHANGE_KINDS.indexOf("moved");

const isEdit = (kind: number): boolean => kind !== MOVED && kind !== DELETED;

/** Follows files through renames, oldest commit first. A file is a number, and so is each of its names. */
export class Lineages {
  /** A name still leads to its file after a rename, for the edits that another branch made under it. */
  private readonly fileOf: Int32Array;
  private readonly lastName: number[] = [];
  /** The file of each change. */
  private readonly changed: Int32Array;

  constructor(
    private readonly paths: string[],
    private readonly commits: Columns,
  ) {
    this.fileOf = new Int32Array(paths.length).fill(-1);
    this.changed = new Int32Array(commits.changes.length / 3);
  }

  apply(commit: number): void {
    const { changes } = this.commits;
    const start = this.commits.start(commit);
    const end = this.commits.start(commit + 1);
    // All are looked up before any is renamed, because one commit can pass a name from one file to another.
    for (let at = start; at < end; at += 3) this.changed[at / 3] = this.find(changes[at]!, changes[at + 1]!);
    for (let at = start; at < end; at += 3) {
      if (changes[at] === ADDED || changes[at]! >= MOVED) this.rename(this.changed[at / 3]!, changes[at + 2]!);
    }
  }

  /** The file that has a name now. */
  fileNamed(name: number): number {
    return this.find(ADDED, name);
  }

  pathOf(file: number): string {
    return this.paths[this.lastName[file]!]!;
  }

  /** The files whose content an applied commit changed. */
  filesOf(commit: number): number[] {
    const [start, end] = [this.commits.start(commit) / 3, this.commits.start(commit + 1) / 3];
    return [...this.changed.subarray(start, end)].filter((_, at) => isEdit(this.commits.changes[(start + at) * 3]!));
  }

  /** The files whose content each of these commits changed, under their last names. */
  tableOf(commits: readonly number[]): ChangeTable {
    const { changes } = this.commits;
    const [ends, files] = [new Int32Array(commits.length), new Int32Array(this.changed.length)];
    let size = 0;
    commits.forEach((commit, row) => {
      for (let at = this.commits.start(commit); at < this.commits.start(commit + 1); at += 3) {
        if (isEdit(changes[at]!)) files[size++] = this.lastName[this.changed[at / 3]!]!;
      }
      ends[row] = size;
    });
    return { names: this.paths, ends, files: files.subarray(0, size) };
  }

  /** The last name of each file that had another. */
  renames(): Map<string, string> {
    const renamed = [...this.fileOf.entries()].filter(([name, file]) => file >= 0 && this.lastName[file] !== name);
    return new Map(renamed.map(([name, file]) => [this.paths[name]!, this.pathOf(file)]));
  }

  private rename(file: number, name: number): void {
    this.lastName[file] = name;
    this.fileOf[name] = file;
  }

  private find(kind: number, name: number): number {
    const known = this.fileOf[name]!;
    if (known >= 0 && (kind !== ADDED || this.lastName[known] === name)) return known;
    return (this.fileOf[name] = this.lastName.push(name) - 1);
  }
}
