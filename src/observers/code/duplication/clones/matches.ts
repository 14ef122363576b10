import { MIN_CLONE_TOKENS, PRINT_TOKENS } from "../../../../model/prints.js";
import type { Leader } from "./shared-prints.js";

/** A run of the leader's tokens that a follower has too. */
export interface Match {
  follower: number;
  start: number;
  end: number;
  /** Added to a position in the leader, it gives the one in the follower. */
  shift: number;
}

/** Grows a seed both ways while the tokens agree, but not back into what the follower has already matched. */
function extend(own: Int32Array, other: Int32Array, here: number, shift: number, from: number): [number, number] {
  let [start, end] = [here, here];
  while (start > 0 && start + shift > from && own[start - 1] === other[start + shift - 1]) start--;
  while (end < own.length && own[end] === other[end + shift]) end++;
  return [start, end];
}

/** A match that overlaps its own copy is one block many times in a row. */
function repeats({ follower, start, end, shift }: Match): Match[] {
  // A shorter block is a list of like lines, and not a copy.
  const times = shift < MIN_CLONE_TOKENS ? 0 : Math.floor((end - start) / shift);
  return Array.from({ length: times }, (_, at) => ({ follower, start, end: start + shift, shift: shift * (at + 1) }));
}

/** Every token of a follower is matched at most once, which keeps repetitive input linear. */
export function matchesOf({ file, followers, seeds }: Leader, tokensOf: (file: number) => Int32Array): Match[] {
  const own = tokensOf(file);
  const matchedTo = followers.map(() => 0);
  const matches: Match[] = [];
  for (let at = 0; at < seeds.length; at += 3) {
    const [follower, there, here] = [seeds[at]!, seeds[at + 1]!, seeds[at + 2]!];
    if (there + PRINT_TOKENS <= matchedTo[follower]!) continue;
    const [shift, from] = [there - here, matchedTo[follower]!];
    const skip = Math.max(0, from - there);
    const [start, end] = extend(own, tokensOf(followers[follower]!), here + skip, shift, from);
    if (end - start < MIN_CLONE_TOKENS) continue;
    matchedTo[follower] = end + shift;
    matches.push({ follower, start, end, shift });
  }
  const overlapsItself = ({ follower, start, end, shift }: Match): boolean =>
    followers[follower] === file && shift < end - start;
  return matches.flatMap((match) => (overlapsItself(match) ? repeats(match) : [match]));
}

/** A stretch of the leader, and the matches that all hold it. */
export interface Bundle {
  start: number;
  end: number;
  matches: Match[];
}

/** Copies seldom end on the same token. They are one group if what they all share is this much of the longest. */
export const MIN_OVERLAP = 0.7;

function join(bundle: Bundle, match: Match): boolean {
  const [start, end] = [Math.max(bundle.start, match.start), Math.min(bundle.end, match.end)];
  const longest = bundle.matches[0]!;
  if (end - start < Math.max(MIN_CLONE_TOKENS, MIN_OVERLAP * (longest.end - longest.start))) return false;
  Object.assign(bundle, { start, end }).matches.push(match);
  return true;
}

export function bundlesOf(matches: readonly Match[]): Bundle[] {
  const bundles: Bundle[] = [];
  for (const match of matches.toSorted((a, b) => b.end - b.start - (a.end - a.start))) {
    if (!bundles.some((bundle) => join(bundle, match)))
      bundles.push({ start: match.start, end: match.end, matches: [match] });
  }
  return bundles;
}
