import { CHANGE_KINDS, type Logged } from "./log.js";

const [ADDED, DELETED, MOVED] = (["added", "deleted", "moved"] as const).map((kind) => CHANGE_KINDS.indexOf(kind));

/** One file through all its names. */
export interface Lineage {
  /** The index of its last name. */
  name: number;
}

/** Follows files through renames, oldest commit first. */
export class Lineages {
  /** A name still leads to its file after a rename, for the edits that another branch made under it. */
  readonly byName: (Lineage | undefined)[];

  constructor(names: number) {
    this.byName = new Array<Lineage | undefined>(names).fill(undefined);
  }

  /** Applies a commit, and returns the files whose content it changed. */
  apply({ changes }: Logged): Lineage[] {
    const files: Lineage[] = [];
    // All are looked up before any is renamed, because one commit can pass a name from one file to another.
    for (let at = 0; at < changes.length; at += 3) files.push(this.find(changes[at]!, changes[at + 1]!));
    return files.filter((file, index) => {
      const kind = changes[index * 3];
      if (kind === ADDED || kind! >= MOVED!) this.rename(file, changes[index * 3 + 2]!);
      return kind !== MOVED && kind !== DELETED;
    });
  }

  private rename(file: Lineage, name: number): void {
    file.name = name;
    this.byName[name] = file;
  }

  private find(kind: number, name: number): Lineage {
    const known = this.byName[name];
    if (known && (kind !== ADDED || known.name === name)) return known;
    return (this.byName[name] = { name });
  }
}
