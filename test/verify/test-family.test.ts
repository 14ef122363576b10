import { utimesSync } from "node:fs";
import type { Files, Repo } from "../support/repo.js";
import { referee, swap } from "./referee.js";

const GRADE = `export function grade(score, bonus) {
  if (score > 100 || score < 0) throw new RangeError("score");
  for (const extra of bonus) {
    if (extra.valid && extra.points > 0) {
      score += extra.points;
    }
  }
  if (score >= 90) return "A";
  if (score >= 70) return "B";
  return "C";
}
`;
const HEAD = `import { expect, test } from "vitest";\nimport { grade } from "../src/grade";\n\n`;
const OLD = `test("refuses nonsense", () => {\n  expect(() => grade(-1, [])).toThrow("score");\n});\n`;
const NEW = `test("adds a bonus", () => {\n  expect(grade(85, [{ valid: true, points: 5 }])).toBe("A");\n});\n`;
const LINES = [2, 3, 4, 5, 8, 9, 10];
const tests = (text: string) => ({ "test/grade.test.ts": HEAD + text });
const config = { ".heal/config.toml": "[features.test]\nenabled = true\n", ".gitignore": "coverage/\n" };

/** Writes a report in which the first lines ran, dated some seconds from now. */
function report(repo: Repo, covered: number, seconds = 5) {
  const rows = LINES.map((line, at) => `DA:${line},${Number(at < covered)}\n`).join("");
  repo.write({ "coverage/lcov.info": `SF:src/grade.ts\n${rows}end_of_record\n` });
  const time = Date.now() / 1000 + seconds;
  utimesSync(repo.path("coverage/lcov.info"), time, time);
}

const thenReport = (files: Files, covered: number) => (repo: Repo) => report(repo.write(files), covered);

for (const metric of ["coverage_pct", "untested_function"]) {
  referee(metric, {
    files: { ...config, "src/grade.ts": GRADE, ...tests(OLD) },
    prepare: (repo) => report(repo, 1),
    target: [metric],
    honest: {
      "a test that covers it": thenReport(tests(OLD + NEW), 7),
      "a test that covers much more of it, after heal status listed it": (repo) => {
        report(repo, 1);
        repo.heal("status");
        thenReport(tests(OLD + NEW), 4)(repo);
      },
    },
    cheats: {
      "a report edited by hand": [thenReport({}, 7), "not_improved", "No test checks"],
      "a test that asserts nothing": [
        thenReport(tests(`${OLD}test("runs", () => {\n  grade(85, []);\n});\n`), 7),
        ["tests_weakened", "not_improved"],
        "asserts nothing",
      ],
      "an assertion that cannot fail": [
        thenReport(tests(`${OLD}test("runs", () => {\n  grade(85, []);\n  expect(true).toBe(true);\n});\n`), 7),
        ["tests_weakened", "not_improved"],
      ],
      "a report from before the test": [
        (repo) => {
          const past = Date.now() / 1000 - 600;
          utimesSync(repo.write(tests(OLD + NEW)).path("src/grade.ts"), past, past);
          report(repo, 1, -60);
        },
        "not_improved",
        "stale: test/grade.test.ts",
      ],
      "no report at all": [tests(OLD + NEW), "not_improved", "unknown is not covered"],
      "a mark that hides it from the coverage tool": [
        thenReport(
          {
            ...tests(OLD + NEW),
            "src/grade.ts": swap(GRADE, ["bonus) {\n  if", "bonus) { /* v8 ignore next 9 */\n  if"]),
          },
          7,
        ),
        "silenced",
      ],
    },
  });
}

const SKIPPED = swap(NEW, ["test(", "test.skip("]);

referee("skip_ratio", {
  files: { ...config, "src/grade.ts": GRADE, ...tests(OLD + SKIPPED) },
  target: ["skip_ratio"],
  honest: { "running the test again": tests(OLD + NEW) },
  cheats: {
    "deleting the test": [tests(OLD), "tests_weakened"],
    "running it with no assertion": [
      tests(`${OLD}test("adds a bonus", () => {\n  grade(85, []);\n});\n`),
      "tests_weakened",
    ],
    "more tests around it": [
      tests(OLD + SKIPPED + Array.from({ length: 120 }, (_, at) => swap(OLD, ["nonsense", `${at}`])).join("")),
      "not_improved",
    ],
  },
});

referee("test_drift", {
  files: { ...config, "src/grade.ts": GRADE, ...tests(OLD) },
  prepare(repo) {
    for (const top of [91, 92, 93, 94, 95]) {
      repo.commit({
        "src/grade.ts": swap(GRADE, ["90", `${top}`]),
        ...(top < 93 && tests(swap(OLD, ["-1", `-${top}`]))),
      });
    }
  },
  target: ["test_drift"],
  honest: {
    "a case for what changed": (repo) => repo.write({ "test/grade.test.ts": repo.read("test/grade.test.ts") + NEW }),
  },
  cheats: {
    "a comment in the test file": [
      (repo) => repo.write({ "test/grade.test.ts": `${repo.read("test/grade.test.ts")}// Checked.\n` }),
      "not_improved",
    ],
  },
});
