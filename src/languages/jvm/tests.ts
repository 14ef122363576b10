import type { SyntaxNode } from "../../syntax/node.js";
import { operandsOf, type Chain } from "../../syntax/tests/chain.js";
import { isLambda } from "../../syntax/tests/declarations.js";
import { titleOf, type Declared, type TestFrameworks } from "../../syntax/tests/frameworks.js";

/** JUnit, TestNG, AssertJ, Hamcrest, Truth and Mockito. */
export const java: TestFrameworks = {
  functions: {
    mark: /^(\w+\.)*(Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate|Property)(\(|$)/,
    name: /^test[A-Z_]/,
    notMark: /^(\w+\.)*(Before\w*|After\w*|Override|Bean|DataProvider)\b/,
    checkMark: /^Test\(.*expected(Exceptions)?=/,
    skips: [
      ["always", /^(\w+\.)*(Disabled|Ignore)(\(|$)|^Test\(.*enabled=false/],
      ["conditional", /^(\w+\.)*(Disabled|Enabled)[A-Z]/],
    ],
  },
  check:
    /(^|\.)(assert\w*|verify(No\w+|Order|Sequence|All)?|coVerify|expect[A-Z]\w*|andExpect\w*|should[A-Z]\w*|intercept)\(\)|^(\w+\.)?(expect|expect\.that|then|check)\(\)/,
  failure: /^(Assert\w*\.)?fail\w*\(\)$/,
  operands: (node) => (node.type === "assert_statement" ? node.parts.slice(0, 1) : null),
  skipCalls: [["conditional", /^(Assum\w+\.)?assume\w*\(\)/]],
  // Only JUnit 3 finds a test by its name.
  isHidden: ({ lexemes, file }) => !lexemes.some(({ text }) => text === "@") && !file.text.includes("TestCase"),
};

const operatorOf = (node: SyntaxNode): string => (node.type === "infix_expression" ? (node.parts[1]?.text ?? "") : "");

/** `total shouldBe 3`, and `assertThrows<E> { … }`, which Kotlin's grammar takes for two comparisons. */
function infixOperands(node: SyntaxNode): SyntaxNode[] | null {
  if (node.type === "binary_expression")
    return /^(assert|should)\w+<[\w.]+>\s*\{/.test(node.text.slice(0, 120)) && isLambda(node.parts.at(-1)!)
      ? [node]
      : null;
  if (operatorOf(node) === "thrownBy") return [node];
  const [left, , right] = node.parts;
  if (!/^(should|must)|^===$/.test(operatorOf(node)) || !right || isLambda(right) || right.type === "block")
    return null;
  return namesASpec(node) ? null : [left!, right];
}

const namesASpec = (node: SyntaxNode): boolean => /^(in|ignore)$/.test(operatorOf(node.parent!));

/** ScalaTest's `"A cart" should "add" in { … }`, and the groups of `"A cart" should { … }`. */
function declaredByInfix(node: SyntaxNode): Declared | null {
  const operator = operatorOf(node);
  const [subject, , body] = /^(in|ignore|should|must|when|can|-)$/.test(operator) ? node.parts : [];
  if (body?.type !== "block") return null;
  const kind = operator === "in" || operator === "ignore" ? "test" : "group";
  const skip = operator === "ignore" || subject!.text.startsWith("ignore ") ? "always" : null;
  return { kind, name: titleOf(subject).replaceAll('"', ""), separator: " > ", body, skip };
}

/** Kotest's `"adds" { … }`; a leading `!` turns it off. */
function declaredByString(_: SyntaxNode, chain: Chain | null): Declared | null {
  const [title, body] = chain?.signature === "?()" ? operandsOf(chain) : [];
  if (title?.type !== "string_literal" || !body || !isLambda(body)) return null;
  const name = titleOf(title);
  return { kind: "test", name, separator: " > ", body, skip: name.startsWith("!") ? "always" : null };
}

/** As Java, with kotlin.test, Kotest and MockK. */
export const kotlin: TestFrameworks = {
  ...java,
  specs: {
    test: /^x?(test|it|should|[tT]hen|scenario)\(\)(\.config\(\))?$/,
    group: /^x?(describe|context|[gG]iven|When|feature)\(\)$/,
    skips: [["always", /^x/]],
  },
  declare: declaredByString,
  operands: infixOperands,
};

/** As Java, with ScalaTest and MUnit. */
export const scala: TestFrameworks = {
  ...java,
  specs: {
    test: /^(test|it|ignore|property|[sS]cenario)\(\)$/,
    group: /^(describe|[fF]eature)\(\)$/,
    skips: [["always", /^ignore/]],
  },
  declare: declaredByInfix,
  operands: infixOperands,
  skipCalls: [["todo", /^pending\(\)$/], ["always", /^cancel\(\)$/], ...java.skipCalls],
};
