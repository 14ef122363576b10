// A change may alter what the code does, and its tests then follow. These tell that from a test that gave way.
import { FOLDER_STEM, stemOf, subjectOf } from "../../languages/tests.js";
import { bagOf, minus } from "../../model/bags.js";
import type { EditedFile } from "../../model/change.js";
import { sum } from "../../model/collections.js";
import type { Pairing } from "../../model/pairing.js";
import { folderOf, nameOf } from "../../model/paths.js";
import { runs, textsOf, type TestVersion } from "../../model/versions.js";
import type { Edited } from "../notes/detector.js";
import type { Weakening } from "./faults.js";
import { isStep, STRENGTH, strengthOf, stringsIn } from "./strength.js";
import { testsStart } from "./suspects.js";

/** Code is taken to do something else once this many of its lines are edited, or this many of any code removed. */
const REWORK = { own: 14, any: 60 };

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

function codeEditOf({ change }: Edited, { before, after, edits }: EditedFile): CodeEdit[] {
  const { path, role } = (before ?? after)!.file;
  const start = testsStart(change.before.project, before);
  const own = role === "test" ? [] : edits.filter(({ oldLine }) => oldLine < start);
  if (own.length === 0) return [];
  const lines = after?.text.split("\n").slice(0, testsStart(change.after.project, after)) ?? [];
  const linesOf = (side: "removed" | "added"): string[] => own.flatMap((edit) => edit[side].filter(isCodeLine));
  const left = new Set(wordsIn(lines.filter(isCodeLine).join("\n")));
  return [{ path, removed: linesOf("removed"), added: linesOf("added"), left }];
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
    this.edits = edited.files.flatMap((file) => codeEditOf(edited, file));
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

  /** A test file is about the code that it is named after, lies beside, or names. Other code it may reach too. */
  reworks({ path, text }: TestVersion["file"]): boolean {
    const named = new Set(text.match(/[\w-]+/g));
    const isOwn = ({ path: other }: CodeEdit): boolean => {
      const stem = FOLDER_STEM.test(stemOf(other)) ? nameOf(folderOf(other)) : stemOf(other);
      return folderOf(other) === folderOf(path) || subjectOf(path).includes(stem) || named.has(stem);
    };
    const own = sum(
      this.edits
        .filter(isOwn)
        .map(({ removed, added }) => removed.length + Math.min(added.length, 3 * removed.length + 5)),
    );
    const any = sum(this.edits.map(({ removed }) => removed.length));
    return own > REWORK.own || any > REWORK.any;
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

/** A test with this many new names and values is about something else than it was. */
const NEW_WORDS = 6;

function isRedone(earlier: TestVersion, later: TestVersion | undefined): boolean {
  const known = new Set(textsOf(earlier.lexemes));
  const fresh = later?.lexemes.filter(({ kind, text }) => kind !== "mark" && !known.has(text)) ?? [];
  return new Set(textsOf(fresh)).size >= NEW_WORDS;
}

/** The faults of one file that the rest of the change does not explain. `text` is the file's afterwards. */
export function unexplained(found: Weakening[], text: string, code: CodeEdits, gain: number): Weakening[] {
  const loss = sum(found.map(({ earlier, later }) => Math.max(0, weightOf(earlier) - weightOf(later))));
  const isReplaced = gain > 0 && 2 * gain >= loss;
  const isReworked = code.reworks(found[0]!.earlier.file);
  const kept = new Set(wordsIn(text));
  return found.filter(({ fault, earlier, later, lost }) => {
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
        return !follows && !isReplaced && !isRedone(earlier, later);
      default:
        return false;
    }
  });
}
