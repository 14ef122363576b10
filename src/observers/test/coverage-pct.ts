import scales from "../../../calibration/test.json";
import { round } from "../../model/collections.js";
import type { FileCoverage } from "../../model/coverage.js";
import type { Measurement } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import type { CodeFile } from "../../model/project.js";
import { wholeFile } from "../sections.js";
import { coverageOf } from "./coverage.js";
import { coveredText, explainCoverage, tallyText } from "./explain-coverage.js";
import { testSections } from "./test-files.js";

/** In a well-tested repository the ladder's top step lies just above the floor, and a mostly tested file is no crisis. */
export const MOSTLY_COVERED = 0.5;

export const uncoveredPercent = (share: number): number => round(100 * (1 - share));

function measurementOf({ path, digest }: CodeFile, coverage: FileCoverage): Measurement {
  const { share, hit, total, unit, stale, absent } = coverage;
  const detail = absent ? "not in the coverage report" : tallyText(coverage, unit);
  return {
    key: "",
    location: wholeFile(path, digest.lines),
    summary: `${coveredText(share)}, ${detail}${stale ? " (stale report)" : ""}`,
    values: { coverage: round(share, 4), covered: hit, total, unit, stale },
    scores: { coverage_pct: uncoveredPercent(share) },
    ...(share > MOSTLY_COVERED && { maxSeverity: "high" }),
  };
}

export const coveragePct: Observer = {
  metric: "coverage_pct",
  family: "test",
  reads: ["checkout"],
  what: "The share of a file's lines that no test runs, from the coverage reports in the checkout.",
  why: "A change to code that no test runs can break it without anyone being told.",
  remedy:
    "Test the file's behaviour through its public functions, the uncovered branches first, and write the report again.",
  task: { action: () => "raise the coverage" },
  scales: { coverage_pct: scales.coverage_pct },
  wholeFile: true,
  async observe(project) {
    const coverage = await coverageOf(project);
    // Re-exports and constants leave nothing to test.
    return project.code.flatMap((file) => {
      const known = file.digest.complexity > 0 ? coverage.file(file.path) : null;
      return known ? [measurementOf(file, known)] : [];
    });
  },
  explain: async ({ location: { file } }, project) => [
    ...(await explainCoverage(project, file)),
    ...testSections(project, file),
  ],
  verify: async () => (await import("./verify.js")).coverageRules("coverage_pct", () => [undefined]),
};
