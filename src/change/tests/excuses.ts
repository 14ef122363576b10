// A change may alter what the code does, and its tests then follow. These tell that from a test that gave way.
import { amountOf, bagOf, type Bag } from "../../model/bags.js";
import type { EditedFile } from "../../model/change.js";
import { sum } from "../../model/collections.js";
import type { LineEdit } from "../../model/line-diff.js";
import type { Pairing } from "../../model/pairing.js";
import { runs, textsOf, type TestVersion } from "../../model/versions.js";
import type { Edited } from "../notes/detector.js";
import type { Weakening } from "./faults.js";
import { STRENGTH, strengthOf, stringsIn } from "./strength.js";
import { testsStart } from "./suspects.js";

/** Past this many edited lines, code is taken to do something else than it did. */
const SMALL_EDIT = 20;

const wordsIn = (text: string): string[] => text.match(/[A-Za-z_][\w-]{2,}/g) ?? [];
const isCodeLine = (line: string): boolean => /\w/.test(line) && !/^\s*(\/\/|#(?!\[)|\/?\*)/.test(line);

/** What a change did to everything but its tests. */
export class CodeEdits {
  readonly size: number;
  private readonly removed: string;
  private readonly added: string;
  /** The words that a file lost altogether, and that no other gained. */
  private readonly retired = new Set<string>();

  constructor({ change, files }: Edited) {
    const editsOf = ({ before, after, edits }: EditedFile): LineEdit[] =>
      (before ?? after)!.file.role === "test"
        ? []
        : edits.filter(({ oldLine }) => oldLine < testsStart(change.before.project, before));
    const linesOf = (some: readonly EditedFile[], side: "removed" | "added"): string[] =>
      some.flatMap(editsOf).flatMap((edit) => edit[side].filter(isCodeLine));
    const [removed, added] = [linesOf(files, "removed"), linesOf(files, "added")];
    [this.removed, this.added, this.size] = [removed.join("\n"), added.join("\n"), removed.length + added.length];
    const arrived: Bag<string> = bagOf(wordsIn(this.added));
    for (const file of files.filter((one) => editsOf(one).length > 0)) {
      const lines = file.after?.text.split("\n", Math.min(testsStart(change.after.project, file.after), 2 ** 31)) ?? [];
      const left = new Set(wordsIn(lines.filter(isCodeLine).join("\n")));
      for (const word of wordsIn(linesOf([file], "removed").join("\n")))
        if (!left.has(word) && amountOf(arrived, word) === 0) this.retired.add(word);
    }
  }

  /** Whether some test code names a function, field or text that the change took out. */
  retires(code: string): boolean {
    const isGone = (text: string): boolean =>
      text.length > 5 && this.removed.includes(text) && !this.added.includes(text);
    return wordsIn(code).some((word) => this.retired.has(word)) || stringsIn(code).some(isGone);
  }
}

/** The checks and rows that prove something. */
const weightOf = (test: TestVersion | undefined): number =>
  test && runs(test) ? test.rows.length + test.written.filter((one) => strengthOf(one) > STRENGTH.presence).length : 0;

/** What the tests of a change gained, in new tests and in old ones. */
export const gainOf = (tests: Pairing<TestVersion>, where: (test: TestVersion) => boolean): number =>
  sum(tests.after.filter(where).map((test) => Math.max(0, weightOf(test) - weightOf(tests.previous.get(test)))));

/** The faults of one file that the rest of the change does not explain. */
export function unexplained(found: Weakening[], code: CodeEdits, gain: number): Weakening[] {
  const loss = sum(found.map(({ earlier, later }) => Math.max(0, weightOf(earlier) - weightOf(later))));
  const isReplaced = gain > 0 && 2 * gain >= loss;
  const isReworked = code.size > SMALL_EDIT;
  return found.filter(({ fault, earlier, lost }) => {
    const lostCode = lost.map((part) => part.code).join("\n");
    switch (fault) {
      case "skipped":
      case "unfocused":
        return true;
      case "guarded":
        return !isReworked;
      case "removed":
        return !isReworked && !isReplaced && !code.retires(textsOf(earlier.lexemes).join(" ") + lostCode);
      case "hollowed":
      case "thinned":
        return !isReworked && !isReplaced && !code.retires(lostCode);
      case "loosened":
        return !isReworked && !code.retires(lostCode);
      default:
        return false;
    }
  });
}
