const FIX = /\b(fix(es|ed|ing)?|bug(fix)?|hotfix)\b/i;

const CHORE = "docs?|documentation|style|tests?|ci|chores?";

/** A conventional-commit type or scope, a prefix such as "docs:" or "[CI]", or the thing that is fixed. */
const NOT_A_BUG = [
  new RegExp(String.raw`^\W*(${CHORE})\s*[(:!\]/]`, "i"),
  new RegExp(String.raw`^\w+\((${CHORE})\)`, "i"),
  new RegExp(
    String.raw`\bfix\w*:? (up )?((a|an|the|some|more|failing|flaky|broken|unit|e2e|code) )*(${CHORE}|lint\w*|formatting|readme|changelog|docstrings?|spelling)\b`,
    "i",
  ),
  /\b(docs?|style|tests?|ci|lint) fix(es)?\b|\bin (the )?(docs?|documentation|readme|tests?|ci)\W*(#\d+\W*)?$/i,
  /\btypos?\b/i,
];

/** Whether a commit's subject says that it fixes a bug. */
export function isFixSubject(subject: string): boolean {
  const start = subject.slice(0, 300);
  return FIX.test(start) && !NOT_A_BUG.some((pattern) => pattern.test(start));
}
