// Valid Kotlin that makes its grammar lose the whole class, rewritten in place into something that it knows.

/** Stands where the `if` of a guarded `when` arm was, whose condition is read as one more of the arm's. */
export const GUARD = "/*if*/";

const MODIFIER = String.raw`(?:@[\w.]+(?:\([^\n]*\))?|private|internal|protected|public|actual)`;
const DETACHED_CONSTRUCTOR = new RegExp(
  String.raw`(?<=\bclass \w+(?:<[^\n]*>)?)\n\s*(?:${MODIFIER}\s+){0,8}(?=constructor\b)`,
  "g",
);

export function repairKotlin(text: string, grammar: string): { source: string; grammar: string } {
  const source = text
    // A line break inside a comment does not end the declaration.
    .replace(DETACHED_CONSTRUCTOR, (gap) => gap.replaceAll("\n", "/*\n*/"))
    .replace(/^([ \t]*(?:!?is |!?in )?(?!else\b|return\b)[\w.<>*?]+) if (?=.*->)/gm, `$1,${GUARD}`)
    // The last member of a class needs a line break or a semicolon after it.
    .replace(/(\b(?:object|class|interface)\b[^{"\n]{0,200}\{ [^\n]{0,300}[^;\s]) \}(?=[),]*$)/gm, "$1;}");
  return { source, grammar };
}
