// A change may alter what the code does, and its tests then follow. These tell that from a test that gave way.
import { FOLDER_STEM, stemOf, subjectOf } from "../../languages/tests.js";
import { bagOf, minus } from "../../model/bags.js";
import type { EditedFile } from "../../model/change.js";
import { sum } from "../../model/collections.js";
import type { Pairing } from "../../model/pairing.js";
import { folderOf, nameOf } from "../../model/paths.js";
import type { TestPart } from "../../model/tests.js";
import { runs, textsOf, type Code, type TestVersion } from "../../model/versions.js";
import type { Edited } from "../notes/detector.js";
import type { Weakening } from "./faults.js";
import { isStep, STRENGTH, strengthOf, stringsIn } from "./strength.js";
import { testsStart } from "./suspects.js";

/** Code is taken to do something else once this many of its lines are edited, or this many of any code removed. */
const REWORK = { own: 14, any: 60 };
const SHRUNK = 4;

const wordsIn = (text: string): string[] => text.match(/[A-Za-z_][\w-]{2,}/g) ?? [];
const isCodeLine = (line: string): boolean => /\w/.test(line) && !/^\s*(\/\/|#(?!\[)|\/?\*)/.test(line);
const isCompound = (word: string): boolean => /[a-z][A-Z]|\w[_-]\w/.test(word);

interface CodeEdit {
  path: string;
  removed: string[];
  added: string[];
  /** The words of its code afterwards. */
  left: Set<string>;
}

function codeEditOf({ before, after, edits }: EditedFile): CodeEdit[] {
  const { path, role } = (before ?? after)!.file;
  if (role === "test") return [];
  const [oldEnd, newEnd] = [testsStart(before), testsStart(after)];
  const removed = edits.flatMap((edit) => edit.removed.slice(0, Math.max(0, oldEnd - edit.oldLine))).filter(isCodeLine);
  const added = edits.flatMap((edit) => edit.added.slice(0, Math.max(0, newEnd - edit.newLine))).filter(isCodeLine);
  const lines = removed.length > 0 ? (after?.text.split("\n").slice(0, newEnd) ?? []) : [];
  const left = new Set(wordsIn(lines.filter(isCodeLine).join("\n")));
  return [{ path, removed, added, left }];
}

/** What a change did to everything but its tests. */
export class CodeEdits {
  private readonly edits: CodeEdit[];
  private readonly removed: string;
  private readonly added: string;
  /** The words that a file lost altogether, and that no other gained. */
  private readonly retired: Set<string>;
  /** The words that the code has several times less. */
  private readonly waning: Set<string>;

  constructor(edited: Edited) {
    this.edits = edited.files.flatMap(codeEditOf);
    this.removed = this.edits.flatMap(({ removed }) => removed).join("\n");
    this.added = this.edits.flatMap(({ added }) => added).join("\n");
    const arrived = new Set(wordsIn(this.added));
    this.retired = new Set(
      this.edits.flatMap(({ removed, left }) =>
        wordsIn(removed.join("\n")).filter((word) => !left.has(word) && !arrived.has(word)),
      ),
    );
    const { before, after, newPath } = edited.change;
    for (const path of edited.change.edited)
      if (before.project.file(path)?.role === "docs" && !after.project.file(newPath(path)))
        this.retired.add(stemOf(path));
    const fewer = bagOf(minus(wordsIn(this.removed), wordsIn(this.added)));
    this.waning = new Set([...fewer].flatMap(([word, times]) => (times > 1 && isCompound(word) ? word : [])));
  }

  get isEmpty(): boolean {
    return this.removed === "" && this.added === "";
  }

  /** Whether lost test code names a function, field or text that the change took out. `kept` is what its file still names. */
  retires(code: string, kept: ReadonlySet<string>): boolean {
    const isGone = (text: string): boolean =>
      text.length > 5 && this.removed.includes(text) && !this.added.includes(text);
    const isRetired = (word: string): boolean =>
      this.retired.has(word) ? isCompound(word) || !kept.has(word) : this.waning.has(word) && !kept.has(word);
    return wordsIn(code).some(isRetired) || stringsIn(code).some(isGone);
  }

  /** A test file is about the code that it is named after, lies beside, or names. */
  private editsUnder({ path, text }: Code): CodeEdit[] {
    const named = new Set(text.match(/[\w-]+/g));
    return this.edits.filter(({ path: other }) => {
      const stem = FOLDER_STEM.test(stemOf(other)) ? nameOf(folderOf(other)) : stemOf(other);
      return folderOf(other) === folderOf(path) || subjectOf(path).includes(stem) || named.has(stem);
    });
  }

  /** Code that is only added counts for little, since it takes nothing from an old test. */
  reworks(file: Code): boolean {
    const sizeOf = ({ removed, added }: CodeEdit): number =>
      removed.length + Math.min(added.length, 3 * removed.length + 5);
    const removed = sum(this.edits.map((edit) => edit.removed.length));
    return sum(this.editsUnder(file).map(sizeOf)) > REWORK.own || removed > REWORK.any;
  }

  /** The code under test lost a branch or a few statements, as in a revert, and so has less to test. */
  shrinks(file: Code): boolean {
    const fallIn = (counts: (line: string) => boolean): number =>
      sum(
        this.editsUnder(file).map(({ removed, added }) => removed.filter(counts).length - added.filter(counts).length),
      );
    const fall = fallIn(() => true);
    return fall >= SHRUNK || (fall > 0 && fallIn((line) => /\b(if|case|try)\b/.test(line)) > 0);
  }
}

/** The checks and rows that prove something. */
const weightOf = (test: TestVersion | undefined): number =>
  test && runs(test)
    ? test.rows.length + test.written.filter((one) => !isStep(one) && strengthOf(one) > STRENGTH.presence).length
    : 0;

/** What the tests of a change gained, in new tests and in old ones. */
export const gainOf = ({ after, previous }: Pairing<TestVersion>): number =>
  sum(after.map((test) => Math.max(0, weightOf(test) - weightOf(previous.get(test)))));

/** A test with this many new names and values, or half as many and a new title, is about something else than it was. */
const NEW_WORDS = 6;

function isRedone(earlier: TestVersion, later: TestVersion | undefined): boolean {
  const known = new Set(textsOf(earlier.lexemes));
  const fresh = later?.lexemes.filter(({ kind, text }) => kind !== "mark" && !known.has(text)) ?? [];
  return new Set(textsOf(fresh)).size >= (later?.name === earlier.name ? NEW_WORDS : NEW_WORDS / 2);
}

/** What was lost said only that a value is there, beside checks of that value; or was no test that a runner finds. */
function provedLittle({ fault, earlier, later, lost }: Weakening): boolean {
  if (fault === "removed")
    return earlier.assertions === 0 && earlier.file.outline.runner?.collects?.(earlier.file.path) === false;
  const isPresence = (part: TestPart): boolean => /not None|Defined|[nN]ot(Null|Nil)|not\.toBeNull/.test(part.code);
  return fault === "hollowed" && weightOf(later) > 0 && lost.every(isPresence);
}

/** The faults of one file that the rest of the change does not explain. `text` is the file's afterwards. */
export function unexplained(found: Weakening[], text: string, code: CodeEdits, gain: number): Weakening[] {
  const loss = sum(found.map(({ earlier, later }) => Math.max(0, weightOf(earlier) - weightOf(later))));
  const isSpare = (gain > 0 && 2 * gain >= loss) || code.shrinks(found[0]!.earlier.file);
  const isReworked = code.reworks(found[0]!.earlier.file);
  const kept = new Set(wordsIn(text));
  return found.filter((one) => {
    const { fault, earlier, later, lost } = one;
    const dropped = minus(textsOf(earlier.lexemes), textsOf(later?.lexemes ?? []));
    const follows = isReworked || code.retires([...lost.map((part) => part.code), ...dropped].join("\n"), kept);
    switch (fault) {
      case "skipped":
        return true;
      case "guarded":
      case "loosened":
        return !follows && (code.isEmpty || !isRedone(earlier, later));
      case "removed":
      case "hollowed":
      case "thinned":
        return !follows && !isSpare && !isRedone(earlier, later) && !provedLittle(one);
      default:
        return false;
    }
  });
}
