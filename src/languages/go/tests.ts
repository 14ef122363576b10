import type { SyntaxNode } from "../../syntax/node.js";
import { operandsOf, type Chain } from "../../syntax/tests/chain.js";
import type { TestFrameworks } from "../../syntax/tests/frameworks.js";

const CHECKING_NAME = /assert|check|verify|expect|require|compare|equal|golden|^(run|test)/i;

/** A function of another file that is handed the test, and is named for checking. */
function helperOperands(_: SyntaxNode, chain: Chain | null): SyntaxNode[] | null {
  const last = chain?.links.at(-1);
  return last?.args?.[0]?.is("t") && CHECKING_NAME.test(last.name) ? operandsOf(chain!) : null;
}

/** The testing package, testify, Ginkgo and Gomega. */
export const frameworks: TestFrameworks = {
  functions: { name: /^(Test(?!Main$)|Fuzz)(?![a-z])/, skips: [] },
  specs: {
    test: /^(([ts]|suite)\.Run|(ginkgo\.)?[FPX]?(It|Specify))\(\)$/,
    group: /^(ginkgo\.)?[FPX]?(Describe|Context|When)\(\)$/,
    focus: /^(ginkgo\.)?F/,
    skips: [["always", /^(ginkgo\.)?[PX]/]],
  },
  check:
    /^(assert|require|is|qt)\.(?!New\()[A-Z]\w*\(\)$|^(s|suite|c)\.((Require|Assert)\(\)|(Not|No)?(Equal\w*|Nil|Error\w*|True|False|Len|Empty|Contains)\(\))|^(\w+\.)?(Expect|Eventually|Consistently|Ω)\(\)\./,
  failure: /^(t|tb|b|f|tt|\w+\.t|\w+\.T\(\))\.(Error|Fatal|Fail)(f|Now)?\(\)$|^Fail\(\)$/,
  operands: helperOperands,
  skipCalls: [["always", /^((t|tb|\w+\.T\(\))\.)?Skip(f|Now)?\(\)$/]],
  isHidden: ({ file }) => /^\/\/ ?(go:build|\+build) .*(ignore|never|skip|disable|flak|broken|false)/m.test(file.text),
  collects: (path) => path.endsWith("_test.go"),
};
