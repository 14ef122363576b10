import { nameOf } from "../model/paths.js";
import type { Derivation } from "../model/project.js";
import type { TestCase, TestFacts } from "../model/tests.js";
import { LANGUAGES, parsedLanguageOf } from "./index.js";

/** Whether a file says that only some builds include it. */
export const buildConstraint: Derivation<boolean> = {
  kind: "build-constraint",
  derive: (text) => LANGUAGES.some((language) => language.buildConstraint?.test(text)),
};

const NO_TESTS: TestFacts = { tests: [], assertions: 0 };

/** The tests of one file. A file that cannot be parsed, or whose language heal knows no framework of, has none. */
export const testFacts: Derivation<TestFacts> = {
  kind: "tests",
  async derive(text, path) {
    const frameworks = await parsedLanguageOf(path)?.tests?.();
    if (!frameworks || (frameworks.inline && !text.includes("test"))) return NO_TESTS;
    // The parser is loaded only for a file that the cache has not seen.
    const parsed = await (await import("./analyse.js")).parseFile(path, text);
    if ("skipped" in parsed) return NO_TESTS;
    return (await import("../syntax/tests/reader.js")).readTests(parsed.root, frameworks, parsed.language).finish();
  },
};

export interface SkipFacts {
  tests: number;
  /** The tests that run on no platform. */
  skipped: Pick<TestCase, "name" | "line" | "endLine" | "skipped">[];
}

/** Every way of skipping that any framework has has one of these in it. */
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

const TEST_AFFIX = /^(test_|Test(?=[A-Z]))|([._-](tests?|specs?|unittest)|(?<=[a-z\d])(Tests?|Spec|Suite))$/;

/** A file's name without its extension. */
export const stemOf = (path: string): string => nameOf(path).replace(/\.\w+$/, "");

/** The stem of the source file that a test file is named after: `cart` for `cart.test.ts` and `test_cart.py`. */
export const subjectOf = (testPath: string): string => stemOf(testPath).replace(TEST_AFFIX, "");

/** Whether a production file can hold its own tests. */
export const mayHoldTests = (path: string): boolean => parsedLanguageOf(path)?.holdsTests === true;

/** Files of these stems stand for their folder. */
export const FOLDER_STEM = /^(index|__init__|mod|lib|main)$/;

export const isLeftOutOfBuild = (path: string): boolean => parsedLanguageOf(path)?.isLeftOutOfBuild?.(path) === true;
