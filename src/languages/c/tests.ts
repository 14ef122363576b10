import type { SyntaxNode } from "../../syntax/node.js";
import type { Declared, TestFrameworks } from "../../syntax/tests/frameworks.js";

const TEST_MACRO =
  /^((TYPED_)?TEST(_[FP])?|(TEMPLATE_)?TEST_CASE(_METHOD|_FIXTURE)?|SCENARIO|BOOST_\w+_TEST_CASE|START_TEST|TEST_IMPL|Test)\s*\(([^]*)\)/;

/** The grammars take `TEST(a, b) { … }` for a function, or for a statement and then a block. */
function declaredByMacro(body: SyntaxNode): Declared | null {
  const head = body.type === "compound_statement" ? (body.field ? body.parent : body.previous) : undefined;
  const text = head && body.source.slice(head.start, Math.min(body.start, head.start + 400));
  const written = TEST_MACRO.exec(text?.replace(/^END_TEST\s+/, "") ?? "")?.at(-1);
  if (written === undefined) return null;
  const name = /"([^"]*)"/.exec(written)?.[1] ?? written.replace(/\s*,\s*/, ".").trim();
  const skip = /\bDISABLED_|"\[(\.|!hide)|::(skip|disabled)\((true)?\)|\.disabled\s*=\s*true/.test(written)
    ? "always"
    : null;
  return { kind: "test", name, separator: ".", body, skip };
}

/** GoogleTest, Catch2, doctest, Boost.Test, Check, Criterion, Unity and cmocka. */
export const frameworks: TestFrameworks = {
  functions: { name: /^test_?[A-Za-z0-9]/, skips: [] },
  declare: declaredByMacro,
  check:
    /^((EXPECT|ASSERT|REQUIRE|CHECK|TEST_ASSERT|CU_ASSERT)(_\w+)?|BOOST_(CHECK|REQUIRE|TEST)\w*|(ck_|cr_|g_)?assert\w*|cr_expect\w*)\(\)/,
  failure: /^(FAIL|ADD_FAILURE|TEST_FAIL\w*|BOOST_FAIL|fail(_msg)?|ck_abort\w*)\(\)$/,
  skipCalls: [["always", /^(GTEST_SKIP|SKIP|TEST_IGNORE\w*|skip|cr_skip_test)\(\)$/]],
};
