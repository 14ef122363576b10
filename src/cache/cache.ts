import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { discard, namesIn } from "../inputs/files.js";
import type { Repository } from "../inputs/git/repository.js";
import { BUILD } from "../inputs/package.js";
import { obtain } from "../model/collections.js";
import type { Memo } from "../model/project.js";
import { StoredMemo } from "./memo.js";
import { readSealedParts, writeSealedParts } from "./bytes.js";
import { Shelf } from "./packs.js";

const HOUR_MS = 3_600_000;

const idleFor = (path: string): number => Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);

const fileName = (name: string): string => name.replace(/[^\w.-]/g, "_");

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

/** Everything kept between runs. What follows from a blob is shared by all worktrees; the rest is each one's own. */
export class Cache {
  private readonly shared: string;
  private readonly own: string;
  private readonly shelves = new Map<string, Shelf>();
  private readonly memos = new Map<string, StoredMemo<unknown>>();

  constructor(
    { commonDir, gitDir }: Repository,
    private readonly trusted: boolean,
  ) {
    this.shared = join(commonDir, "heal", `cache-${BUILD}`);
    this.own = join(gitDir, "heal", `cache-${BUILD}`);
  }

  shelf(kind: string): Shelf {
    return obtain(this.shelves, kind, () => new Shelf(join(this.shared, `${fileName(kind)}.shelf`), this.trusted));
  }

  memo<T>(name: string): Memo<T> {
    const open = (): StoredMemo<unknown> => new StoredMemo(join(this.own, `${fileName(name)}.memo`), this.trusted);
    return obtain(this.memos, name, open) as Memo<T>;
  }

  /** A new worktree starts from the main one's copy. */
  readParts(name: string): Buffer[] | undefined {
    const path = join(existsSync(join(this.own, name)) ? this.own : this.shared, name);
    return this.trusted ? readSealedParts(path) : undefined;
  }

  writeParts(name: string, parts: readonly Uint8Array[]): void {
    writeSealedParts(join(this.own, name), parts);
  }

  save(tidy: boolean): void {
    for (const memo of this.memos.values()) memo.save();
    for (const shelf of this.shelves.values()) shelf.save(tidy);
    if (!tidy) return;
    const shelves = [...this.shelves.keys()].map((kind) => join(this.shared, `${fileName(kind)}.shelf`));
    [this.own, ...shelves].forEach(dropDrafts);
    dropOtherBuilds(this.own);
  }

  close(): void {
    for (const shelf of this.shelves.values()) shelf.close();
  }
}
