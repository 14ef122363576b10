import type { Derivation } from "../../model/project.js";
import type { TestCase, TestFacts } from "../../model/tests.js";

/** The tests of one file. A file that cannot be parsed, or whose language heal knows no framework of, has none. */
export const testFacts: Derivation<TestFacts> = {
  kind: "tests",
  // The parser is loaded only for a file that the cache has not seen.
  derive: async (text, path) => (await import("./read.js")).readTests(path, text),
};

export interface SkipFacts {
  tests: number;
  /** The tests that run on no platform. */
  skipped: Pick<TestCase, "name" | "line" | "endLine" | "skipped">[];
}

/** Every way of skipping that any dialect knows has one of these in it. */
const SKIP_WORD =
  /skip|ignore|disabled|fixme|pending|cancel|inconclusive|omit|\.only|runIf|enabled ?=|"\[[.!]|"!|\b[xfp](it|describe|context|test|specify|example|scenario|feature|given|when|then|should)\b/i;

/** null for a file that skips nothing. Most files say so without being parsed, and tests are half of a repository. */
export const skipFacts: Derivation<SkipFacts | null> = {
  kind: "skips",
  async derive(text, path) {
    const { tests } = SKIP_WORD.test(text) ? await testFacts.derive(text, path) : { tests: [] };
    const skipped = tests
      .filter((test) => test.skipped === "always" || test.skipped === "unfocused")
      .map(({ name, line, endLine, skipped }) => ({ name, line, endLine, skipped }));
    return skipped.length > 0 ? { tests: tests.length, skipped } : null;
  },
};
