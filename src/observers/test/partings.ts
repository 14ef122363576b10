import { textsAt } from "../../inputs/coverage/versions.js";
import { groupBy } from "../../model/collections.js";
import { isScored } from "../../model/facts.js";
import type { Commit } from "../../model/history.js";
import { perProject, type Project } from "../../model/project.js";
import type { Analysis } from "../../syntax/analyse.js";
import { isTestCode, namedTests } from "./test-files.js";

/** The commits that a source must share with a test: more where no name ties them. */
const MIN_SHARED = { named: 2, unnamed: 3 };
const MIN_SHARED_SHARE = 0.5;
export const MIN_LONE = 3;
/** A larger commit is a rename, a reformat or an upgrade, and says nothing of one file's tests. */
const MAX_COMMIT_FILES = 20;
const MAX_COMMITS_READ = 30;

/** A source and a test that parted ways, as far as the lists of changed files show. */
export interface Suspect {
  source: string;
  test: string;
  shared: number;
  /** The test's last change. */
  parted: Commit;
  /** The source's commits since, that changed no test at all. */
  lone: Commit[];
}

/** A commit that changed the source's code. */
export interface Edit {
  sha: string;
  time: number;
  functions: string[];
}

const placesOf = perProject(({ history }) => new Map(history.commits.map((commit, at) => [commit, at])));

function testsIn(project: Project, { files }: Commit): string[] {
  return files.filter((path) => project.file(path) && isTestCode(project.file(path)!));
}

/** The test that changed with a source most often, among those named after it if there are any. */
function partnerOf(
  project: Project,
  source: string,
  commits: readonly Commit[],
): [test: string, shared: number] | null {
  const named = namedTests(project).get(source);
  const tests = commits.flatMap((commit) => testsIn(project, commit)).filter((test) => !named || named.includes(test));
  const [best] = [...groupBy(tests, (test) => test).values()].sort((a, b) => b.length - a.length);
  return best && best.length >= MIN_SHARED[named ? "named" : "unnamed"] ? [best[0]!, best.length] : null;
}

export function suspectOf(project: Project, source: string): Suspect | null {
  const commits = project.history.commitsOf(source).filter(({ files }) => files.length <= MAX_COMMIT_FILES);
  const partner = commits.length >= MIN_SHARED.named + MIN_LONE ? partnerOf(project, source, commits) : null;
  if (!partner) return null;
  const [test, shared] = partner;
  const parted = project.history.commitsOf(test).at(-1)!;
  const places = placesOf(project);
  const since = commits.filter((commit) => places.get(commit)! > places.get(parted)!);
  const lone = since.filter(({ files }) => !files.some((path) => project.file(path)?.role === "test"));
  if (lone.length < MIN_LONE || shared < MIN_SHARED_SHARE * (commits.length - since.length)) return null;
  return { source, test, shared, parted, lone: lone.slice(-MAX_COMMITS_READ) };
}

async function analysisOf(path: string, text: string | undefined): Promise<Analysis | null> {
  const analysis = text === undefined ? null : await (await import("../../syntax/analyse.js")).analyse(path, text);
  return analysis && "facts" in analysis ? analysis : null;
}

const inlineTests = ({ facts }: Analysis): string =>
  facts.functions.flatMap(({ test, body }) => (test ? [body] : [])).join();

/** The functions that changed; null for a change of comments, layout or imports, or one with a test in the same file. */
function changeBetween(before: Analysis | null, after: Analysis | null): string[] | null {
  if (!before || !after || inlineTests(before) !== inlineTests(after)) return null;
  // A language without a grammar has no tokens, so each of its commits counts.
  if (after.tokens.hashes.length > 0 && before.tokens.hashes.join() === after.tokens.hashes.join()) return null;
  const known = new Set(before.facts.functions.map(({ body }) => body));
  return after.facts.functions.filter((unit) => isScored(unit) && !known.has(unit.body)).map(({ symbol }) => symbol);
}

export async function editsOf(root: string, { source, lone }: Suspect): Promise<Edit[]> {
  const texts = await textsAt(
    root,
    lone.flatMap(({ sha }) => [`${sha}^:${source}`, `${sha}:${source}`]),
  );
  const edits: Edit[] = [];
  for (const { sha, time } of lone) {
    const at = (commit: string): Promise<Analysis | null> => analysisOf(source, texts.get(`${commit}:${source}`));
    const functions = changeBetween(await at(`${sha}^`), await at(sha));
    if (functions) edits.push({ sha, time, functions });
  }
  return edits;
}
