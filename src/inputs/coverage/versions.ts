import { readBlobTexts } from "../git/blobs.js";
import { openRepository } from "../git/repository.js";
import { tryGit } from "../git/run.js";

/** A time at which HEAD came to stand on a commit, in seconds. */
export interface HeadMove {
  commit: string;
  time: number;
}

const MAX_MOVES = 500;

/** The latest moves of this checkout's HEAD, newest first. Commit dates do not say when a commit arrived here. */
export function headMoves(root: string): HeadMove[] {
  const { stdout } = tryGit({ root }, ["log", "-g", `-${MAX_MOVES}`, "--date=unix", "--format=%H %gd", "HEAD", "--"]);
  return [...stdout.matchAll(/^(\w+) .*\{(\d+)\}$/gm)].map(([, commit, time]) => ({
    commit: commit!,
    time: Number(time),
  }));
}

/** The text of each `commit:path` that names a readable file. */
export async function textsAt(root: string, names: readonly string[]): Promise<Map<string, string>> {
  const asked = names.filter((name) => !/[\r\n]/.test(name));
  const repository = openRepository(root);
  const answers = tryGit(repository, ["cat-file", "--batch-check"], `${asked.join("\n")}\n`).stdout.split("\n");
  const blobs = asked.map((_, at) => /^(\w+) blob \d+$/.exec(answers[at] ?? "")?.[1] ?? "");
  const texts = await readBlobTexts(repository, blobs.filter(Boolean));
  return new Map(asked.flatMap((name, at) => (texts.has(blobs[at]!) ? [[name, texts.get(blobs[at]!)!]] : [])));
}

export function subjectsOf(root: string, commits: readonly string[]): Map<string, string> {
  const { stdout } = tryGit({ root }, ["log", "--no-walk", "--format=%H %s", ...commits, "--"]);
  return new Map([...stdout.matchAll(/^(\w+) (.*)$/gm)].map(([, commit, subject]) => [commit!, subject!]));
}
