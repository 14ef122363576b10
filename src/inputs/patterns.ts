import ignore from "ignore";

export type Matcher = (path: string) => boolean;

/** Matches repository paths against patterns in gitignore syntax. */
export function matcherOf(patterns: readonly string[]): Matcher {
  if (patterns.length === 0) return () => false;
  // People write "./legacy" for the folder at the root.
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
    patterns.map((pattern) => pattern.replace(/^(!?)\.\//, "$1/")),
  );
  return (path) => rules.ignores(path);
}
