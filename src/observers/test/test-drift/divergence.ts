import { subjectsOf, textsAt } from "../../../inputs/coverage/versions.js";
import { logOfCommits, type FileChange } from "../../../inputs/git/log.js";
import { openRepository } from "../../../inputs/git/repository.js";
import { groupBy, once } from "../../../model/collections.js";
import type { Commit } from "../../../model/history.js";
import { perProject, type Project } from "../../../model/project.js";
import { isTestCode, namedTests } from "../test-files.js";

/** The commits that a source must share with a test: more where no name ties them. */
const MIN_SHARED = { named: 2, unnamed: 3 };
const MIN_SHARED_SHARE = 0.5;
export const MIN_SOURCE_ONLY = 3;
/** A larger commit is a rename, a reformat or an upgrade, and says nothing of one file's tests. */
const MAX_COMMIT_FILES = 20;
const MAX_COMMITS_READ = 30;

/** A source and a test that no longer change together, as far as the lists of changed files show. */
export interface Divergence {
  source: string;
  test: string;
  shared: number;
  /** The test's last change. */
  testChange: Commit;
  /** The source's commits since, that changed no test at all. */
  sourceOnly: Commit[];
}

/** A commit that changed the source's code. */
export interface Edit {
  sha: string;
  time: number;
  functions: string[];
}

/** A commit to the source, with its name then and its two versions as git spells them. */
interface SourceCommit extends Pick<Commit, "sha" | "time"> {
  path: string;
  before: string;
  after: string;
}

const placesOf = perProject(({ history }) => new Map(history.commits.map((commit, at) => [commit, at])));

const isTest = (project: Project, path: string): boolean => project.file(path)?.role === "test";

function divergenceFrom(
  project: Project,
  commits: readonly Commit[],
  test: string,
  shared: number,
): Omit<Divergence, "source"> | null {
  const testChange = project.history.commitsOf(test).at(-1)!;
  const places = placesOf(project);
  const since = commits.filter((commit) => places.get(commit)! > places.get(testChange)!);
  if (shared < MIN_SHARED_SHARE * (commits.length - since.length)) return null;
  const sourceOnly = since.filter(({ files }) => !files.some((path) => isTest(project, path)));
  return sourceOnly.length < MIN_SOURCE_ONLY
    ? null
    : { test, shared, testChange, sourceOnly: sourceOnly.slice(-MAX_COMMITS_READ) };
}

/** A source's partner is the test that changed with it most often, among those named after it if there are any. */
export function divergenceOf(project: Project, source: string): Divergence | null {
  const commits = project.history.commitsOf(source).filter(({ files }) => files.length <= MAX_COMMIT_FILES);
  if (commits.length < MIN_SHARED.named + MIN_SOURCE_ONLY) return null;
  const changed = commits.flatMap(({ files }) => files.filter((path) => isTest(project, path)));
  const tests = [...groupBy(changed, (path) => path)]
    .filter(([test, { length }]) => length >= MIN_SHARED.named && isTestCode(project.file(test)!))
    .map(([test, { length }]) => ({ test, shared: length, divergence: divergenceFrom(project, commits, test, length) }))
    .sort((a, b) => b.shared - a.shared);
  // Pairing names reads every path, and few sources get this far.
  if (!tests.some(({ divergence }) => divergence)) return null;
  const named = namedTests(project).get(source);
  const divergence = tests.find(
    ({ test, shared }) => named?.includes(test) ?? shared >= MIN_SHARED.unnamed,
  )?.divergence;
  return divergence ? { source, ...divergence } : null;
}

/** Its author says that it changes no behaviour. */
const UPKEEP = /^(refactor|chore|style|docs?|perf|build|ci|types?)(\(.*\))?:|^refactor|\b(typos?|lint|linter)\b/i;

/** The source-only commits that called for a test. */
export async function editsOf(project: Project, { source, sourceOnly }: Divergence): Promise<Edit[]> {
  const { root, memo } = project;
  const names = await Promise.all(sourceOnly.map(pastNames(project, source, sourceOnly)));
  const steps = sourceOnly.map(({ sha, time }, at): SourceCommit => {
    const { from, path } = names[at]!;
    return { sha, time, path, before: `${sha}^:${from}`, after: `${sha}:${path}` };
  });
  const commits = sourceOnly.map(({ sha }) => sha);
  const versions = steps.flatMap(({ before, after }) => [before, after]);
  const subjects = once(() => subjectsOf(root, commits));
  const texts = once(() => textsAt(root, versions));
  const editIn = async ({ sha, time, path, before, after }: SourceCommit): Promise<Edit | null> => {
    const subject = subjects().get(sha) ?? "";
    const [older, newer] = [(await texts()).get(before), (await texts()).get(after)];
    if (UPKEEP.test(subject) || older === undefined || newer === undefined) return null;
    const functions = await (await import("../../../languages/behaviour.js")).untestedChange(path, older, newer);
    return functions && { sha, time, functions };
  };
  const edits = steps.map((step) => memo<Edit | null>("test-drift").getAsync(step.after, () => editIn(step)));
  return (await Promise.all(edits)).filter((edit) => edit !== null);
}

/** A file's names before and after a commit. */
export type PastNames = Pick<FileChange, "from" | "path">;

async function changesIn(root: string, commits: readonly Commit[]): Promise<Map<string, FileChange[]>> {
  const shas = commits.map(({ sha }) => sha);
  const changes = new Map<string, FileChange[]>();
  for await (const entry of logOfCommits(openRepository(root), shas)) changes.set(entry.sha, entry.changes);
  return changes;
}

function changeTo(
  { history }: Project,
  file: string,
  { files }: Commit,
  changes: FileChange[],
): FileChange | undefined {
  const edits = changes.filter(({ kind }) => kind !== "moved" && kind !== "deleted");
  const followed =
    edits.find(({ path }) => path === file) ?? edits.find(({ path }) => history.currentPath(path) === file);
  // A name that a later file took over leads to that file, which the commit did not change.
  const strays = edits.filter(({ path }) => !files.includes(history.currentPath(path)));
  return followed ?? (strays.length === 1 ? strays[0] : undefined);
}

/** History lists files under the names they have now, and git's objects know only the names they had then. */
export function pastNames(
  project: Project,
  file: string,
  commits: readonly Commit[],
): (commit: Commit) => Promise<PastNames> {
  const read = once(() => changesIn(project.root, commits));
  const memo = project.memo<FileChange[]>("commit-changes");
  return async (commit) => {
    const changes = await memo.getAsync(commit.sha, async () => (await read()).get(commit.sha) ?? []);
    return changeTo(project, file, commit, changes) ?? { from: file, path: file };
  };
}
