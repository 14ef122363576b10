import { bagOf, likeness } from "./bags.js";
import { append, groupBy } from "./collections.js";

const MIN_LIKENESS = 0.5;
/** A feature that more things have is boilerplate, and points at none of them. */
const MAX_HOLDERS = 20;
const MAX_CANDIDATES = 5;

type Features<T> = (item: T) => Iterable<number | string>;

/** The pairs that have something rare in common, the most alike first. */
function alike<T>(olds: readonly T[], news: readonly T[], featuresOf: Features<T>): [T, T, number][] {
  if (olds.length === 0 || news.length === 0) return [];
  const bags = new Map(news.map((item) => [item, bagOf(featuresOf(item))]));
  const holders = new Map<number | string, T[]>();
  for (const [item, bag] of bags) for (const feature of bag.keys()) append(holders, feature, item);
  const pairs = olds.flatMap((old) => {
    const own = bagOf(featuresOf(old));
    const votes = [...own.keys()].map((one) => holders.get(one) ?? []).filter(({ length }) => length <= MAX_HOLDERS);
    const candidates = [...bagOf(votes.flat())].sort((a, b) => b[1] - a[1]).slice(0, MAX_CANDIDATES);
    return candidates.map(([item]): [T, T, number] => [old, item, likeness(own, bags.get(item)!)]);
  });
  return pairs.sort((a, b) => b[2] - a[2]);
}

/** Works out which earlier file, function, test or finding became which later one, by ever weaker evidence. */
export class Pairing<T> {
  readonly next = new Map<T, T>();
  readonly previous = new Map<T, T>();

  constructor(
    readonly before: readonly T[],
    readonly after: readonly T[],
  ) {}

  get removed(): T[] {
    return this.before.filter((item) => !this.next.has(item));
  }

  get added(): T[] {
    return this.after.filter((item) => !this.previous.has(item));
  }

  /** Pairs those that share a key, in order. null equals nothing. */
  by(keysOf: (item: T, isOld: boolean) => string | string[] | null): this {
    const waiting = new Map<string, T[]>();
    const keys = (item: T, isOld: boolean): string[] => [keysOf(item, isOld) ?? []].flat();
    for (const old of this.removed.reverse()) for (const key of keys(old, true)) append(waiting, key, old);
    for (const item of waiting.size > 0 ? this.added : []) {
      for (const olds of keys(item, false).map((key) => waiting.get(key) ?? [])) {
        while (olds.length > 0 && !this.previous.has(item)) this.link(olds.pop()!, item);
      }
    }
    return this;
  }

  /** Pairs those that share a key. Where several do, the most alike go together or, without features, none do. */
  byName(keyOf: (item: T) => string | null, featuresOf?: Features<T>): this {
    const added = groupBy(this.added, keyOf);
    added.delete(null);
    for (const [key, olds] of groupBy(this.removed, keyOf)) {
      const news = added.get(key) ?? [];
      if (olds.length * news.length === 1) this.link(olds[0]!, news[0]!);
      else if (featuresOf) for (const [old, item] of alike(olds, news, featuresOf)) this.link(old, item);
    }
    return featuresOf ? this.by(keyOf) : this;
  }

  /** The one definition of a rename with edits: at least half of the two is the same. */
  byLikeness(featuresOf: Features<T>): this {
    for (const [old, item, score] of alike(this.removed, this.added, featuresOf)) {
      if (score >= MIN_LIKENESS) this.link(old, item);
    }
    return this;
  }

  link(earlier: T, later: T): void {
    if (this.next.has(earlier) || this.previous.has(later)) return;
    this.next.set(earlier, later);
    this.previous.set(later, earlier);
  }
}
