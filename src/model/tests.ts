/**
 * Why a test does not guard anything. "conditional" is under a platform or environment condition; "unfocused" is left
 * out by another test's `.only`; "todo" is a placeholder; "failing" runs, but is expected to fail.
 */
export type Skip = "always" | "conditional" | "unfocused" | "todo" | "failing";

/** One test, as its file's syntax shows it. */
export interface TestCase {
  /** With the groups around it: "Cart > adds tax", "TestCart.test_tax". */
  name: string;
  line: number;
  endLine: number;
  /** Its checks that can fail, with those in the same file's functions that it calls. `expect(true)` is none. */
  assertions: number;
  /** A hash of each such check's tokens. */
  checks: number[];
  skipped: Skip | null;
}

export interface TestFacts {
  tests: TestCase[];
  /** Every check in the file, those of helpers outside any test included. */
  assertions: number;
}

/** A check, or a row of a table of cases. */
export interface TestPart {
  hash: number;
  line: number;
  code: string;
}

export interface WrittenCheck extends TestPart {
  /** Its code is the condition under which the test fails, and not the one that must hold. */
  isFailure: boolean;
  /** The first line of each branch, handler and way out that can keep it from failing its test. */
  guards: string[];
}

/** A test, read closely enough to compare it with another version. */
export interface TestInDetail extends TestCase {
  /** With the marks above it. */
  firstLine: number;
  /** It runs to the exclusion of others, as with `.only`. */
  focused: boolean;
  written: WrittenCheck[];
  rows: TestPart[];
}
