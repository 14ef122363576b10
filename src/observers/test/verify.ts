import { statSync } from "node:fs";
import { join } from "node:path";
import { fallsShort, firstOf, type Attempt, type VerifyRules } from "../../model/attempt.js";
import { minus } from "../../model/bags.js";
import { sum } from "../../model/collections.js";
import type { FunctionScore } from "../../model/facts.js";
import type { CodeFile } from "../../model/project.js";
import {
  runs,
  titleOfTest,
  touchedTests,
  type Code,
  type FileVersion,
  type TestVersion,
} from "../../model/versions.js";
import { listed } from "../../model/words.js";
import { coverageOf } from "./coverage.js";
import { forgotten, recall } from "./recall.js";

// What it takes to fix a finding of the Test family, beyond a lower score.

const REWRITE =
  "Run the tests with coverage, so that the report is written again, and then run heal verify before heal status.";

const proves = (test: TestVersion): boolean => runs(test) && test.assertions > 0;

/** The tests of a fix that would pass whatever the code did. */
function emptyTests({ tests }: Attempt): string[] {
  const isNew = (test: TestVersion): boolean =>
    !tests.previous.has(test) || (runs(test) && !runs(tests.previous.get(test)!));
  const empty = tests.after.filter((test) => isNew(test) && !proves(test));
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
  const checksMore = (test: TestVersion): boolean => {
    const earlier = tests.previous.get(test);
    return !earlier || !runs(earlier) || minus(test.checks, earlier.checks).length > 0;
  };
  if (tests.after.filter(proves).some(checksMore)) return true;
  const moreCases = valuesIn(sources.after) > valuesIn(sources.before) && tests.added.length === 0;
  return moreCases && tests.after.some(proves) && touchedTests(tests).every(proves);
}

function untested(attempt: Attempt): string[] {
  const { finding } = attempt;
  if (testsMore(attempt)) return [];
  return [
    `No test checks anything that it did not check before. Add one that runs ${finding.location.symbol ?? finding.location.file} and asserts on the result.`,
  ];
}

/** Why the report on disk cannot speak for the working tree, if it cannot. */
async function unusableReport(attempt: Attempt): Promise<string[]> {
  const { finding, change, later, baseline, tests } = attempt;

  const { project } = change.after;
  const path = change.newPath(finding.location.file);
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

function excludedFromCoverage({ production }: Attempt): string[] {
  const marks = (files: Code[]): number => sum(files.map(({ text }) => text.match(EXCLUSION)?.length ?? 0));
  if (marks(production.after) <= marks(production.before)) return [];
  const marked = production.after.filter((file) => marks([file]) > 0).map(({ path }) => path);
  return [`A new mark in ${listed(marked)} tells the coverage tool to leave code out. Remove it, and test that code.`];
}

export const testRules: VerifyRules = { tests_weakened: emptyTests };

/** For a metric that only more checks can mend. */
export const checkRules: VerifyRules = { ...testRules, not_improved: firstOf(untested, fallsShort) };

/** `unitsOf` gives what the metric may have a finding on in a file: functions, or undefined for the file itself. */
export const coverageRules = (
  metric: string,
  unitsOf: (file: CodeFile) => (FunctionScore | undefined)[],
): VerifyRules => ({
  ...testRules,
  silenced: excludedFromCoverage,
  not_improved: firstOf(untested, unusableReport, fallsShort),
  // One report serves both sides, and its lines fit only one of them.
  isInherited: () => true,
  recall: (base) =>
    recall(
      base,
      base.project.code.flatMap((file) => unitsOf(file).map((unit) => forgotten(metric, file, unit))),
    ),
});
