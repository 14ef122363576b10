import { textsAt } from "../../inputs/coverage/versions.js";
import { isScored } from "../../model/facts.js";
import type { Finding, Measurement } from "../../model/finding.js";
import { hashText } from "../../model/hash.js";
import type { Commit } from "../../model/history.js";
import type { Observer, Section } from "../../model/observer.js";
import { nameOf } from "../../model/paths.js";
import { perProject, type Project } from "../../model/project.js";
import { dateOf } from "../../model/dates.js";
import { count, listed } from "../../model/words.js";
import { shortSection } from "../code/graph/sections.js";
import { namedTests } from "./test-files.js";
import { wholeFile } from "./wording.js";

const MIN_SHARED = 2;
const MIN_SHARED_SHARE = 0.5;
const MIN_LONE = 3;
const HIGH_LONE = 6;
/** A larger commit is a rename, a reformat or an upgrade, and says nothing of one file's tests. */
const MAX_COMMIT_FILES = 20;
const MAX_COMMITS_READ = 30;

/** A source and its test, as the list of changed files shows them. */
interface Suspect {
  source: string;
  test: string;
  shared: number;
  /** The test's last change. */
  parted: Commit;
  /** The source's commits since, that changed no test at all. */
  lone: Commit[];
}

/** A commit that changed what the source's functions do. */
interface Edit {
  sha: string;
  time: number;
  functions: string[];
}

type Drift = Suspect & { edits: Edit[] };

function suspectOf(project: Project, source: string, tests: readonly string[]): Suspect | null {
  const { history } = project;
  const commits = history.commitsOf(source).filter(({ files }) => files.length <= MAX_COMMIT_FILES);
  const sharedWith = (test: string): number => commits.filter(({ files }) => files.includes(test)).length;
  if (commits.length < MIN_SHARED + MIN_LONE) return null;
  const test = tests.toSorted((a, b) => sharedWith(b) - sharedWith(a))[0]!;
  const shared = sharedWith(test);
  const parted = history.commits.findLastIndex(({ files }) => tests.some((each) => files.includes(each)));
  const later = new Set(history.commits.slice(parted + 1));
  const since = commits.filter((commit) => later.has(commit));
  const lone = since.filter(({ files }) => !files.some((path) => project.file(path)?.role === "test"));
  const movedTogether = shared >= MIN_SHARED && shared >= MIN_SHARED_SHARE * (commits.length - since.length);
  return movedTogether && lone.length >= MIN_LONE
    ? { source, test, shared, parted: history.commits[parted]!, lone: lone.slice(-MAX_COMMITS_READ) }
    : null;
}

/** The hash of each function's tokens by its name, those of test code included. null where that cannot be told. */
async function bodiesOf(
  path: string,
  text: string | undefined,
): Promise<{ code: Map<number, string>; tests: string } | null> {
  const analysis = text === undefined ? null : await (await import("../../syntax/analyse.js")).analyse(path, text);
  if (!analysis || "skipped" in analysis) return null;
  const { functions } = analysis.facts;
  return {
    code: new Map(functions.filter(isScored).map(({ body, symbol }) => [body, symbol])),
    tests: functions
      .filter(({ test }) => test)
      .map(({ body }) => body)
      .join(),
  };
}

/** Comments, layout, imports and type declarations need no new test; nor does a change that came with a test in the same file. */
async function editsOf(root: string, { source, lone }: Suspect): Promise<Edit[]> {
  const texts = await textsAt(
    root,
    lone.flatMap(({ sha }) => [`${sha}^:${source}`, `${sha}:${source}`]),
  );
  const edits: Edit[] = [];
  for (const { sha, time } of lone) {
    const before = await bodiesOf(source, texts.get(`${sha}^:${source}`));
    const after = await bodiesOf(source, texts.get(`${sha}:${source}`));
    if (!before || !after || before.tests !== after.tests) continue;
    const functions = [...after.code].filter(([body]) => !before.code.has(body)).map(([, symbol]) => symbol);
    if (functions.length > 0) edits.push({ sha, time, functions });
  }
  return edits;
}

/** An edit to the test that is not committed yet ends the drift too, so that it can be verified first. */
async function isRealigned(project: Project, { test, parted }: Suspect): Promise<boolean> {
  if (project.basis || !project.head) return false;
  const file = project.file(test)!;
  const key = hashText([parted.sha, test, file.blob].join());
  return project.memo<boolean>("test-edited").getAsync(key, async () => {
    const committed = (await textsAt(project.root, [`${parted.sha}:${test}`])).get(`${parted.sha}:${test}`);
    return committed !== undefined && committed !== (await project.read([file])).get(test);
  });
}

const driftsOf = perProject(async (project): Promise<Drift[]> => {
  const suspects = [...namedTests(project)].flatMap(([source, tests]) => suspectOf(project, source, tests) ?? []);
  const drifts: Drift[] = [];
  for (const suspect of suspects) {
    const key = hashText([suspect.source, ...suspect.lone.map(({ sha }) => sha)].join());
    const edits = await project.memo<Edit[]>("test-drift").getAsync(key, () => editsOf(project.root, suspect));
    if (edits.length >= MIN_LONE && !(await isRealigned(project, suspect))) drifts.push({ ...suspect, edits });
  }
  return drifts;
});

function measurementOf(project: Project, { source, test, shared, edits }: Drift): Measurement {
  return {
    key: "",
    location: wholeFile(source, project.codeFile(source)!.digest.lines),
    related: [wholeFile(test)],
    summary: `${count(edits.length, "commit")} since ${nameOf(test)} last changed, after ${shared} together`,
    values: { commits_since: edits.length, shared_commits: shared, test },
    scores: { commits_since: edits.length },
    severity: edits.length >= HIGH_LONE ? "high" : "medium",
  };
}

async function explain({ location: { file } }: Finding, project: Project): Promise<Section[]> {
  const drift = (await driftsOf(project)).find(({ source }) => source === file);
  if (!drift) return [];
  const { test, parted, edits } = drift;
  const commit = ({ sha, time }: Commit | Edit): string => `${sha.slice(0, 9)} of ${dateOf(time)}`;
  return [
    { title: "Test", rows: [{ text: `last changed in ${commit(parted)}`, location: wholeFile(test) }] },
    ...shortSection(
      "Changed since, without a test",
      edits.toReversed().map((edit) => ({ text: `${commit(edit)}: ${listed(edit.functions)}` })),
    ),
  ];
}

export const testDrift: Observer = {
  metric: "test_drift",
  family: "test",
  what: "A source file whose functions changed in 3 or more commits while the test that used to change with it did not.",
  why: "The test still passes, but it describes the file as it was. What was added since has no test.",
  remedy: "Read the commits since the test last changed, and add a case for each behaviour that they added or altered.",
  maxSeverity: "high",
  historical: true,
  wholeFile: true,
  observe: async (project) => (await driftsOf(project)).map((drift) => measurementOf(project, drift)),
  explain,
};
