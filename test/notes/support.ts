import { openRepository } from "../../src/inputs/git/repository.js";
import { WORKTREE } from "../../src/model/scan.js";
import { DETECTORS } from "../../src/observers/notes/catalogue.js";
import { takeNotes } from "../../src/observers/notes/take-notes.js";
import { loadProject } from "../../src/scan/project.js";
import { withSession } from "../../src/scan/session.js";
import { Repo } from "../support/repo.js";

export const inProject = <T>(repo: Repo, work: (project: any) => Promise<T>) =>
  withSession(openRepository(repo.root), {}, async (session) => work(await loadProject(session, WORKTREE)));

export const notesIn = (repo: Repo, names: string[]) =>
  inProject(repo, (project) =>
    takeNotes(project, { run: DETECTORS.filter(({ name }) => names.includes(name)), held: [] }, []),
  );

/** `«name` at the end of a line says that this detector must speak of it. Every other line is a near miss. */
const MARK = /\s*«(\w+)$/;

/** What the marks in some files ask for, and what the detectors that they name found, as "file:line detector". */
export async function marked(files: Record<string, string>, others: string[] = []) {
  const expected: string[] = [];
  const names = new Set(others);
  const unmark = (path: string) => (line: string, at: number) => {
    const name = MARK.exec(line)?.[1];
    if (name) names.add(name);
    if (name) expected.push(`${path}:${at + 1} ${name}`);
    return line.replace(MARK, "");
  };
  const plain = Object.entries(files).map(([path, text]) => [path, text.split("\n").map(unmark(path)).join("\n")]);
  const { notes } = await notesIn(Repo.create(Object.fromEntries(plain)), [...names]);
  const found = notes.map(({ location, detector }) => `${location.file}:${location.line} ${detector}`);
  return { expected: expected.sort(), found: found.sort(), notes };
}

/** Random-looking text, made here so that no file holds anything that a scanner would take for a key. */
export function scramble(length: number, alphabet = "aB3dE7gH9kM2pQ5sT8vW4yZ6") {
  return Array.from({ length }, (_, at) => alphabet[(at * 7 + (at >> 2)) % alphabet.length]).join("");
}
