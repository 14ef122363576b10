import { familyOf, type Attempt, type VerifyRules } from "../model/attempt.js";
import { functionOf } from "../model/change.js";
import type { Finding } from "../model/finding.js";
import type { Behaviour } from "../model/verdict.js";
import { bothSides, isCode, productionOf, type Sides } from "../model/versions.js";
import { LadderBaseline } from "./baseline.js";
import { followFunctions } from "./evidence/functions.js";
import { Names } from "./evidence/names.js";
import { changedSources } from "./evidence/sources.js";
import { splitOf } from "./evidence/split.js";
import { pairTests } from "../change/tests/pairing.js";
import { unlistedSources } from "./evidence/unlisted.js";
import { vocabularyOf, type Vocabulary } from "./evidence/vocabulary.js";
import { behaviourOf } from "./reasons/behaviour.js";
import type { Subject } from "./subject.js";

/** An attempt, with what only the general reasons look at. */
export interface Evidence extends Attempt, Subject {
  rules: VerifyRules;
  names: Sides<Names>;
  vocabulary: Vocabulary;
  behaviour: Behaviour;
}

export async function evidenceOn(subject: Subject): Promise<Evidence> {
  const { finding, change, rulesOf } = subject;
  const projects = bothSides(change, (scan) => scan.project);
  const { file } = finding.location;
  const changed = await changedSources(projects, [file]);
  const sources = { ...changed, after: [...changed.after, ...(await unlistedSources(projects, changed, file))] };
  const production = bothSides(sources, productionOf);
  const functions = followFunctions(change, { before: production.before, after: sources.after.filter(isCode) });
  const rules = rulesOf(finding);
  const original = rules.splits ? functionOf(functions.before, finding) : undefined;
  const names = bothSides(projects, (project) => new Names(project));
  const withoutTests = bothSides(sources, (all) => all.filter(({ role }) => role !== "test"));
  return {
    ...subject,
    later: change.later(finding),
    baseline: new LadderBaseline(finding, change.before),
    sources,
    production,
    functions,
    split: original ? splitOf(functions, original) : null,
    tests: pairTests(change, sources),
    targetsOf: async (importer, imported) =>
      (await names.after.linksOf(importer, imported)).map(({ target }) => target),
    rules,
    names,
    vocabulary: vocabularyOf(production, functions),
    behaviour: await behaviourOf(change, withoutTests, names),
  };
}

/** Whether a later finding is the one under test, or a part that was split off it. */
export function isOwn({ finding, later, split }: Attempt, other: Finding): boolean {
  return (
    other.id === later?.id ||
    (split !== null && other.metric === finding.metric && !!functionOf(familyOf(split), other))
  );
}
