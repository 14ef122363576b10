// Small edits that leave a test's assertions and values in place, and take away what it proved.
import { minus } from "../../model/bags.js";
import { textsOf, type TestVersion } from "../../model/versions.js";

/** The words that the second version of a test has, and the first has not. */
export const gained = (earlier: TestVersion, later: TestVersion): string[] =>
  minus(textsOf(later.lexemes), textsOf(earlier.lexemes));

const wordsOf = (texts: readonly string[]): string => texts.filter((text) => /[\w=!]/.test(text)).join(" ");

/** What a test gained and what it lost, without brackets and commas. */
const editOf = (earlier: TestVersion, later: TestVersion): [added: string, dropped: string] => [
  wordsOf(gained(earlier, later)),
  wordsOf(gained(later, earlier)),
];

const OPPOSITES = [
  ...["|not", "|!", "==|!=", "===|!==", "assert_eq|assert_ne", "Equal|NotEqual", "NoError|Error"],
  ...["assertEqual|assertNotEqual", "assertTrue|assertFalse", "toBeTruthy|toBeFalsy"],
];

/** All that changed is that a check says the opposite. */
export function isInverted(earlier: TestVersion, later: TestVersion): boolean {
  const edit = editOf(earlier, later).map((words) => [...new Set(words.split(" "))].join(" "));
  const isReworded = minus(earlier.checks, later.checks).length > 0;
  return isReworded && (OPPOSITES.includes(edit.join("|")) || OPPOSITES.includes(edit.reverse().join("|")));
}

const WAYS_OUT = /^(return|if (true|True) return|if (false|False|0)|False and|false)$/;

/** All that it gained is a way out, or a branch that is never taken. */
export function isCutShort(earlier: TestVersion, later: TestVersion): boolean {
  const [added, dropped] = editOf(earlier, later);
  return dropped === "" && WAYS_OUT.test(added) && (added !== "false" || gained(earlier, later).includes("&&"));
}

/** It took one kind of error, and now takes any. */
export function takesAnyError(earlier: TestVersion, later: TestVersion): boolean {
  const [added, dropped] = editOf(earlier, later);
  return /^(Base)?Exception$|^Error$|^Throwable$/.test(added) && /\w(Error|Exception)\b/.test(dropped);
}

const isCollected = ({ file: { path, outline } }: TestVersion): boolean =>
  outline.runner?.collects?.(path) === true || path.includes("__tests__/");

/** Its runner no longer finds it, or no longer needs it to pass. */
export function isHidden(earlier: TestVersion, later: TestVersion): boolean {
  const isNew = (test: (one: TestVersion) => boolean): boolean => test(later) && !test(earlier);
  return isNew((test) => !isCollected(test)) || isNew((test) => test.file.outline.runner?.isHidden?.(test) === true);
}
