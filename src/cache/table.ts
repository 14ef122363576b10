import { unlinkSync } from "node:fs";
import { join } from "node:path";
import { discard, namesIn, writeIfPossible } from "../inputs/files.js";
import { sum } from "../model/collections.js";
import type { Memo } from "../model/project.js";
import { entryOf, headOf, type Entry } from "./entry.js";
import { Pack, packed } from "./pack.js";

/** Above this many packs, the small ones are merged. */
const MAX_PACKS = 12;
/** New entries are written out at this size, which bounds memory and what a kill can lose. */
const MAX_PENDING_BYTES = 64 * 2 ** 20;
/** How many entries that a scan did not use may stay, beyond a few times those that it did. */
const SPARE_ENTRIES = 20_000;

/** One kind of result, by key. Each is decoded at most once in a run. */
export abstract class Table<T> implements Memo<T> {
  protected readonly packs: Pack[] = [];
  protected readonly stored = new Map<string, { pack: Pack; at: number }>();
  protected readonly pending = new Map<string, Entry>();
  /** What this run has found or made. */
  protected readonly used = new Map<string, T>();

  has(key: string): boolean {
    return this.used.has(key) || this.stored.has(key);
  }

  find(key: string, decode: (entry: Entry) => T = headOf): T | undefined {
    if (!this.used.has(key) && this.stored.has(key)) this.used.set(key, decode(this.entry(key)));
    return this.used.get(key);
  }

  /** Without an entry, the value lasts for this run only. */
  put(key: string, value: T, entry: Entry | null = entryOf(value)): T {
    this.used.set(key, value);
    if (entry) this.pending.set(key, entry);
    return value;
  }

  get(key: string, compute: () => T): T {
    return this.has(key) ? (this.find(key) as T) : this.put(key, compute());
  }

  async getAsync(key: string, compute: () => Promise<T>): Promise<T> {
    return this.has(key) ? (this.find(key) as T) : this.put(key, await compute());
  }

  /** Stores what is new. Tidying can take a while, so a run that is out of time leaves it. */
  abstract save(tidy: boolean): void;

  close(): void {
    for (const pack of this.packs.splice(0)) pack.close();
  }

  protected open(path: string): boolean {
    const pack = Pack.open(path);
    pack?.keys.forEach((key, at) => this.stored.set(key, { pack, at }));
    if (pack) this.packs.push(pack);
    return pack !== null;
  }

  protected entry(key: string): Entry {
    const { pack, at } = this.stored.get(key)!;
    return pack.entry(at);
  }

  protected packOf(keys: string[]): Uint8Array[] {
    return packed(
      keys,
      keys.map((key) => this.pending.get(key) ?? this.entry(key)),
    );
  }
}

/** One pack, which the last writer replaces. */
export class FileTable<T> extends Table<T> {
  constructor(
    private readonly path: string,
    from: string | null,
  ) {
    super();
    if (from) this.open(from);
  }

  save(): void {
    if (this.pending.size === 0) return;
    // A few entries that this run did not use stay for the next branch switch or comparison, the oldest first.
    const spare = 1 + Math.min(200, Math.floor(this.used.size / 4));
    const unused = this.packs[0]?.keys.filter((key) => !this.used.has(key)) ?? [];
    const bytes = this.packOf([...unused.slice(-spare), ...this.used.keys()]);
    this.close();
    try {
      // Renaming over a file makes ext4 write it out at once. A reader who finds none for a moment has only a miss.
      unlinkSync(this.path);
    } catch {
      // It was not there, or the write will fail too.
    }
    writeIfPossible(this.path, bytes);
  }
}

/** The smallest packs, for as long as each is not much larger than those before it together. */
function smallOnes(packs: readonly Pack[]): Pack[] {
  const sorted = packs.toSorted((a, b) => a.size - b.size);
  const sizes = sorted.map(({ size }) => size);
  const end = sizes.findIndex((size, at) => at >= 2 && size > 2 * sum(sizes.slice(0, at)) + 2 ** 16);
  return end < 0 ? sorted : sorted.slice(0, end);
}

/** A folder of packs, to which each run adds one. */
export class FolderTable<T> extends Table<T> {
  private pendingBytes = 0;
  private grown = false;

  constructor(
    readonly folder: string,
    trusted: boolean,
  ) {
    super();
    for (const name of namesIn(folder).filter((name) => name.endsWith(".pack"))) {
      if (trusted) this.open(join(folder, name));
      else discard(join(folder, name));
    }
  }

  override put(key: string, value: T, entry?: Entry | null): T {
    super.put(key, value, entry);
    this.pendingBytes += entry?.body().length ?? 0;
    if (this.pendingBytes > MAX_PENDING_BYTES) this.flush();
    return value;
  }

  save(tidy: boolean): void {
    this.flush();
    if (!tidy || !this.grown) return;
    if (this.stored.size > SPARE_ENTRIES + 8 * this.used.size && this.used.size > 100) {
      this.merge(this.packs, (key) => this.used.has(key));
    } else if (this.packs.length > MAX_PACKS) this.merge(smallOnes(this.packs), () => true);
  }

  private write(keys: string[]): string | null {
    const path = join(this.folder, `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}.pack`);
    return keys.length > 0 && writeIfPossible(path, this.packOf(keys)) ? path : null;
  }

  private flush(): void {
    this.pendingBytes = 0;
    const path = this.write([...this.pending.keys()]);
    if (!path || !this.open(path)) return;
    this.pending.clear();
    this.grown = true;
  }

  private merge(packs: readonly Pack[], keep: (key: string) => boolean): void {
    const keys = new Set(packs.flatMap((pack) => pack.keys));
    if (this.write([...keys].filter(keep))) packs.forEach(({ path }) => discard(path));
  }
}
