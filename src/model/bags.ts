import { sum } from "./collections.js";

/** How often each thing occurs. */
export type Bag<T> = Map<T, number>;

export function bagOf<T>(items: Iterable<T>): Bag<T> {
  const bag: Bag<T> = new Map();
  for (const item of items) bag.set(item, (bag.get(item) ?? 0) + 1);
  return bag;
}

export const amountOf = <T>(bag: Bag<T>, item: T): number => bag.get(item) ?? 0;

/** The items that are left when each of `taken` has removed one that equals it. */
export function without<T, K>(items: readonly T[], taken: Iterable<K>, keyOf: (item: T) => K): T[] {
  const left = bagOf(taken);
  return items.filter((item) => {
    const amount = amountOf(left, keyOf(item));
    left.set(keyOf(item), amount - 1);
    return amount <= 0;
  });
}

export const minus = <T>(items: readonly T[], taken: Iterable<T>): T[] => without(items, taken, (item) => item);

/** From 0 for nothing in common to 1 for the same items. */
export function likeness<T>(a: Bag<T>, b: Bag<T>): number {
  const shared = sum([...a].map(([item, amount]) => Math.min(amount, amountOf(b, item))));
  return shared === 0 ? 0 : (2 * shared) / (sum(a.values()) + sum(b.values()));
}

/** Every run of `length` words. */
export const phrasesOf = (words: readonly string[], length: number): string[] =>
  words.slice(length - 1).map((_, at) => words.slice(at, at + length).join(" "));
