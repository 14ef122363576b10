import { statSync } from "node:fs";
import { join } from "node:path";
import { minus } from "../../model/bags.js";
import { sum } from "../../model/collections.js";
import type { Code, FileVersion } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import { coverageOf } from "../../observers/test/coverage.js";
import type { Attempt } from "../attempt.js";
import { runs, titleOfTest, touchedTests, type Test } from "../evidence/tests.js";
import { isCoverage } from "../recall.js";

// What it takes to fix a finding of the Test family, beyond a lower score.

const REWRITE =
  "Run the tests with coverage, so that the report is written again, and then run heal verify before heal status.";

const proves = (test: Test): boolean => runs(test) && test.assertions > 0;

/** The tests of a fix that would pass whatever the code did. */
export function emptyTests({ finding, tests }: Attempt): string[] {
  const isNew = (test: Test): boolean => !tests.previous.has(test) || (runs(test) && !runs(tests.previous.get(test)!));
  const empty = finding.family === "test" ? tests.after.filter((test) => isNew(test) && !proves(test)) : [];
  if (empty.length === 0) return [];
  return [
    `A new test asserts nothing, or does not run: ${listed(empty.map(titleOfTest))}. Make it check a result that wrong code would fail.`,
  ];
}

const valuesIn = (sources: readonly FileVersion[]): number =>
  sum(
    sources.map(({ role, outline }) =>
      role === "test" ? (outline?.lexemes.filter(({ kind }) => kind === "literal").length ?? 0) : 0,
    ),
  );

/** A new or changed check, a test that runs again, or more rows in a table of cases. */
function testsMore({ tests, sources }: Attempt): boolean {
  const checksMore = (test: Test): boolean => {
    const earlier = tests.previous.get(test);
    return !earlier || !runs(earlier) || minus(test.checks, earlier.checks).length > 0;
  };
  if (tests.after.filter(proves).some(checksMore)) return true;
  const moreCases = valuesIn(sources.after) > valuesIn(sources.before) && tests.added.length === 0;
  return moreCases && tests.after.some(proves) && touchedTests(tests).every(proves);
}

export function untested(attempt: Attempt): string[] {
  const { finding } = attempt;
  if ((!isCoverage(finding) && finding.metric !== "test_drift") || testsMore(attempt)) return [];
  return [
    `No test checks anything that it did not check before. Add one that runs ${finding.location.symbol ?? finding.location.file} and asserts on the result.`,
  ];
}

/** Why the report on disk cannot speak for the working tree, if it cannot. */
export async function unusableReport(attempt: Attempt): Promise<string[]> {
  const { finding, scans, renames, later, baseline, tests } = attempt;
  if (!isCoverage(finding)) return [];
  const { project } = scans.after;
  const path = renames.get(finding.location.file) ?? finding.location.file;
  const coverage = await coverageOf(project);
  const file = coverage.file(path);
  if (!file) return [`No coverage report describes ${path}, and unknown is not covered. ${REWRITE}`];
  if (file.stale) return [`The coverage report is stale: ${path} changed after it was written. ${REWRITE}`];
  const written = Math.max(...coverage.reports.map(({ time }) => time));
  const newer = touchedTests(tests).find((test) => statSync(join(project.root, test.file.path)).mtimeMs > written);
  if (!newer || !later || baseline.isClearlyBetter(later.scores, later.severity)) return [];
  return [`The coverage report is stale: ${newer.file.path} changed after it was written. ${REWRITE}`];
}

const EXCLUSION =
  /\b(istanbul|c8|v8|node:coverage) (ignore|disable)|pragma:? no ?(cover|branch)|(LCOV|GCOVR|GRCOV)_EXCL|coverage\(off\)|tarpaulin_include|ExcludeFromCodeCoverage|:nocov:|@codeCoverageIgnore/gi;

export function excludedFromCoverage({ finding, production }: Attempt): string[] {
  const marks = (files: Code[]): number => sum(files.map(({ text }) => text.match(EXCLUSION)?.length ?? 0));
  if (!isCoverage(finding) || marks(production.after) <= marks(production.before)) return [];
  const marked = production.after.filter((file) => marks([file]) > 0).map(({ path }) => path);
  return [`A new mark in ${listed(marked)} tells the coverage tool to leave code out. Remove it, and test that code.`];
}
