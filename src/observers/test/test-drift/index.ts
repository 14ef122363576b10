import { textsAt } from "../../../inputs/coverage/versions.js";
import { dateOf } from "../../../model/dates.js";
import type { Finding, Measurement } from "../../../model/finding.js";
import { hashText } from "../../../model/hash.js";
import type { Commit } from "../../../model/history.js";
import type { Observer, Section } from "../../../model/observer.js";
import { nameOf } from "../../../model/paths.js";
import { perProject, type Project } from "../../../model/project.js";
import { count, listed } from "../../../model/words.js";
import { shortSection, wholeFile } from "../../sections.js";
import { divergenceOf, editsOf, MIN_SOURCE_ONLY, pastNames, type Divergence, type Edit } from "./divergence.js";

const HIGH_SOURCE_ONLY = 6;

type Drift = Divergence & { edits: Edit[] };

/** An edit to the test that is not committed yet ends the drift too, so that it can be verified first. */
async function isRealigned(project: Project, { test, testChange }: Divergence): Promise<boolean> {
  if (project.basis || !project.head) return false;
  const file = project.file(test)!;
  const { path } = await pastNames(project, test, [testChange])(testChange);
  const version = `${testChange.sha}:${path}`;
  const key = hashText([version, file.blob].join());
  return project.memo<boolean>("test-edited").getAsync(key, async () => {
    const committed = (await textsAt(project.root, [version])).get(version);
    return committed !== undefined && committed !== (await project.read([file])).get(test);
  });
}

const driftsOf = perProject(async (project): Promise<Drift[]> => {
  const divergences = project.code.flatMap(({ path }) => divergenceOf(project, path) ?? []);
  const drifts: Drift[] = [];
  for (const divergence of divergences) {
    const edits = await editsOf(project, divergence);
    if (edits.length >= MIN_SOURCE_ONLY && !(await isRealigned(project, divergence)))
      drifts.push({ ...divergence, edits });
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
    severity: edits.length >= HIGH_SOURCE_ONLY ? "high" : "medium",
  };
}

async function explain({ location: { file } }: Finding, project: Project): Promise<Section[]> {
  const drift = (await driftsOf(project)).find(({ source }) => source === file);
  if (!drift) return [];
  const { test, testChange, edits } = drift;
  const commit = ({ sha, time }: Commit | Edit): string => `${sha.slice(0, 9)} of ${dateOf(time)}`;
  return [
    { title: "Test", rows: [{ text: `last changed in ${commit(testChange)}`, location: wholeFile(test) }] },
    ...shortSection(
      "Changed since, without a test",
      edits
        .toReversed()
        .map((edit) => ({ text: `${commit(edit)}: ${listed(edit.functions) || "outside its functions"}` })),
    ),
  ];
}

export const testDrift: Observer = {
  metric: "test_drift",
  family: "test",
  reads: ["history", "checkout"],
  what: "A source file whose code changed in 3 or more commits while the test that used to change with it did not.",
  why: "The test still passes, but it describes the file as it was. What was added since has no test.",
  remedy: "Read the commits since the test last changed, and add a case for each behaviour that they added or altered.",
  task: { action: () => "test the latest changes" },
  maxSeverity: "high",
  wholeFile: true,
  observe: async (project) => (await driftsOf(project)).map((drift) => measurementOf(project, drift)),
  explain,
  verify: async () => (await import("../verify.js")).checkRules,
};
