import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { discard, namesIn } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { BUILD } from "../inputs/package.js";
import { obtain } from "../model/collections.js";
import { DamagedPack } from "./pack.js";
import { FileTable, FolderTable, type Table } from "./table.js";

const HOUR_MS = 3_600_000;

const idleFor = (path: string): number => Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);

/** Two versions of heal may share a repository, so another's cache goes only when it has lain idle for a day. */
function dropOtherBuilds(folder: string): void {
  for (const name of namesIn(dirname(folder))) {
    const path = join(dirname(folder), name);
    if (name.startsWith("cache-") && name !== basename(folder) && idleFor(path) > 24 * HOUR_MS) discard(path);
  }
}

/** Clears the drafts that killed runs left. */
function dropDrafts(folder: string): void {
  const drafts = namesIn(folder).filter((name) => name.endsWith(".tmp"));
  for (const name of drafts) if (idleFor(join(folder, name)) > HOUR_MS) discard(join(folder, name));
}

/** How a table is keyed, which decides who shares it and what it forgets. */
export type Keying =
  /** By a file's content. All worktrees share it, and it forgets little. */
  | "content"
  /** By a key that names all of a result's inputs. It forgets most of what a run did not use. */
  | "inputs"
  /** Under `LAST`, one value that says what it was made from, for a later run to check or bring up to date. */
  | "last";

export const LAST = "last";

/**
 * Everything that is kept between runs, as named tables.
 *
 * 1. It changes the time taken, never the answer: a key names every input of its value, or the value does and its
 *    reader checks them. What may turn out otherwise next time is not stored, and no build reads another's.
 * 2. Values are shared within a run, so their readers do not change them.
 * 3. A file is written whole and never changed, so processes need no lock. One that cannot be written only costs time.
 * 4. Every byte is checksummed. Damage is a miss or, if it shows late, a `DamagedPack`, and the work is done again.
 */
export class Cache {
  private readonly shared: string;
  private readonly own: string;
  private readonly tables = new Map<string, Table<unknown>>();

  /** A cache that is not trusted starts empty, and replaces what was stored. */
  constructor(
    { commonDir, gitDir }: Repository,
    private readonly trusted: boolean,
  ) {
    this.shared = join(commonDir, "heal", `cache-${BUILD}`);
    this.own = join(gitDir, "heal", `cache-${BUILD}`);
  }

  table<T>(name: string, keying: Keying): Table<T> {
    return obtain(this.tables, `${name}.${keying}`, (id) => this.open(id.replace(/[^\w.-]/g, "_"), keying)) as Table<T>;
  }

  /** Saves every table, and closes it. */
  close(tidy: boolean): void {
    for (const table of this.tables.values()) {
      try {
        table.save(tidy);
        if (tidy && table instanceof FolderTable) dropDrafts(table.folder);
      } catch (error) {
        if (!(error instanceof DamagedPack)) throw error;
        discard(error.path);
      } finally {
        table.close();
      }
    }
    if (!tidy) return;
    dropDrafts(this.own);
    dropOtherBuilds(this.own);
  }

  private open(name: string, keying: Keying): Table<unknown> {
    if (keying === "content") return new FolderTable(join(this.shared, name), this.trusted);
    const path = join(this.own, name);
    // A new worktree starts from the main one's.
    const from = keying === "last" && !existsSync(path) ? join(this.shared, name) : path;
    return new FileTable(path, this.trusted ? from : null);
  }
}
