import type { Memo } from "../../model/project.js";
import { readSealed, writeSealed } from "./sealed.js";

/** Entries that a run did not use stay for the next branch switch or comparison, up to this many. */
const spareFor = (used: number): number => 2 + Math.min(200, Math.floor(used / 2));

/** Results by a key that names all their inputs, in one file that the last writer wins. */
export class StoredMemo<T> implements Memo<T> {
  /** Least recently used first. */
  private readonly stored: Map<string, T>;
  private readonly used = new Map<string, T>();
  private changed = false;

  constructor(
    private readonly path: string,
    trusted: boolean,
  ) {
    this.stored = new Map(trusted ? readSealed<[string, T][]>(path) : []);
  }

  get(key: string, compute: () => T): T {
    return this.recall(key) ? (this.used.get(key) as T) : this.keep(key, compute());
  }

  async getAsync(key: string, compute: () => Promise<T>): Promise<T> {
    return this.recall(key) ? (this.used.get(key) as T) : this.keep(key, await compute());
  }

  save(): void {
    if (this.changed) writeSealed(this.path, [...[...this.stored].slice(-spareFor(this.used.size)), ...this.used]);
  }

  private recall(key: string): boolean {
    if (this.stored.has(key)) this.used.set(key, this.stored.get(key) as T);
    return this.stored.delete(key) || this.used.has(key);
  }

  private keep(key: string, value: T): T {
    this.used.set(key, value);
    this.changed = true;
    return value;
  }
}
