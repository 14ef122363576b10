/** Folds one 32-bit value into a running hash. */
export function mix(hash: number, value: number): number {
  const folded = Math.imul(hash ^ value, 0x9e3779b1);
  return Math.imul(folded ^ (folded >>> 15), 0x85ebca6b) ^ (folded >>> 13);
}

export function hashRange(text: string, start: number, end: number): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** The hash that a word has as a token. */
export const hashOf = (text: string): number => hashRange(text, 0, text.length);

const hex = (value: number): string => (value >>> 0).toString(16).padStart(8, "0");

/** Sixteen hex digits. Finding ids are cut from it, so it can never change. Not for secrets. */
export function hashText(text: string): string {
  let high = 0x1b873593;
  let low = 0x2545f491;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    high = mix(high, code);
    low = mix(low + high, code);
  }
  return hex(mix(high, low)) + hex(mix(low, text.length));
}
