import scales from "../../../../calibration/test.json";
import { round } from "../../../model/collections.js";
import type { FunctionCoverage } from "../../../model/coverage.js";
import { NOTABLE, type FunctionScore } from "../../../model/facts.js";
import type { Finding, Measurement } from "../../../model/finding.js";
import type { Observer, Section } from "../../../model/observer.js";
import { namesOfFindings } from "../../../model/plan.js";
import type { Project } from "../../../model/project.js";
import { count, listed, rangeText } from "../../../model/words.js";
import { effectiveScores } from "../../code/effort.js";
import { isSplitOff } from "../../code/inherited.js";
import { atFunction, textRows } from "../../sections.js";
import { MOSTLY_COVERED } from "../coverage-pct.js";
import { coverageOf } from "../coverage.js";
import { coveredText, gapRows } from "../explain-coverage.js";
import { testSections } from "../test-files.js";
import { usageIn, type Usage } from "./usage.js";

const WELL_TESTED = 0.8;
const COMPLEX = { ccn: NOTABLE, cognitive: 8 };
/** Below this weight, callers alone do not make a function Critical. */
const HEAVY = 10;

/** What today's effective scores can add to the risk that release 0.1 gave the same function. */
const RESCORING_SLACK = 10;

/** Entry points are mostly tested from outside the process, where coverage is not measured. */
const ROLE_WEIGHT = { entryPoint: 0.9 * 0.6, logic: 1.2 };

function weightOf(unit: FunctionScore): number {
  const { ccn, cognitive } = effectiveScores(unit);
  return ccn < COMPLEX.ccn && cognitive < COMPLEX.cognitive ? 0 : 0.4 * ccn + 0.6 * cognitive;
}

/** What an edit added since the report may well be tested, so a function weighs no more than when it was measured. */
const knownWeight = ({ unit, measured }: FunctionCoverage): number => Math.min(weightOf(unit), weightOf(measured));

/** Debtmap's unified score. */
function riskOf(gap: FunctionCoverage, { callers, isEntryPoint }: Usage): number {
  const base = 5 * Math.min(knownWeight(gap) / 2, 10) + 2.5 * Math.min(callers / 2, 10);
  return round(base * (1 - gap.share) * ROLE_WEIGHT[isEntryPoint ? "entryPoint" : "logic"], 1);
}

/** One case for each path, less the share that tests already take. */
const casesFor = ({ unit, share }: FunctionCoverage): number => Math.max(1, Math.ceil(round(unit.ccn * (1 - share))));

function measurementOf(file: string, gap: FunctionCoverage, usage: Usage): Measurement {
  const { unit, share, stale, uncovered } = gap;
  const cases = casesFor(gap);
  return {
    key: unit.key,
    location: atFunction(file, unit),
    summary: `${coveredText(share)}, ccn ${unit.ccn}, about ${count(cases, "case")} to add${stale ? " (stale report)" : ""}`,
    values: {
      coverage: round(share, 4),
      ccn: unit.ccn,
      cognitive: unit.cognitive,
      callers: usage.callers,
      cases,
      uncovered_lines: uncovered.length > 0 ? listed(uncovered.map(rangeText), 20) : null,
      stale,
    },
    scores: { untested_function: riskOf(gap, usage) },
    fingerprint: String(unit.body),
    ...((share > MOSTLY_COVERED || knownWeight(gap) < HEAVY) && { maxSeverity: "high" }),
  };
}

const isGap = (each: FunctionCoverage): boolean => each.share < WELL_TESTED && knownWeight(each) > 0;

async function observe(project: Project): Promise<Measurement[]> {
  const coverage = await coverageOf(project);
  const gaps = project.code.flatMap(({ path }) =>
    coverage
      .functions(path)
      .filter(isGap)
      .map((gap) => ({ path, gap })),
  );
  if (gaps.length === 0) return [];
  // A new caller does not make a function worse, so both trees of a comparison count those of the newer one.
  const basis = project.basis ?? project;
  const [usageOf, homeOf] = [await usageIn(basis), await homesIn(project, basis)];
  return gaps.map(({ path, gap }) => {
    const home = homeOf(path, gap);
    const usage = home ? usageOf(basis.codeFile(home.path)!, home.unit) : { callers: 0, isEntryPoint: false };
    return measurementOf(path, gap, usage);
  });
}

type Home = { path: string; unit: FunctionScore };

/** Where the newer tree has the function that was measured as this one. */
async function homesIn(
  project: Project,
  basis: Project,
): Promise<(path: string, gap: FunctionCoverage) => Home | undefined> {
  if (project === basis) return (path, { unit }) => ({ path, unit });
  const coverage = await coverageOf(basis);
  const homes = new Map(
    basis.code.flatMap(({ path }) =>
      coverage.functions(path).map(({ measured, unit }) => [measured, { path, unit }] as const),
    ),
  );
  return (_, { measured }) => homes.get(measured);
}

async function explain({ location, key }: Finding, project: Project): Promise<Section[]> {
  const gap = (await coverageOf(project)).functions(location.file).find(({ unit }) => unit.key === key);
  if (!gap) return [];
  const rows = [
    `${coveredText(gap.share)}; ${WELL_TESTED * 100}% clears this finding`,
    `about ${count(casesFor(gap), "case")} to add, of the ${gap.unit.ccn} paths through it`,
    ...(gap.uncovered.length === 0
      ? ["it changed after the report was written; write the report again to see its uncovered lines"]
      : []),
  ];
  return [
    { title: "Coverage", rows: textRows(rows) },
    ...(await gapRows(project, location.file, gap.uncovered)),
    ...testSections(project, location.file),
  ];
}

export const untestedFunction: Observer = {
  metric: "untested_function",
  family: "test",
  reads: ["checkout"],
  what: "A complex function of which tests run under 80%, weighed by its complexity, its callers and the share left out.",
  why: "Each path that no test takes is a place where a fault can hide, and complex code has the most paths.",
  remedy: "Add a test with a real assertion for each uncovered branch, and write the report again.",
  task: { action: (findings) => `test ${namesOfFindings(findings, "function")}` },
  scales: { untested_function: scales.untested_function },
  observe,
  explain,
  restate: ({ ceiling, fingerprint }, finding) =>
    fingerprint === finding.fingerprint
      ? { untested_function: (ceiling.untested_function ?? Infinity) + RESCORING_SLACK }
      : ceiling,
  compare: { ofFunction: true, isInherited: isSplitOff },
  verify: async () => (await import("../verify.js")).coverageRules("untested_function", ({ digest }) => digest.notable),
};
