import type { Derivation } from "../../model/project.js";
import type { TestFacts } from "../../model/tests.js";

/** The tests of one file. A file that cannot be parsed, or whose language heal knows no framework of, has none. */
export const testFacts: Derivation<TestFacts> = {
  kind: "tests",
  // The parser is loaded only for a file that the cache has not seen.
  derive: async (text, path) => (await import("./read.js")).readTests(path, text),
};
