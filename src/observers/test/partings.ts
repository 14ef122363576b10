import { subjectsOf, textsAt } from "../../inputs/coverage/versions.js";
import { groupBy, once } from "../../model/collections.js";
import type { Commit } from "../../model/history.js";
import { perProject, type Project } from "../../model/project.js";
import { pastNames } from "./past-names.js";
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

/** A commit to the source, with its name then and its two versions as git spells them. */
interface Step extends Pick<Commit, "sha" | "time"> {
  path: string;
  before: string;
  after: string;
}

const placesOf = perProject(({ history }) => new Map(history.commits.map((commit, at) => [commit, at])));

const isTest = (project: Project, path: string): boolean => project.file(path)?.role === "test";

function partingOf(
  project: Project,
  commits: readonly Commit[],
  test: string,
  shared: number,
): Omit<Suspect, "source"> | null {
  const parted = project.history.commitsOf(test).at(-1)!;
  const places = placesOf(project);
  const since = commits.filter((commit) => places.get(commit)! > places.get(parted)!);
  if (shared < MIN_SHARED_SHARE * (commits.length - since.length)) return null;
  const lone = since.filter(({ files }) => !files.some((path) => isTest(project, path)));
  return lone.length < MIN_LONE ? null : { test, shared, parted, lone: lone.slice(-MAX_COMMITS_READ) };
}

/** A source's partner is the test that changed with it most often, among those named after it if there are any. */
export function suspectOf(project: Project, source: string): Suspect | null {
  const commits = project.history.commitsOf(source).filter(({ files }) => files.length <= MAX_COMMIT_FILES);
  if (commits.length < MIN_SHARED.named + MIN_LONE) return null;
  const changed = commits.flatMap(({ files }) => files.filter((path) => isTest(project, path)));
  const tests = [...groupBy(changed, (path) => path)]
    .filter(([test, { length }]) => length >= MIN_SHARED.named && isTestCode(project.file(test)!))
    .map(([test, { length }]) => ({ test, shared: length, parting: partingOf(project, commits, test, length) }))
    .sort((a, b) => b.shared - a.shared);
  // Pairing names reads every path, and few sources get this far.
  if (!tests.some(({ parting }) => parting)) return null;
  const named = namedTests(project).get(source);
  const parting = tests.find(({ test, shared }) => named?.includes(test) ?? shared >= MIN_SHARED.unnamed)?.parting;
  return parting ? { source, ...parting } : null;
}

/** Its author says that it changes no behaviour. */
const UPKEEP = /^(refactor|chore|style|docs?|perf|build|ci|types?)(\(.*\))?:|^refactor|\b(typos?|lint|linter)\b/i;

/** The suspect's lone commits that called for a test. */
export async function editsOf(project: Project, { source, lone }: Suspect): Promise<Edit[]> {
  const { root, memo } = project;
  const names = await Promise.all(lone.map(pastNames(project, source, lone)));
  const steps = lone.map(({ sha, time }, at): Step => {
    const { from, path } = names[at]!;
    return { sha, time, path, before: `${sha}^:${from}`, after: `${sha}:${path}` };
  });
  const commits = lone.map(({ sha }) => sha);
  const versions = steps.flatMap(({ before, after }) => [before, after]);
  const subjects = once(() => subjectsOf(root, commits));
  const texts = once(() => textsAt(root, versions));
  const editIn = async ({ sha, time, path, before, after }: Step): Promise<Edit | null> => {
    const subject = subjects().get(sha) ?? "";
    const [older, newer] = [(await texts()).get(before), (await texts()).get(after)];
    if (UPKEEP.test(subject) || older === undefined || newer === undefined) return null;
    const functions = await (await import("../../languages/behaviour.js")).untestedChange(path, older, newer);
    return functions && { sha, time, functions };
  };
  const edits = steps.map((step) => memo<Edit | null>("test-drift").getAsync(step.after, () => editIn(step)));
  return (await Promise.all(edits)).filter((edit) => edit !== null);
}
