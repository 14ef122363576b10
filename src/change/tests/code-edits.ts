// What a change did to the code that its tests are about.
import { FOLDER_STEM, stemOf, subjectOf } from "../../languages/tests.js";
import { bagOf, minus } from "../../model/bags.js";
import type { EditedFile } from "../../model/change.js";
import { sum } from "../../model/collections.js";
import { folderOf, nameOf } from "../../model/paths.js";
import type { FileVersion } from "../../model/versions.js";
import type { Edited } from "../notes/detector.js";
import { stringsIn } from "./strength.js";
import { testsStart } from "./suspects.js";

/** Code is taken to do something else once this many of its lines are edited, or this many of any code removed. */
const REWORK = { own: 14, any: 60 };
const SHRUNK = 4;

export const namesIn = (text: string): string[] => text.match(/[A-Za-z_][\w-]{2,}/g) ?? [];
const isCodeLine = (line: string): boolean => /\w/.test(line) && !/^\s*(\/\/|#(?!\[)|\/?\*)/.test(line);
const isCompound = (word: string): boolean => /[a-z][A-Z]|\w[_-]\w/.test(word);

type TestFile = Pick<FileVersion, "path" | "text">;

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
  const left = new Set(namesIn(lines.filter(isCodeLine).join("\n")));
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

  /** Otherwise a text that is gone was only reworded, and its test can follow it. */
  private readonly hasFewerTexts: boolean;

  constructor(edited: Edited) {
    this.edits = edited.files.flatMap(codeEditOf);
    this.removed = this.edits.flatMap(({ removed }) => removed).join("\n");
    this.added = this.edits.flatMap(({ added }) => added).join("\n");
    this.hasFewerTexts = stringsIn(this.removed).length > stringsIn(this.added).length;
    const arrived = new Set(namesIn(this.added));
    this.retired = new Set(
      this.edits.flatMap(({ removed, left }) =>
        namesIn(removed.join("\n")).filter((word) => !left.has(word) && !arrived.has(word)),
      ),
    );
    const { before, after, newPath } = edited.change;
    for (const path of edited.change.edited)
      if (before.project.file(path)?.role === "docs" && !after.project.file(newPath(path)))
        this.retired.add(stemOf(path));
    const fewer = bagOf(minus(namesIn(this.removed), namesIn(this.added)));
    this.waning = new Set([...fewer].flatMap(([word, times]) => (times > 1 && isCompound(word) ? word : [])));
  }

  get isEmpty(): boolean {
    return this.removed === "" && this.added === "";
  }

  /** Whether lost test code names a function, field or text that the change took out. `kept` is what its file still names. */
  retires(code: string, kept: ReadonlySet<string>): boolean {
    const isGone = (text: string): boolean =>
      this.hasFewerTexts && text.length > 5 && this.removed.includes(text) && !this.added.includes(text);
    const isRetired = (word: string): boolean =>
      this.retired.has(word) ? isCompound(word) || !kept.has(word) : this.waning.has(word) && !kept.has(word);
    return namesIn(code).some(isRetired) || stringsIn(code).some(isGone);
  }

  /** A test file is about the code that it is named after, lies beside, or names. */
  private editsUnder({ path, text }: TestFile): CodeEdit[] {
    const named = new Set(text.match(/[\w-]+/g));
    return this.edits.filter(({ path: other }) => {
      const stem = FOLDER_STEM.test(stemOf(other)) ? nameOf(folderOf(other)) : stemOf(other);
      return folderOf(other) === folderOf(path) || subjectOf(path).includes(stem) || named.has(stem);
    });
  }

  /** Code that is only added counts for little, since it takes nothing from an old test. */
  reworks(file: TestFile): boolean {
    const sizeOf = ({ removed, added }: CodeEdit): number =>
      removed.length + Math.min(added.length, 3 * removed.length + 5);
    const removed = sum(this.edits.map((edit) => edit.removed.length));
    return sum(this.editsUnder(file).map(sizeOf)) > REWORK.own || removed > REWORK.any;
  }

  /** The code under test lost a branch or a few statements, as in a revert, and so has less to test. */
  shrinks(file: TestFile): boolean {
    const fallIn = (counts: (line: string) => boolean): number =>
      sum(
        this.editsUnder(file).map(({ removed, added }) => removed.filter(counts).length - added.filter(counts).length),
      );
    const fall = fallIn(() => true);
    return fall >= SHRUNK || (fall > 0 && fallIn((line) => /\b(if|case|try)\b/.test(line)) > 0);
  }
}
