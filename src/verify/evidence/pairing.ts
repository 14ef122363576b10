import { bagOf, likeness, phrasesOf, type Bag } from "../../model/bags.js";
import { groupBy } from "../../model/collections.js";
import type { Lexeme } from "../../model/versions.js";

const MIN_LIKENESS = 0.5;

/** Works out which of the earlier things became which of the later, by ever weaker evidence. */
export class Pairing<T extends { lexemes: Lexeme[] }> {
  readonly next = new Map<T, T>();
  readonly previous = new Map<T, T>();

  constructor(
    readonly before: T[],
    readonly after: T[],
  ) {}

  get removed(): T[] {
    return this.before.filter((item) => !this.next.has(item));
  }

  get added(): T[] {
    return this.after.filter((item) => !this.previous.has(item));
  }

  /** Pairs those with equal keys; null equals nothing. */
  by(keyOf: (item: T) => string | null): this {
    const waiting = groupBy(this.added, keyOf);
    waiting.delete(null);
    for (const item of this.removed) this.link(item, waiting.get(keyOf(item))?.shift());
    return this;
  }

  /** Pairs those that were renamed and edited at once, the most alike first. */
  byLikeness(eligible: (item: T) => boolean): this {
    const printed = (items: T[]): { item: T; runs: Bag<string> }[] =>
      items.filter(eligible).map((item) => ({
        item,
        runs: bagOf(
          phrasesOf(
            item.lexemes.map(({ text }) => text),
            3,
          ),
        ),
      }));
    const candidates = printed(this.added);
    const pairs = printed(this.removed).flatMap((earlier) =>
      candidates
        .map((later) => ({ from: earlier.item, to: later.item, score: likeness(earlier.runs, later.runs) }))
        .filter(({ score }) => score >= MIN_LIKENESS),
    );
    for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) this.link(from, to);
    return this;
  }

  private link(earlier: T, later: T | undefined): void {
    if (!later || this.next.has(earlier) || this.previous.has(later)) return;
    this.next.set(earlier, later);
    this.previous.set(later, earlier);
  }
}
