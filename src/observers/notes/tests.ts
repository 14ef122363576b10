import { testFacts } from "../../languages/tests.js";
import type { Outline } from "../../model/notes.js";
import type { Project } from "../../model/project.js";
import type { TestCase } from "../../model/tests.js";
import { isOn, sighted, type FileWithFacts, type Remark, type Rules } from "./detector.js";

const MOST_COGNITIVE = 15;

/** A helper from another file may hold the checks. */
const MAY_CHECK =
  /assert|expect|check|verif|valid|ensure|should|must|match|compare|equal|snap|test|run|fail|raises|warns|wait|done|success/i;
/** Some tests say that getting to the end is the point. */
const ONLY_RUNS =
  /throw|rais|crash|panic|error|fail|smoke|compile|type|bench|race|leak|hang|flow|without|example|issue|regress|helper|main|setup|teardown|#\d/i;

/** Time passing is what these test. */
const ABOUT_WAITING = /time_?out|waiting|delay|slow|heartbeat/i;

type Judge = (test: TestCase, units: Outline[], file: FileWithFacts) => (Pick<Remark, "message"> & Partial<Remark>)[];

/** Judges each test that runs, with the functions inside it, outermost first. */
function eachTest(judge: Judge): (files: readonly FileWithFacts[], project: Project) => Promise<Remark[]> {
  return async (files, project) => {
    const facts = await project.derive(files, testFacts);
    return files.flatMap((file) =>
      (facts.get(file.path)?.tests ?? [])
        .filter(({ skipped }) => skipped === null || skipped === "conditional")
        .flatMap((test) => {
          const units = file.facts.functions.filter(({ line }) => isOn(test, line));
          return judge(test, units, file).map((remark) => ({ file, line: test.line, symbol: test.name, ...remark }));
        }),
    );
  };
}

export const tests = {
  assertionless_test: {
    what: "A test with no check that can fail, and no call that might be one.",
    why: "It passes whatever the code returns, and still counts as coverage.",
    remedy: "Assert the result, or say in its name that not failing is the point.",
    byName: true,
    reads: "tests",
    observe: eachTest(({ assertions, name }, units) => {
      const calls = units.flatMap((unit) => unit.calls);
      const mayCheck =
        units.some((unit) => unit.checksImplicitly || unit.documented || unit.parameters.includes("done")) ||
        calls.some((call) => MAY_CHECK.test(`${call.receiver} ${call.name}`));
      return assertions > 0 || units.length === 0 || mayCheck || ONLY_RUNS.test(name)
        ? []
        : [{ message: "asserts nothing" }];
    }),
  },
  sleeping_test: {
    what: "A test that waits a fixed 50 ms or more, outside a polling loop and without a fake clock.",
    why: "It is slow when the wait is too long, and flaky when it is too short.",
    remedy: "Wait for the event itself, or use a fake clock.",
    reads: "tests",
    observe: eachTest((test, _units, file) =>
      sighted([file], "sleeping_test")
        .filter(({ line }) => isOn(test, line) && !ABOUT_WAITING.test(test.name))
        .slice(0, 1),
    ),
  },
  complex_test: {
    what: `A test whose own body has a cognitive complexity over ${MOST_COGNITIVE}.`,
    why: "With that many branches it can skip its checks, or be wrong itself.",
    remedy: "Split it into tests that each take one path.",
    byName: true,
    reads: "tests",
    observe: eachTest((_test, [body]) =>
      body && body.cognitive > MOST_COGNITIVE && body.nesting > 2
        ? [{ message: `cognitive ${body.cognitive}, nested ${body.nesting} deep`, weight: body.cognitive }]
        : [],
    ),
  },
} satisfies Rules;
