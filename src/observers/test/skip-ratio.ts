import { mayHoldTests, skipFacts, type SkipFacts } from "../../languages/tests.js";
import { round } from "../../model/collections.js";
import type { Measurement, Severity } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import { count, grouped } from "../../model/words.js";
import { atFunction, shortSection } from "../sections.js";
import { isTestCode } from "./test-files.js";

/** The percentage that a file must exceed for each severity. */
const STEPS: [Severity, number][] = [
  ["critical", 10],
  ["high", 5],
  ["medium", 1],
];

function measurementOf(file: string, { tests, skipped }: SkipFacts): Measurement {
  const percent = (100 * skipped.length) / tests;
  const [first, ...others] = skipped.map((test) => atFunction(file, { ...test, symbol: test.name }));
  const cause = skipped.some((test) => test.skipped === "unfocused") ? "left out by a focused test" : "skipped";
  return {
    key: "",
    location: { ...first!, symbol: null },
    related: others,
    summary: `${grouped(skipped.length)} of ${count(tests, "test")} ${cause} (${Math.round(percent)}%)`,
    values: { skipped: skipped.length, tests, ratio: round(percent / 100, 4) },
    // The count, so that adding tests around a skip does not pass for mending it.
    scores: { skipped: skipped.length },
    severity: STEPS.find(([, step]) => percent > step)?.[0] ?? "ok",
  };
}

export const skipRatio: Observer = {
  metric: "skip_ratio",
  family: "test",
  reads: ["checkout"],
  what: "The share of a file's tests that are skipped everywhere: over 1% is Medium, over 5% High, over 10% Critical.",
  why: "A skipped test looks like protection and gives none.",
  remedy:
    "Make the test pass and take the skip off. If it cannot run on some platform, say so in the skip's condition.",
  task: { action: () => "revive the skipped tests" },
  wholeFile: true,
  async observe(project) {
    const files = project.files.filter(
      (file) => isTestCode(file) || (file.role === "production" && mayHoldTests(file.path)),
    );
    const facts = await project.derive(files, skipFacts);
    return [...facts].flatMap(([path, skips]) => (skips ? [measurementOf(path, skips)] : []));
  },
  async explain({ location: { file } }, project) {
    const facts = (await project.derive([project.file(file)!], skipFacts)).get(file);
    const rows = (facts?.skipped ?? []).map(({ name, line, endLine, skipped }) => ({
      text: skipped === "unfocused" ? `${name} (another test is focused)` : name,
      location: { file, line, end_line: endLine, symbol: null },
    }));
    return shortSection("Skipped tests", rows, 20);
  },
  verify: async () => ({ ...(await import("./verify.js")).testRules, guardsSkippedTests: true }),
};
