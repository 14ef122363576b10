import { firstWhere } from "./collections.js";
import type { Hunk } from "./docs.js";

/** Lines that were replaced, and the line at which each side's start. */
export interface LineEdit extends Hunk {
  oldLine: number;
  newLine: number;
}

type Span = [start: number, end: number];

/** The places of the lines that each span holds just once, as the longest series that is in order on both sides. */
function anchorsIn(old: readonly string[], now: readonly string[], [a, aEnd]: Span, [b, bEnd]: Span): Span[] {
  const places = new Map<string, Span>();
  for (let at = a; at < aEnd; at++) places.set(old[at]!, [places.has(old[at]!) ? NaN : at, -1]);
  for (let at = b; at < bEnd; at++) {
    const place = places.get(now[at]!);
    if (place) place[1] = place[1] === -1 ? at : NaN;
  }
  const ends: Span[] = [];
  const before = new Map<Span, Span | undefined>();
  for (const place of [...places.values()].filter(([from, to]) => from >= 0 && to >= 0)) {
    const length = firstWhere(ends.length, (at) => ends[at]![1] > place[1]);
    before.set((ends[length] = place), ends[length - 1]);
  }
  const series: Span[] = [];
  for (let place = ends.at(-1); place; place = before.get(place)) series.push(place);
  return series;
}

/** A patience diff, which takes no longer for a rewrite than for an edit. Spaces at a line's end do not count. */
export function editsBetween(before: string, after: string): LineEdit[] {
  const linesOf = (text: string): string[] =>
    text
      ? text
          .replace(/\r?\n$/, "")
          .split("\n")
          .map((line) => line.trimEnd())
      : [];
  const [old, now] = [linesOf(before), linesOf(after)];
  const edits: LineEdit[] = [];
  const left: [Span, Span][] = [
    [
      [0, old.length],
      [0, now.length],
    ],
  ];
  while (left.length > 0) {
    let [[a, aEnd], [b, bEnd]] = left.pop()!;
    while (a < aEnd && b < bEnd && old[a] === now[b]) [a, b] = [a + 1, b + 1];
    while (a < aEnd && b < bEnd && old[aEnd - 1] === now[bEnd - 1]) [aEnd, bEnd] = [aEnd - 1, bEnd - 1];
    const anchors = anchorsIn(old, now, [a, aEnd], [b, bEnd]);
    for (const [from, to] of anchors) {
      left.push([
        [from + 1, aEnd],
        [to + 1, bEnd],
      ]);
      [aEnd, bEnd] = [from, to];
    }
    if (anchors.length > 0)
      left.push([
        [a, aEnd],
        [b, bEnd],
      ]);
    else if (a < aEnd || b < bEnd)
      edits.push({ oldLine: a + 1, newLine: b + 1, removed: old.slice(a, aEnd), added: now.slice(b, bEnd) });
  }
  return edits;
}
