import ignore from "ignore";

export type Matcher = (path: string) => boolean;

/** The time to match grows as a path's depth to the power of the pattern's `**`s. */
export const TAME_PATTERN = /^(?![\s\S]{1001}|(?:[\s\S]*?\*\*){4})/;

/** Matches repository paths against patterns in gitignore syntax. One that is not tame matches nothing. */
export function matcherOf(patterns: readonly string[]): Matcher {
  if (patterns.length === 0) return () => false;
  // People write "./legacy" for the folder at the root.
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
    patterns.filter((pattern) => TAME_PATTERN.test(pattern)).map((pattern) => pattern.replace(/^(!?)\.\//, "$1/")),
  );
  return (path) => rules.ignores(path);
}
