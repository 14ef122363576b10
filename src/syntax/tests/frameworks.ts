import type { TestRunner } from "../../model/linking.js";
import type { Skip } from "../../model/tests.js";
import type { SyntaxNode } from "../node.js";
import type { LanguageTable } from "../table.js";
import type { Chain } from "./chain.js";

/** A test, or a group of tests. */
export interface Declared {
  kind: "test" | "group";
  name: string;
  /** What stands between it and the names inside it. */
  separator: string;
  body: SyntaxNode | undefined;
  skip: Skip | null;
  focused?: boolean;
  /** Checks that are made from outside the body, as an expected exception is. */
  checks?: SyntaxNode[];
}

/** Patterns for each way of not running, tried in order. */
export type SkipRules = [Skip, RegExp][];

/** How one language's test frameworks are written. Patterns for calls are tried on a chain's signature. */
export interface TestFrameworks extends TestRunner {
  /** Tests that are calls: `it("adds", …)`. */
  specs?: { test: RegExp; group: RegExp; focus?: RegExp; skips: SkipRules };
  /** Tests that are functions. Marks are annotations, attributes and decorators, without punctuation around them. */
  functions?: { name?: RegExp; mark?: RegExp; notMark?: RegExp; checkMark?: RegExp; skips: SkipRules };
  /** Any other form of test. */
  declare?(node: SyntaxNode, chain: Chain | null): Declared | null;
  /** Calls that fail depending on their arguments. */
  check: RegExp;
  /** Calls that need no argument to be a check: `mock.assert_called()`, `expect(Error)`. */
  stateCheck?: RegExp;
  /** Calls that always fail, and so are checks under a condition. */
  failure?: RegExp;
  /** The operands of a check of any other form. */
  operands?(node: SyntaxNode, chain: Chain | null): SyntaxNode[] | null;
  /** Calls that skip the test they stand in. */
  skipCalls: SkipRules;
  /** The skip that a statement puts on its whole file or class. */
  blanketSkip?(statement: SyntaxNode): Skip | null;
  /** Where tests share their files with production code, the parts of a file that are test code. */
  inline?(root: SyntaxNode, table: LanguageTable): SyntaxNode[];
}

export function skipBy(rules: SkipRules, texts: readonly string[]): Skip | null {
  return rules.find(([, pattern]) => texts.some((text) => pattern.test(text)))?.[0] ?? null;
}

/** A test's name as written, without quotes and on one line. */
export function titleOf(node: SyntaxNode | undefined): string {
  const text = node?.text.slice(0, 200) ?? "";
  return text.replace(/^["'`]+|["'`]+$/g, "").replace(/\s+/g, " ");
}
