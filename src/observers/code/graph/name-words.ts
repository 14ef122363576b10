/** `parseHTTPHeader` and `parse_http_header` are both parse, http, header. */
export function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+/gu) ?? []).map((word) => word.toLowerCase());
}

export const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));
