import { expect, it } from "vitest";
import { diffWorktree } from "../../../src/change/diff.js";
import { openRepository } from "../../../src/inputs/git/repository.js";
import type { ChangeNote } from "../../../src/model/notes.js";
import { withSession } from "../../../src/scan/session.js";
import { Repo, type Files } from "../../support/repo.js";

/** The notes on a change from one set of files to another. */
export async function notesBetween(before: Files, after: Files): Promise<ChangeNote[]> {
  const repo = Repo.create({ "README.md": "# Shop\n", ...before }).write(after);
  const { diff } = await withSession(openRepository(repo.root), {}, (session) => diffWorktree(session, "HEAD"));
  // Few of these small programs call their own functions.
  return diff.notes.filter(({ message }) => !/nothing uses|last production use/.test(message));
}

/** One side of a patch, in which a line that starts with + is added and one that starts with - is removed. */
const sideOf = (patch: string, without: "+" | "-"): string =>
  patch
    .split("\n")
    .filter((line) => !line.startsWith(without))
    .map((line) => `${line.replace(/^[+-]/, "")}\n`)
    .join("");

/** A patch with no removed or added line is a new file. */
export type Case = [title: string, file: string, patch: string];

/** Each case is a test of whether a patch gets no note of one kind, a sure one or a doubtful one. */
export function expectNotes(detector: string, count: 0 | 1 | "doubtful", cases: Case[]): void {
  it.each(cases)(`${{ 0: "lets pass", 1: "names", doubtful: "doubts" }[count]} %s (%s)`, async (_, file, patch) => {
    const path = `src/${file}`;
    const before = /^[+-]/m.test(patch) ? { [path]: sideOf(patch, "+") } : {};
    const notes = await notesBetween(before, { [path]: sideOf(patch, "-") });
    const own = notes.filter((note) => note.detector === detector);
    expect(own.map(({ doubtful }) => (doubtful ? "doubtful" : 1))).toEqual(count ? [count] : []);
  });
}
