import type { WrittenTest } from "../../model/linking.js";
import { nameOf } from "../../model/paths.js";
import type { Skip } from "../../model/tests.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { skipBy, type SkipRules, type TestFrameworks } from "../../syntax/tests/frameworks.js";

const SKIPS: SkipRules = [
  ["always", /^(\w+\.)*(skip(\(|$)|skipif\((condition=)?True[,)]|skipUnless\(False[,)])/i],
  ["conditional", /^(\w+\.)*skip_?(if|unless)/i],
  ["failing", /^(\w+\.)*(xfail|expectedFailure)\b/],
];

function pytestmark(node: SyntaxNode): Skip | null {
  const marks = node.type === "assignment" && node.get("left")?.is("pytestmark") ? node.get("right") : undefined;
  if (!marks) return null;
  const each = /^(list|tuple)$/.test(marks.type) ? marks.parts : [marks];
  return skipBy(
    SKIPS,
    each.map((mark) => mark.text.replace(/\s+/g, "")),
  );
}

/** `assert (a, "why")` asserts a tuple, which is always true. */
function assertedBy(node: SyntaxNode): SyntaxNode[] | null {
  return node.type === "assert_statement" && node.parts[0]?.type !== "tuple" ? node.parts.slice(0, 1) : null;
}

/** pytest finds a class by its name, unless it extends one of unittest's. */
function isHidden({ name, file }: WrittenTest): boolean {
  const owner = file.outline.facts.classes.find((one) => name.startsWith(`${one.name}.`));
  return !!owner && !owner.name.startsWith("Test") && owner.bases.length === 0;
}

/** pytest and unittest, with their mocks and the testing modules of NumPy and pandas. */
export const frameworks: TestFrameworks = {
  functions: { name: /^test/, notMark: /^(\w+\.)*fixture\b/, skips: SKIPS },
  check:
    /(^|\.)(_?assert\w*|(no_)?(fn|re_)match_lines?)\(\)$|^(pytest\.)?(raises|warns)\(\)|^(expect|assert_that)\(\)\./,
  stateCheck:
    /\.assert_\w+\(\)$|\.assert(No)?Logs\(\)$|\.(no_)?(fn|re_)match_lines?\(\)$|^pytest\.(warns|deprecated_call)\(\)/,
  failure: /^(pytest|self)\.fail\(\)$/,
  operands: assertedBy,
  skipCalls: [
    ["always", /^(pytest\.skip|self\.skipTest)\(\)$/],
    ["conditional", /^pytest\.importorskip\(\)$/],
    ["failing", /^pytest\.xfail\(\)$/],
  ],
  blanketSkip: pytestmark,
  collects: (path) => /^test_?\w*\.py$|_test\.py$/.test(nameOf(path)),
  isHidden,
};
