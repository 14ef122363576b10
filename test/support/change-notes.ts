import { changeBetween } from "../../src/change/change.js";
import { notesOn, type NoteOptions } from "../../src/change/notes/index.js";
import { openRepository } from "../../src/inputs/git/repository.js";
import { atCommit, WORKTREE } from "../../src/model/scan.js";
import { scanDifferences, scanTree } from "../../src/scan/scan.js";
import { withSession } from "../../src/scan/session.js";
import { Repo, type Files } from "./repo.js";

/** The notes on an uncommitted change to a new repository, each as "file:line message". */
export function notesAfter(before: Files, after: Files, options: NoteOptions): Promise<string[]> {
  const repo = Repo.create(before).write(after);
  return withSession(openRepository(repo.root), {}, async (session) => {
    const now = await scanTree(session, WORKTREE, { withoutHistorical: true });
    const change = changeBetween(await scanDifferences(session, atCommit(repo.head), now), now);
    const notes = await notesOn(session, change, options);
    return notes.map(
      ({ location: { file, line }, message, doubtful }) => `${file}:${line} ${message}${doubtful ? " (doubtful)" : ""}`,
    );
  });
}
