import { indexAt, type Stop } from "../../inputs/git/timeline.js";

/** Adds the commit in the middle of the longest run of commits that has no point. */
function splitWidestGap(chosen: number[]): void {
  const gaps = chosen.slice(1).map((index, at) => index - chosen[at]!);
  const widest = gaps.indexOf(Math.max(...gaps));
  chosen.splice(widest + 1, 0, chosen[widest]! + Math.floor(gaps[widest]! / 2));
}

/**
 * So many different commits, the first and the last among them, spread evenly in time. Where a quiet spell gives the
 * same commit twice, the spare point goes where the most commits are.
 */
export function spread(stops: readonly Stop[], points: number): Stop[] {
  if (stops.length <= points) return [...stops];
  const start = stops[0]!.time;
  const step = (stops.at(-1)!.time - start) / (points - 1);
  const between = Array.from({ length: points - 2 }, (_, at) => indexAt(stops, start + (at + 1) * step));
  const chosen = [...new Set([0, ...between, stops.length - 1])];
  while (chosen.length < points) splitWidestGap(chosen);
  return chosen.map((index) => stops[index]!);
}
