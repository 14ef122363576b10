/** The shortest copy that counts. */
export const MIN_CLONE_TOKENS = 50;

/** The tokens that one print covers. */
export const PRINT_TOKENS = 30;

const WINDOW = MIN_CLONE_TOKENS - PRINT_TOKENS + 1;
/** Not the prime of the tokens' own hash, with which similar names would cancel out. */
const BASE = 0x2c9277b5;

/** The hash of each run of so many tokens. */
export function rollingHashes(tokens: Int32Array, width: number): Int32Array {
  const runs = new Int32Array(Math.max(0, tokens.length - width + 1));
  let power = 1;
  for (let step = 0; step < width; step++) power = Math.imul(power, BASE);
  let hash = 0;
  for (let at = 0; at < tokens.length; at++) {
    const leaving = at >= width ? Math.imul(tokens[at - width]!, power) : 0;
    hash = (Math.imul(hash, BASE) + tokens[at]! - leaving) | 0;
    if (at >= width - 1) runs[at - width + 1] = hash;
  }
  return runs;
}

function lastSmallest(runs: Int32Array, start: number, end: number): number {
  let best = start;
  for (let at = start + 1; at <= end; at++) if (runs[at]! <= runs[best]!) best = at;
  return best;
}

/**
 * Pairs of a hash and a token position, by winnowing: the smallest hash of each window is kept, so any two copies of
 * `MIN_CLONE_TOKENS` tokens share a print at the same offset, while only one position in eleven is stored.
 */
export function printsOf(tokens: Int32Array): Int32Array {
  const runs = rollingHashes(tokens, PRINT_TOKENS);
  const prints: number[] = [];
  let best = -1;
  for (let end = WINDOW - 1; end < runs.length; end++) {
    const expired = best <= end - WINDOW;
    if (!expired && runs[end]! > runs[best]!) continue;
    best = expired ? lastSmallest(runs, end - WINDOW + 1, end) : end;
    prints.push(runs[best]!, best);
  }
  return Int32Array.from(prints);
}
