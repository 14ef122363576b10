import type { Finding } from "../model/finding.js";
import { bothSides, isCode, productionOf, type Code, type FileVersion, type Sides } from "../model/versions.js";
import { renamesBetween } from "../scan/renames.js";
import { Baseline } from "./baseline.js";
import { lineageOf, type Lineage } from "./evidence/functions.js";
import { Names } from "./evidence/names.js";
import type { Pairing } from "./evidence/pairing.js";
import { changedSources } from "./evidence/sources.js";
import { functionOf, splitOf } from "./evidence/split.js";
import { testLineage, type Test } from "./evidence/tests.js";
import { unlistedSources } from "./evidence/unlisted.js";
import { vocabularyOf, type Vocabulary } from "./evidence/vocabulary.js";
import { counterpartsIn, laterFinding, type Trail } from "./later.js";
import type { Subject } from "./subject.js";

/** A change that claims to fix a finding, with all that the reasons look at. */
export interface Attempt extends Subject, Trail {
  later: Finding | undefined;
  baseline: Baseline;
  /** The changed files, and the finding's own. */
  sources: Sides<FileVersion[]>;
  production: Sides<Code[]>;
  names: Sides<Names>;
  lineage: Lineage;
  vocabulary: Vocabulary;
  tests: Pairing<Test>;
}

export async function attemptOn(subject: Subject): Promise<Attempt> {
  const { finding, scans } = subject;
  const projects = bothSides(scans, (scan) => scan.project);
  const renames = renamesBetween(projects.before, projects.after);
  const { file } = finding.location;
  const changed = await changedSources(projects, [file]);
  const sources = { ...changed, after: [...changed.after, ...(await unlistedSources(projects, changed, file))] };
  const production = bothSides(sources, productionOf);
  const lineage = lineageOf({ before: production.before, after: sources.after.filter(isCode) }, renames);
  const original = finding.metric === "complexity" ? functionOf(lineage.before, finding) : undefined;
  const split = original ? splitOf(lineage, original) : null;
  const trail = { finding, scans, renames, split, counterparts: counterpartsIn(scans, renames) };
  return {
    ...subject,
    ...trail,
    later: laterFinding(trail),
    baseline: new Baseline(finding, scans.before),
    sources,
    production,
    names: bothSides(projects, (project) => new Names(project)),
    lineage,
    vocabulary: vocabularyOf(production, lineage),
    tests: await testLineage(projects, sources, renames),
  };
}
