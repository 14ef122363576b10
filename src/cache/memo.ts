import type { Memo } from "../model/project.js";
import { readSealedText, writeSealedText } from "./bytes.js";

/** Entries that a run did not use stay for the next branch switch or comparison, up to this many. */
const spareFor = (used: number): number => 1 + Math.min(200, Math.floor(used / 4));

/**
 * Results by a key that names all their inputs, in one file that the last writer wins. Its first line lists the keys
 * and each value has a line, so that only what is asked for is parsed, and only what is new is serialised.
 */
export class StoredMemo<T> implements Memo<T> {
  /** As JSON, least recently used first. */
  private readonly texts = new Map<string, string>();
  private readonly used = new Map<string, T>();
  private changed = false;

  constructor(
    private readonly path: string,
    trusted: boolean,
  ) {
    const lines = (trusted && readSealedText(path)?.split("\n")) || ["[]"];
    (JSON.parse(lines[0]!) as string[]).forEach((key, at) => this.texts.set(key, lines[at + 1]!));
  }

  get(key: string, compute: () => T): T {
    return this.recall(key) ? (this.used.get(key) as T) : this.keep(key, compute());
  }

  async getAsync(key: string, compute: () => Promise<T>): Promise<T> {
    return this.recall(key) ? (this.used.get(key) as T) : this.keep(key, await compute());
  }

  save(): void {
    if (!this.changed) return;
    const spare = [...this.texts.keys()].filter((key) => !this.used.has(key)).slice(-spareFor(this.used.size));
    const keys = [...spare, ...this.used.keys()];
    const values = keys.map((key) => this.texts.get(key) ?? JSON.stringify(this.used.get(key) ?? null));
    writeSealedText(this.path, [JSON.stringify(keys), ...values].join("\n"));
  }

  private recall(key: string): boolean {
    if (this.used.has(key)) return true;
    const text = this.texts.get(key);
    if (text !== undefined) this.used.set(key, JSON.parse(text) as T);
    return text !== undefined;
  }

  private keep(key: string, value: T): T {
    this.used.set(key, value);
    this.changed = true;
    return value;
  }
}
