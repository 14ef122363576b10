import { nameOf } from "../../model/paths.js";

const TEST_AFFIX = /^(test_|Test(?=[A-Z]))|([._-](tests?|specs?|unittest)|(?<=[a-z\d])(Tests?|Spec|Suite))$/;

/** A file's name without its extension. */
export const stemOf = (path: string): string => nameOf(path).replace(/\.\w+$/, "");

/** The stem of the source file that a test file is named after: `cart` for `cart.test.ts` and `test_cart.py`. */
export const subjectOf = (testPath: string): string => stemOf(testPath).replace(TEST_AFFIX, "");

/** Whether a production file can hold its own tests. */
export const mayHoldTests = (path: string): boolean => path.endsWith(".rs");
