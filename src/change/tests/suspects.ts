// Which edits can have weakened a test. It reads only their lines, so that most commits parse no test.
import { parsedLanguageOf } from "../../languages/index.js";
import { minus } from "../../model/bags.js";
import type { EditedFile, FileText } from "../../model/change.js";
import type { LineEdit } from "../../model/line-diff.js";

const CHECK = /assert|expect|require\.|verify|should|raises|\.(Error|Fatal|Fail)|\bfail\w*\(|panic!|fnmatch/i;
const DECLARES = /\b(it|test|describe|Run)\b[\w.]*\(|\b(def|func|class) _?test|@\w*Test|test\)?\]/i;
const SWITCHES_OFF =
  /skip|\bignore\b|disabled|enabled|xfail|expectedFailure|should_panic|\.(only|todo|fixme|fails|failing|runIf)\b|\b[xf](it|describe|test)\(|assum\w+\(|cfg\(|:build /i;
export const FOCUSES =
  /\b(it|test|describe|context|suite)(\.\w+)?\.only\b|^\s*(f(it|describe)|F(It|Describe|Context))\(/;
const GUARDS = /^(return|if|try|with|continue|break)\b|^(\/\*|"""|''')/;
const COMPARES = /[=!]=|\bif\b|\.(to|is|has)[A-Z]|\bany|Containing|\bmatch=/i;
export const ASKS_PRESENCE = /Defined|Truthy|[nN]ot ?(None|Null|Nil)|is_(ok|some)/;
const NO_CODE = /^(\/\/|# |\/?\*|import |from |use |$)/;

const codeIn = (lines: string[]): string[] => lines.map((line) => line.trim());

const has = (lines: string[], cue: RegExp): boolean => lines.some((line) => cue.test(line));
const addsTest = (added: string[]): boolean => has(added, DECLARES) && has(added, CHECK);
const switchesOff = (added: string[]): boolean => has(added, FOCUSES) || (!addsTest(added) && has(added, SWITCHES_OFF));

function mayWeaken(edit: LineEdit): boolean {
  const added = minus(codeIn(edit.added), codeIn(edit.removed));
  const removed = minus(codeIn(edit.removed), codeIn(edit.added)).filter((line) => !NO_CODE.test(line));
  return (
    removed.length > added.filter((line) => !NO_CODE.test(line)).length ||
    [CHECK, DECLARES, COMPARES].some((cue) => has(removed, cue)) ||
    (removed.length > 0 && has(added, COMPARES) && !addsTest(added)) ||
    removed.join().split(",").length > added.join().split(",").length ||
    switchesOff(added) ||
    (has(added, GUARDS) &&
      !has(
        added.filter((line) => !/\b(except|catch)\b/.test(line)),
        CHECK,
      ))
  );
}

/** The line from which a file is test code. */
export function testsStart(side: FileText | null): number {
  if (!side?.file.language) return Infinity;
  if (side.file.role === "test") return 1;
  const opening =
    side.file.role === "production" ? parsedLanguageOf(side.file.path)?.testsOpening?.exec(side.text) : null;
  return opening ? side.text.slice(0, opening.index).split("\n").length : Infinity;
}

export function isSuspect({ before, after, edits }: EditedFile): boolean {
  if (!before) return after!.file.role === "test" && FOCUSES.test(after!.text);
  const start = testsStart(before);
  if (start === Infinity) return false;
  const isRenamed = before.file.role === "test" && before.file.path !== after?.file.path;
  return isRenamed || edits.some((edit) => edit.oldLine + edit.removed.length >= start && mayWeaken(edit));
}

/** Whether it may hold a fault that no edit of the code would excuse. */
export function mayBeBlatant({ before, after, edits }: EditedFile): boolean {
  if (!before || (after && before.file.path !== after.file.path)) return true;
  return edits.some((edit) => {
    const [added, removed] = [
      minus(codeIn(edit.added), codeIn(edit.removed)),
      minus(codeIn(edit.removed), codeIn(edit.added)),
    ];
    const isCommentedOut = added.some((line) => removed.includes(line.replace(/^(\/\/|#)\s*/, "")));
    const isUndeclared = has(removed, DECLARES) && !has(removed, CHECK);
    return switchesOff(added) || isCommentedOut || isUndeclared || (removed.length > 0 && has(added, ASKS_PRESENCE));
  });
}
