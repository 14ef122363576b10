/** "1 commit", "1,200 commits". Grouped by hand: loading the locale data costs a hook several milliseconds. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(amount)} ${amount === 1 ? noun : plural}`;
}

export function grouped(amount: number): string {
  return String(amount).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ",");
}

export const percent = (share: number): string => `${Math.round(share * 100)}%`;

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** "a, b, c and 4 more". */
export function listed(items: readonly string[], most = 3): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length]!;
}

/** The known words, the nearest in spelling first. */
export function byLikeness(word: string, known: readonly string[]): string[] {
  const start = word.slice(0, 100);
  return known.toSorted((a, b) => editDistance(start, a) - editDistance(start, b));
}

export const nearest = (word: string, known: readonly string[]): string | undefined => byLikeness(word, known)[0];

/** "3", "7-9" */
export const rangeText = ([first, last]: readonly [number, number]): string =>
  first === last ? `${first}` : `${first}-${last}`;

const WORD = /[\p{L}\p{N}_$]+/gu;

export const wordsIn = (text: string): string[] => text.match(WORD) ?? [];
